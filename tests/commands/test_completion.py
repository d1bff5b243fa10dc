"""Completion in a shell, through the variables that click's scripts set."""

import pytest
from click.testing import CliRunner

from calcpkg.cli.main import cli


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("calcpkg bu", "plain,build"),
        ("calcpkg check job --jun", "plain,--junit"),
        ("calcpkg check jo", "file,jo"),
        ("calcpkg sheets asce7/base", "plain,asce7/base_shear"),
        ("calcpkg new job --from la_", "plain,la_tower"),
    ],
)
def test_a_word_is_completed(typed, offered):
    env = {"_CALCPKG_COMPLETE": "bash_complete", "COMP_WORDS": typed, "COMP_CWORD": str(typed.count(" "))}
    assert CliRunner().invoke(cli, env=env, prog_name="calcpkg").output.split() == [offered]
