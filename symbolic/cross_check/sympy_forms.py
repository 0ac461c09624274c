"""SymPy's own closed form of a formula, and whether it has the values that it should."""

from dataclasses import replace

import sympy

from symbolic.cross_check.comparing import conclusions, mpmath_opinion
from symbolic.cross_check.opinion import Question, ValueQuestion
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import BINDERS, INFINITY, Term, postorder, transform
from symbolic.subterms import written_size
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.writing import to_sympy

# In symbols, numbers and operators. SymPy takes minutes over more than this.
_LARGEST, _LARGEST_SIMPLIFIED = 600, 40


def sympy_opinion(question: Question) -> tuple[Term | None, bool | None]:
    formula = _subject(question)
    if formula is None or written_size(formula) > _LARGEST:
        return None, None
    try:
        form = from_sympy(
            _worked_out(to_sympy(transform(formula, _in_sympys_functions), question.domain)), question.domain
        )
    except Exception:  # SymPy fails in many ways, and some of its answers are outside our language
        return None, None
    if any(part.op in BINDERS - {"root"} for part in postorder(form)):
        return None, None
    if isinstance(question, ValueQuestion):
        outcome = mpmath_opinion(replace(question, formula=form)).outcome
    else:
        outcome = mpmath_opinion(ValueQuestion(formula, question.domain, form)).outcome
    return form, None if outcome == "no opinion" else outcome == "agrees"


def _in_sympys_functions(term: Term) -> Term:
    function = function_of(term)
    if function is None or function.sympy is not None:
        return term
    formula = function.implicit_definition or function.definition
    return function.at(formula, term.args) if formula else term


def _subject(question: Question) -> Term | None:
    if isinstance(question, ValueQuestion):
        return question.formula
    relations = list(conclusions(question.statement))
    if len(relations) != 1:
        return None
    left, right = relations[0].args
    return None if right in (INFINITY, -INFINITY) else left - right


def _worked_out(expression: sympy.Expr) -> sympy.Expr:
    # SymPy integrates a sum of exponentials far more quickly than their product.
    expanded = expression.replace(
        lambda part: isinstance(part, sympy.Integral),
        lambda integral: sympy.Integral(sympy.expand(integral.function), *integral.limits),
    )
    result = expanded.doit()
    if result.has(sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit):
        return result
    if sympy.count_ops(result) <= _LARGEST_SIMPLIFIED:
        result = sympy.simplify(result)
    return min(result, sympy.factor(result), key=sympy.count_ops)
