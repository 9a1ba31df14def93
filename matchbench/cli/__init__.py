"""The command line: `commands/`, and the options and output that they share.

A command imports Numba, NumPy and pandas inside its function, so that `--help` stays quick.
"""

import atexit
import gc
import importlib
import io
import signal
import sys
from typing import Any

import click

from matchbench.bench.system import collect_garbage_seldom, use_one_thread
from matchbench.cli import exits
from matchbench.cli.output import discard, say
from matchbench.support import InputError
from matchbench.version import __version__

COMMANDS = (
    "solve",
    "explain",
    "run",
    "report",
    "compare",
    "verify",
    "check",
    "generate",
    "families",
    "solvers",
    "compile",
)


class _Commands(click.Group):
    """Loads a command when it is asked for, and turns what a user can cause into an exit code."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.commands.{cmd_name}")
        command: click.Command = module.command
        command.name = cmd_name
        return command

    def invoke(self, ctx: click.Context) -> Any:
        usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            try:
                return super().invoke(ctx)
            finally:
                signal.signal(signal.SIGTERM, usual)
                _flush_results()
        except KeyboardInterrupt:
            say("Interrupted.")
            ctx.exit(exits.INTERRUPTED)
        except BrokenPipeError:
            ctx.exit(exits.CLOSED_PIPE)
        except InputError as error:
            say(f"Error: {error}")
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            say(f"Error: {place}{error.strerror or error}")
        except MemoryError:
            say("Error: this machine has too little free memory for the instance")
        ctx.exit(exits.BAD_INPUT)


def _flush_results() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        discard(sys.stdout)
        raise


@click.group("matchbench", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="matchbench", message="%(prog)s %(version)s")
def main() -> None:
    """Benchmark exact solvers for weighted matching, with every answer checked.

    \b
    Examples:
      matchbench solve points.geom
      matchbench run --sizes 50..3200 --density 0.1,0.3,0.8,1.0

    \b
    Shell completion (or zsh_source, fish_source):
      eval "$(_MATCHBENCH_COMPLETE=bash_source matchbench)"
    """
    use_one_thread()
    collect_garbage_seldom()
    atexit.register(gc.freeze)  # the last collection would take a tenth of a short command
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
