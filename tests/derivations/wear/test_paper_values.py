"""Every number given for the paper on layers that age, through the language."""

import pytest

from derivations.study.contents import StatedClaim
from derivations.study.values import evaluate
from relproof._readers.study.papers import read_papers
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, TRUE, number

ELEMENTS = "door lock window sensor1 sensor2 channel transmitter access_control supply1 cable1 supply2 cable2"


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("valid_until(example)", "7.863651265426365202715429"),
        ("layer_minimum(example)", "0.02187920149885005211793375"),
        ("layer_minimum_time(example)", "1.169812732063457338522991"),
        ("best_period(example)", "2.396145862400510806254786"),
        ("layer_mean(example, best_period(example))", "0.04642555344454773088704499"),
        ("layer_curve(example, best_period(example))", "0.04642555344454773088704499"),
        ("layer_mean(together_1)", "0.0038956895640147344937"),
        ("layer_mean(staggered_1)", "0.0016541624387773399123"),
        ("layer_mean(together_2)", "0.0010577530878290775606"),
        ("layer_mean(staggered_2)", "0.0029869351057865458638"),
        ("layer_peak(together_1)", "0.04"),
        ("layer_peak(staggered_1)", "0.00458637"),
        ("layer_peak(together_2)", "0.004"),
        ("layer_peak(staggered_2)", "0.0131736"),
        ("layer_peak(seldom)", "0.146"),
        ("layer_failure(seldom, 6)", "0.04"),
        ("layer_failure(scored)", "0.0020188777076046616584929220648"),
        ("layer_failure(plain)", "0.0024"),
        ("unreliability(twelve, q=0.1)", "0.041274706789"),
        ("layer_weight(scored, O)", "0.125"),
        ("layer_power(scored, O)*layer_power(scored, T)*layer_power(scored, S)*layer_power(scored, F)", "1"),
    ],
)
def test_value(paper, formula, expected):
    digits = len(expected.replace(".", "").lstrip("0"))
    assert evaluate(parse(formula), paper, digits).decimal == expected


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("is_bathtub(example)", TRUE),
        ("is_bathtub(general, a=0.1, lambda=1, b=0.1, mu=1)", FALSE),
        ("is_bathtub(general, a=0.1, lambda=-1, b=0.5, mu=1)", FALSE),
        ("never_exceeds(together_1, 0.04)", TRUE),
        ("stays_below(together_1, 0.04)", FALSE),
        ("stays_below(staggered_1, 0.0045864)", TRUE),
        ("stays_below(staggered_1, 0.0045863)", FALSE),
    ],
)
def test_property(paper, statement, expected):
    assert evaluate(parse(statement), paper, 6).exact is expected


def test_the_printed_expression_is_one_when_nothing_can_fail(paper):
    assert evaluate(parse("E"), paper, 6, dict.fromkeys(ELEMENTS.split(), number(0))).exact is number(1)


def test_every_row_is_claimed_and_the_readings_and_refutations_are_marked():
    claims = [item for item in read_papers(["wear"])[0].contents if isinstance(item, StatedClaim)]

    def rows(is_wanted):
        return {item.claim.id.partition(".")[0] for item in claims if is_wanted(item)}

    assert rows(lambda _: True) == {f"D{row}" for row in range(1, 11)}
    assert rows(lambda item: item.is_reading) == {"D2", "D4", "D5", "D9"}
    assert rows(lambda item: not item.is_addition) == rows(lambda _: True) - {"D3", "D6"}
    refuted = rows(lambda item: item.expected == "refuted")
    assert refuted == rows(lambda item: item.erratum) == {"D2", "D4", "D8", "D9", "D10"}
