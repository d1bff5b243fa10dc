"""The options of every command that reads a table file."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])
_OPTIONS = (
    click.option("--units", default="", metavar="LIST", help='Units that the table lacks: "P: kip, Mx: kip-ft".'),
    click.option("--encoding", metavar="NAME", help="Code page of a table that is not Unicode or Western: cp1251."),
    click.option("--decimal", type=click.Choice([".", ","]), help="Decimal mark, where the table leaves it open."),
)


def table_options(command: _Command) -> _Command:
    """Adds `decimal`, `encoding` and `units`, the fields of `TableSettings`."""
    for option in _OPTIONS:
        command = option(command)
    return command
