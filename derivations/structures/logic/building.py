"""Systems from the three ways of writing one: what works, what fails, or a network."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from derivations.structures.logic.formulas import component_names, dual, structure
from derivations.structures.logic.networks import disconnection
from derivations.structures.system import LANGUAGE, Component, Network, System
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import Term, postorder, transform


def system_from_works(name: str, works: Term) -> System:
    """A symbol in `works` says that its component works."""
    formula = structure(works)
    return System(name, dual(formula), _without_data(component_names(formula)))


def system_from_fails(name: str, fails: Term) -> System:
    """A symbol in `fails` says that its component has failed."""
    if block := next((term.op for term in postorder(fails) if term.op in ("series", "parallel")), None):
        raise InputError(
            f"{block}(...) says when a system works, so in `fails` it could mean either & or |",
            mend="Write & for 'all of these have failed' and | for 'any has', or give `works` instead.",
        )
    formula = structure(fails)
    return System(name, formula, _without_data(component_names(formula)), is_fault_tree=True)


def system_from_network(name: str, network: Network) -> System:
    fails, order = disconnection(network)
    return System(name, fails, _without_data(order), network=network)


def only_top(tops: Sequence[System]) -> System:
    """The system of a fault tree file, where exactly one is wanted."""
    if len(tops) != 1:
        names = ", ".join(top.name for top in tops[:10])
        raise InputError(
            f"the model has {len(tops)} top events", mend=f'Choose one with top = "...": {names}.'
        )
    return tops[0]


def with_trips(system: System, trips: Term) -> System:
    """The system with its own trip logic, in which a symbol says that its component has tripped falsely."""
    formula = structure(trips)
    for name in component_names(formula):
        component(system, name)
    return system._replace(trips=formula)


def with_components(system: System, data: Iterable[Component]) -> System:
    """The system with new data for some of its components."""
    components = dict(system.components)
    for given in data:
        with located(given.place):
            components[component(system, given.name).name] = given
    return system._replace(components=components)


def with_subsystems(system: System, subsystems: Mapping[str, System]) -> System:
    """The system with some of its components opened up into systems. Components of one name are one."""
    if not subsystems:
        return system
    components: dict[str, Component] = {}
    for name, own in system.components.items():
        for part in subsystems[name].components.values() if name in subsystems else [own]:
            known = components.setdefault(part.name, part)
            if _data(known) == Component(part.name):
                components[part.name] = part
            elif _data(part) not in (_data(known), Component(part.name)):
                raise InputError(
                    f"the subsystems of {system.name} give different data to {part.name}",
                    mend="Components of one name are one component. Rename it if there are two.",
                )

    def opened(formula: Term, inner: Callable[[System], Term]) -> Term:
        return transform(formula, lambda x: inner(subsystems[x.name]) if x.name in subsystems else x)

    def trips(of: System) -> Term:
        return of.trips or dual(of.fails)

    has_trips = any(each.trips for each in (system, *subsystems.values()))
    return system._replace(
        fails=opened(system.fails, lambda each: each.fails),
        components=components,
        trips=opened(trips(system), trips) if has_trips else None,
        gates={term: name for each in subsystems.values() for term, name in each.gates.items()}
        | {each.fails: name for name, each in subsystems.items() if each.fails.args},
        choices=tuple(dict.fromkeys(note for each in subsystems.values() for note in each.choices)),
    )


def _data(part: Component) -> Component:
    return part._replace(label="", place="", requirements=(), notation=LANGUAGE)


def component(system: System, name: str) -> Component:
    if name not in system.components:
        raise InputError(
            f"{system.name} has no component named {name}", mend=did_you_mean(name, system.components)
        )
    return system.components[name]


def _without_data(names: Iterable[str]) -> Mapping[str, Component]:
    return {name: Component(name) for name in names}
