import shutil

import pytest

from reports.pdf import compile_pdf
from symbolic.errors import InputError

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def document(body, preamble=""):
    return f"\\documentclass{{article}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


def test_without_tex_it_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match=r"(?s)pdflatex is not on PATH.*Install TeX Live"):
        compile_pdf(document("x"))


@needs_tex
def test_shell_escape_is_off():
    assert compile_pdf(document(r"\ifnum\pdfshellescape=0 off\else\undefined\fi")).startswith(b"%PDF")


@needs_tex
def test_an_error_gives_its_line_and_its_cause():
    with pytest.raises(InputError, match=r"(?s)line 3: pdflatex failed: Undefined control.*\\oops"):
        compile_pdf(document(r"\oops"))


@needs_tex
def test_a_missing_package_is_named():
    with pytest.raises(InputError, match=r"TeX lacks no-such-package\.sty"):
        compile_pdf(document("x", r"\usepackage{no-such-package}"))
