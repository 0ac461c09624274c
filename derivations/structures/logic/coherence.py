"""Whether a structure is coherent: monotone, and with no component that never matters."""

from derivations.structures.logic.cut_sets import failure_diagram
from derivations.structures.system import System
from symbolic.diagrams import logic
from symbolic.errors import InputError
from symbolic.subterms import has_operator


def is_monotone(system: System) -> bool:
    """Whether the failure of a component never mends the system."""
    if system.network or not has_operator(system.fails, ("~", "xor", "if")):
        return True
    return logic.is_monotone(failure_diagram(system))


def irrelevant_components(system: System) -> list[str]:
    """Those whose state never decides the system's."""
    relevant = set(failure_diagram(system).variables)
    return [name for name in system.components if name not in relevant]


def is_coherent(system: System) -> bool:
    return bool(system.components) and is_monotone(system) and not irrelevant_components(system)


def require_monotone(system: System, what: str) -> None:
    if not is_monotone(system):
        raise InputError(
            f"{what} needs a monotone structure, and in {system.name} a failure can bring the system back",
            mend="Its reliability and its survivability are still defined.",
        )
