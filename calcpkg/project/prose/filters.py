"""How a value reads in a sentence."""

from collections.abc import Sequence

from calcpkg.errors import InputError
from calcpkg.language.batch import is_vector
from calcpkg.language.matrices import rows_of
from calcpkg.language.values import ObjectValue, Value, describe_value
from calcpkg.language.vectors import items_of
from calcpkg.units.formats import NumberStyle, format_decimals, format_feet_inches, format_number, with_unit
from calcpkg.units.quantity import Quantity
from calcpkg.units.registry import parse_unit

FILTERS = ("percent", "figures", "decimals", "round", "number", "feet_inches", "upper", "lower")


def prose_text(value: Value, filters: Sequence[tuple[str, int | None]], style: NumberStyle) -> str:
    """`filters` are names from FILTERS, each with its number if it has one."""
    options = dict(filters)
    if rows := rows_of(value):
        return " ".join(f"[{'; '.join(prose_text(one, filters, style) for one in row)}]" for row in rows)
    if is_vector(value) or isinstance(value, tuple):
        *first, last = [prose_text(item, filters, style) for item in items_of(value)] or ["none"]
        comma = "; " if style.decimal == "," else ", "
        return f"{comma.join(first)} {style.say('math.and')} {last}" if first else last
    if isinstance(value, Quantity):
        return _quantity_text(value, options, style)
    if value is None or isinstance(value, ObjectValue):
        raise InputError(f"this is {describe_value(value)}, which cannot stand in a sentence")
    if wrong := options.keys() - {"upper", "lower"}:
        raise InputError(f"{min(wrong)} is for numbers, but this is {describe_value(value)}")
    text = style.say("math.yes" if value else "math.no") if isinstance(value, bool) else str(value)
    return text.upper() if "upper" in options else text.lower() if "lower" in options else text


def _quantity_text(value: Quantity, options: dict[str, int | None], style: NumberStyle) -> str:
    if "feet_inches" in options:
        return format_feet_inches(value.scalar("in")).replace("'", "′").replace('"', "″")
    # An author who asks for the number alone types its unit, which is the stored one.
    own = style.unit_for(value) if "number" in options else style.printed_unit(value)
    unit = parse_unit("%") if "percent" in options else own
    number = value.scalar(unit)
    places = next((options[name] or 0 for name in ("decimals", "round") if name in options), None)
    if "percent" in options and "figures" not in options and places is None:
        places = options["percent"] or 0
    if places is None and "figures" not in options:
        places = value.decimals
    spell = format_number if places is None else format_decimals
    digits = min(options.get("figures") or value.digits or style.digits, 15) if places is None else places
    text = spell(number, digits)
    # A ratio of 1.004 must not read as 100%, nor 0.003 as 0%.
    while not any(value.dimension) and digits < 12 and _hides(text, value.scalar(), unit.size):
        digits += 1
        text = spell(number, digits)
    return style.grouped(text) if "number" in options else with_unit(text, unit, style)


def _hides(text: str, ratio: float, unit_size: float) -> bool:
    printed = float(text) * unit_size if text.replace(".", "").isdecimal() else None
    return (printed == 1 and ratio > 1 + 1e-11) or (printed == 0 and ratio > 1e-11)
