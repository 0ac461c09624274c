"""A short certificate that asks for vast work is refused before the work is done, or needs none."""

from functools import reduce

import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from tests.symbolic.checker.writing import certificate, have, lemma, limit, rewrite, sign

WHERE = "w, x, y, z in [1, 2]"


def nested(shape, core, depth):
    return reduce(lambda inner, _: shape.format(inner), range(depth), core)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (sign("1e999999999 > 0"), "at most 200,000 digits"),
        (sign(nested("({})", "1", 1000) + " > 0"), "nest at most"),
        (sign("x == 9^9^9^9", "0"), "too large"),
        (sign("x == 2^(x + 10^100)", "0"), "too large"),
        (sign("x == (w + x + y + z)^2000", "0"), "too large"),
        (sign("x == ((x + y)^30*(w + z)^30)*((x + z)^30*(w + y)^30)", "0"), "too many terms"),
        (sign("x == " + "*".join(["2^1900000"] * 9), "0"), "budget"),
        (sign("x == sqrt(1e50000*x)", "0"), "budget"),
        (sign("binomial(1e50000, 20000) < 0"), "does not show"),
        (sign("factorial(10^100) < 0"), "does not show"),
        (sign("exp(exp(exp(100))) < 0"), "does not show"),
        (sign(nested("sum({}, k, 1, 15000)", "x", 5) + " < 0"), "too many terms"),
        (sign("diff(exp(x)*log(x)*sqrt(x)*exp(x^2)*log(1 + x), x, 20) < 0"), "budget"),
        (sign("exp(x) > 0", bits=10**9), "`bits` must be"),
        (sign("exp(x) > 0", order=10**9), "`order` must be"),
        (sign("w*x*y*z > 0", order=30), "too many terms"),
    ],
    ids=range(16),
)
def test_vast_work_is_refused_in_a_short_message(step, cause):
    with pytest.raises(Rejected, match=cause) as error:
        verify(certificate("true", WHERE, [step]), effort=0.1)
    assert error.value.place.startswith("step 1")
    assert len(str(error.value)) < 1000


def test_a_shared_part_is_worked_on_once():
    doubled = [(f"c{k + 1}", f"c{k}*c{k}") for k in range(60)]
    squares = certificate("1/c60 > 0", WHERE, let=[("c0", "x"), *doubled], id="squares")
    equivalences = nested("(x < y iff {})", "x < y", 60)
    proof = [
        lemma("squares", {"x": "y"}),
        limit(f"tends({nested('abs({})', '1/u', 60)}, u, 0)"),
        have(f"x < y and x == z implies {equivalences}", rewrite(f"x < y or {equivalences}", "x == z")),
    ]
    assert verify(certificate("true", WHERE, proof, lemmas=[squares])).verdict == "proved"


def test_the_checker_goes_as_deep_as_the_prover():
    statement = f"max({', '.join(f'x + {k}' for k in range(400))}) > 0"
    assert verify(certificate(statement, WHERE)).verdict == "proved"


def test_endless_nesting_is_refused():
    step = have("x < y")
    document = certificate("true", WHERE, [step])
    step["proof"].append(step)
    with pytest.raises(Rejected, match="too deeply nested"):
        verify(document)
