"""The importance of all components at once, from one pass up the diagram and one back down."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from derivations.structures.importance.measures import MEASURES, Chances
from derivations.structures.probability.failure_data import Chance, FailureData, Figure, Quotient, as_number
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.modular import Modular
from symbolic.diagrams.probability import probability_and_slopes
from symbolic.diagrams.unions import Unions
from symbolic.language.terms import number

# Beyond this many components the fractions run to pages, and balls are much quicker.
_MOST_COMPONENTS_EXACTLY = 64


def importance_table(
    failure: Modular,
    data: FailureData,
    digits: int,
    budget: Budget,
    *,
    is_monotone: bool,
    unions: Unions | None = None,
) -> dict[str, dict[str, Figure]]:
    """Each component's measures, by the keys of `MEASURES`. Fussell–Vesely's needs the cut sets' `unions`."""

    signed = () if is_monotone else failure.variables
    differences = {(name, key) for name in signed for key in ("birnbaum", "criticality")}

    def figures(data: FailureData, keys: Iterable[str]) -> dict[tuple[str, str], Figure]:
        def quotients(chance: Chance) -> dict[tuple[str, str], Quotient]:
            whole, slopes = probability_and_slopes(failure, chance, budget)
            through = unions.probabilities(chance, budget) if unions and "fussell_vesely" in keys else {}
            system = as_number(whole)
            table: dict[tuple[str, str], Quotient] = {}
            for name in data.chances:
                budget.check()
                own, slope = as_number(chance(name)), as_number(slopes.get(name, (0, 1)))
                by_sets = as_number(through.get(name, (0, 1)))
                given = Chances(own, system, system + (1 - own) * slope, system - own * slope, by_sets)
                table |= {(name, key): MEASURES[key].ratio(given) for key in keys}
            return table

        exactly = len(data.chances) <= _MOST_COMPONENTS_EXACTLY
        return data.figures(quotients, digits, exactly, differences)

    keys = [key for key in MEASURES if unions or key != "fussell_vesely"]
    found = figures(data, [key for key in keys if key != "structural"])
    found |= figures(FailureData(dict.fromkeys(data.chances, number(Fraction(1, 2)))), ["structural"])
    return {name: {key: found[name, key] for key in keys} for name in data.chances}
