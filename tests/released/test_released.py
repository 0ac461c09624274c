"""Files stored with a release open in every later one. Each format version has a folder, never edited."""

import json
from pathlib import Path

import pytest

from symbolic.checker.certificate import VERSION

RELEASES = sorted(folder for folder in Path(__file__).parent.iterdir() if folder.name.isdigit())
# A study in format 1 whose own function has the name of one that was built in later.
OWN_NAMES = Path(__file__).with_name("own_names")
each_release = pytest.mark.parametrize("release", [*RELEASES, OWN_NAMES], ids=lambda folder: folder.name)


def stored_verdicts(release):
    documents = (json.loads(path.read_bytes()) for path in (release / "certificates").iterdir())
    return {document["id"]: document["verdict"] for document in documents}


def test_the_current_format_has_its_folder():
    assert str(VERSION) in [folder.name for folder in RELEASES]


@each_release
def test_stored_certificates_are_accepted_with_their_study(release, cli):
    result = cli("verify", release / "certificates", "--in", release / "study.toml", "--json")
    assert [entry["accepted"] for entry in result.json["certificates"]] == [True] * len(
        stored_verdicts(release)
    )


@each_release
def test_a_stored_study_reaches_the_same_verdicts(release, cli, tmp_path):
    result = cli("check", release / "study.toml", "-o", tmp_path, "--timeout", 120, "--json")
    assert {claim["id"]: claim["verdict"] for claim in result.json["claims"]} == stored_verdicts(release)
