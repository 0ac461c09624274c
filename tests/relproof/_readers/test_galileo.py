import math

import pytest
from scipy import stats

from derivations.structures.probability.life import mttf
from relproof._readers.models import read_models
from symbolic.errors import InputError
from symbolic.language.parser import parse

EVENTS = '\n"A" lambda=1 dorm=0;\n"B" lambda=1 dorm=0;'


@pytest.fixture
def galileo(save):
    return lambda text, **options: read_models([save(text, "tree.dft")], **options)[0]


def test_the_top_event_may_be_an_inner_gate(galileo):
    text = 'toplevel "G"; "T" and "G" "C"; "G" or "A" "B"; "C" lambda=1;' + EVENTS
    assert mttf(galileo(text), {}) is parse("1/2")
    assert list(galileo(text, top="T").components) == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("prob=0.4 dorm=1", 0.4),
        ("lambda=1.5E-1 cov=1 res=0 repl=1", stats.expon(scale=1 / 0.15).cdf(2)),
        ("lambda = 3/4 phases = 3", stats.erlang(3, scale=4 / 3).cdf(2)),
        ("rate=4 shape=1.5", stats.weibull_min(1.5, scale=4).cdf(2)),
        ("mean=-0.5 stddev=2", stats.lognorm(2, scale=math.exp(-0.5)).cdf(2)),
        ("lambda=2*(1-x)", stats.expon(scale=1 / 6).cdf(2)),
    ],
)
def test_each_law_agrees_with_scipy(galileo, probability, keys, expected):
    assert probability(galileo(f"param x; toplevel A; A {keys};"), 2, x=-2) == pytest.approx(
        expected, rel=1e-12
    )


def test_comments_layout_and_quotes_are_free(galileo):
    system = galileo(
        '/* a\n; */ toplevel “the top”; // ;\n"the top" 2OF3\n A "B"\n"param";; "param" prob=1;' + EVENTS
    )
    assert (system.name, system.fails) == ("the top", parse("atleast(2, A, B, param)"))


@pytest.mark.parametrize(
    "gate", ["pand", "pand<=", "por", "wsp", "csp", "hsp", "seq", "mutex", "fdep", "pdep=0.3", "2insp4"]
)
def test_a_dynamic_gate_is_refused_even_where_the_top_does_not_use_it(galileo, gate):
    with pytest.raises(InputError, match=r"line 2: 'D' is a dynamic gate"):
        galileo(f'toplevel "A";\n"D" {gate} "A" "B";' + EVENTS)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('"T" and "A" "X";', "line 2: the event 'X' is not defined"),
        ('"T" and "A" "G"; "G" or "T";', "line 2: .* by the cycle"),
        ('"T" or "A"; "A" prob=1;', "line 3: 'A' is defined twice"),
        ('"T" 2of3 "A" "B";', "line 2: .* has 2 inputs"),
        ('"T" vot3 "A" "B";', "line 2: .* has 2 inputs"),
        ('"T" nand "A";', "unknown type 'nand'"),
        ('"T" or;', "no input"),
        ('"T" or "B"', "semicolon"),
        ('"T" lambda=1', "line 2: .*semicolon"),
        ('"T lambda=1;', "line 2: a quotation is not closed"),
        ('"T" prob=1; /*', "line 2: a comment is not closed"),
        ('"T" lambda=1 repair=2;', r"line 2: 'T' has repair \(repair=2\)"),
        ('"T" lambda=1 cov=0.9;', "imperfect coverage"),
        ('"T" lambda=1 prob=0.5;', "no single law"),
        ('"T" lamda=1;', "Did you mean 'lambda'"),
        ('"T" lambda=0,5;', "decimals with a point"),
        ('"T" lambda=-1;', "line 2: a failure rate must be at least 0"),
        ('"T" lambda=1/0;', "line 2.*zero"),
        ('"T" lambda=x;', "param x;"),
        ('"T" prob=1-3;', r"\[0, 1\]"),
        ('"T" prob=1; param t;', "the time"),
        ('"T" prob=1; toplevel "A";', "twice"),
    ],
)
def test_a_fault_is_named_with_its_line(galileo, line, message):
    with pytest.raises(InputError, match=message):
        galileo(f'toplevel "T";\n{line}{EVENTS}')


def test_a_chain_of_10000_gates_is_read(galileo):
    gates = "".join(f"g{i} {('and', 'or')[i % 2]} g{i + 1} {'AB'[i % 2]};" for i in range(10_000))
    assert len(galileo(f"toplevel g0; {gates} g10000 prob=0.5;{EVENTS}").gates) == 10_000
