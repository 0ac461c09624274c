"""What every law of a time to failure provides, and the law that is known by its survival function alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeAlias

from derivations.requirements import Requirement, checked, folded
from symbolic.errors import InputError
from symbolic.language.domains import Range
from symbolic.language.terms import ONE, ZERO, Term, apply, free_names, substitute, symbol

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Times: TypeAlias = "NDArray[np.float64]"
Sampler: TypeAlias = "Callable[[np.random.Generator, int], Times]"

TIME = symbol("t")


class Parameter(NamedTuple):
    name: str
    what: str  # for messages, such as "a Weibull shape"
    allowed: Range
    default: Term | None = None


class OpenPsa(NamedTuple):
    """The element that is the law's distribution function. The time follows these `parameters`."""

    tag: str
    parameters: tuple[str, ...]


class Galileo(NamedTuple):
    """The keys that give the law's parameters, in their order, and what a reader must know of them."""

    keys: tuple[str, ...]
    note: str = ""


class Lifetime:
    """A law with values for its parameters. Each law is a subclass, and an instance never changes.

    A law needs its `name`, `title`, `signature` and `_survival`. The rest is optional: without it, callers
    work from the survival function, which is P(life > t) as a formula in `TIME` for t >= 0.
    """

    name: ClassVar[str]  # in the language
    title: ClassVar[str]  # in prose
    signature: ClassVar[tuple[Parameter, ...]] = ()
    open_psa: ClassVar[OpenPsa | None] = None
    galileo: ClassVar[Galileo | None] = None

    # Of a law on the whole line, the probability below t = 0, as it is to be shown.
    mass_below_zero = ""

    def __init__(self, *given: Term) -> None:
        defaults = (parameter.default for parameter in self.signature[len(given) :])
        self.values = (*given, *(default for default in defaults if default is not None))
        pairs = list(zip(self.signature, self.values, strict=True))
        for parameter, value in pairs:
            if TIME.name in free_names(value):
                raise InputError(
                    f"{parameter.what} cannot depend on the time t, as {value} does",
                    mend='For a failure rate that varies, write life = "hazard_rate(...)".',
                )
        self.requirements = checked(Requirement(each.what, value, each.allowed) for each, value in pairs)
        self.survival = self._survival()

    def _survival(self) -> Term:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lifetime) and self.term is other.term

    def __hash__(self) -> int:
        return hash(self.survival)

    def __repr__(self) -> str:
        return str(self.term)

    @property
    def parameters(self) -> dict[str, Term]:
        """By name, without those that have their default."""
        pairs = zip(self.signature, self.values, strict=True)
        return {each.name: value for each, value in pairs if not _is_same_number(value, each.default)}

    @property
    def term(self) -> Term:
        """As it is written in the language."""
        return apply(self.name, *(apply("=", symbol(key), value) for key, value in self.parameters.items()))

    @property
    def constant_rate(self) -> Term | None:
        """The hazard rate, where the law makes it constant."""
        return None

    def mean(self) -> Term | None:
        """In closed form, for a life that ends."""
        return None

    def sampler(self, *values: float) -> Sampler | None:
        """The law's own generator, given its `values` as floats, for a life that ends."""
        return None

    def with_values(self, point: Mapping[str, Term]) -> Lifetime:
        return type(self)(*(folded(substitute(value, point)) for value in self.values))

    def faster(self, factor: Term) -> Lifetime:
        """The life divided by the factor."""
        return Written(substitute(self.survival, {TIME.name: factor * TIME}))

    def thinned(self, share: Term) -> Lifetime:
        """The life with this share of the hazard rate."""
        return Written(ONE if share is ZERO else self.survival**share, self.mass_below_zero)


class Written(Lifetime):
    """A survival function of the user's own. `derivations.validation` tests that it is one."""

    name = title = "survival"

    def __init__(self, survival: Term, mass_below_zero: str = "") -> None:
        self.survival, self.mass_below_zero = survival, mass_below_zero
        self.values, self.requirements = (), ()

    @property
    def term(self) -> Term:
        return apply(self.name, self.survival)

    def with_values(self, point: Mapping[str, Term]) -> Lifetime:
        return Written(substitute(self.survival, point))


def _is_same_number(value: Term, other: Term | None) -> bool:
    return other is not None and value.is_number and value.value == other.value
