"""Checks on the plain arguments of the API."""

from os import PathLike

from relproof._limits import MAX_SECONDS
from symbolic.errors import InputError


def check_count(name: str, value: object, most: int) -> None:
    if type(value) is not int or not 1 <= value <= most:
        raise InputError(f"{name} must be a whole number from 1 to {most:,}")


def check_timeout(timeout: object) -> None:
    if not (isinstance(timeout, int | float) and 0 < timeout <= MAX_SECONDS):
        raise InputError(f"timeout must be a number of seconds above 0 and at most {MAX_SECONDS:,}")


def check_type(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be of type {kind.__name__}, and not {type(value).__name__}")


def check_path(name: str, value: object) -> None:
    if not isinstance(value, str | PathLike):
        raise InputError(f"{name} must be a path, and not of type {type(value).__name__}")
