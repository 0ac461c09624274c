"""The entry point: find the command, load only that one, and turn failures into an exit status."""

import codecs
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from relproof._cli.arguments import Parser
from symbolic.errors import InputError, LimitError, RelproofError, did_you_mean

# Each is a module of this package with a docstring, `EXAMPLE`, `configure(parser)` and `run(arguments)`.
COMMANDS = {
    "check": "derive a study, settle its claims and write the appendix",
    "audit": "check the five papers that come with relproof",
    "prove": "prove or refute one statement",
    "verify": "re-check certificates",
    "eval": "give a formula's closed form and its digits",
    "analyze": "cut sets, probability and importance of one system",
    "bounds": "confidence bounds from test results",
    "plan": "the least number of trials for a requirement",
    "simulate": "a protection's time to an accident, by simulation",
    "export": "write a system as an Open-PSA fault tree",
    "new": "write a starter study",
}

OVERVIEW = """\
usage: relproof COMMAND [options]

Symbolic derivation and checkable proof for system reliability.

commands:
{commands}

examples:
  relproof prove "1 - (1 - p)^2 >= p" --where "p in [0, 1]"
  relproof new study.toml && relproof check study.toml -o out

exit status:
  0  all claims proved or as expected    2  bad input
  1  refuted, or a certificate rejected  3  undecided, or a limit reached

'relproof COMMAND --help' has a command's options and an example."""

INTERRUPTED, BROKEN_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE
_ASCII_SIGNS = str.maketrans({"≈": "~", "…": "...", "→": "->", "–": "-", "−": "-", "≤": "<=", "≥": ">="})


def main(argv: Sequence[str] | None = None) -> int:
    sys.set_int_max_str_digits(0)  # the language has its own limits, and exact values must print
    codecs.register_error("relproof", _spelt_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="relproof")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"note: {message}", file=sys.stderr)
            status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except RelproofError as error:
        return _fail(error)
    except RecursionError:
        return _fail(LimitError("a formula is nested too deeply to work with", mend="Name its parts."))
    except MemoryError:
        return _fail(LimitError("the memory ran out"))
    except KeyboardInterrupt:
        print("relproof: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes again as it exits, and would complain a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except OSError as error:
        return _fail(InputError(error.strerror or str(error), str(error.filename or "")))
    return status


def _dispatch(words: list[str]) -> int:
    if words[:1] == ["help"]:
        words = [*words[1:2], "--help"]
    if not words or words[0] in ("-h", "--help"):
        commands = "\n".join(f"  {name:<10}{summary}" for name, summary in COMMANDS.items())
        print(OVERVIEW.format(commands=commands), file=sys.stdout if words else sys.stderr)
        return 0 if words else 2
    if words[0] == "--version":
        from relproof import __version__

        print(f"relproof {__version__}")
        return 0
    if words[0] not in COMMANDS:
        raise InputError(f"there is no command {words[0]!r}", mend=did_you_mean(words[0], COMMANDS))
    command = import_module(f"relproof._cli.{words[0]}")
    parser = Parser(words[0], command.__doc__ or "", command.EXAMPLE)
    command.configure(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    try:
        arguments = parser.parse_intermixed_args(words[1:])
    except SystemExit:  # argparse leaves this way after --help
        return 0
    status: int = command.run(arguments)
    return status


def _spelt_in_ascii(error: UnicodeError) -> tuple[str, int]:
    """For a terminal or a pipe whose encoding lacks some of our signs."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_ASCII_SIGNS)
    return text.encode("ascii", "backslashreplace").decode(), error.end


def _fail(error: RelproofError) -> int:
    print(f"relproof: error: {error}", file=sys.stderr)
    return 3 if isinstance(error, LimitError) else 2 if isinstance(error, InputError) else 1
