"""A protection's derivation, step by step, through named intermediate quantities."""

from dataclasses import replace

from derivations.exhibits import Equation, Exhibit, Paragraph, Section, Table
from derivations.protection import exact
from derivations.protection.cycle import Cycle
from derivations.protection.lives import can_fail, false_trips, min_max
from derivations.protection.model import Protection, as_written
from derivations.protection.regime import regime_warnings
from derivations.protection.sensitivity import elasticity, varied_protections
from derivations.structures.description.equations import cell, equation, is_short, standing_for
from derivations.structures.logic.cut_sets import cut_sets
from derivations.structures.probability.closed_forms import reliability
from derivations.structures.system import TIME, System
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import exact_value
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    INFINITY,
    Term,
    apply,
    free_names,
    fresh_symbol,
    number,
    substitute,
    symbol,
)
from symbolic.text import Text, prose

# With more subsystems than this, their numbers go into a table and their formulas are left out.
_MAX_SPELT_OUT = 3
_MAX_SETS_SHOWN = 12
# A closed form with more would not fit a page, so its integral is shown.
_MAX_TERMS_SHOWN = 16
_RATIO_DIGITS = 4


def describe(protection: Protection, digits: int, domain: Domain, sensitivity: bool = False) -> Section:
    steps = _Steps(protection, digits)
    exhibits = [_data(protection)]
    if steps.is_spelt_out:
        exhibits += _lives(protection, digits)
    exhibits += [*_demands(steps), *_hidden_failures(steps), *_accident(protection, steps, domain)]
    if sensitivity and steps.cycle.estimate is not INFINITY:
        exhibits.append(_sensitivities(protection))
    return Section(f"The protection {protection.name}", tuple(exhibits))


class _Steps:
    """The derivation made twice: in full, for the values, and with a name for each result, for the reader."""

    def __init__(self, protection: Protection, digits: int) -> None:
        self.digits, self._prefix, self._subsystems = digits, protection.name, protection.subsystems
        self._values: dict[str, Term] = {}
        self._formulas: dict[Term, tuple[str, Term]] = {}
        self.cycle = Cycle(protection, naming=self._values.setdefault, most_terms=_MAX_TERMS_SHOWN)
        self.named = Cycle(protection, naming=self._name, most_terms=_MAX_TERMS_SHOWN)
        self._whole = self.cycle.mean_cycle + self.cycle.accident_probability
        self.is_spelt_out = len(protection.subsystems) <= _MAX_SPELT_OUT or bool(free_names(self._whole))

    def _name(self, name: str, formula: Term) -> Term:
        stand_in = fresh_symbol(name, self._whole)
        self._formulas[stand_in] = name, formula
        return stand_in

    def call(self, quantity: str, *indices: int) -> Term:
        return apply(quantity, symbol(self._prefix), *(index + 1 for index in indices))

    def equation(self, stand_in: Term, expression: Term) -> Exhibit:
        name, formula = self._formulas[stand_in]
        return self.standing_for(expression, self.result(stand_in, formula, self._values[name], name))

    def standing_for(self, expression: Term, exhibit: Exhibit) -> Exhibit:
        """Each name in the exhibit means the formula that is shown for it."""
        meanings: dict[Term, Term] = {}
        for stand_in, (_, formula) in self._formulas.items():  # each comes after those that it mentions
            meanings[stand_in] = substitute(formula, {name.name: value for name, value in meanings.items()})
        return standing_for(expression, exhibit, meanings=meanings)

    def result(self, left: Text, formula: Term, value: Term, name: str) -> Exhibit:
        label = f"{self._prefix}-{name}"
        if value is INFINITY or free_names(value):
            shown = equation(left, formula, self.digits, label) if free_names(formula) else None
            return shown or equation(left, value, self.digits, label)
        rational = exact_value(value)
        if rational is not None and is_short(number(rational)):
            return equation(left, number(rational), self.digits, label)
        return Equation(left, formula if is_short(formula) else None, decimal(value, self.digits), label)

    def unavailability(self, index: int) -> list[Exhibit]:
        """The named parts of a subsystem's unavailability, and then that itself."""
        self.cycle.unavailability(index)
        last, part = self.named.unavailability(index), self._subsystems[index]
        system, tests = symbol(part.system.name), fresh_symbol("k", self._whole)
        alive = apply("reliability", system, apply("=", TIME, tests * part.test_period))
        expressions = {
            f"m_{index + 1}": apply("mttf", system),
            f"n_{index + 1}": apply("sum", alive, tests, 0, INFINITY),
        }
        named = {term: expressions[name] for term, (name, _) in self._formulas.items() if name in expressions}
        named[last] = self.call("unavailability", index)
        return [self.equation(term, expression) for term, expression in named.items()]


def _data(protection: Protection) -> Exhibit:
    header = ("", "system", "attack", "parry", "restart", "test interval", "test duration", "repair")
    columns = (
        (
            str(index),
            part.system.name,
            ("rate ", part.attack.constant_rate) if part.attack.constant_rate else part.attack.term,
            *map(as_written, (part.parry_time, part.restart_time, part.test_interval, part.test_duration)),
            as_written(part.repair_time),
        )
        for index, part in enumerate(protection.subsystems, 1)
    )
    numbers, *data = zip(header, *columns, strict=True)
    return Table(f"The subsystems of {protection.name}, one for each kind of attack.", numbers, tuple(data))


