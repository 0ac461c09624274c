import pytest

import relproof


@pytest.fixture(scope="session")
def value():
    """A SymPy result as a float, through its rigorous digits."""
    return lambda formula: float(relproof.evaluate(formula, digits=17).decimal)


@pytest.fixture(scope="session")
def guarded():
    """A protection with one subsystem."""

    def build(works, data, **keys):
        system = relproof.System(works, defaults=data)
        attack = {} if "attack_time" in keys else {"attack_rate": "1/100"}
        return relproof.Protection({"system": system, "test_interval": 100} | attack | keys)

    return build
