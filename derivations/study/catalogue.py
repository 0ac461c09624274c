"""Every topic's quantities, by name."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from importlib.util import find_spec

from derivations.quantities import Quantity

TOPICS = ("structures", "binomial", "survivability", "wear", "protection")


@cache
def quantities() -> Mapping[str, Quantity]:
    """Loaded on first use, so that a statement of plain mathematics does not wait for the models."""
    landed = [t for t in TOPICS if find_spec(f"derivations.{t}") and find_spec(f"derivations.{t}.quantities")]
    modules = (import_module(f"derivations.{topic}.quantities") for topic in landed)
    return {quantity.name: quantity for module in modules for quantity in module.QUANTITIES}
