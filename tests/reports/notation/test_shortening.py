from reports.notation.shortening import OMITTED, abridged, with_named_parts
from symbolic.language.parser import parse
from symbolic.language.terms import add, apply, postorder, symbol, transform
from symbolic.subterms import written_size


def doubled(seed, times):
    for _ in range(times):
        seed = apply("*", seed, apply("exp", seed))
    return seed


def written_out(term, parts):
    for name, formula in reversed(parts):
        term = transform(term, lambda part, name=name, formula=formula: formula if part is name else part)
    return term


def test_named_parts_give_the_formula_back():
    formula = doubled(parse("a + b*x"), 20)
    short, parts = with_named_parts(formula, frozenset())
    assert written_size(short) < 120
    assert written_out(short, parts) is formula


def test_a_part_shows_the_bound_variables_that_it_depends_on_and_takes_a_free_name():
    formula = apply("sum", doubled(parse("u_1 + k"), 8), symbol("k"), 0, symbol("n"))
    _, parts = with_named_parts(formula, frozenset({"v_1"}))
    assert parts[0][0] is parse("w_1(k)")


def test_what_fits_is_left_alone():
    formula = parse("(a + b)*(a + b)^2")
    assert with_named_parts(formula, frozenset()) == (formula, [])
    assert abridged(formula, written_size(formula)) is formula


def test_a_long_sum_keeps_both_its_ends():
    terms = [symbol(f"x{index}") for index in range(1000)]
    short = abridged(add(*terms), 20)
    assert short.args[:2] == tuple(terms[:2])
    assert short.args[-2:] == (OMITTED, terms[-1])


def test_any_depth_and_any_growth_is_cut_to_the_budget():
    deep = symbol("x")
    for _ in range(5000):
        deep = apply("exp", deep)
    for formula in (deep, doubled(symbol("x"), 200)):
        short = abridged(formula, 100)
        assert OMITTED in postorder(short)
        assert written_size(short) <= 150
