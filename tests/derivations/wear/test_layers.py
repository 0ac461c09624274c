import pytest

from derivations.exhibits import Paragraph, Plot
from derivations.study.findings import walk
from derivations.study.values import evaluate
from derivations.wear.describe import describe
from derivations.wear.model import Layer
from derivations.wear.shape import shape
from relproof._readers.study.declarations import read_names
from symbolic.errors import InputError
from symbolic.language.parser import parse
from symbolic.language.terms import number
from symbolic.text import plain

EXAMPLE = 'model = "bathtub", a = 0.02, lambda = 0.5, b = 0.2, mu = 3'


@pytest.mark.parametrize(
    ("curve", "trends", "least", "when", "until"),
    [
        ("1 - exp(-(t/9)^3)", (1,), "0", "0", "oo"),
        ("1 - exp(-sqrt(t))", (1,), "0", "0", "oo"),
        ("1 - exp(-t)*(1 + t + t^2/2)", (1,), "0", "0", "oo"),
        ("0.1 + exp(-t)/2", (-1,), "0.1", "oo", "oo"),
        ("0.25", (), "0.25", "0", "oo"),
        ("(t - 3)^2/10", (-1, 1), "0", "3", "6.16228"),
        ("(t^2 - 6*t + 9)/10", (-1, 1), "0", "3", "6.16228"),
        ("0.1 + abs(t - 2)/10", (-1, 1), "0.1", "2", "11"),
        ("min(1, t/4)", (1,), "0", "0", "oo"),
        ("if(t < 2, 0.5 - t/10, 0.1 + t/20)", (-1, 1), "0.2", "2", "18"),
        ("if(t < 2, 0.5, 1.5)", (), "0.5", "0", "2"),
        ("t*exp(-t)", (1, -1), "0", "0", "oo"),
        ("(exp(-t/2) - 1)/10 + exp(-t/2)/10", (-1,), "0", "1.38629", "1.38629"),
        ("exp(t/1000000) - 1 + exp(-1000*t)/5", (-1, 1), "2.01138e-8", "0.0191138", "693147"),
    ],
)
def test_the_shape_of_a_written_curve(digits_in, curve, trends, least, when, until):
    value = digits_in(f'[layers.L]\ncurve = "{curve}"')
    assert shape(Layer("L", parse(curve))).trends == trends
    found = [value(f"{name}(L)", 6) for name in ("layer_minimum", "layer_minimum_time", "valid_until")]
    assert found == [least, when, until]


def test_a_peak_inside_a_stretch_and_one_at_a_jump(digits_in):
    value = digits_in("""[layers]
        hump = { curve = "t*exp(-t)", period = 3 }
        drop = { curve = "if(t < 2, t/10, 0.05)", period = 3 }""")
    assert (value("layer_peak(hump)", 20), value("layer_peak(drop)")) == (value("exp(-1)", 20), "0.2")
    assert value("12*layer_mean(drop)") == "1"


def test_an_irrational_period(digits_in):
    value = digits_in(f'[layers]\nx = {{ {EXAMPLE} }}\nbest = {{ like = "x", period = "best_period(x)" }}')
    assert (value("layer_mean(best)"), value("layer_peak(best)")) == ("0.0464255534445", "0.2")


def test_a_layer_in_two_parts_counts_once(digits_in):
    value = digits_in("""[systems.pair]
        works = "u | v"
        defaults = { unreliability = 0.5 }
        [layers]
        a = { curve = 0.1 }
        b = { curve = 0.2 }
        left = { works = "a & b" }
        right = { works = "a & pair" }
        both = { works = "left | right" }
        tree = { fails = "a | b & pair" }""")
    assert value("layer_failure(both)") == value("layer_failure(tree)") == "0.145"


