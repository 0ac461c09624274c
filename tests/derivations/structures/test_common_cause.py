from fractions import Fraction
from math import comb

import pytest

from derivations.lifetimes.laws import Exponential
from derivations.structures.components.common_cause import CommonCause, shares, with_common_causes
from derivations.structures.logic.building import system_from_works, with_components
from derivations.structures.logic.cut_sets import false_cut_sets
from derivations.structures.probability.closed_forms import unreliability
from derivations.structures.probability.life import mttf
from derivations.structures.system import Component
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_value
from symbolic.language.parser import parse


def group(model, members, *factors):
    return CommonCause("pumps", model, tuple(members), tuple(map(parse, factors)))


def parallel(names, **data):
    return with_components(
        system_from_works("S", parse("|".join(names))), [Component(n, **data) for n in names]
    )


def test_alpha_factors_give_the_published_probabilities():
    alphas = group("alpha-factor", "abc", "0.95", "0.04", "0.01")
    events = with_common_causes(parallel("abc", unreliability=parse("1e-3")), [alphas]).components
    found = [exact_value(events[name].unreliability) for name in ("a", "[a b]", "[a b c]")]
    assert found == [Fraction(19, 21200), Fraction(1, 26500), Fraction(3, 106000)]


@pytest.mark.parametrize(
    ("model", "factors"),
    [("beta-factor", ["0.1"]), ("MGL", ["0.1", "0.3"]), ("alpha-factor", ["0.8", "0.1", "0.1"])],
)
def test_a_members_events_add_up_to_its_total(model, factors):
    parts = shares(group(model, "abcde", *factors))
    assert sum(comb(4, level - 1) * exact_value(share) for level, share in parts.items()) == 1


def test_a_probability_is_divided():
    system = with_common_causes(
        parallel("ab", unreliability=parse("0.5")), [group("beta-factor", "ab", "0.2")]
    )
    assert exact_value(unreliability(system)) == 1 - Fraction(9, 10) * (1 - Fraction(2, 5) ** 2)


def test_a_rate_is_divided_and_false_trips_stay_as_they_were():
    system = with_common_causes(
        parallel("ab", life=Exponential(parse("1"))), [group("beta-factor", "ab", "0.1")]
    )
    assert exact_value(mttf(system, {})) == 2 - 1 / Fraction(19, 10)
    assert sorted(map(sorted, false_cut_sets(system))) == [["a"], ["b"]]


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ([group("MGL", "ab", "0.1", "0.1")], "takes one factor, not 2"),
        ([group("MGL", "aa", "0.1")], "lists a member twice"),
        ([group("MGL", "ax", "0.1")], "no component named x"),
        ([group("MGL", "az", "0.1")], "the same failure data"),
        ([group("MGL", "ab", "0.1"), group("MGL", "bc", "0.1")], "member of two"),
        ([group("alpha-factor", "ab", "0", "0")], "sum of the alpha factors must be positive"),
        ([group("MGL", "abcdefghijklmnopqrst", *["0.1"] * 19)], "at most 20,000 events"),
    ],
)
def test_a_bad_group_is_refused(groups, message):
    system = parallel("abcdefghijklmnopqrstz", unreliability=parse("0.1"))
    with pytest.raises(InputError, match=message):
        with_common_causes(with_components(system, [Component("z", parse("0.2"))]), groups)
