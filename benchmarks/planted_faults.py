"""Small faults, planted one at a time in a copy of the checker, to see whether the generator finds them.

Run `python -m benchmarks.planted_faults` in the checkout. A fault is caught when the copy accepts a
certificate that the oracle finds false and the real checker rejects. It prints a table, and lists each such
certificate on standard error. It exits with 1 if a fault is missed.
"""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.symbolic.checker.generator.campaign import first_false
from tests.symbolic.checker.generator.target import CHECKOUT, checker, copy_checker, workers


class Fault(NamedTuple):
    file: str  # in symbolic/checker
    slip: str
    right: str
    wrong: str

    def planted_in(self, checkout: Path) -> str:
        text = self.path(checkout).read_text(encoding="utf-8")
        if text.count(self.right) != 1:
            raise SystemExit(f"the fault '{self.slip}' no longer fits {self.file}: bring its text up to date")
        return text.replace(self.right, self.wrong)

    def path(self, checkout: Path) -> Path:
        return checkout / "symbolic" / "checker" / self.file


FAULTS = [
    Fault(
        "algebra.py",
        "x/x is 1 although x may be 0",
        "if y is not None and is_whole and 0 not in signs:",
        "if y is not None and is_whole:",
    ),
    Fault(
        "algebra.py",
        "0^y is 0 although y may be 0",
        "return {} if self.evident.signs(exponent) == {1} else None",
        "return {} if -1 not in self.evident.signs(exponent) else None",
    ),
    Fault(
        "algebra.py",
        "sqrt(x^2) is x although x may be negative",
        " or any(atom not in self._nonnegative for atom, _ in monomial):",
        ":",
    ),
    Fault("binomial_sums.py", "A long sum lacks its first term", "if j >= first:", "if j > first:"),
    Fault(
        "certificate.py",
        "A witness need not lie in the domain",
        "statement.ranges_defined, statement.premise, statement.defined,",
        "statement.ranges_defined, statement.defined,",
    ),
    Fault(
        "certificate.py",
        "A range need not be defined",
        'check_ranges(statement, entry.get("ranges", {}), lemmas)',
        "pass",
    ),
    Fault(
        "conditions.py",
        "log(0) is defined",
        'return _each_defined(args, apply("<", 0, *args))',
        'return _each_defined(args, apply("<=", 0, *args))',
    ),
    Fault(
        "conditions.py",
        "A derivative with no rule is 0",
        "return _of_special(term, name)\n",
        "return _of_special(term, name)\n    return Derivative(ZERO, defined(term))\n",
    ),
    Fault(
        "conditions.py",
        "max has a derivative at its kink",
        'slopes[1], slopes[0]), apply("!=", *args))',
        "slopes[1], slopes[0]), TRUE)",
    ),
    Fault(
        "context.py",
        "a <= b is noted as a < b",
        '"<=": Interval(End(Fraction(0))),',
        '"<=": Interval(End(Fraction(0), True)),',
    ),
    Fault(
        "continuity.py",
        "floor is continuous",
        'case "+" | "*" | "exp" | "max":',
        'case "+" | "*" | "exp" | "max" | "floor":',
    ),
    Fault(
        "diagrams.py",
        "An operand between 0 and 1 counts as a bit",
        'apply("and", apply("integer", term), apply("<=", 0, term)',
        'apply("and", apply("<=", 0, term)',
    ),
    Fault(
        "diagrams.py", "< between structures is <=", "self._choose(f, NEVER, g)", "self._choose(f, g, ALWAYS)"
    ),
    Fault("enclosures.py", "sin has no turning points", "if turns.only_value is not None:", "if False:"),
    Fault(
        "enclosures.py",
        "Gamma rises from 1 on",
        "if x.low.value >= _AFTER_LEAST.value:",
        "if x.low.value >= 1:",
    ),
    Fault(
        "evaluation.py",
        "A negative power of an integer is an integer",
        "return all(map(self.is_integer, args)) and -1 not in self.range(args[-1]).signs",
        "return all(map(self.is_integer, args))",
    ),
    Fault(
        "evaluation.py",
        "An undecided `if` has the range of its first branch",
        "return self.range(then).hull(self.range(otherwise))",
        "return self.range(then)",
    ),
    Fault("functions.py", "The slope of cos is sin", '{"x": "-sin(x)"}', '{"x": "sin(x)"}'),
    Fault("functions.py", "erf tends to 1 at -oo", '("x", "-oo"): "-1"}', '("x", "-oo"): "1"}'),
    Fault(
        "intervals.py",
        "A square root's upper bound is rounded down",
        "above = root if root * root == square else root + 1",
        "above = root",
    ),
    Fault(
        "intervals.py",
        "Long ends are rounded inwards",
        "rounded = math.floor(low.value / unit) * unit",
        "rounded = math.ceil(low.value / unit) * unit",
    ),
    Fault(
        "intervals.py",
        "A product reaches 0 only if both factors do",
        "if self == _ZERO or other == _ZERO else",
        "if self == _ZERO and other == _ZERO else",
    ),
    Fault(
        "limits.py",
        "oo - oo has a limit",
        "return infinite.pop() if len(infinite) == 1 else None",
        "return next(limit for limit in limits if limit in infinite)",
    ),
    Fault(
        "logic.py",
        "The negation of a < b is b < a",
        "return apply(_DUAL[op], args[1], args[0])",
        "return apply(op, args[1], args[0])",
    ),
    Fault(
        "quantities.py",
        "A list of cut sets may be incomplete",
        "if missing := sets - set(listed):",
        "if missing := set():",
    ),
    Fault(
        "quantities.py",
        "An argument of a quantity may be undefined",
        "    if needed:\n",
        "    if False:\n",
    ),
    Fault(
        "reading.py",
        "What is compared with oo need not be defined",
        'apply("and", *_must_be_defined(left, right), TRUE,',
        'apply("and", TRUE,',
    ),
    Fault(
        "rules.py",
        "`obtain` may take a name that is in use",
        "name.is_symbol and name.name not in context.names | free_names(fact)",
        "name.is_symbol",
    ),
    Fault(
        "rules.py",
        "`rewrite` goes under a binder that captures",
        "if variable.name not in free_names(old) | free_names(new):",
        "if True:",
    ),
    Fault(
        "rules.py",
        "A lemma holds outside its domain",
        "plain(instantiate(lemma.premise, values)), plain",
        "all_of([]), plain",
    ),
    Fault(
        "special_values.py",
        "A series' tail is left out",
        "End(Fraction(most + tail, one))",
        "End(Fraction(most, one))",
    ),
    Fault(
        "statements.py",
        "A statement need not be defined",
        "all_of([self.defined, self.claim])",
        "self.claim",
    ),
    Fault(
        "systems.py",
        "Cut sets need not be minimal",
        "if all(other & ~rest for other in left_out)]",
        "if rest not in left_out]",
    ),
    Fault(
        "taylor.py",
        "The remainder is taken at the centre",
        "(on_box if degree == order else at_centre)",
        "at_centre",
    ),
    Fault(
        "textbook/integrals.py",
        "`positive integrand` allows a = b",
        '"positive integrand": (f"a < b and',
        '"positive integrand": (f"a <= b and',
    ),
    Fault(
        "textbook/limits.py",
        "`intermediate value` lacks continuity",
        '"a < b and forall(u in [a, b], continuous(f(u), u)) and f(a)*f(b) < 0"',
        '"a < b and f(a)*f(b) < 0"',
    ),
    Fault(
        "textbook/numbers.py",
        "`induction` lacks its base case",
        '"integer(a) and P(a) and forall',
        '"integer(a) and forall',
    ),
    Fault(
        "textbook/sums.py",
        "`telescoping` allows limits in any order",
        "{WHOLE} and a - 1 <= b and forall",
        "{WHOLE} and forall",
    ),
]


