"""Findings as LaTeX files, from Jinja templates that a user may override one by one."""

import traceback
from collections.abc import Sequence
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from derivations.exhibits import Findings
from reports.filters import FILTERS, typeset_value
from reports.outline import outline
from symbolic.errors import InputError, did_you_mean

FILES = ("report.tex", "appendix.tex", "values.tex")
TEMPLATES = Path(__file__).with_name("templates") / "latex"


def render(studies: Sequence[Findings], title: str = "", templates: Path | None = None) -> dict[str, str]:
    """Each file's name and text. `title` heads a report on several studies; one study has its own."""
    outlines = outline(studies)
    heading = outlines[0].title if len(outlines) == 1 else title or "Derivations and proofs"
    environment = _environment(templates)
    environment.globals |= {"studies": outlines, "title": heading}
    try:
        return {name: environment.get_template(name).render() for name in FILES}
    except Exception as error:
        if templates is None or not (place := _place_among(templates, error)):
            raise
        cause = f"there is no template {error}" if isinstance(error, jinja2.TemplateNotFound) else str(error)
        raise InputError(cause, place, f"Compare it with the built-in templates, in {TEMPLATES}.") from None


def _environment(overrides: Path | None) -> jinja2.Environment:
    built_in = jinja2.FileSystemLoader(TEMPLATES)
    loaders = [built_in, jinja2.PrefixLoader({"relproof": built_in})]
    if overrides is not None:
        loaders.insert(0, _overrides(overrides, built_in.list_templates()))
    environment = SandboxedEnvironment(
        "<%", "%>", "<<", ">>", "<#", "#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        loader=jinja2.ChoiceLoader(loaders),
        undefined=jinja2.StrictUndefined,
        # Every value becomes LaTeX that prints it. Autoescaping only marks what macros return as finished.
        finalize=typeset_value,
        autoescape=True,
    )  # fmt: skip
    environment.filters |= FILTERS
    return environment


def _overrides(folder: Path, known: list[str]) -> jinja2.BaseLoader:
    if not folder.is_dir():
        raise InputError("there is no such folder of templates", str(folder))
    found = sorted(path.name for path in folder.glob("*.tex"))
    if not set(found) & set(known):
        mend = did_you_mean(found[0] if found else "", known)
        raise InputError("no file in this folder has the name of a template", str(folder), mend)
    for name in found:
        try:
            (folder / name).read_text("utf-8")
        except (OSError, UnicodeError):
            raise InputError("it cannot be read as UTF-8", str(folder / name), "Save it as UTF-8.") from None
    return jinja2.FileSystemLoader(folder, encoding="utf-8-sig")


def _place_among(folder: Path, error: Exception) -> str:
    """The last line of a user's template that led to the error. Jinja puts those lines in the traceback."""
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if folder in Path(frame.filename).parents]
    return f"{ours[-1].filename}, line {ours[-1].lineno}" if ours else ""