@pytest.mark.parametrize("shift", ["0", "1/3", "2", "-5"])
def test_a_symbolic_schedule_agrees_with_its_values(study, shift):
    text = f"""[symbols]
        s = "(-oo, oo)"
        r = "[0, 1]"
        tau = "(0, oo)"
        [layers]
        x = {{ {EXAMPLE}, period = "tau" }}
        y = {{ like = "x", shift = "s" }}
        z = {{ like = "x", shift = "r*tau" }}
        unordered = {{ works = "x | y" }}
        ordered = {{ works = "x | z" }}"""
    names, at = read_names(study(text)), {"tau": number(2), "s": parse(shift)}
    at["r"] = number(at["s"].value / 2 % 1)
    found = {
        evaluate(parse(f"layer_mean({name})"), names, 12, at).decimal for name in ("ordered", "unordered")
    }
    assert found == {evaluate(parse(f"layer_mean(unordered, tau=2, s={shift})"), names, 12).decimal}
    assert "integral" not in str(evaluate(parse("layer_mean(ordered)"), names, 12).exact)


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        (f"L = {{ {EXAMPLE}, period = 0 }}", "layers.L.period: the period must be positive, but it is 0"),
        (f'L = {{ {EXAMPLE}, period = "1 - exp(1)" }}', "the period must be finite and at least 0"),
        (f"L = {{ {EXAMPLE}, period = -2 }}", "the period must be positive"),
        (f"L = {{ {EXAMPLE}, period = inf }}", "the period must be finite"),
        (f'L = {{ {EXAMPLE}, period = "t" }}', "the period cannot vary with t"),
        (f"L = {{ {EXAMPLE}, shift = 1 }}", "a shift needs a period"),
        (f"L = {{ {EXAMPLE}, perod = 1 }}", "Did you mean 'period'"),
        (f'L = {{ {EXAMPLE}, curve = "t" }}', "exclude each other"),
        (f"L = {{ {EXAMPLE}, scores = {{ a = 1 }} }}", "this layer has none"),
        ('L = { model = "bathtub", a = 1, lambda = 1, b = 0.1 }', "the key 'mu' is missing"),
        ('L = { model = "bathtub", a = 1, lambda = 1, b = 2, mu = 1 }', r"must lie in \[0, 1\]"),
        ('L = { model = "organisational", alpha = 1, T = 0, b = 0.1, T_0 = 1 }', "the T must be positive"),
        ('L = { model = "organizational" }', "Did you mean 'organisational'"),
        ("L = { curve = 1.5 }", r"must lie in \[0, 1\]"),
        ('L = { works = "a | c" }', "no layer or system named c"),
        ('L = { works = "a | b", scores = { a = 0, b = 0 } }', "L.scores: the scores are all zero"),
        ('L = { works = "a | b", scores = { a = 1, b = -1 } }', "the score must be finite and at least 0"),
        ('L = { works = "a | b", scores = { a = 1 } }', "b has no score"),
        ('L = { works = "a | b", scores = { a = 1, b = 1, c = 1 } }', "no independent part named c"),
        ('M = { works = "a & b", period = 1 }\nL = { works = "M | a" }', "a lies in more than one part of L"),
    ],
)
def test_a_faulty_layer_is_refused(study, layers, message):
    with pytest.raises(InputError, match=message):
        read_names(study(f"[layers]\na = {{ curve = 0.1 }}\nb = {{ curve = 0.2 }}\n{layers}"))


STUDY = f"""[symbols]
    tau = "(0, oo)"
    [layers]
    x = {{ {EXAMPLE} }}
    late = {{ like = "x", period = 10, shift = 1 }}
    open = {{ like = "x", period = "tau" }}
    rising = {{ curve = "t/10" }}
    rested = {{ model = "physical", a_0 = 0.1, delta_wear = 1, delta_recovery = 2, T = 2, b = 0.1, \
    delta_0 = 1, T_0 = 2 }}
    both = {{ works = "x | rising", scores = {{ x = 1, rising = 2 }}, period = 2, critical = 0.001 }}"""


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("layer_failure(x, 8)", "the curve of x passes 1 at the age 7.86365"),
        ("layer_mean(x, 8)", "the curve of x passes 1 at the time 7.86365"),
        ("layer_peak(late)", "the curve of late passes 1 at the time 0,"),
        ("layer_mean(rested, 2)", "the curve of rested falls below 0 at the time 1.38629"),
        ("layer_mean(x)", "needs a horizon"),
        ("layer_mean(x, 0)", "the horizon must be positive"),
        ("layer_mean(open, tau=-1)", "the period must be positive"),
        ("layer_mean(open, tua=1)", "Did you mean 'tau'"),
        ("layer_mean(x, 1, 2)", "expected 1 or 2 unnamed arguments"),
        ("layer_peak(open)", "needs a number for tau"),
        ("layer_failure(x, -1)", "a time must be finite and at least 0"),
        ("layer_power(both, y)", "no part named y"),
        ("best_period(rising)", "a shorter one is always better"),
        ("best_period(rested)", "no renewal helps"),
    ],
)
def test_a_quantity_that_has_no_value_says_why(digits_in, formula, message):
    with pytest.raises(InputError, match=message):
        digits_in(STUDY)(formula)


def test_a_named_argument_may_take_the_symbol_of_its_own_name(study):
    names = read_names(study(STUDY))
    assert evaluate(parse("layer_peak(open, tau=tau)"), names, 6, {"tau": number(2)}).decimal == "0.2"


def test_the_bare_formula_is_never_clipped(digits_in):
    value = digits_in(STUDY)
    assert (value("layer_curve(x, 8)", 4), value("layer_curve(rested, 9)", 3)) == ("1.072", "-0.0978")


def test_a_cost_gives_a_rising_curve_a_best_period(digits_in):
    # The objective is t/20 + 0.2/t.
    assert digits_in('[layers.L]\ncurve = "t/10"\nperiod = 1\nrenewal_cost = 0.2')("best_period(L)") == "2"


def test_descriptions_warn_and_draw(study):
    names = read_names(study(STUDY))
    shown = {name: list(walk([describe(layer, 6, names.domain)])) for name, layer in names.models.items()}
    warnings = {
        name: " ".join(plain(x.text) for x in exhibits if isinstance(x, Paragraph) and x.is_warning)
        for name, exhibits in shown.items()
    }
    assert [name for name in warnings if warnings[name]] == ["late", "both"]
    assert "no probability after that" in warnings["late"]
    assert "not below the critical level 0.001" in warnings["both"]
    plots = [x for name in ("x", "both") for x in shown[name] if isinstance(x, Plot)]
    assert [[curve.label for curve in plot.curves] for plot in plots] == [
        ["x", "ageing", "running in"],
        ["rising", "x"],
        ["with scores", "without scores", "critical level"],
    ]
    assert plots[1].curves[0].points[-1] == pytest.approx((2, 0.2))
