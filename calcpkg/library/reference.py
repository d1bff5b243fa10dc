"""How a built-in function is described, in the manual and in the editor."""

import inspect

from calcpkg.language.functions import Builtin


def call_form(entry: Builtin) -> str:
    """Such as `interp(x, xs, ys, [ends=])`."""
    arguments = []
    for name, parameter in inspect.signature(entry.function).parameters.items():
        forms = {"VAR_POSITIONAL": "...", "VAR_KEYWORD": "name=...", "KEYWORD_ONLY": f"{name}="}
        text = forms.get(parameter.kind.name, name)
        if name != "context":
            arguments.append(text if parameter.default is parameter.empty else f"[{text}]")
    return f"{entry.name}({', '.join(arguments)})"


def summary_of(entry: Builtin) -> str:
    """The first paragraph of its docstring."""
    return " ".join((inspect.getdoc(entry.function) or "").partition("\n\n")[0].split())
