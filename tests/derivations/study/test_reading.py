"""A spelling with one meaning is read. One with two is refused, or a note says which was taken."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derivations.study.reading import Reader, Vocabulary
from symbolic.errors import InputError
from symbolic.functions.catalogue import FUNCTIONS
from symbolic.language.parser import parse
from symbolic.language.terms import apply, number, symbol


def reader(*declared, parts=()):
    return Reader(Vocabulary().adding(declared, parts=parts))


@pytest.mark.parametrize(
    ("written", "strictly"),
    [
        ("1 - (1 - p)^2 = 2p - p^2", "1 - (1 - p)^2 == 2*p - p^2"),
        ("if(n = 0, 1, 2)", "if(n == 0, 1, 2)"),
        ("3p^2", "3*p^2"),
        ("(1-p)(1+p)", "(1 - p)*(1 + p)"),
        ("2(1 - p)^2", "2*(1 - p)^2"),
        ("(1 - p)p", "(1 - p)*p"),
        ("2λ t", "2*λ*t"),
        ("3exp(-2x)", "3*exp(-2*x)"),
        ("1-[1-p]^2", "1 - (1 - p)^2"),
        ("1 - {1 - [1 - p]^2}^3", "1 - (1 - (1 - p)^2)^3"),
        ("n!", "factorial(n)"),
        ("n!/(k!(n-k)!)", "factorial(n)/(factorial(k)*factorial(n - k))"),
        ("5!/(3!2!)", "factorial(5)/(factorial(3)*factorial(2))"),
        ("exp[-2[1 - x]] + max{x, 1}", "exp(-2*(1 - x)) + max(x, 1)"),
        ("-n!", "-factorial(n)"),
        ("n!^2", "factorial(n)^2"),
        ("n! = n*(n-1)!", "factorial(n) == n*factorial(n - 1)"),
        ("n! == 6", "factorial(n) == 6"),
        ("n! != 5", "factorial(n) != 5"),
        ("n != 5", "n != 5"),
        ("√2", "sqrt(2)"),
        ("2√(x + 1)", "2*sqrt(x + 1)"),
        ("|x - 1|", "abs(x - 1)"),
        ("⌊x⌋ + ⌈x⌉", "floor(x) + ceil(x)"),
        ("Γ(x)", "Gamma(x)"),
        ("choose(n, k)", "binomial(n, k)"),
        ("log10(x)", "log(x)/log(10)"),
        ("log(x, b)", "log(x)/log(b)"),
        ("1/log2(x)", "1/(log(x)/log(2))"),
        ("integral(x, x, -infinity, Inf) < inf", "integral(x, x, -oo, oo) < oo"),
    ],
)
def test_a_spelling_with_one_meaning_is_read_without_a_word(written, strictly):
    own = reader()
    assert (own.formula(written), own.notes) == (parse(strictly), ())


@pytest.mark.parametrize(
    ("written", "strictly", "note"),
    [
        ("n!=n^2+7", "n != n^2 + 7", "'not equal'"),
        ("(n+1)!=6", "n + 1 != 6", "'not equal'"),
        ("n!==6", "factorial(n) == 6", "a factorial"),
        ("2n!", "2*factorial(n)", "of n alone"),
        ("sqrt(pi/2)", "sqrt(pi()/2)", "the constant"),
        ("2π", "2*pi()", "the constant"),
        ("e^x", "exp(x)", "natural logarithm"),
        ("e^(-e^x) + e", "exp(-exp(x)) + exp(1)", "natural logarithm"),
        ("e^{-2x}", "exp(-2*x)", "natural logarithm"),
        ("e^-a*t", "exp(-a)*t", "not part of the exponent"),
        ("x^1/2", "x^1/2", "not part of the exponent"),
        ("p(1 - p)", "p*(1 - p)", "the product"),
        ("C(n, k)", "binomial(n, k)", "binomial coefficient"),
        ("gamma(x)", "Gamma(x)", "gamma function"),
        ("[n/2]", "n/2", "floor"),
        ("log(2,5)", "log(2)/log(5)", "needs a point"),
    ],
)
def test_a_note_says_which_meaning_was_taken(written, strictly, note):
    own = reader()
    assert own.formula(written) == parse(strictly)
    assert note in " ".join(own.notes)


@pytest.mark.parametrize(
    ("written", "advice"),
    [
        ("exp(-λt)", "Write λ*t"),
        ("exp(-lambdat)", "Write lambda*t"),
        ("np*(1 - p)", "Write n*p"),
        ("2*πλ", "Write π*λ"),
        ("logp", "Write log(p)"),
        ("1/2λ", "a/(b*c)"),
        ("1/n(n + 1)", "a/(b*c)"),
        ("e^-λ t", "a^(b*c)"),
        ("p^2n", "a^(b*c)"),
        ("√2p", "√(2*x)"),
        ("n!!", "double factorial"),
        ("2e-t", "2*exp(-x)"),
        ("1.5x10^-3", "1.5e-3"),
        ("10 choose 3", "choose(n, k)"),
        ("5C2", "choose(n, k)"),
        ("7 mod 3", "mod(n, m)"),
        ("sin^-1(p)", "asin(x)"),
        ("sin⁻¹(p)", "asin(x)"),
        ("log p", "log(x)"),
        ("p => 0", ">="),
    ],
)
def test_what_is_unclear_is_refused_with_advice(written, advice):
    with pytest.raises(InputError) as refusal:
        reader("λ", "t", "n", "p").formula(written)
    assert advice in refusal.value.mend


@pytest.mark.parametrize("name", ["pi", "π", "e", "inf", "infinity", "λt", "np"])
def test_a_declared_quoted_or_bound_name_keeps_its_meaning(name):
    square = apply("^", symbol(name), 2)
    assert reader(name, "λ", "t", "n", "p").formula(f"{name}^2") == square
    assert reader("λ", "t", "n", "p").formula(f"'{name}'^2") == square
    assert reader().formula(f"sum({name}^2, {name}, 1, 3)").args[0] == square


def test_a_component_keeps_its_name():
    assert reader().formula("d & e") == parse("d & e")
    assert reader(parts=["e"]).formula("birnbaum(S, e)") == parse("birnbaum(S, e)")


def test_a_capital_after_a_name_may_be_its_index():
    assert reader("lambda").formula("lambdaD") == symbol("lambdaD")
    with pytest.raises(InputError, match=r"lambda\*T"):
        reader("lambda", "T").formula("lambdaT")


@pytest.mark.parametrize("name", ["C", "choose", "harmonic", "log10", "gamma"])
def test_a_declared_function_wins_over_a_synonym(name):
    call = reader(f"{name}()").formula(f"{name}(2)")
    assert (call.op, call.args) == (name, (number(2),))


def _applied(operands):
    shapes = [(op, 2) for op in "+*/^"] + [("-", 1)]
    shapes += [(name, count) for name, f in FUNCTIONS.items() for count in (1, 2, 3) if f.takes(count)]
    return st.sampled_from(shapes).flatmap(
        lambda shape: st.tuples(*[operands] * shape[1]).map(lambda args: apply(shape[0], *args))
    )


NAMES = ["x", "n", "λ", "e", "pi", "pump-1", "gamma"]
LEAVES = st.sampled_from([*map(symbol, NAMES), *map(parse, ["2", "0.5", "1e-7", "pi()", "exp(1)", "oo"])])


@given(st.recursive(LEAVES, _applied, max_leaves=8))
def test_whatever_is_printed_is_read_as_the_strict_grammar_reads_it(term):
    assert reader(*NAMES).formula(str(term)) == parse(str(term))
