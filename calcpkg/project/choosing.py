"""What the run and the report must agree on, to choose the members of a schedule that are printed."""

from collections.abc import Collection

from calcpkg.language.steps import CheckResult


def cause_of(check: CheckResult) -> tuple[str, str]:
    """The requirement that a check stands for, which it shares with its twins in other directions and members."""
    return check.remark.description or check.name.rpartition(".")[2], check.remark.clause


def is_asked_for(scope: str, member: str, asked: Collection[str]) -> bool:
    """By its name, L7/P3, or with the tag of its schedule, piers.upper[L7/P3]."""
    return member in asked or f"{scope}[{member}]" in asked
