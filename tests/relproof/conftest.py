import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from derivations.structures.probability.closed_forms import unreliability
from relproof._readers.models import DEFAULT_MISSION_TIME, read_models
from symbolic.evaluation.digits import decimal
from symbolic.language.terms import substitute


@pytest.fixture
def save(tmp_path):
    def write(content, name="model.xml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def open_psa(save):
    """Read the definitions as the content of one fault tree, which starts on line 1."""

    def read(definitions, **options):
        text = f'<opsa-mef><define-fault-tree name="tree">{definitions}</define-fault-tree></opsa-mef>'
        return read_models([save(text)], **options)

    return read


@pytest.fixture
def probability():
    def of(system, t=DEFAULT_MISSION_TIME, **values):
        return float(decimal(substitute(unreliability(system), {"t": t, **values}), 17))

    return of


@pytest.fixture
def scram(tmp_path):
    """SCRAM's probability, to the six digits that it prints, and its count of cut sets, by top event."""
    if not shutil.which("scram"):
        pytest.skip("SCRAM is not installed")

    def run(path, time=DEFAULT_MISSION_TIME):
        command = [
            "scram",
            "--bdd",
            "--probability",
            "true",
            "--ccf",
            "true",
            "--mission-time",
            str(time),
            path,
        ]
        done = subprocess.run(command, capture_output=True, text=True, timeout=60)
        assert done.returncode == 0, done.stderr
        results = ElementTree.fromstring(done.stdout).iter("sum-of-products")
        return {one.get("name"): (float(one.get("probability")), int(one.get("products"))) for one in results}

    return run


@pytest.fixture
def models(checkout):
    """The folder of small files on which a reader once went wrong."""
    return checkout / "tests" / "relproof" / "models"
