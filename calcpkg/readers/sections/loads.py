"""A table of factored loads: name, P, Mx, My."""

import numpy as np

from calcpkg.errors import InputError, Notice, Source
from calcpkg.readers.sections.description import Loads
from calcpkg.readers.tables import DataTable

_HEADER = "the header is name,P [kip],Mx [kip-ft],My [kip-ft]"
_NAMES = ("name", "load", "case", "combination", "combo")


def read_loads(table: DataTable) -> tuple[Loads, list[Notice]]:
    """Mx or My may be absent, but not beside a column that could be it misspelled."""
    file = Source(table.origin.file)
    if table.layout:
        hint = "its signs and axes are not a section's: read it with etabs(...) in a project"
        raise InputError(f"this is a table of ETABS {table.layout.name}", file, hint)
    used = {name: column for name in ("P", "Mx", "My") if (column := table.find(name))}
    label = next((column for name in _NAMES if (column := table.find(name))), None)
    others = [c for c in table.columns if c is not label and not any(c is one for one in used.values())]
    missing = [name for name in ("P", "Mx", "My") if name not in used]
    if "P" in missing or len(missing) > 1 or (missing and any(column.is_numeric for column in others)):
        present = ", ".join(column.name for column in table.columns)
        raise InputError(f"the loads have no column {' or '.join(missing)}, only {present}", file, _HEADER)
    if not len(table):
        raise InputError("the table has no loads", file)
    units = {"P": "N", "Mx": "N-m", "My": "N-m"}
    values = np.array(
        [table.numbers(name, unit) if name in used else np.zeros(len(table)) for name, unit in units.items()]
    )
    names = table.texts(label.name) if label else [str(row + 1) for row in range(len(table))]
    notices = [Notice(f"the column {column.name} is not used", file) for column in others]
    notices += [Notice(f"the loads have no column {name}, so it is taken as zero", file) for name in missing]
    return Loads(names, values, table.source), [*table.notices, *notices]
