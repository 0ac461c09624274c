import pytest
import sympy

import relproof

ATTACK, RATE, PARRY = sympy.symbols("lambda mu gamma", positive=True)
PAIR = relproof.System("a | b", defaults={"rate": RATE, "false_rate": 1})
ENTRY = {"system": PAIR, "attack_rate": ATTACK, "parry_time": PARRY, "test_interval": 1}


def test_results_come_in_the_callers_own_symbols():
    plant = relproof.Protection(ENTRY)
    assert plant.mean_run() == 1 / (ATTACK + 2)
    assert sympy.cancel(plant.mean_cycle() - (1 + PARRY * ATTACK) / (ATTACK + 2)) == 0
    assert sympy.cancel(plant.attack_share(1) + plant.false_trip_share(1)) == 1
    assert plant.time_to_accident_estimate().free_symbols == {ATTACK, RATE, PARRY}


def test_the_law_of_the_time_to_an_accident_is_exponential():
    plant = relproof.Protection(ENTRY)
    law = sympy.exp(-7 * plant.accident_probability() / plant.mean_cycle())
    point = {ATTACK: 3, RATE: 2, PARRY: 5}
    assert float(plant.no_accident_estimate(7).subs(point)) == pytest.approx(float(law.subs(point)))


def test_the_derivation_goes_through_named_quantities():
    shown = str(relproof.Protection(ENTRY).describe())
    assert "r = q_1*a_1" in shown
    assert "time to an accident = tau_prime_prime + tau_prime*(1 - r)/r   (estimate)" in shown


def test_sympy_evaluates_a_sum_with_no_closed_form_to_the_right_digits():
    worn = relproof.System("a | b", defaults={"life": "weibull(shape=0.8, scale=100)"})
    down = relproof.Protection({"system": worn, "attack_rate": 1, "test_interval": 100}).unavailability(1)
    assert down.has(sympy.Sum)
    assert str(sympy.N(down, 15)) == relproof.evaluate(down).decimal


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: relproof.Protection(), "at least one subsystem"),
        (
            lambda: relproof.Protection(ENTRY | {"system": "a | b"}),
            "subsystem 1: expected a dict with a System",
        ),
        (lambda: relproof.Protection(ENTRY, ENTRY | {"repair_time": -1}), "subsystem 2: the repair time"),
        (lambda: relproof.Protection(ENTRY | {"repair": 1}), "Did you mean 'repair_time'"),
        (lambda: relproof.Protection({"system": PAIR}), "needs its test_interval"),
        (lambda: relproof.Protection(ENTRY).unavailability(0), "no subsystem 0"),
        (lambda: relproof.Protection(ENTRY).simulate(), "needs a number for"),
        (lambda: relproof.pfd_avg(PAIR, 0), "must be positive"),
        (lambda: relproof.pfd_avg(PAIR, 1, 2), "write 2%"),
        (lambda: relproof.longest_test_interval(PAIR, 1), "strictly between 0 and 1"),
        (lambda: relproof.compare_safety_functions(test_interval=1), "needs a system"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(relproof.InputError, match=message):
        call()
