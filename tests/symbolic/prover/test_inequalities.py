"""Claims with no sum or integral: each true one is proved without hints, and each near miss is refuted."""

import csv

import pytest

from symbolic.checker.certificate import verify
from tests.symbolic.prover.verdicts import verdict

TRUE = [
    # Polynomials in one symbol
    ("x in (-oo, oo)", "x^4 - 3*x^2 + x + 4 > 0"),
    ("x in (-oo, oo)", "(x^2 - 2)^2*(x^2 + x + 1) >= 0"),
    ("x in (-oo, oo)", "x^2 >= 2 and x >= 0 implies x^3 >= 2*x and x > 7/5"),
    ("x in (-oo, oo)", "x^3 - x - 1 > 0 implies x > 1.3247"),
    ("x in (-oo, oo)", "x^5 - 3*x + 1 == 0 implies x^2 != 1"),
    ("x in (-oo, oo)", "x^2 > 3 or x^4 < 10"),
    ("p in [0, 1]", "2*p^2 + 2*p^3 - 5*p^4 + 2*p^5 >= p iff p >= 1/2 or p == 0"),
    # Polynomials in several
    ("a, b, c in [0, 1]", "a*b + a*c + b*c - 2*a*b*c <= 1 - (1 - a)*(1 - b)*(1 - c)"),
    ("p, q in [0, 1]", "p <= q implies 3*p^2 - 2*p^3 <= 3*q^2 - 2*q^3"),
    ("x, y in (-oo, oo)", "x^2 + y^2 >= x*y"),
    ("x, y, z in (-oo, oo)", "x^2 + y^2 + z^2 >= x*y + y*z + z*x"),
    ("a, b, c, d in (-oo, oo)", "(a*c + b*d)^2 <= (a^2 + b^2)*(c^2 + d^2)"),
    ("x, y in (-oo, oo)", "x^4 + y^4 + 2 >= 4*x*y"),
    ("x, y in (-oo, oo)", "2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4 >= 0"),
    ("x, y in (-oo, oo)", "x^2 + y^2 <= 1 implies x + y <= 3/2"),
    ("x, y, z in [-5, 5]", "-x + 2*y - z - 0.835634534*y*(1 + y) >= -36.7126907"),
    ("u, v, w, x in (-oo, oo)", "0 < u < v < 1 and 2 <= x <= w implies 2*u^2*x < v*w^2"),
    ("x, y, z in (-oo, oo)", "x > 0 and x*y*z < 0 and z < 0 implies y > 0"),
    ("a, b, c, d, e, f, g in [-1, 1]", "a^2 + 2*b^2 + 2*c^2 + 2*d^2 + 2*e^2 + 2*f^2 + 2*g^2 - a >= -0.25001"),
    ("u, v, w in (0, oo)", "v + 1 < w implies (u + v)^3 < (u + w)^5"),
    ("x, y, c in (-oo, oo)", "abs(x - y) < c/4 implies abs(2*x - 2*y) < c"),
    # Sums of squares: with zeros, irrational zeros, multipliers, denominators and equations
    ("a, b, c in [0, oo)", "a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0"),
    ("a, b, c in (-oo, oo)", "(a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)"),
    ("x, y, z in (-oo, oo)", "x^4*y^2 + x^2*y^4 + z^6 >= 3*x^2*y^2*z^2"),
    ("x, y, z in (0, oo)", "x^2/y^2 + y^2/z^2 + z^2/x^2 >= x/z + y/x + z/y"),
    ("a, b, c in (0, oo)", "a^3 + b^3 + c^3 > 2*a*b*c + a^2*b/2"),
    ("a, b, c in [0, oo)", "a + b + c == 3 implies a^2*b + b^2*c + c^2*a + a*b*c <= 4"),
    ("a, b, c in (-oo, oo)", "a^2 + b^2 + c^2 == 9 implies 2*(a + b + c) - a*b*c <= 10"),
    ("a, b, c in (-oo, -1]", "(a + b + 2)*(b + c + 2)*(c + a + 2) <= 8*(a + 1)*(b + 1)*(c + 1)"),
    # Roots, exp and log
    ("x in (-oo, oo)", "log(1 + exp(x)) <= log(2) + x/2 + x^2/8"),
    ("x in (0, oo)", "x != 1 implies x*log(x)/(x^2 - 1) < 1/2"),
    ("a, b, c in (0, oo)", "a*b > c implies log(a*b/c)/(a + b) > 0"),
    ("x, y in [0, oo)", "sqrt(x*y) <= (x + y)/2"),
    ("x, y in [0, oo)", "sqrt(x + y) <= sqrt(x) + sqrt(y)"),
    (
        "x, y, u, v in (-oo, oo)",
        "0 < x < y and u < v implies 2*u + exp(1 + x + x^4) < 2*v + exp(1 + y + y^4)",
    ),
    ("x, y in (-oo, oo)", "x < y implies exp(x) < exp(y)"),
    ("x, y in (-oo, oo)", "abs(x + y) <= abs(x) + abs(y)"),
    ("x, y in (-oo, oo)", "min(x, y) + max(x, y) == x + y"),
    ("x, y, z in (-oo, oo)", "exp(x) < z and y < x implies exp(3*y) < z^3"),
    ("a, b, c in (0, oo)", "a > 1 and b > 2 and c > b implies log(a*c) > log(b)"),
    ("x, y in (-oo, oo)", "exp((x + y)/2) <= (exp(x) + exp(y))/2"),
    ("x, y in (-oo, oo), s in [0, 1]", "exp(s*x + (1 - s)*y) <= s*exp(x) + (1 - s)*exp(y)"),
    ("x in [0, oo)", "exp(x) >= 1 + x + x^2/2 + x^3/6 + x^4/24"),
    ("x in (-oo, oo)", "exp(x) >= 1 + x + x^2/2 + x^3/6"),
    ("x in [0, 1.5936]", "exp(-x) <= 1 - x/2"),
    ("x in (-1, oo)", "exp(x/(1 + x)) <= 1 + x"),
    ("x in [0, oo)", "x^3*exp(-x) <= 1.3443"),
    ("x in [0, oo)", "x^3*exp(-x) <= 27/exp(3)"),
    ("x in (0, oo)", "x*log(x) >= -0.3679"),
    ("x in (0, oo)", "log(x) <= 2*(sqrt(x) - 1)"),
    ("x in (1, oo)", "log(x)/(x - 1) <= 1/sqrt(x)"),
    ("x in (0, oo)", "1/(x + 1/2) < log(1 + 1/x) < 1/sqrt(x^2 + x)"),
    ("x in [-1/2, 1/2]", "abs(log(1 + x) - x) <= x^2"),
    ("x in [0, oo)", "log(1 + x) <= x*(6 + x)/(6 + 4*x)"),
    ("p in (0, 1)", "-p*log(p) - (1 - p)*log(1 - p) <= log(2)"),
    ("x, y in (0, oo)", "exp(x*y/(x + y)) < (1 + x/y)^y"),
    ("x in (-1, oo), r in [1, oo)", "(1 + x)^r >= 1 + r*x"),
    ("x in (0, oo)", "x/(exp(x) - 1) >= 1 - x/2"),
    ("x in (0, oo)", "1 - (1 - exp(-x))/x <= x/2"),
    ("x in [0, 1]", "abs(sqrt(1 + x) - (1 + x/2 - x^2/8)) <= x^3/16"),
    ("x in [1, 2]", "abs(1/x - (24/17 - 8/17*x)) <= 1/17"),
    (
        "t, lambda in (0, oo)",
        "3*exp(-2*lambda*t) - 2*exp(-3*lambda*t) >= exp(-lambda*t) iff t <= log(2)/lambda",
    ),
    # Identities
    ("x in (-oo, oo)", "sqrt(x^2) == abs(x)"),
    ("t, a, b in (0, oo)", "a < b implies (exp(-a*t) - exp(-b*t))/(b - a) < t*exp(-a*t)"),
    ("x in [0, oo)", "sqrt(x + 1) - sqrt(x) == 1/(sqrt(x + 1) + sqrt(x))"),
    ("x in [-1, 1]", "sqrt(1 - x^2) == sqrt(1 - x)*sqrt(1 + x)"),
    ("x in (0, oo), a, b in (-oo, oo)", "(x^a)^b == x^(a*b)"),
    ("", "exp(1)^3 > 20"),
    ("x in (0, oo)", "log(1+1/x) == log(1+x) - log(x)"),
    ("a, b, c in integer [0, 1]", "(a & b | a & c) == (a & (b | c))"),
    ("a, b, c in integer [0, 1]", "atleast(2,a,b,c) == a*b+a*c+b*c-2*a*b*c"),
    # Integers and existence
    ("n in integer [5, oo)", "2^n > n^2"),
    ("n in integer [1, oo)", "(1 + 1/n)^n < 3"),
    ("n in integer (-oo, oo)", "n^2 >= n"),
    ("n in integer (-oo, oo)", "floor(n/2) + ceil(n/2) == n"),
    ("x in (-oo, oo)", "floor(2*x) == floor(x) + floor(x + 1/2)"),
    ("x, y in (-oo, oo)", "floor(x) + floor(y) <= floor(x + y)"),
    ("n in integer [1, oo), p in [0, 1]", "1 - (1 - p)^n <= n*p"),
    ("n in integer [1, oo), p in (0, 1)", "(1 - p)^n <= exp(-n*p)"),
    ("n in integer [1, oo), g in (0, 1)", "g^(1/n) < g^(1/(n + 1))"),
    ("y in (0, oo)", "exists(x in (0,oo), x^2 == y)"),
    ("", "exists(x in (0,1), exp(-x) == x)"),
]

