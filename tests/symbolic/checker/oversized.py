"""Certificates that are too large, each in another way. Each shape takes the room it may fill, in bytes."""

import json
import re
from functools import reduce

from tests.symbolic.checker.writing import boolean, certificate, have, law, lemma, limit, obtain, sign

WHERE = "w, x, y, z in [1, 2]"


def _repeated(part, room, separator=""):
    return separator.join([part] * (room // len((part + separator).encode())))


def _numbered(part, room, separator):
    return separator.join(part.format(i) for i in range(room // (len(part.format(room)) + len(separator))))


def _nested(shape, core, depth):
    return reduce(lambda inner, _: shape.format(inner), range(depth), core)


def _claim(statement, *proof, **others):
    return certificate(statement, WHERE, proof, **others)


def _with(**fields):
    return _claim("true") | fields


def _steps(step, room):
    return _claim("true", *map(step, range(room // len(json.dumps(step(room)) + ", "))))


def _chain(formula, count, statement="{} > 0", first="x"):
    """Definitions, each of which uses the one before it."""
    let = [("c0", first), *((f"c{k + 1}", formula.format(f"c{k}")) for k in range(count))]
    return _claim(statement.format(f"c{count}"), let=let)


def _lemmas(room, proof):
    entries = [certificate(f"{k} >= 0", "", proof(k), id=f"l{k}") for k in range(room // 300)]
    return _claim("true", lemmas=entries)


def _ranges(over, room):
    return _with(domain={"x0": "[1, 2]"} | {f"x{k + 1}": over.format(f"x{k}") for k in range(room // 50)})


def _nested_proofs(room):
    depth = min(room // 60, 480)
    return _claim("true", reduce(lambda inner, k: have(f"x < y + v{k}", inner), range(depth), sign("x < 0")))


def _system(works, call, formula="p"):
    definition = {"call": call, "formula": formula, "rests_on": [], "confirmed": True}
    return _with(systems={"S": {"works": works}}, definitions=[definition])


def _tangled(count):
    """In the order in which its components first appear, its diagram doubles with each pair."""
    firsts = " & ".join(f"a{k}" for k in range(count))
    return f"({firsts}) | " + " | ".join(f"a{k} & b{k}" for k in range(count))


def _pairs(count):
    return " & ".join(f"(a{k} | b{k})" for k in range(count))


def _enclosed(call, bits):
    """The call at one argument after another, where k counts them."""
    return lambda room: _steps(lambda k: sign(f"0*{call.format(k=k + 2)} == 0", bits=bits), room)


def _colliding(room):
    """Python hashes a whole number by its remainder modulo 2^61 - 1."""
    return " + ".join(str(k * (2**61 - 1)) for k in range(room // 28))


SHAPES = {
    # The file
    "nested lists": lambda room: "[" * (room // 2) + "]" * (room // 2),
    "empty lists": lambda room: f"[{_repeated('[]', room, ',')}]",
    "lists of lists": lambda room: f"[{_repeated('[[[[[[[[]]]]]]]]', room, ',')}]",
    "empty objects": lambda room: json.dumps(_with(proof="@")).replace(
        '"@"', f"[{_repeated('{}', room, ',')}]"
    ),
    "long JSON integer": lambda room: "1" * room,
    "many keys": lambda room: "{" + _numbered('"{}":0', room, ",") + "}",
    "many citations": lambda room: _claim("true", cites=[str(k) for k in range(room // 24)]),
    "long id": lambda room: _with(id="i" * room),
    "quotes in a field": lambda room: _claim("true", sign("x > 0", note='"name": "' * (room // 12))),
    # The text of a formula
    "brackets": lambda room: _claim("(" * room),
    "blanks": lambda room: _claim("x >" + " " * room + "0"),
    "wide sum": lambda room: _claim(_repeated("x", room, "+") + " > 0"),
    "wide product": lambda room: _claim(f"diff({_repeated('x', room, '*')}, x) > 0"),
    "wide max": lambda room: _claim(f"max({_repeated('x', room, ',')}) > 0"),
    "wide and": lambda room: _claim(_numbered("1/(x + {}) > 0", room // 10, " and ")),
    "long chain": lambda room: _claim(_repeated("x", room, "<=")),
    "fraction signs": lambda room: _claim(_repeated("⅒", room * 3)[: room // 3]),
    "raised digits": lambda room: _claim(_repeated("x²", room)),
    "long name": lambda room: _with(domain={"n" * room: "[0, 1]"}),
    "long name, often printed": lambda room: _claim(
        "true", let=[("c", _nested("exp({})", f"'😀{'n' * room}'", 140))]
    ),
    "combining marks": lambda room: _claim("x" + "\u0301" * (room // 4) + "\u0316" * (room // 4) + " > 0"),
    "marks in a key": lambda room: _with(
        domain={"x" + "\u0301" * (room // 4) + "\u0316" * (room // 4): "[0, 1]"}
    ),
    "unclosed quotes": lambda room: _claim("'" + "a''" * (room // 3)),
    # Numbers
    "long decimals": lambda room: _claim(
        _numbered("0.{}" + "7" * 199_000, max(room, 200_000), " + ") + " > 0"
    ),
    "long numbers in print": lambda room: _claim(
        "true", let=[(f"c{k}", "7" * 199_000) for k in range(room // 200_000)]
    ),
    "large exponents": lambda room: _claim(_numbered("{}1e199990", room, "+")[1:] + " > 0"),
    "zeros with exponents": lambda room: _claim(_repeated("0e199999", room, "+") + " >= 0"),
    "rounded zeros": lambda room: _claim(_numbered("rounds_to({}, 0e199999)", room, " or ")),
    "colliding hashes": lambda room: _claim(_colliding(room) + " > 0"),
    "long fraction sum": lambda room: _steps(
        lambda k: sign(f"sum(1/(k + {k}), k, 1, 19000) == x", "0"), room
    ),
    "tower": lambda room: _claim("true", sign("x == 9^9^9^9", "0")),
    "large powers": lambda room: _steps(lambda k: sign(f"3^{1_300_000 + k}*0 == 0", "0"), room),
    "large binomials": lambda room: _steps(lambda k: sign(f"binomial({100_000 + k}, 50000) > 0"), room),
    "large factorials": lambda room: _steps(lambda k: sign(f"factorial({20_000 - k}) > 0"), room),
    "high precision": lambda room: _steps(lambda k: sign(f"log({k + 2}) > 0", bits=16_000), room),
    "highest precision": lambda room: _claim("true", sign("log(x + 1) > 0", bits=40_000)),
    "long exponents": lambda room: _claim(
        "true", sign(_numbered("x^(1/(1e3000 + {}))", room, "*") + " == 0", "0")
    ),
    # Special functions
    "many digits of π": _enclosed("atan(1 - 1/{k})*pi()", 40_000),
    "many digits of sin": _enclosed("sin({k})", 40_000),
    "many digits of erf": _enclosed("erf(200 + {k})", 40_000),
    "many digits of Gamma": _enclosed("Gamma(1/{k})", 4_000),
    "many digits of digamma": _enclosed("digamma({k})", 40_000),
    "many digits of E1": _enclosed("expint_e1({k})", 4_000),
    "many digits of an inverse": _enclosed("lambert_w({k})*normal_quantile(1/{k})", 4_000),
    "vast angles": _enclosed("sin({k}e100000)*atan({k}e100000/7)", 64),
    "long arguments": _enclosed("atan(1/{k} + 3^-200000)*erf(1/{k} + 3^-200000)", 40_000),
    "tiny parameters": _enclosed("gamma_upper(1e-100000, {k})*digamma({k}e-100000)", 64),
    "large Gammas": _enclosed("Gamma(19999 + 1/{k})", 64),
    "long gamma series": _enclosed("gamma_lower(20000, 40000 - {k})", 64),
    "long beta series": _enclosed("beta_regularized(19000, 1/{k}, 0.9999)", 64),
    "far quantiles": _enclosed("chi2_quantile(1 - {k}e-9000, 39999)", 64),
    "nested inverses": lambda room: _claim(_nested("lambert_w({})", "x", 140) + " > 0"),
    "nested definitions": lambda room: _claim(f"diff({_nested('asin(tanh({}))', 'x', 70)}, x) > 0"),
    "nested harmonic numbers": lambda room: _claim(_nested("harmonic({})", "19000", 140) + " > 0"),
    "high special derivative": lambda room: _claim("diff(chi2_quantile(x/3, y), x, 20) > 0"),
    "nested special limits": lambda room: _claim(
        "true", limit(f"tends({_nested('gamma_upper(x, acos(erfc({})))', 'u', 45)}, u, 0)")
    ),
    # Shared parts
    "doubling definitions": lambda room: _chain("{0}*{0} + {0}", room // 80),
    "doubling under binders": lambda room: _chain("sum({0}, k, 1, y) + sum({0}*k, j, 1, y)", 60),
    "doubling quantifiers": lambda room: _chain("forall(k in [0, x], {0}) iff {0}", 60, "{}", "x < k"),
    "doubling in print": lambda room: _claim(f"true or {_nested('(x < {} < y < z)', 'x', 60)}"),
    "long in print": lambda room: _claim(f"true or {_nested('(x < {} < y < z)', '1e9', 19)}"),
    "high derivative": lambda room: _claim(_nested("diff({}, x, 20)", "exp(x^2)*log(x)/(1 + x)", 7) + " > 0"),
    "nested sums": lambda room: _claim(_nested("sum({}*k, k, 1, 19000)", "x", 40) + " > 0"),
    "nested limits": lambda room: _claim(_nested("limit({}*x, x, y)", "x", 60) + " > 0"),
    "nested integrals": lambda room: _claim(f"diff({_nested('integral({}*y, x, y, x)', 'x', 40)}, y) > 0"),
    # Many parts
    "deep definitions": lambda room: _chain("exp({})", room // 70),
    "many definitions": lambda room: _claim("true", let=[(f"c{k}", "1") for k in range(room // 60)]),
    "many symbols": lambda room: _ranges("[0, 1]", room),
    "chained ranges": lambda room: _ranges("[1, {}]", room),
    "ranges to show": lambda room: _ranges("[1, sqrt({})]", room),
    "many lemmas": lambda room: _lemmas(room, lambda k: []),
    "chained lemmas": lambda room: _lemmas(room, lambda k: [lemma(f"l{k - 1}", {})] if k else []),
    "many steps": lambda room: _steps(lambda k: sign(f"x + {k} > 0"), room),
    "many inner proofs": lambda room: _steps(lambda k: have(f"x + {k} > 0"), room),
    "many disjunctions": lambda room: _steps(lambda k: law("tangent of exp", {"x": f"v{k}"}), room),
    "many limits": lambda room: _steps(lambda k: limit(f"tends({k}/u, u, 0)"), room),
    "many new names": lambda room: _claim(
        "exists(v in [0, 1], v < x) implies 1 == 2",
        have(
            "forall(v in [0, 1], v >= x)",
            *(obtain("exists(v in [0, 1], v < x)", f"v{k}") for k in range(room // 80)),
        ),
    ),
    "nested proofs": _nested_proofs,
    "large expansions": lambda room: _steps(lambda k: sign(f"0*(w + x + y + z + {k})^14 == 0", "0"), room),
    "Taylor polynomials": lambda room: _steps(lambda k: sign(f"exp(x*y/9) + {k} > 0", order=30), room),
    # Systems
    "tangled statement": lambda room: _claim("true", boolean(re.sub(r"(\w+)", r"(x < \1)", _tangled(40)))),
    "tangled system": lambda room: _system(_tangled(40), "reliability(S, p)"),
    "wide system": lambda room: _system(_numbered("a{}", room // 10, " & "), "cut_set_count(S)"),
    "wide vote": lambda room: _system(
        f"atleast(1000, {_numbered('a{}', 20_000, ', ')})", "reliability(S, p)"
    ),
    "many path sets": lambda room: _system(_pairs(60), "path_set_count(S)"),
    "long path sets": lambda room: _system(
        _numbered("c{}", 6000, " & ") + " & " + _pairs(15), "path_sets(S)"
    ),
    "many systems": lambda room: _with(systems={f"S{k}": {"works": "a"} for k in range(room // 30)}),
}


def text_of_shape(name, room):
    content = SHAPES[name](room)
    return content if isinstance(content, str) else json.dumps(content, ensure_ascii=False)
