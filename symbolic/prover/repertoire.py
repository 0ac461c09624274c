"""Every method of proof. One joins by being declared in a module under `methods`, and is listed nowhere."""

import random
from collections.abc import Iterator
from importlib import import_module
from pkgutil import walk_packages
from typing import Any

from symbolic.prover import methods
from symbolic.prover.method import Method


def _declared() -> Iterator[Method[Any]]:
    for found in walk_packages(methods.__path__, f"{methods.__name__}."):
        for value in vars(import_module(found.name)).values():
            if isinstance(value, Method) and value.apply.__module__ == found.name:
                yield value


# The alphabet only breaks ties between methods of one phase and cost.
METHODS = tuple(sorted(_declared(), key=lambda method: method.name.lower()))


def shuffled(seed: int) -> list[Method[Any]]:
    """With the ties broken in another way, to show that no proof depends on them."""
    return random.Random(seed).sample(METHODS, len(METHODS))
