"""An analysis as JSON."""

from collections.abc import Mapping

from derivations.structures.analysis.numeric import CUT_SET_NOTION, Analysis, Sets
from derivations.structures.probability.failure_data import Figure


def document(analysis: Analysis, formulas: Mapping[str, object]) -> dict[str, object]:
    """What could not be had is null. `not_asked` and `cut_short` say where a flag or a limit is why."""
    unreliability = analysis.unreliability or Figure(None, None)
    if isinstance(closed_form := formulas.get("closed_form"), Figure):
        unreliability = unreliability._replace(exact=closed_form.exact)
    approximations = {
        key: {**_figure(each.value), "relative_error": each.relative_error}
        for key, each in (analysis.approximations or {}).items()
    }
    return {
        "system": analysis.system.name,
        "components": len(analysis.system.components),
        "time": analysis.time,
        "monotone": analysis.is_monotone,
        "irrelevant": analysis.irrelevant,
        "unreliability": _figure(unreliability) | (analysis.bounds._asdict() if analysis.bounds else {}),
        "approximations": approximations or None,
        "cut_sets": _sets(analysis.cut_sets),
        "false_cut_sets": _sets(analysis.false_cut_sets),
        "path_sets": _sets(analysis.path_sets),
        "importance": _plain(analysis.importance),
        **{key: _plain(value) for key, value in formulas.items() if key != "closed_form"},
        "notes": [*analysis.system.notes, *[CUT_SET_NOTION] * (analysis.is_monotone is False)],
        "not_asked": analysis.not_asked,
        "cut_short": analysis.cut_short,
    }


def _sets(sets: Sets | None) -> dict[str, object] | None:
    if sets is None:
        return None
    listed: dict[str, object] = {"count": sets.family.count(), "by_order": sets.by_order, "sets": sets.first}
    if sets.probabilities is not None:
        listed["probabilities"] = list(map(_figure, sets.probabilities))
    return listed


def _figure(figure: Figure) -> dict[str, str | None]:
    return {"exact": figure.written, "decimal": figure.decimal}


def _plain(value: object) -> object:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return _figure(value) if isinstance(value, Figure) else value
