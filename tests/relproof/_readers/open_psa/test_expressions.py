import math

import pytest

from symbolic.errors import InputError
from symbolic.language.parser import parse
from symbolic.language.terms import free_names

TIME = "<system-mission-time/>"


def call(tag, *args):
    content = "".join(arg if isinstance(arg, str) else f'<float value="{arg}"/>' for arg in args)
    return f"<{tag}>{content}</{tag}>"


def parameter(name, value):
    return call("define-parameter", value).replace(">", f' name="{name}">', 1)


def use(name):
    return f'<parameter name="{name}"/>'


def tree(expression, name="a"):
    event = call("define-basic-event", expression).replace(">", f' name="{name}">', 1)
    return f'<define-gate name="top_{name}"><event name="{name}"/></define-gate>{event}'


EARLY = call("lt", TIME, 100)
SHARED_WITH_SCRAM = [
    call("neg", -0.3),
    call("sub", 1, 0.2, 0.3),
    call("div", call("mul", 2, 3, 0.5), 4, 5),
    call("mean", 0.1, 0.2, call("add", 0.1, 0.2, 0.3)),
    call("div", call("mod", 17, 5), call("pow", 2, 3)),
    call("div", call("abs", call("mod", -17, 5)), call("pow", 9, 0.7)),
    call("div", call("floor", 2.5), call("ceil", 6.1)),
    call("min", 0.9, call("max", 0.1, call("div", TIME, 1e5))),
    *(call(name, 0.4) for name in ("sqrt", "sin", "cos", "tan", "asin", "atan", "sinh", "tanh")),
    call("div", call("acos", -0.3), "<pi/>"),
    call("div", call("log", 2), call("cosh", 1), call("log10", 50), call("exp", 1)),
    call("ite", call("and", call("leq", 1, 1), call("df", 1, 2), call("not", call("gt", 1, 1))), 0.1, 0.2),
    call(
        "ite",
        call("or", call("eq", 1, 2), call("not", call("geq", TIME, 100)), '<bool value="false"/>'),
        0.1,
        0.2,
    ),
    call("switch", call("case", call("lt", 2, 1), 0.1), call("case", EARLY, 0.2), call("case", 1, 0.3), 0.4),
    call("uniform-deviate", 0.1, 0.4),
    call("normal-deviate", 0.3, 0.01),
    call("lognormal-deviate", 1e-3, 3, 0.95),
    call("lognormal-deviate", -7, 0.5),
    call("gamma-deviate", 2, 0.01),
    call("beta-deviate", 2, 90),
    call("exponential", 1e-4, TIME),
    call("exponential", 1e-4, 24),
    call("GLM", 0.02, 1e-3, 2e-3, TIME),
    call("Weibull", 9000, 1.5, 0, TIME),
    call("Weibull", 9000, 0.5, 100, TIME),
    call("periodic-test", 1e-4, 720, 0, TIME),
    call("periodic-test", 1e-4, 730, 300, TIME),
    call("periodic-test", 7e-4, 4e-3, 720, 100, TIME),
    call("periodic-test", 7e-4, 7e-4, 720, 0, TIME),
    *(
        call(
            "periodic-test",
            7e-4,
            6e-3,
            repair,
            120,
            40,
            0.01,
            20,
            f'<bool value="{up}"/>',
            coverage,
            0.02,
            TIME,
        )
        for repair, up, coverage in ((4e-2, "true", 0.9), (4e-4, "false", 1), (0, "true", 0))
    ),
]


@pytest.mark.parametrize("time", [30, 50, 1440, 8690])
def test_expressions_agree_with_scram(open_psa, probability, scram, tmp_path, time):
    # SCRAM refuses a formula unless its own rough bounds on it lie in [0, 1].
    bounded = (call("min", 1, call("max", 0, expression)) for expression in SHARED_WITH_SCRAM)
    systems = open_psa("".join(tree(expression, f"e{i}") for i, expression in enumerate(bounded)))
    theirs = scram(tmp_path / "model.xml", time)
    for system, expression in zip(systems, SHARED_WITH_SCRAM, strict=True):
        assert probability(system, time) == pytest.approx(theirs[system.name][0], rel=6e-6), expression


