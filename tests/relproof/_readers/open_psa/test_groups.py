import pytest

from derivations.structures.logic.cut_sets import cut_sets
from symbolic.errors import InputError

MEMBERS = "".join(f'<basic-event name="{name}"/>' for name in "abcd")
TOP = f'<define-gate name="top"><atleast min="3">{MEMBERS}</atleast></define-gate>'
LAW = '<exponential><float value="1e-5"/><system-mission-time/></exponential>'


def group(model, *factors, members=MEMBERS, name="pumps"):
    """A factor is its value, or its level and its value."""
    pairs = [(f'level="{one[0]}"', one[1]) if isinstance(one, tuple) else ("", one) for one in factors]
    listed = "".join(f'<factor {level}><float value="{value}"/></factor>' for level, value in pairs)
    parts = f"<members>{members}</members><distribution>{LAW}</distribution><factors>{listed}</factors>"
    return f'<define-CCF-group name="{name}" model="{model}">{parts}</define-CCF-group>'


@pytest.mark.parametrize(
    "definition",
    [
        group("beta-factor", 0.1),
        group("beta-factor", (4, 0)),
        group("MGL", 0.1, 0.2, 0.3),
        group("MGL", (3, 0.2), (2, 0.1)),
        group("alpha-factor", 0.9, 0.05, 0.03, 0.02),
        group("alpha-factor", (1, 0.9), 0.1),
        group("phi-factor", 0.9, 0.05, 0.03, 0.02),
    ],
    ids=range(7),
)
def test_each_model_agrees_with_scram(open_psa, probability, scram, tmp_path, definition):
    (system,) = open_psa(TOP + definition)
    chance, count = scram(tmp_path / "model.xml")["top"]
    assert probability(system) == pytest.approx(chance, rel=6e-6)
    assert cut_sets(system).count() == count


def test_a_member_may_be_declared_for_its_label(open_psa):
    declared = '<define-basic-event name="a"><label>Pump A</label></define-basic-event>'
    (system,) = open_psa(TOP + declared + group("beta-factor", 0.1))
    assert system.components["a"].label == "Pump A"
    assert "[a b c d]" in system.components


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        (group("gamma-factor", 0.1), "no common-cause model named 'gamma-factor'"),
        (group("beta-factor", (2, 0.1)), "level 4 only"),
        (group("MGL", 0.1, 0.1, 0.1, 0.1), "levels 2 to 4"),
        (group("MGL", (2, 0.1), (4, 0.1)), "level 3 is missing"),
        (group("MGL", (2, 0.1), (2, 0.1)), "two factors"),
        (group("MGL", 1.5), r"\[0, 1\]"),
        (group("phi-factor", 0.5, 0.4), "sum of the phi factors"),
        (group("MGL", 0.1, members='<basic-event name="a"/>'), "at least two members"),
        (group("MGL", 0.1) + group("MGL", 0.1, name="again"), "already a member"),
        (
            group("MGL", 0.1) + '<define-basic-event name="a"><int value="0"/></define-basic-event>',
            "defined twice",
        ),
    ],
    ids=range(10),
)
def test_a_bad_group_is_refused(open_psa, definition, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        open_psa(f"{TOP}\n{definition}")
