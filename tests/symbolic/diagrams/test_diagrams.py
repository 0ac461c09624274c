import os
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import nextafter, prod

import pytest

from symbolic.diagrams.bounds import probability_bounds
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.build import diagram_of
from symbolic.diagrams.circuit import circuit_of
from symbolic.diagrams.logic import is_monotone
from symbolic.diagrams.minimal import minimal_sets
from symbolic.diagrams.modular import modular_diagram
from symbolic.diagrams.modules import split
from symbolic.diagrams.probability import probability_and_slopes
from symbolic.diagrams.unions import Unions
from symbolic.errors import InputError
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, TRUE, apply, postorder, symbol

NAMES = "abcdefg"
STATES = [frozenset(each) for size in range(len(NAMES) + 1) for each in combinations(NAMES, size)]


def random_formula(seed):
    chance = random.Random(seed)
    ops = ["&", "|", "&", "|", "atleast"] + ["~", "xor", "if"] * (seed % 2)
    unused = [symbol(name) for name in NAMES] + [TRUE, FALSE] * (seed % 7 == 0)
    used = []
    while len(unused) > 1:
        op = chance.choice(ops)
        args = []
        for _ in range({"~": 1, "xor": 2, "if": 3}.get(op) or chance.randint(2, 4)):
            if unused and (not used or chance.random() > seed % 5 / 8):
                used.append(unused.pop(chance.randrange(len(unused))))
                args.append(used[-1])
            else:
                args.append(chance.choice(used))
        unused.append(apply(op, *[chance.randint(0, len(args) + 1)] * (op == "atleast"), *args))
    return unused[0]


def true_states(formula):
    everything, sets = set(STATES), {}
    for term in postorder(formula):
        args = [sets.get(arg) for arg in term.args]
        if term.is_symbol:
            sets[term] = {state for state in STATES if term.name in state}
        elif term.op == "atleast":
            enough = term.args[0].value
            sets[term] = {state for state in STATES if sum(state in arg for arg in args[1:]) >= enough}
        elif not term.is_number:
            sets[term] = {
                "true": lambda: everything,
                "false": set,
                "&": set.intersection,
                "|": set.union,
                "~": everything.difference,
                "xor": set.symmetric_difference,
                "if": lambda condition, then, otherwise: (then & condition) | (otherwise - condition),
            }[term.op](*args)
    return sets[formula]


@pytest.mark.parametrize("seeds", [range(start, start + 100) for start in range(0, 200, 100)])
def test_everything_agrees_with_enumeration(seeds):
    chances = {name: Fraction(index + 1, 11) for index, name in enumerate(NAMES)}
    for seed in seeds:
        formula = random_formula(seed)
        truth = true_states(formula)
        order = random.Random(seed).sample(NAMES, len(NAMES)) if seed % 3 == 0 else None
        plain, function = diagram_of(formula, order), modular_diagram(formula, order)
        assert {state for state in STATES if plain.holds_at(state.__contains__)} == truth
        dual = plain.dual()
        assert {state for state in STATES if not dual.holds_at(lambda x, on=state: x not in on)} == truth
        assert function.fold(0, 1, chances.get, lambda x, high, low: x * high + (1 - x) * low) == sum(
            prod(chances[name] if name in state else 1 - chances[name] for name in NAMES) for state in truth
        )
        relevant = {name for name in NAMES for state in truth if state ^ {name} not in truth}
        assert set(function.variables) == set(plain.variables) == relevant
        assert is_monotone(function) == all(state | {name} in truth for state in truth for name in NAMES)

        minimal = {state for state in truth if not any(other < state for other in truth)}
        family = minimal_sets(function)
        assert Counter(map(frozenset, family)) == Counter(minimal)
        opposite = {frozenset(NAMES) - state for state in STATES if state not in truth}
        assert set(map(frozenset, minimal_sets(function.dual()))) == {
            state for state in opposite if not any(other < state for other in opposite)
        }
        assert family.count() == len(minimal)
        assert family.count_by_size() == Counter(map(len, minimal))
        ranked = list(family.cheapest(lambda name: ord(name) % 4))
        assert Counter(map(frozenset, ranked)) == Counter(minimal)
        costs = [sum(ord(name) % 4 for name in each) for each in ranked]
        assert costs == sorted(costs)


def test_a_given_order_is_kept():
    assert diagram_of(parse("a & b | c & a | d"), "dcxb").variables == ("d", "c", "b", "a")


def modules_of(text, **options):
    return [
        (gate.op, *(each.name or each.op for each in gate.inputs))
        for gate in split(circuit_of(parse(text)), **options).values()
    ]


def test_a_series_parallel_formula_splits_into_single_gates():
    assert modules_of("series(parallel(a, b), c & (d | e & f))") == [
        ("|", "a", "b"),
        ("&", "e", "f"),
        ("|", "d", "#2"),
        ("&", "#1", "c", "#3"),
    ]


def test_events_that_always_appear_together_become_a_module():
    assert modules_of("(a | b | c) & (a | b | d)") == [("|", "a", "b"), ("&", "|", "|")]


def test_a_wide_gate_is_shared_out():
    assert modules_of("a | b | c | d | e", widest=2) == [
        ("|", "a", "b"),
        ("|", "c", "d"),
        ("|", "#1", "#2"),
        ("|", "#3", "e"),
    ]


def test_a_variable_may_have_the_name_that_a_module_would_get():
    family = minimal_sets(modular_diagram(parse("'#1' & (a | b)")))
    assert set(map(frozenset, family)) == {frozenset({"#1", "a"}), frozenset({"#1", "b"})}


@pytest.mark.parametrize("seeds", [range(start, start + 50) for start in range(0, 100, 50)])
def test_slopes_unions_and_bounds_agree_with_enumeration(seeds):
    chances = {name: Fraction(index + 1, 11 + index) for index, name in enumerate(NAMES)}

    def chance(states, **fixed):
        given = chances | fixed
        return sum(
            prod(given[name] if name in state else 1 - given[name] for name in NAMES) for state in states
        )

    def ratio(name):
        return chances[name].as_integer_ratio()

    for seed in seeds:
        formula = random_formula(seed)
        truth, function = true_states(formula), modular_diagram(formula)
        whole, slopes = probability_and_slopes(function, ratio, Budget())
        assert Fraction(*whole) == (exact := chance(truth))
        name, family = NAMES[seed % len(NAMES)], minimal_sets(function)
        assert Fraction(*slopes.get(name, (0, 1))) == chance(truth, **{name: 1}) - chance(truth, **{name: 0})
        holding = [set(each) for each in family if name in each]
        through = Unions(family, Budget()).probabilities(ratio, Budget())
        assert Fraction(*through.get(name, (0, 1))) == chance(
            state for state in STATES if any(each <= state for each in holding)
        )
        floats = {name: (nextafter(value, 0), nextafter(value, 1)) for name, value in chances.items()}
        for nodes in (1, 5, 20, None):
            least, most = probability_bounds(formula, floats, Budget(nodes=nodes))
            assert least <= exact <= most
        assert most - least < 1e-9


@pytest.mark.parametrize("text", ["a + b", "3", "a & 1", "atleast(k, a, b)", "atleast(1.5, a, b)"])
def test_arithmetic_is_refused(text):
    with pytest.raises(InputError):
        diagram_of(parse(text))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_diagrams_work_in_a_forked_child():
    formula = parse("atleast(2, a, b, c)")
    assert diagram_of(formula).size == 4
    if not (child := os.fork()):
        os._exit(diagram_of(formula).size)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 4