def test_the_three_periodic_tests_agree_where_they_overlap(open_psa, probability):
    instant = call("periodic-test", 1e-3, 100, 50, TIME)
    quick, slow = (call("periodic-test", 1e-3, repair, 100, 50, TIME) for repair in (1e9, 0.02))
    full = call("periodic-test", 1e-3, 0, 0.02, 100, 50, 0, 0, 1, 1, 0, TIME)
    values = [probability(open_psa(tree(law))[0], 980) for law in (instant, quick, slow, full)]
    assert values[:2] == pytest.approx([1 - math.exp(-0.03)] * 2)
    assert values[2] == pytest.approx(values[3], rel=1e-14)


def test_the_histogram_of_the_specification_has_its_mean(open_psa):
    bins = [(170, 0.7e-4), (200, 1.1e-4), (210, 1.3e-4), (230, 1e-4), (280, 0.5e-4)]
    (system,) = open_psa(tree(call("histogram", 100, *(call("bin", *pair) for pair in bins))))
    assert system.components["a"].unreliability is parse("7/90000")
    assert "at their means (histogram)" in system.notes[0]


def test_a_law_of_the_mission_time_is_a_lifetime(open_psa):
    model = (
        tree(use("law")) + parameter("law", call("exponential", use("rate"), TIME)) + parameter("rate", 0.001)
    )
    assert open_psa(model)[0].components["a"].life.parameters == {"rate": parse("1/1000")}


@pytest.mark.parametrize(("symbolic", "names"), [([], ""), (["x"], "x"), (["y"], "y"), (["*"], "xz")])
def test_parameters_can_stay_symbols(open_psa, probability, symbolic, names):
    parameters = parameter("x", 0.1) + parameter("y", call("mul", 2, use("x"))) + parameter("z", 0.3)
    (system,) = open_psa(tree(call("add", use("y"), use("z"))) + parameters, symbolic=symbolic)
    assert free_names(system.components["a"].unreliability) == set(names)
    assert probability(system, x=parse("0.1"), y=parse("0.2"), z=parse("0.3")) == 0.5


def test_a_branch_that_is_ruled_out_may_be_undefined(open_psa, probability):
    assert probability(open_psa(tree(call("ite", 0, call("div", 1, 0), 0.25)))[0]) == 0.25


def doubling(operation, start):
    chain = (parameter(f"p{i}", call(operation, use(f"p{i + 1}"), use(f"p{i + 1}"))) for i in range(300))
    return tree(use("p0")) + "".join(chain) + parameter("p300", start)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (tree(call("div", 1, 0)), "division by zero"),
        (tree(call("log", -1)), "logarithm"),
        (tree(call("exp", 1)), r"must lie in \[0, 1\]"),
        (tree(call("exponential", -1, TIME)), "failure rate must be at least 0"),
        (tree(call("Weibull", 1, 2, TIME)), "takes 4 elements, and has 3"),
        (tree(call("periodic-test", 1, 0, 0, TIME)), "time between tests must be positive"),
        (tree(call("histogram", 1, call("bin", 0, 0.1))), "bin must be positive"),
        (tree('<extern-function name="f"/>'), "external function 'f'"),
        (tree('<test-initiating-event name="leak"/>'), "initiating event 'leak'"),
        (tree(use("x")), "parameter 'x' is not defined"),
        (tree(0.1) + parameter("x", call("neg", use("x"))), "x → x"),
        (tree(call("pow", 9, call("pow", 9, call("pow", 9, 9)))), "at most 200,000 digits"),
        (doubling("mul", 0.3), "at most 200,000 digits"),
        (doubling("add", TIME), "10,000 operands"),
        (doubling("max", TIME), "nest 150 deep"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_bad_expression_is_refused(open_psa, model, message):
    with pytest.raises(InputError, match=f"line 1: .*{message}"):
        open_psa(model)
