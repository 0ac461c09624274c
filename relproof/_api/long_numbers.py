"""SymPy numbers that print, although Python refuses to write out an integer of more than 4,300 digits."""

import sys
from typing import Any

import sympy
from flint import fmpz


class _Printable:
    """Equal to the plain number, with its hash. Arithmetic on it gives plain numbers again."""

    __slots__ = ()
    p: int
    q: int

    def _sympystr(self, printer: object) -> str:
        return str(fmpz(self.p)) if self.q == 1 else f"{fmpz(self.p)}/{fmpz(self.q)}"

    def _latex(self, printer: object) -> str:
        if self.q == 1:
            return str(fmpz(self.p))
        return rf"{'- ' if self.p < 0 else ''}\frac{{{fmpz(abs(self.p))}}}{{{fmpz(self.q)}}}"

    def _pretty(self, printer: Any) -> Any:
        return printer._print(self._sympystr(printer))

    def __hash__(self) -> int:
        return hash(sympy.Rational(self.p, self.q))


class Rational(_Printable, sympy.Rational):  # type: ignore[misc]
    __slots__ = ()


class Integer(_Printable, sympy.Integer):  # type: ignore[misc]
    __slots__ = ()


def printable(result: Any) -> Any:
    """The result itself, unless it is a number that is too long for Python to print."""
    limit = sys.get_int_max_str_digits()
    if not isinstance(result, sympy.Rational) or not limit or max(abs(result.p), result.q) < 10**limit:
        return result
    return Integer(result.p) if result.q == 1 else Rational(result.p, result.q)
