"""What the parts of a system's description share."""

from dataclasses import dataclass
from functools import cached_property

from derivations.exhibits import Exhibit
from derivations.structures.description.equations import equation, standing_for
from derivations.structures.logic.cut_sets import failure_diagram
from derivations.structures.probability.arguments import Arguments
from derivations.structures.system import System
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.modular import Modular
from symbolic.errors import LimitError
from symbolic.language.domains import Domain
from symbolic.language.terms import Term, apply, symbol
from symbolic.text import Text

_MAX_SMALL_NODES = 25_000
_MAX_NODES_ON_THE_WAY = 500_000


@dataclass(frozen=True)
class Setting:
    system: System
    digits: int
    time: Term | None
    domain: Domain

    @cached_property
    def small_diagram(self) -> Modular | None:
        """The failure diagram, if it is cheap to build and to work with."""
        try:
            diagram = failure_diagram(self.system, Budget(nodes=_MAX_NODES_ON_THE_WAY))
        except LimitError:
            return None
        return diagram if diagram.size <= _MAX_SMALL_NODES else None

    @cached_property
    def diagram(self) -> Modular:
        return self.small_diagram or failure_diagram(self.system)

    def chances(self) -> dict[str, Term]:
        return Arguments(t=self.time).chances(self.system)

    def call(self, quantity: str, *arguments: Term) -> Term:
        return apply(quantity, symbol(self.system.name), *arguments)

    def equation(self, left: Text, formula: Term, what: str) -> Exhibit:
        return equation(left, formula, self.digits, f"{self.system.name}-{what}")

    def quantity(self, left: Text, formula: Term, name: str, *arguments: Term) -> Exhibit:
        """The closed form of the system's quantity of this name."""
        return standing_for(self.call(name, *arguments), self.equation(left, formula, name))