def caught_after(fault: Fault, seed: int, cap: int) -> int | None:
    """How many certificates it took."""
    with tempfile.TemporaryDirectory() as folder:
        copy_checker(CHECKOUT, folder)
        fault.path(Path(folder)).write_text(fault.planted_in(CHECKOUT), encoding="utf-8")
        with workers(folder) as pool:
            found = pool.submit(first_false, seed, cap).result()
    if found is None:
        return None
    ordinal, trial = found
    print(json.dumps({"fault": fault.slip, **trial._asdict()}, ensure_ascii=False), file=sys.stderr)
    try:
        checker().verify(trial.document)
    except checker().rejected:
        return ordinal
    raise SystemExit("the real checker accepts this certificate too: it or the oracle is wrong")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("files", nargs="*", help="only the faults in these, such as rules.py")
    parser.add_argument("--cap", type=int, default=20_000, help="certificates for each (default: 20,000)")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if unknown := set(options.files) - {fault.file for fault in FAULTS}:
        parser.error(f"there is no fault for {', '.join(sorted(unknown))}")
    faults = [fault for fault in FAULTS if fault.file in options.files or not options.files]
    for fault in faults:  # a patch that is out of date should not show only after minutes
        fault.planted_in(CHECKOUT)
    print("| file | fault | caught after |\n|---|---|--:|")
    caught = 0
    for fault in faults:
        ordinal = caught_after(fault, options.seed, options.cap)
        caught += ordinal is not None
        print(f"| `{fault.file}` | {fault.slip} | {f'{ordinal:,}' if ordinal else 'missed'} |", flush=True)
    print(f"\n{caught} of {len(faults)} caught, in {sum(os.times()[:4]):.0f} s of CPU time")
    return 0 if caught == len(faults) else 1


if __name__ == "__main__":
    sys.exit(main())
