"""That a definition's formula is the quantity that its call names, for a system of the certificate."""

import re
from collections import Counter
from collections.abc import Callable, Mapping

from symbolic.checker.algebra import Algebra
from symbolic.checker.conditions import defined
from symbolic.checker.context import Context
from symbolic.checker.errors import reject, require
from symbolic.checker.reading import plain, spelled_out
from symbolic.checker.statements import Entry, Wording
from symbolic.checker.systems import Sets, minimal_sets, probability, read_systems
from symbolic.checker.verified import Structure
from symbolic.errors import located
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    TRUE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    substitute,
    symbol,
)
from symbolic.work import spend

TIME = symbol("t")

# For each quantity, the argument that may go unnamed, and all that it takes.
_PROBABILITIES = {
    "reliability": ("p", {"p", "q", "rate", "t"}),
    "unreliability": ("", {"p", "q", "rate", "t"}),
    "mttf": ("rate", {"rate"}),
    "density": ("rate", {"rate", "t"}),
    "hazard": ("rate", {"rate", "t"}),
}
_OF_SETS = re.compile("is_(cut|false_cut|path)_set|(cut|false_cut|path)_(?:sets|set_count)")


def can_be_confirmed(call: Term) -> bool:
    return call.op in _PROBABILITIES or bool(_OF_SETS.fullmatch(call.op))


def takes_own_data(call: Term) -> bool:
    """Whether the call leaves each component its own probability."""
    return call.op in _PROBABILITIES and _arguments(call).keys() <= {"t"}


def confirmed_calls(entry: Entry, wording: Wording) -> list[Term]:
    flagged = (definition for definition in entry["definitions"] if definition.get("confirmed") is True)
    return [wording.read(definition["call"]) for definition in flagged]


def confirm_all(entry: Entry, wording: Wording) -> None:
    systems = read_systems(entry, wording)
    for call in confirmed_calls(entry, wording):
        with located(f"the definition of {str(call)[:100]}"):
            _confirm(call, systems, wording.expand)


def _confirm(call: Term, systems: Mapping[str, Structure], expand: Callable[[Term], Term]) -> None:
    name = call.args[0] if call.args else call
    require(name.is_symbol and name.name in systems, "the certificate carries no system named", name)
    system, formula = systems[name.name], expand(call)
    if call.is_symbol:
        require(formula is system.works, "it is not the system's structure function")
    elif expand(name) not in (name, system.works):
        reject(name, "is defined as something other than the system's structure function")
    elif call.op in _PROBABILITIES:
        arguments = {key: expand(value) for key, value in _arguments(call).items()}
        _require_defined_with(formula, *arguments.values())
        _confirm_probability(call.op, formula, system, arguments)
    elif kind := _OF_SETS.fullmatch(call.op):
        _confirm_sets(call, formula, _sets(kind[1] or kind[2], system), expand)
    else:
        reject("the checker cannot confirm this quantity")


def _arguments(call: Term) -> dict[str, Term]:
    unnamed, allowed = _PROBABILITIES[call.op]
    given = dict(
        (arg.args[0].name, arg.args[1]) if arg.op == "=" else (unnamed, arg) for arg in call.args[1:]
    )
    is_clear = len(given) == len(call.args) - 1 and given.keys() <= allowed and len(given.keys() - {"t"}) <= 1
    require(is_clear, "these are not the arguments of", call.op)
    return given


def _require_defined_with(formula: Term, *arguments: Term) -> None:
    """Else an undefined argument, or a component's probability, could drop out and leave the call a value."""
    for argument in arguments:
        plain(argument)  # which refuses what is no number
    needed = [condition for arg in arguments if (condition := defined(spelled_out(arg))) is not TRUE]
    if needed:
        context = Context().assuming(plain(defined(spelled_out(formula))))
        require(
            all(context.knows(plain(part)) for part in needed),
            "an argument or a probability may be undefined",
        )