FALSE = [
    ("x in (-oo, oo)", "sqrt(x^2) == x"),
    ("x in (-oo, oo)", "x^4 - 4*x^2 + 4 > 0"),
    ("x in (-oo, oo)", "(x^3 - 2)^2 > 0"),
    ("x in [0, 1]", "(x - 1/7)^2 >= 10^(-30)"),
    ("x in [0, 1]", "x != 355/1130"),
    ("x in (-oo, oo)", "x^3 - x - 1 > 0 implies x > 1.3248"),
    ("p in [0, 1]", "3*p^2 - 2*p^3 >= p"),
    ("x, y in (-oo, oo)", "x^2 + y^2 <= 1 implies x + y <= 1.41"),
    ("x, y in (-oo, oo)", "x^2 + y^2 == 1 implies x*y <= 2/5"),
    ("x in (-oo, oo)", "exp(x) >= 1 + x + x^2/2"),
    ("x in [0, 1.5937]", "exp(-x) <= 1 - x/2"),
    ("x in [0, oo)", "x^3*exp(-x) <= 1.344"),
    ("x in (0, oo)", "1/(1 - exp(-x)) - 1/x < 0.999999"),
    ("x in [1, 100]", "log(x) < x^(1/3)"),
    ("x in (1, oo)", "x^100 > 1.0001^x"),
    ("n in integer [0, oo)", "2^n >= n^2"),
    ("n in integer [0, oo)", "n^2 - 81*n + 1640 > 0"),
    ("x, y in (-oo, oo)", "floor(x) + floor(y) == floor(x + y)"),
    ("", "exists(x in (0,1), x^2 > x)"),
    ("a, b, c in integer [0, 1]", "(a | b & c) == ((a | b) & c)"),
    ("x in (0, 1)", "x^1000*(1-x) < 1/2720"),
    ("x in [0, 100]", "exp(-10^6*(x-37.123)^2) < 0.999"),
    ("x in (0, oo)", "(x - exp(1))^2 > 0"),
    ("x in (0, oo)", "log(x) < x/exp(1)"),
    ("x, y in [0, 1]", "(x-1/3)^2 + (y-2/7)^2 > 0"),
    ("n in integer [1, oo)", "n^2 != 10^12"),
    ("n in integer [1, oo)", "0.999^n > 10^(-9)"),
]


