"""The schema of project.toml, held against a validator and against the reader itself."""

import json
import tomllib

import pytest
from click.testing import CliRunner
from jsonschema import Draft7Validator

from calcpkg.cli.main import cli
from calcpkg.errors import InputError
from tests.support import ROOT, run


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(CliRunner().invoke(cli, ["schema"]).output)
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def faults(validator, text):
    return [error.message for error in validator.iter_errors(json.loads(json.dumps(tomllib.loads(text), default=str)))]


def test_every_shipped_and_stored_project_is_valid(validator):
    files = [file for folder in ("projects", "templates", "tests") for file in (ROOT / folder).rglob("project.toml")]
    assert len(files) > 12
    assert [fault for file in files for fault in faults(validator, file.read_text(encoding="utf-8"))] == []
    assert faults(validator, 'title = "A"\n[design]\nrun = 2') == []


@pytest.mark.parametrize(
    "text",
    [
        "papre = 1",
        'paper = "A3"',
        "figures = 1",
        "job = true",
        'thousands_separator = ";"',
        "format = 2",
        "firm = 3",
        '[codes]\naisc = "360"',
        '[default_units]\nmomentum = "kip"',
        '[[findings]]\ncheck = "a"',
        '[assumptions]\nkey = "a"',
    ],
)
def test_the_schema_refuses_what_the_reader_refuses(validator, text):
    with pytest.raises(InputError):
        run("Text", toml=text)
    assert len(faults(validator, f'title = "A"\n{text}')) == 1
