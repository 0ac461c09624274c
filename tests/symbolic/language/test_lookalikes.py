import pytest

from symbolic.errors import InputError
from symbolic.language.lookalikes import check_legible, names_in
from symbolic.language.parser import parse


@pytest.mark.parametrize(
    "statement",
    [
        "sum(k, k\u034f, 1, 3) == 3*k",  # a combining grapheme joiner
        "x\u3164and\u3164y > 0",  # Hangul fillers are letters
        "k\u115f > 0",
        "'k\ufe0f' == k",
        "'k\U000e0100' == k",
        "'k\u200d' == k",
        "'a\u202eb' > 0",
        "'a\u00adb' > ab",
        "'a\x1b[2K' > 0",
        "'می\u200cرود' == 'می\u200dرود'",
        "'x\ue000' != 'x\ue001'",
        "'x\u1680' != 'x '",
        "'ب\u200c' != 'ب '",
        "x\u1438y == 0",
        "p == \u0440",
        "\u0391 == A",
        "\u0413 == \u0393",
        "rate == r\u0430te",
        "'\uff4b' == k",
        "'e\u0301' == \u00e9",
        "\u00eb == \u0451",
        "'a b' == 'a\u00a0b'",
        "'a-1' == 'a\u20101'",
        "\u0435\u0445\u0440(0) == 7",
        "x < \u043e\u043e",
        "f(x) == f(x) + 0*\ua4dd(F)",
    ],
    ids=ascii,
)
def test_names_that_print_alike_are_refused_in_a_message_that_shows_the_difference(statement):
    with pytest.raises(InputError, match=r"U\+[0-9A-F]{4}") as error:
        check_legible(names_in(parse(statement)))
    assert str(error.value).isascii()


@pytest.mark.parametrize(
    "statement",
    [
        "ρ*p + ν*v + α*a + κ*k",
        "насос + клапан + р",
        "'می\u200cرود' + 'pump 1'",
        "x\u0302 + x + x1 + x_1",
        "pi*pi()",
    ],
    ids=ascii,
)
def test_names_that_a_reader_tells_apart_are_kept(statement):
    check_legible(names_in(parse(statement)))
