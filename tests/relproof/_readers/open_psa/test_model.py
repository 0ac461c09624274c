from itertools import product

import pytest

from derivations.structures.logic.cut_sets import cut_sets
from derivations.structures.probability.closed_forms import unreliability
from relproof._readers.models import read_models
from symbolic.errors import InputError
from symbolic.evaluation.exact import truth
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, TRUE, substitute


def gate(name, formula, role=""):
    return f'<define-gate name="{name}" {role}>{formula}</define-gate>'


def event(name, value=0.1):
    return f'<define-basic-event name="{name}"><float value="{value}"/></define-basic-event>'


def uses(*names):
    return "".join(f'<event name="{name}"/>' for name in names)


ABC = event("a") + event("b") + event("c")


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        ("<nand>{}</nand>", lambda a, b, c: not (a and b and c)),
        ("<nor>{}</nor>", lambda a, b, c: not (a or b or c)),
        ("<xor>{}</xor>", lambda a, b, c: (a + b + c) % 2 == 1),
        ("<iff>{}</iff>", lambda a, b, c: (a == b) == c),
        ('<atleast min="2">{}</atleast>', lambda a, b, c: a + b + c >= 2),
        ('<cardinality min="1" max="2">{}</cardinality>', lambda a, b, c: 1 <= a + b + c <= 2),
        ('<cardinality min="0" max="1">{}</cardinality>', lambda a, b, c: a + b + c <= 1),
        ('<imply><or>{}</or><event name="b"/></imply>', lambda a, b, c: b or not (a or c)),
        ('<and><not><and>{}</and></not><constant value="true"/></and>', lambda a, b, c: a + b + c < 3),
    ],
)
def test_each_connective_has_its_truth_table(open_psa, formula, meaning):
    (system,) = open_psa(gate("top", formula.format(uses("a", "b", "c"))) + ABC)
    for state in product((False, True), repeat=3):
        point = {name: TRUE if failed else FALSE for name, failed in zip("abc", state, strict=True)}
        assert truth(substitute(system.fails, point)) == meaning(*state)


def test_a_house_event_is_false_unless_it_is_set(open_psa):
    houses = '<define-house-event name="off"/>'
    houses += '<define-house-event name="on"><constant value="true"/></define-house-event>'
    (system,) = open_psa(gate("top", f"<or>{uses('on', 'off')}</or>") + houses)
    assert system.fails is parse("true | false")


def test_private_names_are_local_and_go_by_their_paths(open_psa):
    trains = "".join(
        f'<define-component name="{name}" role="private">{gate("g", uses("a"))}{event("a", q)}'
        "</define-component>"
        for name, q in (("left", 0.2), ("right", 0.3))
    )
    (system,) = open_psa(
        gate("top", f"<and>{uses('left.g', 'tree.right.g', 'a')}</and>") + trains + event("a")
    )
    assert list(system.components) == ["tree.left.a", "tree.right.a", "a"]
    assert unreliability(system) is parse("3/500")


def test_every_top_event_is_given_unless_one_is_chosen(open_psa):
    model = (
        gate("one", uses("inner"))
        + gate("inner", f"<or>{uses('a', 'b')}</or>")
        + gate("two", uses("c"))
        + ABC
    )
    assert [(system.name, list(system.components)) for system in open_psa(model)] == [
        ("one", ["a", "b"]),
        ("two", ["c"]),
    ]
    assert [system.name for system in open_psa(model, top="inner")] == ["inner"]
    with pytest.raises(InputError, match="Did you mean 'inner'"):
        open_psa(model, top="iner")


def test_labels_are_kept_and_an_event_may_have_no_data(open_psa):
    label = "<label> 50%\n &amp; more </label><attributes><attribute name='x' value='y'/></attributes>"
    (system,) = open_psa(
        gate("top", label + uses("a")) + f'<define-basic-event name="a">{label}</define-basic-event>'
    )
    assert system.label == system.components["a"].label == "50% & more"
    assert unreliability(system) is parse("q_a")


