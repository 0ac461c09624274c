"""Test plans, as functions of the language."""

from derivations.binomial import formulas, plans
from derivations.binomial.arguments import rationals
from derivations.binomial.plans import Plan, Requirement
from derivations.binomial.tails import at_most
from derivations.quantities import PRODUCT_RULES, Derived
from symbolic.language.terms import FALSE, ONE, TRUE, ZERO, Term, apply, fresh_symbol, number


def trials_needed(required: Term, gamma: Term, r: Term = ZERO) -> Derived:
    n = fresh_symbol("n", required, gamma, r)
    formula = apply("least", accepts(n, r, required, gamma).formula, n, r + 1)

    def closed_form() -> Term:
        if known := rationals(required, gamma, r):
            return number(plans.trials_needed(Requirement(known[0], known[1]), int(known[2])))
        return apply("ceil", apply("log", 1 - gamma) / apply("log", required)) if r is ZERO else formula

    return Derived(formula, PRODUCT_RULES, closed_form)


def accepts(n: Term, r: Term, required: Term, gamma: Term) -> Derived:
    formula = apply("<=", formulas.at_most_failures(n, r, required), 1 - gamma)

    def closed_form() -> Term:
        if not (known := rationals(n, r, required, gamma)):
            return formula
        return (
            TRUE
            if plans.is_sufficient(Plan(int(known[0]), int(known[1])), Requirement(known[2], known[3]))
            else FALSE
        )

    return Derived(formula, PRODUCT_RULES, closed_form)


def acceptance_probability(n: Term, r: Term, success: Term, units: Term = ONE) -> Derived:
    trials = units * n
    formula = formulas.at_most_failures(trials, r, success)

    def closed_form() -> Term:
        known = rationals(trials, r, success)
        return at_most(int(known[0]), int(known[1]), known[2]).formula if known else formula

    return Derived(formula, PRODUCT_RULES, closed_form)


def producer_risk(n: Term, r: Term, good: Term, units: Term = ONE) -> Derived:
    accepted = acceptance_probability(n, r, good, units)
    closed_form = accepted.closed_form
    return Derived(1 - accepted.formula, PRODUCT_RULES, closed_form and (lambda: 1 - closed_form()))


def plan_failures(required: Term, gamma: Term, good: Term, alpha: Term, units: Term = ONE) -> Derived:
    r = fresh_symbol("r", required, gamma, good, alpha, units)
    risk = producer_risk(trials_needed(required, gamma, r).formula, r, good, units).formula
    formula = apply("least", apply("<=", risk, alpha), r, 0)

    def closed_form() -> Term:
        plan = _smallest_plan(required, gamma, good, alpha, units)
        return number(plan.failures) if plan else formula

    return Derived(formula, PRODUCT_RULES, closed_form)


def plan_trials(required: Term, gamma: Term, good: Term, alpha: Term, units: Term = ONE) -> Derived:
    formula = trials_needed(
        required, gamma, plan_failures(required, gamma, good, alpha, units).formula
    ).formula

    def closed_form() -> Term:
        plan = _smallest_plan(required, gamma, good, alpha, units)
        return number(plan.trials) if plan else formula

    return Derived(formula, PRODUCT_RULES, closed_form)


def _smallest_plan(*arguments: Term) -> Plan | None:
    if not (known := rationals(*arguments)):
        return None
    required, gamma, good, alpha, units = known
    return plans.smallest_plan(Requirement(required, gamma, int(units)), good, alpha)
