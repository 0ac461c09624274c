"""Nothing in a file is passed over, and what the format allows is read."""

import shutil
import subprocess

import pytest

from relproof._readers.models import read_models
from symbolic.errors import InputError

MODEL = """<opsa-mef name="m"><label>All of it</label>
<define-fault-tree name="F">
<define-gate name="T" role="public"><attributes><attribute name="k" value="v" type="any"/></attributes>
<atleast min="2"><event name="a" type="basic-event"/><house-event name="h"/><gate name="G"/></atleast>
</define-gate>
<define-gate name="G"><and><basic-event name="b"/><basic-event name="c"/></and></define-gate>
<define-CCF-group name="g" model="beta-factor">
<members><basic-event name="b"/><basic-event name="c"/></members>
<distribution><float value="0.2"/></distribution><factor level="2"><float value="0.5"/></factor>
</define-CCF-group>
</define-fault-tree>
<model-data>
<define-house-event name="h"><constant value="true"/></define-house-event>
<define-basic-event name="a">
<exponential><parameter name="l" unit="fit"/><system-mission-time unit="hours"/></exponential>
</define-basic-event>
<define-parameter name="l" unit="fit"><float value="1e-5"/></define-parameter>
</model-data></opsa-mef>"""


def places_after(mark):
    return [index + 1 for index, character in enumerate(MODEL) if character == mark]


def test_no_element_takes_an_unknown_attribute(save):
    ends = [end for end in places_after(">") if MODEL[MODEL.rindex("<", 0, end) + 1] != "/"]
    assert len(ends) > 25
    for end in ends:
        cut = end - 2 if MODEL[end - 2] == "/" else end - 1
        with pytest.raises(InputError, match=f"line {MODEL.count(chr(10), 0, cut) + 1}: .*attribute 'odd'"):
            read_models([save(f'{MODEL[:cut]} odd="1"{MODEL[cut:]}')])


@pytest.mark.parametrize("stray", ["0.3", "<![CDATA[x]]>", "<odd/>", '<attribute name="k" value="v"/>'])
def test_nothing_can_be_slipped_in_anywhere(save, stray):
    for end in places_after(">")[:-1]:
        is_in_label = MODEL[:end].endswith("<label>") and not stray.endswith("/>")
        is_in_attributes = "<attribute " in stray and MODEL[end:].startswith(("<attribute ", "</attributes"))
        if not (is_in_label or is_in_attributes):
            with pytest.raises(InputError):
                read_models([save(MODEL[:end] + stray + MODEL[end:])])


def test_white_space_round_any_value_does_not_count(save, probability):
    (plain,) = read_models([save(MODEL)])
    padded = MODEL.replace('="', '=" \t').replace('" ', '  " ').replace('"/', ' "/').replace('">', '\n">')
    (system,) = read_models([save(padded.replace('=  " ', '=" '))])
    assert probability(system) == probability(plain)
    assert system.notes == plain.notes
    assert any("fit" in note for note in system.notes)


CHANGES = [
    ('unit="fit"', 'unit="FIT"', "Did you mean 'fit'"),
    ('unit="fit"', 'unit="1/h"', "not '1/h'"),
    ('unit="fit"', 'unit="1/year"', "A rate is in hours-1, years-1 or fit"),
    ("<and>", '<and xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true">', "'xsi:nil'"),
    ("<model-data>", '<model-data xml:base="old/"><xi:include href="a.xml"/>', "xml:base is not applied"),
    ('unit="fit"', 'unit=""', "not ''"),
    ('unit="hours"', 'unit="Years"', "Did you mean 'years'"),
    ('type="basic-event"', 'type="parameter"', "gate, basic-event or house-event"),
    ('min="2"', 'min="2" max="2"', "no attribute 'max'"),
    ('<float value="0.2"/>', '<float value="0.2" unit="fit"/>', "no attribute 'unit'"),
    ('<float value="0.2"/>', "<float>0.2</float>", 'Write <float value="0.2"/>'),
    ('<constant value="true"/>', "true", 'as <constant value="true"/>'),
    ('<constant value="true"/>', '<constant value="true"><not/></constant>', "cannot hold an element"),
    ("<and>", "<and><label>both</label>", "<and> cannot hold <label>"),
    ("</label>", "</label><label>again</label>", "only one <label>"),
    ('name="F"', 'name="F" role="private"', "no attribute 'role'"),
]


@pytest.mark.parametrize(("old", "new", "message"), CHANGES)
def test_what_the_schema_forbids_is_refused(save, old, new, message):
    with pytest.raises(InputError, match=message):
        read_models([save(MODEL.replace(old, new))])


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_scram_draws_the_same_line(save):
    def is_valid(text):
        return subprocess.run(["scram", "--validate", save(text)], capture_output=True).returncode == 0

    assert is_valid(MODEL)
    assert not any(is_valid(MODEL.replace(old, new)) for old, new, _ in CHANGES)


def test_the_attributes_of_xml_itself_are_allowed(save):
    own = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="mef.xsd"'
    assert read_models([save(MODEL.replace('name="m"', own))])[0].name == "T"


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("house-value-attribute.xml", "line 5: <define-house-event> has no attribute 'value'"),
        ("unknown-attribute-negated.xml", "line 3: <basic-event> has no attribute 'negated'"),
        ("unit-FIT.xml", "Did you mean 'fit'?"),
        ("tree-beside-event-tree.xml", "choose its top event"),
    ],
)
def test_a_file_that_would_be_misread_exits_with_2(cli, models, file, message):
    outcome = cli("analyze", models / file)
    assert outcome.status == 2
    assert message in outcome.err


@pytest.mark.parametrize("file", ["tree-beside-event-tree.xml", "type-with-spaces.xml"])
def test_a_chosen_tree_is_analysed(cli, models, file):
    assert "Q = 1/10" in cli("analyze", models / file, "--top", "T").out
    assert "= 1/10" in cli("eval", "unreliability(T)", "--in", models / file).out


def test_an_event_tree_is_left_out_with_a_note_and_a_substitution_never(save):
    tree = (
        '<define-event-tree name="E"><initial-state><sequence name="S"/></initial-state></define-event-tree>'
    )
    (system,) = read_models([save(MODEL.replace("<model-data>", f"{tree}<model-data>"))], top="T")
    assert "without the event tree E" in system.notes[-1]
    with pytest.raises(InputError, match="substitution"):
        read_models([save(MODEL.replace("<model-data>", '<define-substitution name="s"/><model-data>'))], "T")


@pytest.mark.parametrize("reference", ["basic-event", "event", 'event type="basic-event"'])
def test_an_event_that_is_only_named_is_a_symbol(cli, save, models, reference):
    text = (models / "undeclared-basic-events.xml").read_text().replace("basic-event", reference)
    out = cli("analyze", save(text)).out
    assert "Q = 1 - (1 - q_a)*(1 - q_b)" in out
    assert "are not defined" in out


def test_the_next_of_a_series_is_no_misspelling(open_psa):
    uses = '<event name="pump_A"/><event name="pump_B"/><event name="valve10"/><event name="valve1"/>'
    defined = '<define-basic-event name="pump_A"/><define-basic-event name="valve1"/>'
    (system,) = open_psa(f'<define-gate name="T"><or>{uses}</or></define-gate>{defined}')
    assert "pump_B, valve10" in system.notes[0]
