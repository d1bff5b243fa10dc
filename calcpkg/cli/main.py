"""The `calcpkg` program: finds the command, and turns bad input into exit code 2."""

import gc
import importlib
import os
import pkgutil
import sys
import traceback
from typing import Any

import click

from calcpkg._version import __version__
from calcpkg.cli import commands
from calcpkg.cli.options import BAD_INPUT
from calcpkg.cli.streams import spell_missing_characters
from calcpkg.errors import InputError
from calcpkg.project.history.programs import search_environment

_OWN_FAULT = 70  # EX_SOFTWARE
# As shells report SIGINT and SIGPIPE. For both, click would exit 1, which says that a design check failed.
_INTERRUPTED, _READER_GONE = 130, 141


class _Commands(click.Group):
    """Loads a command's module only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return importlib.import_module(f"{commands.__name__}.{cmd_name}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
        except MemoryError:
            click.echo("error: the project needs more memory than there is", err=True)
        except KeyboardInterrupt:
            click.echo("\nInterrupted", err=True)
            raise click.exceptions.Exit(_INTERRUPTED) from None
        except BrokenPipeError:
            sys.stdout = sys.stderr = None  # or flushing them at exit would fail again
            raise click.exceptions.Exit(_READER_GONE) from None
        except OSError as error:
            file = error.filename or "a temporary file, or the output"
            click.echo(f"error: {file}: {error.strerror or error}", err=True)
        raise click.exceptions.Exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="calcpkg")
def cli() -> None:
    """Compile structural calculation packages.

    DIR is a project's folder. A short calculation may be a single Markdown file instead.

    Exit codes: 0 done, 1 a design check failed, 2 bad input, 130 interrupted.
    """


def tune_process() -> None:
    # The matrices are small, and the idle threads of the linear algebra would spin on cores that a build can use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes millions of objects and few cycles; the default threshold spends a fifth of the time looking for them.
    gc.set_threshold(400_000, 20, 20)
    # Once glibc has freed a block this large, it keeps the memory of freed arrays, and need not fetch it for each one.
    bytes(30_000_000)


def main() -> None:
    """Runs the command line, and exits with its code."""
    spell_missing_characters()
    os.environ.update(search_environment())  # libraries start programs by name too, such as fc-list
    tune_process()
    try:
        cli(prog_name="calcpkg")
    except Exception:
        # Python's own exit code would be 1, which says that a design check failed.
        traceback.print_exc()
        click.echo("error: this is a fault in calcpkg, not in the project", err=True)
        sys.exit(_OWN_FAULT)
    finally:
        gc.freeze()  # or Python would look through all of them once more on its way out
