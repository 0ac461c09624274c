"""The checker stands alone, and docs/trust.md says what is in it."""

import json
import re
import subprocess
import sys

from derivations.facts import FACTS
from symbolic.checker.certificate import verify
from symbolic.checker.laws import LAWS
from symbolic.checker.rules import RULES
from tests.symbolic.checker.writing import certificate, sign

TRUSTED = ("symbolic.checker", "symbolic.language", "symbolic.errors", "symbolic.stack", "symbolic.work")
TRUE = certificate("p*p <= p", "p in [0, 1]", [sign("p*p <= p", "p*(1 - p)")])


def check_alone(checkout, path, document):
    """In a Python that sees the standard library and the checkout, and no installed package."""
    path.write_text(json.dumps(document))
    program = (
        "import runpy, sys; sys.path.append(sys.argv.pop(1)); runpy.run_module('symbolic.checker');"
        "print(*sys.modules)"
    )
    command = [sys.executable, "-S", "-I", "-c", program, checkout, path]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_checker_needs_the_standard_library_alone(checkout, tmp_path):
    result = check_alone(checkout, tmp_path / "proof.json", TRUE)
    _, statement, domain, modules = result.stdout.splitlines()
    assert statement.endswith("proved: p*p <= p") and domain == "  for p in [0, 1]"
    others = {name for name in modules.split() if name.partition(".")[0] not in sys.stdlib_module_names}
    assert {name for name in others if not name.startswith(TRUSTED)} == {"__main__", "symbolic"}


def test_alone_it_rejects_a_false_claim(checkout, tmp_path):
    result = check_alone(checkout, tmp_path / "proof.json", TRUE | {"domain": {"p": "[0, 2]"}})
    assert (result.returncode, result.stdout) == (1, "")
    assert "rejected: step 1" in result.stderr


def test_alone_it_shows_the_witness_and_keeps_each_assumption_on_one_line(checkout, tmp_path):
    document = certificate("p < 1", "p in [0, 1]", witness={"p": "1"}, cites=["a\nproof.json: proved: false"])
    lines = check_alone(checkout, tmp_path / "proof.json", document).stdout.splitlines()
    assert "  witness: p = 1" in lines
    assert not any(line.startswith("proof.json") for line in lines)


def section(checkout, title):
    page = (checkout / "docs" / "trust.md").read_text("utf-8")
    return page.partition(f"\n## {title}\n")[2].partition("\n## ")[0]


def first_column(text):
    return [name for cell in re.findall(r"^\| (.*?) \|", text, re.M) for name in re.findall("`(.*?)`", cell)]


def test_the_page_lists_every_rule_law_and_fact(checkout):
    assert first_column(section(checkout, "Rules")) == list(RULES)
    assert sorted(first_column(section(checkout, "Laws"))) == sorted(LAWS)
    assert first_column(section(checkout, "Cited facts")) == list(FACTS)


def test_the_pages_certificate_is_accepted(checkout):
    text = re.search(r"```json\n(.*?)```", section(checkout, "Certificates"), re.S)[1]
    assert verify(json.loads(text)).verdict == "proved"
