"""What was seen when one unit was tested."""

from typing import NamedTuple

from symbolic.errors import InputError

Counts = tuple[int | None, int | None, int | None]


class Record(NamedTuple):
    """None stands for unknown. A test that stopped at its first failure has no count of failures."""

    name: str
    trials: int | None
    failures: int | None
    before_failure: int | None

    @property
    def counts(self) -> Counts:
        return self[1:]


def record(name: str, trials: int | None, failures: int | None, before_failure: int | None) -> Record:
    """A record that is known to be possible, with whatever the given counts imply filled in."""
    if failures is None and before_failure is None:
        raise InputError(
            "the result of the test is missing",
            mend="Give the number of failures, the number of successes before the first failure, or both.",
        )
    if trials is None:
        if failures is not None:
            raise InputError("a number of failures needs the number of trials")
    elif failures is None:
        if before_failure is not None and before_failure > trials:
            raise InputError(f"there cannot be {before_failure} successes in {trials} trials")
        failures = 0 if before_failure == trials else None
    else:
        before_failure = _successes_before_failure(trials, failures, before_failure)
    return Record(name, trials, failures, before_failure)


def _successes_before_failure(trials: int, failures: int, given: int | None) -> int | None:
    successes = trials - failures
    if successes < 0:
        raise InputError(f"there cannot be {failures} failures in {trials} trials")
    if given is None:
        return successes if 0 in (failures, successes) else None
    if given > successes:
        raise InputError(
            f"there cannot be {given} successes before the first failure, "
            f"when only {successes} of the {trials} trials succeeded"
        )
    if not failures and given < trials:
        raise InputError(
            f"with no failure, all {trials} trials come before the first failure, not {given}",
            mend="If the test stopped at a failure, leave out the number of failures.",
        )
    return given
