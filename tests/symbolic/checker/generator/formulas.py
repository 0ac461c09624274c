"""Random formulas and ranges, with zeros, poles and clashing names far more often than by chance."""

from fractions import Fraction
from itertools import count

from tests.symbolic.checker.generator.meaning import CONNECTIVES, STATEMENTS, STRUCTURES
from tests.symbolic.checker.generator.syntax import (
    FALSE,
    INFINITIES,
    INFINITY,
    LIMITS,
    MINUS_INFINITY,
    QUANTIFIERS,
    RELATIONS,
    TRUE,
    Range,
    free_names,
    node,
    number,
    parse_range,
    symbol,
)

# The laws bind k, n, u and x, and the checker renames by adding digits, so these are the names that clash.
NAMES = ["x", "x", "y", "y", "n", "k", "u", "a", "k1", "u1"]
WHOLE_NUMBERS = ["0", "0", "1", "1", "1", "2", "2", "3", "-1", "-1", "-2", "4"]
NUMBERS = [*WHOLE_NUMBERS, "1/2", "1/2", "-1/2", "3/2", "1/3", "0.1", "2.0"]
REAL_RANGES = ["[0, 1]", "(0, 1)", "(0, 1]", "[-1, 1]", "[1, 2]", "(-2, 0]", "[-3, -1]", "(1/2, 3)", "[2, 2]"]
REAL_RANGES += ["[0, oo)", "(0, oo)", "[1, oo)", "(-oo, 0)", "(-oo, oo)"]
INTEGER_RANGES = ["integer [0, 4]", "integer [1, oo)", "integer [0, oo)", "integer [-3, 3]"]

# These carry most proofs, so they are drawn more often than the rest of the language.
_USUAL = ["+", "+", "+", "*", "*", "*", "-", "/", "/", "^", "^", "exp", "log", "sqrt"]
_LESS_USUAL = ["abs", "max", "min", "floor", "ceil", "if", "sum", "sum", "product", "diff", "diff"]
_FIRST_UNKNOWN = 7001