def _confirm_probability(quantity: str, formula: Term, system: Structure, given: Mapping[str, Term]) -> None:
    time = given.get("t", TIME)
    if quantity in ("reliability", "unreliability"):
        _require_reliability(formula if quantity == "reliability" else 1 - formula, system, given, time)
        return
    require(TIME.name not in free_names(given.get("rate", ZERO)), "a rate must not vary with the time")
    if quantity == "mttf":
        is_integral = formula.op == "integral" and formula.args[1:] == (TIME, ZERO, INFINITY)
        require(is_integral, "it is not an integral over t from 0 to oo")
        _require_reliability(formula.args[0], system, given, TIME)
        return
    require(formula.op == "-", "it is not minus a derivative")
    slope = formula.args[0]
    if quantity == "hazard" and slope.op == "/":
        slope, divisor = slope.args
        _require_reliability(divisor, system, given, time)
    else:
        require(quantity == "density", "it is not a quotient")
    require(slope.op == "diff" and slope.args[1:] == (TIME, time), "it is not minus a derivative in t")
    _require_reliability(slope.args[0], system, given, TIME)


def _require_reliability(formula: Term, system: Structure, given: Mapping[str, Term], time: Term) -> None:
    chances: dict[str, Term] = {}

    def chance(component: str) -> Term:
        if "p" in given:
            working = given["p"]
        elif "q" in given:
            working = 1 - given["q"]
        elif "rate" in given:
            working = apply("exp", -given["rate"] * TIME)
        else:
            require(component in system.components, "the component", component, "has no probability")
            working = system.components[component]
        return chances.setdefault(component, substitute(working, {TIME.name: time}))

    _require_equal(formula, probability(system.works, chance))
    _require_defined_with(formula, *chances.values())


def _require_equal(formula: Term, expected: Term) -> None:
    """With no facts, since the call may stand under a binder, where the domain says nothing."""
    is_equal = Algebra(Context().evident).equal(formula, expected)
    require(is_equal, formula, "is not what the structure function gives")


def _sets(kind: str, system: Structure) -> Sets:
    if kind == "false_cut":
        return minimal_sets(system.trips or system.works, True)
    return minimal_sets(system.works, kind == "path")


def _confirm_sets(call: Term, formula: Term, sets: Sets, expand: Callable[[Term], Term]) -> None:
    rest = call.args[1:]
    if call.op.startswith("is_"):
        require(all(part.is_symbol or part.is_whole for part in rest), "each argument must name a component")
        is_one = frozenset(part.name or str(part) for part in rest) in sets
        require(formula is (TRUE if is_one else FALSE), "the structure function gives the opposite")
    elif call.op.endswith("_sets"):
        require(not rest, "these are not the arguments of", call.op)
        _require_listed(formula, sets)
    elif not rest:
        _require_equal(formula, add(len(sets)))
    else:
        require(len(rest) == 1, "these are not the arguments of", call.op)
        order, counts = expand(rest[0]), Counter(map(len, sets))
        _require_defined_with(formula, order)
        _require_equal(formula, add(*(apply("if", apply("==", order, k), n, 0) for k, n in counts.items())))


def _require_listed(formula: Term, sets: Sets) -> None:
    """The formula must be an `|` of the sets, each an `&` of its members."""
    listed = [_members(part) for part in _operands(formula, "|", FALSE)]
    for members in listed:
        if members not in sets:
            is_larger = any(other < members for other in sets)
            reject(_shown(members), "is not minimal" if is_larger else "is not one of these sets")
    require(len(set(listed)) == len(listed), "a set is listed twice")
    if missing := sets - set(listed):
        reject("the list lacks", min(map(_shown, missing)))


def _members(product: Term) -> frozenset[str]:
    members = _operands(product, "&", TRUE)
    spend(2 + len(members))
    require(all(member.is_symbol for member in members), product, "is not a set of components")
    return frozenset(member.name for member in members)


def _operands(term: Term, op: str, empty: Term) -> tuple[Term, ...]:
    if term is empty:
        return ()
    return term.args if term.op == op else (term,)


def _shown(members: frozenset[str]) -> str:
    return f"{{{', '.join(sorted(members))}}}"
