import os
import shlex
import signal
import subprocess
import sys
from importlib import import_module

import pytest

from relproof._cli.arguments import Parser
from relproof._cli.main import COMMANDS

RELPROOF = [sys.executable, "-m", "relproof"]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_commands_help_has_an_example_that_parses(name, cli):
    assert name in cli("--help").out
    status, out, _ = cli(name, "--help")
    assert (status, "--json" in out) == (0, True)
    examples = [shlex.split(line, comments=True) for line in out.partition("example:\n")[2].splitlines()]
    own = [words[2:] for words in examples if words[:2] == ["relproof", name]]
    assert own
    parser = Parser(name, "", "")
    import_module(f"relproof._cli.{name}").configure(parser)
    for words in own:
        parser.parse_intermixed_args([word for word in words if word != "--json"])


def test_help_loads_no_third_party_package(checkout):
    script = "from relproof._cli.main import *; assert not any(main([name, '--help']) for name in COMMANDS)"
    result = subprocess.run(
        [sys.executable, "-S", "-c", script], cwd=checkout, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["chek"], "Did you mean 'check'"),
        (["eval", "1", "--digit", "3"], "Did you mean '--digits'"),
        (["eval", "1", "--digits", "0"], "whole number from 1"),
        (["eval", "1", "+", "2"], "in quotes"),
        (["prove", "1 > 0", "--timeout", "nan"], "seconds"),
        (["prove"], "STATEMENT"),
        (["prove", "x > 0", "--where", "x > 1"], "Write ranges as in: x in (0, oo)"),
        (["check", "missing.toml"], "no such file"),
        (["audit", "stoped-tests"], "Did you mean 'stopped-tests'"),
        ([], "usage"),
    ],
)
def test_a_wrong_command_line_exits_with_2(words, message, cli):
    status, out, err = cli(*words)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("formula", ["-2^2", "-4", "-(4)", "-4e0", "--4 - 8"])
def test_a_formula_may_begin_with_a_minus_sign(formula, cli):
    assert cli("eval", formula, "--json").json["exact"] == "-4"


def test_a_closed_pipe_ends_the_run_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([*RELPROOF, "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


def test_a_terminal_that_lacks_a_sign_still_gets_the_answer():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    result = subprocess.run([*RELPROOF, "eval", "1/8"], env=environment, capture_output=True)
    assert result.returncode == 0
    assert b"~ 0.125" in result.stdout


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_ctrl_c_ends_the_run_without_a_traceback(tmp_path):
    os.mkfifo(pipe := tmp_path / "study.toml")
    process = subprocess.Popen(
        [*RELPROOF, "check", pipe],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with open(pipe, "w"):  # opens once the command is reading
        process.send_signal(signal.SIGINT)
    assert process.communicate()[1].strip() == b"relproof: interrupted"
    assert process.returncode == 130