class Draw:
    """The source of one certificate's formulas.

    It keeps to a few operators, which differ from one certificate to the next: a fault that needs the same
    two operators several times over would hardly be met by drawing evenly from all.
    """

    def __init__(self, rng, checker):
        self.rng, self.checker, self.pick = rng, checker, rng.choice
        self.operators = list(checker.operators)
        self.palette = rng.choices(_USUAL, k=4) + rng.choices(_LESS_USUAL, k=rng.randrange(3))
        if self.chance(0.3):
            self.palette.append(self.pick(self.operators))
        self.domain = {}
        self._serials = count()

    def chance(self, probability):
        return self.rng.random() < probability

    def new_name(self):
        return symbol(f"w{next(self._serials)}")

    def unknown(self):
        """A number that stands for a limit, until the checker has said what that is."""
        return number(_FIRST_UNKNOWN + next(self._serials))

    @staticmethod
    def is_unknown(term):
        return term.op == "number" and term.label.isdigit() and int(term.label) >= _FIRST_UNKNOWN

    @property
    def symbols(self):
        return [symbol(name) for name in self.domain if not name.endswith("()")]

    def number(self):
        return number(self.pick(NUMBERS))

    def term(self, depth, atoms=None):
        """Over the atoms, which are by default the domain's symbols."""
        atoms = self.symbols if atoms is None else atoms
        if depth <= 0:
            return self.pick(atoms) if atoms and self.chance(0.6) else self.number()
        if "f()" in self.domain and self.chance(0.25):
            return node("f", self.term(self.rng.randrange(depth), atoms))
        return self.applied(self.pick(self.palette), depth, atoms)

    def whole(self, atoms=None):
        """A term that is likely to be whole."""
        atoms = self.symbols if atoms is None else atoms
        wholes = [atom for atom in atoms if atom.label in self.domain and self.domain[atom.label].whole]
        if self.chance(0.08):
            return self.term(self.rng.randrange(2), atoms)
        if not wholes or self.chance(0.4):
            return number(self.pick(WHOLE_NUMBERS))
        return self.pick(wholes) if self.chance(0.7) else node("+", self.pick(wholes), self.whole(atoms))

    def any_term(self, atoms=None):
        """Any operator of the language, half the time with any other beneath it."""
        op = self.pick(self.operators if self.chance(0.6) else _LESS_USUAL)
        usual, depth = self.palette, self.pick([1, 2])
        if self.chance(0.5):
            numeric = [name for name in self.operators if name not in STATEMENTS and name not in STRUCTURES]
            self.palette, depth = [self.pick(numeric if self.chance(0.8) else self.operators)], 2
        term = self.applied(op, depth, self.symbols if atoms is None else atoms)
        self.palette = usual
        return term

    def statement(self, depth, atoms=None):
        atoms = self.symbols if atoms is None else atoms
        if self.chance(0.04):
            return self.pick([TRUE, FALSE, self.term(0, atoms)])
        if depth > 0 and self.chance(0.35):
            return self.applied(
                self.pick([*CONNECTIVES, *CONNECTIVES, *QUANTIFIERS, "integer"]), depth, atoms
            )
        other = self.small(atoms)
        return self.relation(self.term(self.rng.randint(0, max(depth, 0)), atoms), other)

    def relation(self, left, right):
        if self.chance(0.01):
            right = self.pick(INFINITIES)
        return node(self.pick(RELATIONS), left, right)

    def structure(self, depth, atoms):
        if depth <= 0:
            return self.pick(atoms) if atoms and self.chance(0.9) else number(self.pick("01"))
        return self.applied(self.pick(sorted(STRUCTURES)), depth, atoms)

    def signature(self, op):
        kinds = list(self.pick(self.checker.operators[op]))
        if kinds[-1:] == ["..."]:
            kinds[-1:] = kinds[-2:-1] * self.pick([0, 1, 1, 1, 2])
        return kinds

    def applied(self, op, depth, atoms):
        """The operator at random arguments, of the kinds that its signature names."""

        def below():
            return self.rng.randrange(depth)

        if op in QUANTIFIERS:
            variable = self.variable(atoms)
            body = self.statement(depth - 1, [*atoms, variable, variable])
            return self.range(atoms).quantify(op, variable, body)
        if op in self.checker.binders:
            return self._binder(op, depth, atoms)
        if op == "converges":
            return node(op, self._binder(self.pick(["sum", "integral", "least", "root", *LIMITS]), 1, atoms))
        if op == "^" and self.chance(0.7):
            return node(op, self.term(below(), atoms), self.number())
        kinds = self.signature(op)
        if op in ("+", "*", "and", "or", "&", "|") and self.chance(0.2):
            kinds.append(kinds[-1])
        return node(op, *(self._argument(op, kind, below(), atoms) for kind in kinds))

    def _argument(self, op, kind, depth, atoms):
        if kind == "condition" or op in CONNECTIVES:
            return self.statement(depth, atoms)
        if not kind.isidentifier():
            return number(kind)
        if kind == "decimal":
            return number(self.pick(["0", "1", "0.5", "1.0", "0.33", "-0.5", "2.7", "50%"]))
        if kind in ("n", "k"):
            return self.whole(atoms)
        if op in STRUCTURES:
            return self.structure(depth, atoms)
        return self.term(depth, atoms)

    def variable(self, atoms):
        """Half the time it shadows a name that is in scope."""
        names = [atom for atom in atoms if atom.op == "symbol"]
        return self.pick(names) if names and self.chance(0.5) else symbol(self.pick(NAMES))

    def body(self, depth, atoms, variable):
        """A term that is likely to depend on the variable."""
        inside = [*atoms, *[variable] * 3]
        for _ in range(3):
            term = self.term(depth, inside) if depth else self.small(inside)
            if variable.label in free_names(term):
                break
        return term

    def small(self, atoms):
        """An atom, or now and then one operation that binds nothing."""
        op = self.pick(self.palette)
        if op in self.checker.binders or op == "converges" or self.chance(0.7):
            return self.term(0, atoms)
        return self.applied(op, 1, atoms)

    def _binder(self, op, depth, atoms):
        variable, kinds = self.variable(atoms), self.signature(op)
        if kinds[0] == "condition":
            body = self.statement(depth - 1, [*atoms, variable, variable])
        else:
            body = self.body(depth - 1, atoms, variable)
        if op == "diff":
            point = variable if variable in atoms and self.chance(0.6) else self.term(0, atoms)
            return node(op, body, variable, point)
        is_counted = kinds[1] in ("k", "n")
        ends = [self.whole(atoms) if is_counted else self.small(atoms) for _ in kinds[2:]]
        if self.chance(0.4 if op in (*LIMITS, "tends") else 0.07):
            ends[-1] = INFINITY if self.chance(0.8) else MINUS_INFINITY
        return node(op, body, variable, *ends)

    def range(self, atoms):
        brackets, whole = self.pick(["[]", "[]", "[]", "[)", "(]", "()"]), self.chance(0.3)
        roll = self.rng.random()
        if roll < 0.62:
            return parse_range(self.pick(REAL_RANGES + INTEGER_RANGES * 2))
        if roll < 0.78:
            return self.point(self.number())
        if roll < 0.88:
            low, length = Fraction(self.pick(NUMBERS)), Fraction(self.pick([*"011223", "1/2", "3/2", "-1"]))
            return Range(number(low), number(low + length), brackets, whole)
        end = self.term(self.rng.randrange(2), atoms) if roll < 0.97 else self.any_term(atoms)
        return self.range_to(end, brackets, whole)

    def range_to(self, end, brackets="[]", whole=False):
        """A range that has this term at one end at least."""
        if self.chance(0.15):
            return self.point(end)
        if self.chance(0.5):
            return Range(end, self.pick([number(0), number(1), number(3), INFINITY]), brackets, whole)
        return Range(self.pick([number(0), number(0), number(-2), MINUS_INFINITY]), end, brackets, whole)

    @staticmethod
    def point(value):
        return Range(value, value, "[]")

    def declare(self, size=None):
        """Give ranges to some more names."""
        for name in self.rng.sample(NAMES, self.pick([1, 1, 2, 2, 3]) if size is None else size):
            if name not in self.domain:
                # A range may use only the names before it. Now and then one tries its own, or a later one.
                atoms = [symbol(self.pick(NAMES))] if self.chance(0.01) else self.symbols
                self.domain[name] = self.range(atoms)
        if self.chance(0.06):
            self.domain["f()"] = self.range(self.symbols)
