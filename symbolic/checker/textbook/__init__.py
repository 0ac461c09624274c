"""The theorems that a proof may use, for any values of their symbols. Each is a premise and a conclusion.

f, g and h are arbitrary functions, and P is an arbitrary condition. `tends(f, u, L)` says that f → L
as u → ∞, where L may be infinite. `converges` says that a series, an integral, a limit, a least
integer or a single root exists. `continuous` and `smooth` stand for the conditions that make a term so.
As u → ∞, `from_above(a, u)` falls to a and `from_below(b, u)` rises to b, which may be infinite.
"""

Law = tuple[str, str]

WHOLE = "integer(a) and integer(b)"


def value(term: str, equal: str) -> str:
    return f"converges({term}) and {term} == {equal}"
