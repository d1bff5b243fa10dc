"""The errors of the section engine."""

from calcpkg.errors import InputError
from calcpkg.section.materials import Array

Key = tuple[str | int, ...]


class SectionError(InputError):
    """A section that cannot be right. `key` is the argument at fault, such as ("bars", 3), counted from 0."""

    def __init__(self, message: str, key: Key = (), hint: str = "") -> None:
        super().__init__(message, None, hint)
        self.key = key
        self.args = (message, key, hint)


def not_converged(load: Array) -> SectionError:
    P, Mx, My = load
    return SectionError(
        f"the search for a strain state did not converge at P = {P:g}, Mx = {Mx:g}, My = {My:g}, so there is no result",
        hint="these are in kip and kip-in, or N and N-mm; if the section is right, this is a fault in calcpkg",
    )
