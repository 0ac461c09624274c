"""Compile a report with the TeX on PATH."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from symbolic.errors import InputError, LimitError

TIMEOUT = 300
_MOST_PASSES = 4
_INSTALL = (
    "Install TeX Live, MacTeX or MiKTeX. On Debian or Ubuntu: "
    "apt install texlive-latex-recommended texlive-pictures lmodern"
)


class Compiled(NamedTuple):
    pdf: bytes
    log: str


def compile_pdf(source: str) -> bytes:
    """The PDF of a document that stands alone. Nothing is left behind."""
    with tempfile.TemporaryDirectory(prefix="relproof-") as folder:
        document = Path(folder, "report.tex")
        document.write_text(source, "utf-8")
        return compile_in_place(document).pdf


def compile_in_place(document: Path) -> Compiled:
    """Run pdflatex in the document's folder until its references settle."""
    program = shutil.which("pdflatex")
    if program is None:
        raise InputError("no PDF was made, because pdflatex is not on PATH", mend=_INSTALL)
    for _ in range(_MOST_PASSES):
        log = _run(program, document)
        if not re.search(r"Rerun to get|Label\(s\) may have changed", log):
            break
    if not document.with_suffix(".pdf").exists():
        raise InputError("pdflatex found nothing to print", document.name)
    return Compiled(document.with_suffix(".pdf").read_bytes(), log)


def _run(program: str, document: Path) -> str:
    # Raw LaTeX in someone else's study must not run commands, or reach files outside the folder.
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", document.name]
    settings = {"openin_any": "p", "openout_any": "p", "max_print_line": "1000"}
    try:
        result = subprocess.run(
            command,
            cwd=document.parent,
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=TIMEOUT,
        )
    except subprocess.TimeoutExpired:
        raise LimitError(f"pdflatex did not finish in {TIMEOUT} s", document.name) from None
    except OSError as error:
        raise InputError(f"pdflatex could not be started: {error.strerror}", program, _INSTALL) from None
    log_file = document.with_suffix(".log")
    output = log_file.read_bytes() if log_file.exists() else result.stdout + result.stderr
    log = output.decode("utf-8", "replace")
    if result.returncode:
        raise _failure(log, document.name)
    return log


def _failure(log: str, name: str) -> InputError:
    if missing := re.search(r"File `(.+\.(?:sty|cls|def))' not found", log):
        return InputError(f"no PDF was made, because TeX lacks {missing[1]}", mend=_INSTALL)
    error = re.search(r"^!\s*(.+)", log, re.MULTILINE)
    cause = error[1] if error else log.strip().rpartition("\n")[2]
    line = re.search(r"^l\.(\d+) (.*)", log, re.MULTILINE)
    excerpt = f"    {line[2]}\n" if line else ""
    return InputError(
        f"pdflatex failed: {cause}",
        f"{name}, line {line[1]}" if line else name,
        f"{excerpt}Look at any raw LaTeX in the study, and at any templates of your own.",
    )