def _lives(protection: Protection, digits: int) -> list[Exhibit]:
    exhibits: list[Exhibit] = [
        Paragraph(
            prose(
                "A subsystem's life `xi_i` ends when all of a minimal hidden cut set has failed. It trips "
                "falsely at `phi_i`, when all of a minimal false cut set has. The two are taken as "
                "independent, so a failed subsystem can still trip."
            )
        )
    ]
    for index, part in enumerate(protection.subsystems, 1):
        exhibits += _life("xi", index, part.system, "reliability", digits)
        exhibits += _life("phi", index, false_trips(part.system), "no_false_trip", digits)
    return exhibits


def _life(stem: str, index: int, system: System, quantity: str, digits: int) -> list[Exhibit]:
    name = symbol(f"{stem}_{index}")
    if not can_fail(system):
        return [Equation(name, INFINITY)]
    written = [Equation(name, min_max(system, stem))] if cut_sets(system).count() <= _MAX_SETS_SHOWN else []
    survival = equation(apply("P", apply(">", name, TIME)), reliability(system), digits)
    return [*written, standing_for(apply(quantity, symbol(system.name)), survival)]


def _demands(steps: _Steps) -> list[Exhibit]:
    cycle, named = steps.cycle, steps.named
    text = prose(
        "A cycle runs for a mean time `tau_prime_prime`, until attack `i` comes first, with probability "
        "`a_i`, or a false trip of subsystem `i` does, with probability `f_i`. With the parry or the restart "
        "it lasts `tau_prime`."
    )
    shares = [(cycle.attack_share(index), cycle.false_trip_share(index)) for index in cycle.indices]
    if steps.is_spelt_out:
        kinds = {"attack_share": named.attack_share, "false_trip_share": named.false_trip_share}
        middle = [
            steps.equation(share(index), steps.call(quantity, index))
            for quantity, share in kinds.items()
            for index in cycle.indices
        ]
    else:
        rows = tuple(
            (str(index), *(cell(x, steps.digits) for x in pair)) for index, pair in enumerate(shares, 1)
        )
        middle = [Table("What ends a cycle.", (symbol("i"), symbol("a_i"), symbol("f_i")), rows)]
    trips = steps.result(
        "false trip rate", named.false_trip_rate(), cycle.false_trip_rate(), "false_trip_rate"
    )
    return [
        Paragraph(text),
        steps.equation(named.mean_run, steps.call("mean_run")),
        *middle,
        steps.equation(named.mean_cycle, steps.call("mean_cycle")),
        steps.standing_for(steps.call("false_trip_rate"), trips),
    ]


def _hidden_failures(steps: _Steps) -> list[Exhibit]:
    cycle = steps.cycle
    text = prose(
        "Between two renewals subsystem `i` works for a mean time `m_i`, and is tested `n_i` times on "
        "average. By the renewal–reward theorem it is down for the share `q_i` of all time."
    )
    if steps.is_spelt_out:
        return [Paragraph(text), *(step for index in cycle.indices for step in steps.unavailability(index))]
    rows = tuple(
        (str(i + 1), cell(cycle.mean_life(i), steps.digits), cell(cycle.unavailability(i), steps.digits))
        for i in cycle.indices
    )
    return [Paragraph(text), Table("Hidden failures.", (symbol("i"), symbol("m_i"), symbol("q_i")), rows)]


def _accident(protection: Protection, steps: _Steps, domain: Domain) -> list[Exhibit]:
    cycle, named = steps.cycle, steps.named
    if cycle.estimate is INFINITY:
        return [Paragraph("No subsystem can fail, so there is never an accident.")]
    text = prose(
        "If each attack met its subsystem afresh, a cycle would end in an accident with probability `r`. "
        "That gives an estimate of the mean time to an accident, and of its law."
    )
    time = steps.result("time to an accident", named.estimate, cycle.estimate, "estimate")
    law = Equation(prose("P(no accident by `t`)"), named.no_accident_by())
    estimates = (
        steps.standing_for(steps.call("time_to_accident_estimate"), time),
        steps.standing_for(steps.call("no_accident_estimate"), law),
    )
    exhibits = [
        Paragraph(text),
        steps.equation(named.accident_probability, steps.call("accident_probability")),
    ]
    exhibits += [replace(one, is_estimate=True) if isinstance(one, Equation) else one for one in estimates]
    exhibits += [Paragraph(warning, is_warning=True) for warning in regime_warnings(protection, cycle)]
    if reason := exact.obstacle(protection):
        return [
            *exhibits,
            Paragraph(f"The exact mean is not known, since {reason}. A simulation shows the error."),
        ]
    mean = exact.time_to_accident(protection, domain)
    shown = equation("exact time to an accident", mean, steps.digits, f"{protection.name}-exact")
    exhibits.append(standing_for(steps.call("time_to_accident"), shown))
    if not free_names(mean):
        ratio = decimal(cycle.estimate / mean, _RATIO_DIGITS)
        exhibits.append(Equation("estimate / exact", None, ratio, f"{protection.name}-ratio"))
    return exhibits


def _sensitivities(protection: Protection) -> Table:
    rows = tuple(
        (str(index), name, cell(elasticity(Cycle(varied).estimate), _RATIO_DIGITS))
        for index, name, varied in varied_protections(protection)
    )
    caption = (
        "The per cent by which the estimated time to an accident grows, for each per cent of a parameter."
    )
    return Table(caption, ("subsystem", "parameter", "elasticity"), rows)
