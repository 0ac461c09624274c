"""Exhibits as HTML for a notebook, with formulas for MathJax and figures in SVG."""

from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from derivations.exhibits import Exhibit, marks_of
from reports.figures.drawings import draw
from reports.figures.plots import chart
from reports.formulas import domain_latex, latex
from reports.headings import in_reading_order
from reports.outline import kind_of
from symbolic.language.terms import Term, apply, symbol
from symbolic.text import Text, pieces, plain


def html(*exhibits: Exhibit) -> str:
    entries = [(kind_of(exhibit), exhibit, depth) for exhibit, depth in in_reading_order(exhibits)]
    return _template().render(entries=entries)


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates") / "html"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: round(value, 2) if isinstance(value, float) else value,
    )
    environment.filters |= {
        "text": _text,
        "plain": plain,
        "marks": marks_of,
        "displayed": lambda term: _math(r"\displaystyle " + latex(term)),
        "domain": lambda domain: _math(domain_latex(domain)),
        "equals": lambda name, value: apply("==", symbol(name), value),
        "picture": draw,
        "chart": chart,
    }
    return environment.get_template("exhibits.html")


def _text(text: Text) -> Markup:
    return Markup().join(
        _math(latex(p, display=False)) if isinstance(p, Term) else _literal(p) for p in pieces(text)
    )


def _math(source: str) -> Markup:
    return escape(f"\\({source}\\)")


def _literal(text: str) -> Markup:
    """MathJax looks for its delimiters within one element, so each sign that could start one gets its own."""
    shown = escape(text)
    for sign in "$\\":
        shown = shown.replace(sign, Markup("<span>{}</span>").format(sign))
    return shown
