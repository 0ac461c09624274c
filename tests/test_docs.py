"""Every example in the README and in docs/ runs, and prints what the page says that it prints.

A page's blocks run in order, in one scratch folder that holds a copy of examples/.
- console: `$ command` lines, each followed by its output, with `...` as a wildcard. A command with no
  output shown must succeed.
- pycon: a doctest.
- toml: a whole study, which must check. python: a script, which must run.
  With a first line such as `# name.toml`, either is saved under that name for the later commands.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[1]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        ["bash", "-c", command],
        env=os.environ | {"PATH": path, "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def run_console(block):
    status = 0
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, expected = re.fullmatch(r"((?:.*\\\n)*.*)\n((?s:.*))", example).groups()
        if "--pdf" in command and not shutil.which("pdflatex"):
            pytest.skip("the rest of the page needs pdflatex")
        if re.search(r"(^|&& )scram ", command) and not shutil.which("scram"):
            pytest.skip("the rest of the page needs SCRAM")
        result = shell(f"(exit {status}); {command}")  # so that `echo $?` shows the last command's status
        status, message = result.returncode, f"$ {command}\n{result.stdout}"
        assert "Traceback" not in result.stdout, message
        if expected.strip():
            assert doctest.OutputChecker().check_output(expected.strip(), result.stdout.strip(), FLAGS), (
                message
            )
        else:
            assert status == 0, message


def run_doctest(block, names):
    test = doctest.DocTestParser().get_doctest(block, names, "example", None, 0)
    report = []
    failed, tried = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    assert tried and not failed, "".join(report)
    names.update(test.globs)


def run_file(language, block, rest_of_page):
    named = re.match(r"# ([\w.-]+\.(?:toml|py))\n", block)
    name = named[1] if named else {"toml": "unnamed.toml", "python": "unnamed.py"}[language]
    Path(name).write_text(block, encoding="utf-8")
    if name not in rest_of_page:
        result = shell(f"relproof check {name}" if language == "toml" else f"python {name}")
        assert result.returncode == 0, f"{block}\n{result.stdout}"


@each_page
def test_the_examples_print_what_the_page_says(page, tmp_path, monkeypatch):
    if not shutil.which("bash"):
        pytest.skip("the examples are written for bash")
    shutil.copytree(CHECKOUT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {}
    for match in BLOCK.finditer(text):
        language, block = match.groups()
        if language == "console":
            run_console(block)
        elif language == "pycon":
            run_doctest(block, names)
        elif language in ("toml", "python"):
            run_file(language, block, text[match.end() :])
        else:
            assert language != "sh" or page.name == "README.md", (
                "write it as a console block, so that it runs"
            )


@each_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", BLOCK.sub("", page.read_text("utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
