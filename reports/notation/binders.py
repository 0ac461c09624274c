"""The operators that bind a variable: sums, integrals, derivatives, limits and quantifiers."""

from collections.abc import Container

from reports.notation.boxes import Box, bracketed, gap, row, scripted, separated, solid
from reports.notation.formula import COMMA, LONGEST_SCRIPT, Formula, Level, Notation, Rule, call, sign, words
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term

_LIMIT_SIDES = {"limit": "", "limit_above": "+", "limit_below": "-"}
_IN, _EQUALS, _DOTS = solid(r" \in ", 1.3), solid("=", 0.8), solid(r"\ldots ", 1.3)


def _big_operator(notation: Notation, term: Term) -> Formula:
    variable, lower, upper = map(notation.script, term.args[1:])
    if max(lower.width, upper.width) > LONGEST_SCRIPT * 1.5:
        return call(notation, term)
    body = notation.of(term.args[0]).at_least(Level.OPEN)
    if term.op == "integral":
        head = scripted(solid(r"\int", 1.2, notation.tall), lower, upper)
        body = row(body, solid(r"\,\mathrm{d}", 0.75), variable)
    else:
        operator = solid(r"\sum" if term.op == "sum" else r"\prod", 1.2, notation.tall)
        head = scripted(operator, row(variable, _EQUALS, lower), upper)
    return Formula(row(head, *[gap(600)] * (head.width > 6), body), Level.OPEN)


def _derivative(notation: Notation, term: Term) -> Formula:
    body, variable, point = term.args
    order = 1
    while body.op == "diff" and body.args[1] is body.args[2] is variable:
        body, order = body.args[0], order + 1
    power, name = f"^{{{order}}}" * (order > 1), notation.script(variable)
    source = f"\\frac{{\\mathrm{{d}}{power}}}{{\\mathrm{{d}}{{{name.source}}}{power}}}"
    box = row(solid(source, name.width + 1.3, notation.tall), notation.of(body).at_least(Level.POWER))
    if point is variable:
        return Formula(box, Level.OPEN)
    at = row(name, _EQUALS, notation.inline(point).box)
    if at.width > LONGEST_SCRIPT:
        return Formula(bracketed(row(box, gap(10), words(" at "), at)))
    return Formula(scripted(bracketed(box, "[", "]"), lower=at), Level.POWER)


def _limit(notation: Notation, term: Term) -> Formula:
    body, variable, point = term.args
    target = notation.script(point)
    if side := _LIMIT_SIDES[term.op]:
        grouped = notation.inline(point).at_least(Level.ATOM).whole
        target = solid(f"{{{grouped.source}}}^{side}", grouped.width + 0.6)
    if target.width > LONGEST_SCRIPT:
        return call(notation, term)
    approach = row(notation.script(variable), solid(r"\to ", 1), target)
    head = scripted(solid(r"\lim", 1.6, 2 * notation.is_display), approach)
    return Formula(row(head, notation.of(body).at_least(Level.OPEN)), Level.OPEN)


def _tends(notation: Notation, term: Term) -> Formula:
    body, variable, value = (notation.of(arg).at_least(Level.SUM) for arg in term.args)
    when = row(gap(10), words(" as "), variable, solid(r" \to \infty ", 2.6))
    return Formula(row(body, sign(r"\to", 15), value, when), Level.CONNECTIVE)


def _least(notation: Notation, term: Term) -> Formula:
    condition, variable, start = term.args
    among = membership(notation, notation.script(variable), Range(start, INFINITY, "[)", integer=True))
    members = row(among, solid(" : ", 0.9), gap(10), notation.of(condition).box)
    return Formula(row(solid(r"\min ", 1.8), bracketed(members, r"\{", r"\}")))


def _quantified(notation: Notation, term: Term) -> Formula:
    quantifier = solid(r"\forall " if term.op == "forall" else r"\exists ", 0.6)
    among = membership(notation, notation.script(term.args[1]), Range.of(term))
    body = notation.of(term.args[0]).box
    return Formula(row(quantifier, among, solid(r"\colon\; ", 1), gap(5), body), Level.QUANTIFIED)


def membership(notation: Notation, member: Box, over: Range, integers: Container[Term] = ()) -> Box:
    """`member` lies in the range. `integers` are symbols that are known to be whole."""
    if over.lower is -INFINITY and over.upper is INFINITY:
        return row(member, _IN, solid(r"\mathbb{Z}" if over.integer else r"\mathbb{R}", 0.7))
    lower, upper = (notation.inline(end).box for end in (over.lower, over.upper))
    starts_whole = over.brackets[0] == "[" and (over.lower.is_whole or over.lower in integers)
    if over.integer and starts_whole and (over.upper is INFINITY or over.brackets[1] == "]"):
        if over.upper is over.lower + 1:
            return row(member, _IN, bracketed(row(lower, COMMA, upper), r"\{", r"\}"))
        rest = [notation.script(over.lower + 1), _DOTS] if over.upper is INFINITY else [_DOTS, upper]
        return row(member, _IN, bracketed(separated(COMMA, [lower, *rest]), r"\{", r"\}"))
    interval = bracketed(row(lower, COMMA, upper), *over.brackets)
    return row(member, _IN, *[solid(r"\mathbb{Z} \cap ", 1.8)] * over.integer, interval)


RULES: dict[str, Rule] = {
    **dict.fromkeys(("sum", "product", "integral"), _big_operator),
    **dict.fromkeys(_LIMIT_SIDES, _limit),
    **dict.fromkeys(("forall", "exists"), _quantified),
    "diff": _derivative,
    "tends": _tends,
    "least": _least,
}