@pytest.mark.parametrize(("where", "statement"), TRUE)
def test_a_true_claim_is_proved(where, statement):
    assert verdict(where, statement).status == "proved"


@pytest.mark.parametrize(("where", "statement"), FALSE)
def test_a_near_miss_is_refuted(where, statement):
    assert verdict(where, statement).status == "refuted"


@pytest.mark.parametrize(
    ("where", "statement", "witness"),
    [
        ("x in [0, 1]", "x != 355/1130", {"x": "71/226"}),
        ("x in (0, oo)", "log(x) < x/exp(1)", {"x": "exp(1)"}),
        ("x, y in [0, 1]", "(x - 1/3)^2 + (y - 2/7)^2 > 0", {"x": "1/3", "y": "2/7"}),
        ("n in integer [1, oo)", "n^2 != 10^12", {"n": "1000000"}),
    ],
)
def test_the_one_point_at_which_a_claim_fails_is_found(where, statement, witness):
    assert {name: str(value) for name, value in verdict(where, statement).witness.items()} == witness


@pytest.mark.parametrize("row", range(20))
def test_the_problems_of_other_provers(row, shared):
    with (shared / "cases" / "inequalities.tsv").open(encoding="utf-8") as file:
        problem = list(csv.DictReader(file, delimiter="\t"))[row]
    certificate = verdict(problem["where"], problem["statement"]).certificate
    assert verify(certificate).verdict == {"true": "proved", "false": "refuted"}[problem["truth"]]
