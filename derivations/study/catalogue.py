"""Every topic's quantities, by name."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module

from derivations.quantities import Quantity

TOPICS = ("structures", "binomial", "survivability", "wear", "protection")


@cache
def quantities() -> Mapping[str, Quantity]:
    """Loaded on first use, so that a statement of plain mathematics does not wait for the models."""
    modules = (import_module(f"derivations.{topic}.quantities") for topic in TOPICS)
    return {quantity.name: quantity for module in modules for quantity in module.QUANTITIES}
