"""The record of a method of proof: what it is called, which goals it fits, and what it costs.

The engine orders methods by these fields alone, never by where they are written. The idea is that of
Lean's Aesop (Limperg and From 2023), with its phases, and its rules indexed by the goal's shape.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Generic, NamedTuple, TypeVar

from symbolic.language.terms import Term
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

# Goals are told apart by their outermost operator, in negation normal form.
INEQUALITIES = frozenset({"<", "<="})
EQUATIONS = frozenset({"=="})
DISEQUATIONS = frozenset({"!="})
RELATIONS = INEQUALITIES | EQUATIONS | DISEQUATIONS
CONTRADICTIONS = frozenset({"false"})
EXISTENCE = frozenset({"exists"})
INTEGRALITY = frozenset({"integer"})
ATOMIC = RELATIONS | CONTRADICTIONS | EXISTENCE | INTEGRALITY | {"not", "true"}
EVERY_GOAL = ATOMIC | {"or", "forall"}

Shape = Callable[[Proof, Term], object]
Outcome = TypeVar("Outcome", covariant=True)


class Phase(Enum):
    """A goal meets the closers, then the reductions, and last the guesses."""

    CLOSER = "closer"  # ends the proof by one calculation, or fails
    REDUCTION = "reduction"  # simplifies the goal or adds a hypothesis, and is never taken back
    GUESS = "guess"  # leaves subgoals that may lead nowhere, so its depth and its work are rationed


class Cost(IntEnum):
    """Within a phase the cheaper go first. No proof may depend on the order of those that cost the same."""

    LOW = 1  # it reads what is written, or leaves goals that are plainly simpler
    MEDIUM = 2  # it expands or factors, proves side conditions, or leaves goals that are no harder
    HIGH = 3  # it solves a system, seeks a closed form, or leaves goals that may be harder
    LAST_RESORT = 4  # it spoils the goal for other methods, or piles up hypotheses


class Example(NamedTuple):
    """A true claim that the method helps to prove, unless a rival is quicker. The tests see to that."""

    where: str
    statement: str
    hint: str = ""


def _always(p: Proof, goal: Term) -> bool:
    return True


def _never(p: Proof, goal: Term) -> bool:
    return False


def may_guess(p: Proof, goal: Term) -> bool:
    return p.depth != 0


@dataclass(frozen=True, eq=False)
class Method(Generic[Outcome]):
    name: str
    phase: Phase
    cost: Cost
    goals: Collection[str]
    when: Shape  # a quick test that narrows `goals`, and changes nothing
    suits: Shape  # the goals that it is made for, on which it goes before the rest of its phase
    probe: Shape  # the goals on which a guess is first tried with no further guess on its subgoals
    example: Example
    source: str
    apply: Callable[[Proof, Term], Outcome]  # its docstring says what the method does

    def fits(self, p: Proof, goal: Term) -> bool:
        return goal.op in self.goals and bool(self.when(p, goal))

    def __call__(self, p: Proof, goal: Term) -> Outcome:
        """For one method to finish with another."""
        if not self.fits(p, goal):
            raise Stuck
        return self.apply(p, goal)


@dataclass(frozen=True)
class _Declaration:
    """Decorates a function of the proof and the goal, whose negation is among the facts."""

    phase: Phase

    def __call__(
        self,
        name: str,
        goals: Collection[str],
        cost: Cost,
        *,
        when: Shape = _always,
        suits: Shape = _never,
        probe: Shape = _never,
        example: tuple[str, str] | tuple[str, str, str],
        source: str,
    ) -> Callable[[Callable[[Proof, Term], Outcome]], Method[Outcome]]:
        return lambda apply: Method(
            name, self.phase, cost, goals, when, suits, probe, Example(*example), source, apply
        )


# A closer or a guess reaches the contradiction, or raises `Stuck`.
closer = _Declaration(Phase.CLOSER)
guess = _Declaration(Phase.GUESS)
# A reduction returns the goal that is left, perhaps the same with new hypotheses, or None if it did nothing.
reduction = _Declaration(Phase.REDUCTION)