@pytest.mark.parametrize(
    "include",
    ['<include file="data.xml"/>', '<xi:include href="data.xml" xpointer="xpointer(/opsa-mef/*)"/>', ""],
)
def test_several_files_make_one_model(save, include):
    tree = save(
        f'<opsa-mef>{include}<define-fault-tree name="t">{gate("top", uses("a"))}'
        "</define-fault-tree></opsa-mef>"
    )
    data = save(f"<opsa-mef>\n<model-data>{ABC}</model-data></opsa-mef>", "data.xml")
    (system,) = read_models([tree] if include else [tree, data])
    assert system.components["a"].place == f"{data}, line 2"


@pytest.mark.parametrize("is_nested", [False, True])
def test_a_chain_of_10000_gates_is_read(open_psa, is_nested):
    chain = "".join(gate(f"g{i}", f"<or>{uses('a', f'g{i + 1}')}</or>") for i in range(10_000)) + event(
        "g10000"
    )
    nest = gate("g0", f"<or>{uses('a')}" * 10_000 + uses("g10000") + "</or>" * 10_000) + event("g10000")
    (system,) = open_psa((nest if is_nested else chain) + ABC)
    assert cut_sets(system).count() == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (gate("g", uses("h")) + gate("h", f"<not>{uses('g')}</not>"), "by the cycle (g → h → g|h → g → h)"),
        (gate("g", uses("g")), "g → g"),
        (gate("g", '<gate name="pump"/>'), "the gate 'pump' is not defined"),
        (gate("g", '<house-event name="on"/>'), "the house event 'on' is not defined"),
        (gate("g", uses("B")), "'B' is not defined\nDid you mean 'b'"),
        (gate("g", uses("tree.d")), "the event 'tree.d' is not defined"),
        (gate("g", '<gate name="a"/>'), "'a' is used as a gate"),
        (gate("a", uses("b")), "'a' is defined twice\nThe other definition is at .*line 1"),
        (gate("g", f'<atleast min="3">{uses("a", "b")}</atleast>'), "3 of only 2"),
        (gate("g", f"<not>{uses('a', 'b')}</not>"), "<not> takes 1 element, and has 2"),
        (gate("g", "<and/>"), "<and> takes 1 or more"),
        (gate("g", f"<pand>{uses('a', 'b')}</pand>"), "found <pand>"),
        (gate("g", uses("a"), 'role="secret"'), "public or private"),
        (gate("g", "<or>"), "malformed XML: mismatched tag\nThe <or> of line 2"),
        (event("d", 1.5), r"probability of 'd' must lie in \[0, 1\]"),
        (event("d", "0,5"), "decimals with a point"),
        (event("d", "NaN"), "not a number"),
        ("<define-gates/>", "Did you mean 'define-gate'"),
        ('<define-event-tree name="leak"/>', "the event tree 'leak'.* is not supported"),
        ('<define-substitution name="swap"/>', "the substitution 'swap'.* is not supported"),
        ('<define-alignment name="year"/>', "the alignment 'year'.* is not supported"),
        ('<include file="../other.xml"/>', "outside the model's folder"),
        ('<include file="model.xml"/>', "already part of the model"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(open_psa, line, message):
    with pytest.raises(InputError, match=rf"(?s)model\.xml, line 2\b.*{message}"):
        open_psa(f"{gate('top', uses('a'))}{ABC}\n{line}")


@pytest.mark.parametrize(
    ("doctype", "message"),
    [
        ('[<!ENTITY q SYSTEM "value.txt">]', "'q' is external"),
        ('[<!ENTITY % p SYSTEM "value.txt"> %p;]', "'p' is external"),
        ('SYSTEM "value.dtd"', "'q' is not defined in this file"),
        ('[<!ENTITY r "1"><!ENTITY q "&r;&r;">]', "plain characters"),
    ],
)
def test_no_entity_is_fetched_or_multiplied(save, doctype, message):
    save("1", "value.txt")
    save('<!ENTITY q "1">', "value.dtd")
    with pytest.raises(InputError, match=message):
        read_models([save(f"<!DOCTYPE opsa-mef {doctype}><opsa-mef>{event('a', '0.&q;')}</opsa-mef>")])
