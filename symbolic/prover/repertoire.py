"""The tactics, in the order in which they are tried."""

from collections.abc import Callable, Sequence

from symbolic.language.terms import Term
from symbolic.prover.methods import (
    algebra,
    bernstein,
    bisection,
    branches,
    combinations,
    elementary,
    elimination,
    equations,
    existence,
    instances,
    integers,
    logic,
    monotonicity,
    polynomials,
    radicals,
    real_roots,
    squares,
    substitution,
    univariate,
)
from symbolic.prover.methods.binders import rules as binders
from symbolic.prover.proof import Proof, Tactic

Reduction = Callable[[Proof, Term], Term | None]


# A reduction simplifies the goal or adds to the hypotheses, and is never taken back.
REDUCTIONS: Sequence[Reduction] = (
    logic.name_what_exists,
    equations.substitute_equals,
    logic.sharpen,
    equations.isolate_symbols,
    branches.take_decided_branches,
    branches.bound_both_branches,
    branches.split_on_zero_base,
    logic.chain_forward,
    instances.add_instances,
    logic.split_on_premises,
    *binders.REDUCTIONS,
    integers.narrow_integer,
    integers.bound_floors,
    algebra.factor_hypotheses,
    elementary.take_logarithms_of_hypotheses,
)


# A closer is cheap, and ends the proof or fails.
CLOSERS: Sequence[Tactic] = (
    algebra.by_range,
    algebra.by_impossible_hypothesis,
    algebra.by_enclosure,
    integers.by_fractional_part,
    substitution.by_naming_bases,
    algebra.by_rearranging,
    combinations.by_linear_combination,
    bernstein.by_bernstein_form,
    algebra.by_plain_factors,
    logic.by_plain_hypotheses,
)


# Each guess, with the words for it in the list of what was tried.
GUESSES: Sequence[tuple[Tactic, str]] = (
    *binders.GUESSES,
    (monotonicity.by_one_function, "the signs of derivatives"),
    (algebra.by_factors, "the signs of factors"),
    (real_roots.by_isolated_roots, "root isolation"),
    (elimination.by_one_elimination, "elimination"),
    (elementary.by_logarithms_of_powers, "taking logarithms"),
    (elementary.by_exponentiating_alone, "exponentiating"),
    (elementary.by_comparing_powers, "the order of powers"),
    (polynomials.by_completing_the_square, "completing squares"),
    (bernstein.by_subdivision, "Bernstein subdivision"),
    (bisection.by_bisection, "interval and Taylor enclosures"),
    (substitution.by_change_of_variable, "a change of variable"),
    (elimination.by_elimination, "elimination"),
    (polynomials.by_coefficients, "the signs of coefficients"),
    (combinations.by_products, "products of the hypotheses"),
    (elementary.by_products_of_powers, "the order of powers"),
    (integers.by_enumeration, "enumeration"),
    (integers.by_comparing_floors, "cases"),
    (squares.by_squares, "sums of squares"),
    (polynomials.by_ordering, "ordering the symbols"),
    (elementary.by_tangents, "tangents of exp and log"),
    (radicals.by_removing_a_root, "squaring"),
    (monotonicity.by_monotonicity, "the signs of derivatives"),
    (monotonicity.by_critical_point, "critical points"),
    (monotonicity.by_concavity, "concavity"),
    (univariate.by_cutting, "cutting the range"),
    (elementary.by_logarithms, "taking logarithms"),
    (elementary.by_exponentiating, "exponentiating"),
    (elementary.by_products_of_tangents, "tangents of exp and log"),
    (logic.by_alternatives, "cases"),
    (algebra.by_two_inequalities, "two inequalities"),
    (algebra.by_contradiction, "contradiction"),
    (integers.by_induction, "induction"),
)


CLOSERS_FROM_HYPOTHESES = [algebra.by_impossible_hypothesis, combinations.by_linear_combination]


_FROM_HYPOTHESES: Sequence[tuple[Tactic, str]] = (
    (real_roots.by_isolated_roots, "root isolation"),
    (combinations.by_products, "products of the hypotheses"),
    (logic.by_alternatives, "cases"),
    (logic.by_refuting_a_hypothesis, "contradiction"),
)


# For an `exists`, when a hint has offered values.
WITH_OFFERS = (existence.by_offered_example, existence.by_intermediate_value)


GUESSES_BY_KIND: dict[str, Sequence[tuple[Tactic, str]]] = {
    "false": _FROM_HYPOTHESES,
    "exists": (
        (existence.by_example, "examples"),
        (existence.by_intermediate_value, "the intermediate value theorem"),
        (integers.by_induction, "induction"),
    ),
    "integer": ((integers.by_integer_form, "expansion"), (integers.by_enumeration, "enumeration")),
}
