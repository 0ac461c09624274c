import random
from fractions import Fraction

import pytest

from derivations.lifetimes.laws import Exponential
from derivations.structures.logic.building import system_from_works, with_components
from derivations.structures.system import Component
from derivations.study.names import Abbreviation, Names
from derivations.study.statements import resolve
from derivations.study.values import evaluate, point_of
from symbolic.checker.statements import expander
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_value
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import free_names, number, substitute
from symbolic.prover.claims import Claim

PAIR = with_components(
    system_from_works("pair", parse("a | b")),
    [Component(name, life=Exponential(parse("lambda"))) for name in "ab"],
)


def names_with(lets=None, where="p in [0, 1], lambda in (0, oo), n in integer [1, oo)"):
    heads = {parse(head): parse(body) for head, body in (lets or {}).items()}
    abbreviations = {
        head.name or head.op: Abbreviation(tuple(arg.name for arg in head.args), body)
        for head, body in heads.items()
    }
    return Names(parse_domain(where), abbreviations, {"pair": PAIR})


def claim(statement, names=None, where=""):
    return resolve(Claim("c", parse(statement), parse_domain(where)), names or names_with())


def as_checked(resolved):
    """The statement as the checker will see it."""
    return expander({entry.call: entry.formula for entry in resolved.definitions})(resolved.statement)


def exact(text, names, **at):
    point = point_of({name: parse(value) for name, value in at.items()}, names)
    return evaluate(parse(text), names, 15, point).exact


# The same abbreviations twice: as text, and as Python functions, whose scoping is beyond doubt.
LETS = {
    "flip(p)": "1 - p",
    "swap(p, n)": "p - 2*n",
    "total(p)": "sum(k*p, k, 1, 3)",
    "twice(n)": "swap(flip(n), n)",
    "works(p)": "reliability(pair, flip(p)^2/(1 + flip(p)^2))",
}
FUNCTIONS = {
    "flip": lambda p: 1 - p,
    "swap": lambda p, n: p - 2 * n,
    "total": lambda p: 6 * p,
    "twice": lambda n: 1 - 3 * n,
    "works": lambda p: 1 - (1 / (1 + (1 - p) ** 2)) ** 2,
}


def random_call(draw, depth, variables):
    """A formula, and its value as a function of the variables."""
    if not depth:
        name = draw.choice(variables)
        return name, lambda at: at[name]
    if draw.random() < 0.25:
        bound = draw.choice(["k", "p", "n"])
        text, value = random_call(draw, depth - 1, [*variables, bound, bound])
        return f"sum({text}, {bound}, 1, 2)", lambda at: sum(value(at | {bound: Fraction(k)}) for k in (1, 2))
    name = draw.choice(sorted(FUNCTIONS))
    parts = [random_call(draw, depth - 1, variables) for _ in range(1 + (name == "swap"))]
    text = f"{name}({', '.join(text for text, _ in parts)})"
    return text, lambda at: FUNCTIONS[name](*(value(at) for _, value in parts))


@pytest.mark.parametrize("seed", range(4))
def test_nested_abbreviations_agree_with_python_functions(seed):
    draw, names = random.Random(seed), names_with(LETS)
    at = {"p": Fraction(2, 7), "n": Fraction(3)}
    for _ in range(25):
        text, value = random_call(draw, draw.randint(1, 3), ["p", "n"])
        left = as_checked(claim(f"{text} == 0", names)).args[0]
        assert exact_value(substitute(left, at)) == value(at), text
        assert exact(text, names, p="2/7", n="3") is number(value(at)), text


def test_a_statement_stays_as_written_and_says_what_it_rests_on():
    resolved = claim("mttf(pair, lambda) > 1/lambda")
    assert str(resolved.statement) == "mttf(pair, lambda) > 1/lambda"
    (definition,) = resolved.definitions
    assert definition.formula.op == "integral"
    assert "the definition of the model pair" in definition.rests_on
    assert any("independent" in fact for fact in definition.rests_on)


def test_an_abbreviation_rests_on_nothing_but_passes_on_what_its_quantities_do():
    names = names_with(LETS)
    assert [entry.rests_on for entry in claim("flip(p) >= 0", names).definitions] == [()]
    assert any(entry.rests_on for entry in claim("works(p) >= 0", names).definitions)


def test_a_binder_captures_the_symbols_inside_an_abbreviation_or_a_model():
    names = names_with({"R": "exp(-lambda*t)"})
    assert exact("integral(R, t, 0, oo)", names, **{"lambda": "4"}) is parse("1/4")
    assert exact("integral(reliability(pair), t, 0, oo)", names, **{"lambda": "1"}) is parse("3/2")


def test_a_parameter_reaches_the_time_inside_a_model_exactly_once():
    names = names_with({"F(t)": "unreliability(pair) + t"})
    formula = as_checked(claim("F(2*t) >= 0", names)).args[0]
    at_one = substitute(formula, {"t": 1, "lambda": parse("log(2)")})
    assert evaluate(at_one, Names(), 12).decimal.rstrip("0") == "2.5625"  # (1 - 1/4)^2 + 2


