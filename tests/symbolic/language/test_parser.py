import random
from fractions import Fraction

import pytest

from symbolic.errors import InputError
from symbolic.language.parser import parse, parse_domain, parse_range
from symbolic.language.printer import show, show_domain
from symbolic.language.terms import free_names, number, substitute, symbol


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("-x^2", "-(x^2)"),
        ("2^-x^2", "2^(-(x^2))"),
        ("a/b/c*d", "((a/b)/c)*d"),
        ("-a*b/c + d", "(-((a*b)/c)) + d"),
        ("a/-b*c", "(a/(-b))*c"),
        ("a^-b*c", "(a^(-b))*c"),
        ("a*b/c", "(a*b)/c"),
        ("a & b | ~c & d", "(a & b) | ((~c) & d)"),
        ("a < b <= c", "(a < b) and (b <= c)"),
        ("not a < b and c == d implies e > 0", "((not (a < b)) and (c == d)) implies (e > 0)"),
        ("a > 0 implies b > 0 implies c > 0", "a > 0 implies (b > 0 implies c > 0)"),
        ("1 − x² × 𝜆 ≤ ∞", "1 - x^2*λ <= oo"),
        ("10⁻³·x₁ ≥ ½", "10^(-3)*x_1 >= 1/2"),
        ("Rⁿ⁺¹", "R^(n + 1)"),
        ("x**2", "x^2"),
    ],
)
def test_reads_as(text, bracketed):
    assert parse(text) is parse(bracketed)


@pytest.mark.parametrize("text", ["lambda*t", "beta*gamma", "S*N", "E*I", "γ*pi"])
def test_every_free_name_is_a_plain_symbol(text):
    assert parse(text).args == tuple(map(symbol, text.split("*")))


@pytest.mark.parametrize(
    ("text", "value"), [("0.1", Fraction(1, 10)), ("90%", Fraction(9, 10)), ("-1e-30", Fraction(-1, 10**30))]
)
def test_decimals_are_exact(text, value):
    assert parse(text).value == value


def test_numbers_of_any_length_round_trip():
    long = number(Fraction(7**9000, 3**9500))
    assert parse(show(long)) is long


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("1 + * 2", "column 5", "expected a value"),
        ("2x", "column 2", "Write * for a product"),
        ("x = 1", "column 3", "Write =="),
        ("0,5", "column 2", "decimals with a point"),
        ("max(1,000)", "column 7", "starts with a zero"),
        ("exp(1, 2)", "column 1", "Write exp(x)"),
        ("sum(k, 1, 2, 3)", "column 1", "must be a variable"),
        ("rounds_to(x, 2/3)", "column 1", "must be a decimal"),
        ("1e999999999", "column 1", "at most"),
        ("(" * 500 + "1" + ")" * 500, "column 151", "nest"),
    ],
    ids=range(10),
)
def test_errors_name_the_place_and_the_cause(text, place, words):
    with pytest.raises(InputError) as error:
        parse(text)
    assert error.value.place == place
    assert words in str(error.value)


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["x", "'valve-1'", "2", "0", "0.50", "1/3", "-3", "true"])
    a, b = (random_formula(rng, rng.randrange(depth)) for _ in range(2))
    op = rng.choice(["+", "-", "*", "/", "^", "&", "|", "<", "==", "and", "or", "implies", "iff"])
    shapes = [f"{a} {op} {b}", f"({a}) {op} ({b})", f"({a}) {op} {b}", f"-({a})", f"(not {a})"]
    return rng.choice([*shapes, f"diff({a}, x, at={b})", f"forall(x in integer [0, {a}), {b})"])


def test_printed_text_reads_back_to_the_same_term():
    rng = random.Random(1)
    for _ in range(1000):
        term = parse(random_formula(rng, 5))
        assert parse(show(term)) is term


def test_damaged_text_gives_only_clear_errors():
    rng = random.Random(2)
    refused = 0
    for _ in range(1000):
        text = list(random_formula(rng, 3))
        text[rng.randrange(len(text))] = rng.choice("()[],=.e%'²⁻½\0\n√ ")
        try:
            parse("".join(text))
        except InputError as error:
            assert error.place.startswith("column")
            refused += 1
    assert refused > 300


def test_domains():
    domain = parse_domain("x, y in [0,1), n in integer [1,oo], f(i) in (0, x)")
    assert show_domain(domain) == "x in [0, 1), y in [0, 1), n in integer [1, oo), f() in (0, x)"
    assert parse_domain(show_domain(domain)) == domain
    assert parse_range("(0, 1]").conditions(symbol("p")) == [parse("0 < p"), parse("p <= 1")]


def test_substitution_does_not_capture():
    result = substitute(parse("sum(k*x, k, 0, k)"), {"x": symbol("k"), "k": 3})
    assert result is parse("sum(k1*k, k1, 0, 3)")
    assert free_names(result) == {"k"}