def test_a_models_own_bound_variable_is_not_mistaken_for_an_abbreviation():
    names = names_with(dict.fromkeys("ijk", "1000"))
    left = as_checked(claim("acceptance_probability(n, 1, 1/2) >= 0", names)).args[0]
    assert exact_value(substitute(left, {"n": 3})) == Fraction(1, 2)


@pytest.mark.parametrize(
    ("statement", "where", "domain"),
    [
        ("p >= 0", "", {"p": "[0, 1]"}),
        ("reliability(pair) <= 1", "", {"lambda": "(0, oo)", "t": "[0, oo)"}),
        (
            "k >= 0",
            "k in integer [0, m], m in integer [n, oo)",
            {"n": "integer [1, oo)", "m": "integer [n, oo)", "k": "integer [0, m]"},
        ),
        ("p >= 0", "p in [1/2, 1]", {"p": "[1/2, 1]"}),
        ("pair == (b | a)", "", {"a": "integer [0, 1]", "b": "integer [0, 1]"}),
        ("f(n) >= 0", "f(i) in [0, p]", {"p": "[0, 1]", "n": "integer [1, oo)", "f()": "[0, p]"}),
        ("λ > 0", "", {"lambda": "(0, oo)"}),
        ("mu_1 > 0", "μ₁ in (0, 1)", {"μ_1": "(0, 1)"}),
    ],
)
def test_the_domain_has_just_the_symbols_needed_with_each_after_those_it_mentions(statement, where, domain):
    found = claim(statement, where=where).domain
    assert [(name, str(over)) for name, over in found.items()] == list(domain.items())


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("pair iff a | b", "pair == (a | b)"),
        ("a & b implies pair", "a & b <= pair"),
        ("a | ~a", "(a | ~a) == 1"),
        ("limit(lambda*log(lambda), lambda, 0) == 0", "limit_above(lambda*log(lambda), lambda, 0) == 0"),
        ("limit(p, p, 1/2) == 1/2", "limit(p, p, 1/2) == 1/2"),
    ],
)
def test_shorthand_is_spelt_out_in_the_statement(written, read):
    assert claim(written).statement is parse(read)


def test_a_systems_name_is_its_structure():
    assert free_names(as_checked(claim("pair >= a & b"))) == {"a", "b"}


@pytest.mark.parametrize(
    ("statement", "where", "message"),
    [
        ("lamda > 0", "", "Did you mean 'lambda'"),
        ("E^p > 0", "", r"write exp\(x\)"),
        ("relibility(pair) > 0", "", "Did you mean 'reliability'"),
        ("p(1 - p) > 0", "", r"Write p\*\(...\) for a product"),
        ("reliability(piar, p) > 0", "", "Did you mean 'pair'"),
        ("stopped_lower(9, 0,9) > 0", "", "decimals with a point"),
        ("p + 1", "", "is a value, where a statement is needed"),
        ("(p > 0) + 1 > 0", "", "mixes a statement with values"),
        ("(p > 0) & (n > 0)", "", "Join statements with and"),
        ("p > 0 & n > 0", "", "Join statements with and"),
        ("parallel(p, p) >= p", "", "is 0 or 1, but its range is"),
        ("a > 0", "", "a is a component"),
        ("x > 0", "x in [1, 0]", "is empty"),
        ("x > 0", "x in (1, 1]", "is empty"),
        ("x > 0", "x in integer (0, 1)", "is empty"),
        ("x > 0", "x in [sqrt(2), 1.4]", "is empty"),
        ("x > 0", "x in [0, y], y in [x, 1]", "depend on each other"),
        ("x > 0", "x in [0, z]", "z is not declared"),
        ("sum(pair, pair, 0, 1) > 0", "", "another name"),
    ],
)
def test_a_slip_is_named_with_its_mend(statement, where, message):
    with pytest.raises(InputError, match=message):
        claim(statement, where=where)


def test_without_a_study_symbols_are_real_but_two_spellings_of_one_letter_are_refused():
    assert str(claim("t^2 >= 0", Names(is_open=True)).domain["t"]) == "(-oo, oo)"
    with pytest.raises(InputError, match="both λ and lambda"):
        claim("λ == lambda", Names(is_open=True))


BINDING = {
    "mean(G)": "integral(G, t, 0, oo)",
    "hazard(G)": "-diff(G, t)/G",
    "laplace(G)": "integral(G*exp(-lambda*t), t, 0, oo)",
    "total(G)": "sum(G, n, 1, 3)",
    "later(t)": "hazard(exp(-t))",
    "convolution(x)": "integral(t*(x - t), t, 0, x)",
}


@pytest.mark.parametrize(
    "call",
    ["mean(exp(-t))", "mean(t)", "hazard(reliability(pair))", "laplace(t^2)", "total(n^2)", "later(2)"],
)
def test_a_function_passed_as_a_value_is_refused(call):
    with pytest.raises(InputError, match="stands for a value and not for a function"):
        exact(call, names_with(BINDING))


def test_a_parameter_that_ends_an_integral_is_a_value():
    assert exact("convolution(2*t)", names_with(BINDING), t="3") == number(36)
