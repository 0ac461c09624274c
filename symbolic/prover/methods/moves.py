"""Small moves that many methods share."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from symbolic.checker.logic import SIGNS, gap, negate, normal
from symbolic.checker.rules import replace
from symbolic.functions.catalogue import function_of
from symbolic.language.domains import Range
from symbolic.language.terms import BINDERS, ZERO, Operand, Term, apply, free_names, postorder
from symbolic.prover.claims import Line
from symbolic.prover.proof import Proof, conjuncts
from symbolic.prover.search import Stuck


def positive(term: Term, is_strict: bool = True) -> Term:
    return apply("<" if is_strict else "<=", ZERO, term)


def ordered(op: str, first: Operand, second: Operand, sign: int) -> Term:
    """The relation `first op second` if the sign is positive, and otherwise `second op first`."""
    return apply(op, first, second) if sign > 0 else apply(op, second, first)


def both_inequalities(relation: Term) -> list[Term]:
    """The two halves of an equation. Any other relation stands for itself."""
    if relation.op != "==":
        return [relation]
    left, right = relation.args
    return [apply("<=", left, right), apply("<=", right, left)]


def has_sign(term: Term, sign: int, is_strict: bool = True) -> Term:
    return ordered("<" if is_strict else "<=", ZERO, term, sign)


def equation(left: Operand, right: Operand) -> Term:
    return apply("==", left, right)


def readable(statement: Term) -> Term:
    """With x > 0 for 0 < x, as people write it."""
    if statement.op in ("<", "<=") and statement.args[0].is_number:
        return apply(statement.op.replace("<", ">"), *reversed(statement.args))
    return statement


def listed(terms: Iterable[Term]) -> list[str | Term]:
    """With "and" between them, for a sentence."""
    pieces: list[str | Term] = []
    for term in terms:
        pieces += [" and ", term] if pieces else [term]
    return pieces


def is_plain_bound(fact: Term) -> bool:
    """Whether it compares a symbol with a constant, or calls it an integer."""
    varying = [side for side in fact.args if free_names(side)]
    return len(varying) == 1 and varying[0].is_symbol


@lru_cache(maxsize=1 << 14)
def size(term: Term) -> int:
    return sum(1 + len(part.args) for part in postorder(term))


def is_transcendental(term: Term) -> bool:
    """Whether it is a call of exp, log or another smooth function that is not algebraic."""
    function = function_of(term)
    return function is not None and function.regularity == "smooth" and term.op != "sqrt"


def is_algebraic(term: Term) -> bool:
    """In its symbols, though its constants may be transcendental."""
    return not any(is_transcendental(part) and free_names(part) for part in postorder(term))


def is_brief(term: Term) -> bool:
    """Whether an auxiliary formula is short enough to help a reader."""
    return size(term) <= 45


def only_sign(p: Proof, term: Term) -> int:
    """The one sign that the term seems to have where it is not zero, or 0 if there is no such sign."""
    signs = set(p.evident.signs(term)) - {0}
    if len(signs) == 2:
        names = free_names(term)
        signs = (p.samples.signs_along(term, min(names)) if len(names) == 1 else p.samples.signs(term)) - {0}
    return min(signs) if len(signs) == 1 else 0


def conclude(p: Proof, goal: Term, form: Term) -> None:
    """The goal's two sides differ by the form, whose sign is evident."""
    if p.knows(goal):
        return
    if not shows(p, goal, form) and refute_one(p, list(p.context.knowledge.facts)):
        return
    if form is gap(goal):
        p.step("sign", claim=goal)
    else:
        p.step("sign", claim=goal, form=form)


def refute_one(p: Proof, facts: list[Term]) -> Term | None:
    """Reach the contradiction, if later facts have made the range of an earlier one impossible."""
    for fact in facts:
        if fact.op in SIGNS and not p.evident.signs(gap(fact)) & SIGNS[fact.op]:
            p.step("sign", claim=negate(fact))
            return fact
    return None


def shows(p: Proof, goal: Term, form: Term) -> bool:
    return p.evident.signs(form) <= SIGNS[goal.op]


def assume(p: Proof, statement: Term, name: Term | None = None) -> None:
    """Work from now on with a fact that narrows the case in hand."""
    p.note(statement, name)
    p.keep(statement)


def split(p: Proof, condition: Term, finish: Callable[[Proof], object]) -> None:
    """Reach the contradiction if the condition holds, and then if it does not."""

    def case(q: Proof, fact: Term) -> None:
        before = len(q.lines)
        if not q.context.is_absurd:
            assume(q, fact)
            finish(q)
        inner = tuple(Line(line.text, line.depth + 1) for line in q.lines[before:])
        heading = ("Case ", readable(fact), "." if inner else ": evident.")
        q.lines = (*q.lines[:before], Line(heading), *inner)

    p.have(negate(condition), lambda q: case(q, normal(condition)))
    case(p, negate(condition))


def by_cases(p: Proof, condition: Term, goal: Term) -> None:
    split(p, condition, lambda q: q.prove(goal))


def rewrite(p: Proof, goal: Term, old: Term, new: Term) -> Term:
    """Put `new` for `old`, its known equal, in the hypotheses and the goal. Returns the new goal."""
    fact = equation(old, new)
    kept = []
    for hypothesis in p.hypotheses:
        is_affected = replace(hypothesis, old, new) is not hypothesis and not p.context.is_absurd
        kept += conjuncts(p.step("rewrite", fact=hypothesis, equation=fact) if is_affected else hypothesis)
    p.hypotheses = tuple(dict.fromkeys(h for h in kept if h.op != "==" or h.args[0] is not h.args[1]))
    if replace(goal, old, new) is not goal and not p.context.is_absurd:
        p.step("rewrite", fact=negate(goal), equation=fact)
    return replace(goal, old, new)


def obtain(p: Proof, existence: Term, stem: str | None = None) -> tuple[Term, Term]:
    """Name what exists. Returns the name, and what is said of it besides its range."""
    name = p.fresh(stem or existence.args[1].name, existence)
    fact = p.step("obtain", fact=existence, name=name)
    within = Range.of(existence).conditions(name)
    assume(p, apply("and", apply("true"), *within), name)
    return name, fact


def named(p: Proof, term: Term, stem: str) -> Term:
    """A new symbol that equals the term."""
    x = p.fresh(stem, term)
    existence = Range().quantify("exists", x, equation(term, x))
    p.have(existence, lambda q: q.step("instance", fact=negate(existence), value=term), None)
    p.step("obtain", fact=existence, name=x)
    p.note(equation(term, x), x)
    return x


def chosen_branch(p: Proof, choice: Term) -> Term | None:
    """Of an `if`, where its condition is evidently true or false."""
    condition, then, otherwise = choice.args
    if (truth := p.evident.truth(condition)) is None:
        return None
    return then if truth else otherwise


def outermost(p: Proof, term: Term, wanted: Callable[[Term], bool]) -> Iterator[Term]:
    """The wanted subterms, outside binders and the branches that are not taken."""
    seen, stack = set(), [term]
    while stack:
        part = stack.pop()
        if part in seen:
            continue
        seen.add(part)
        if wanted(part):
            yield part
        if part.op == "if":
            stack.append(chosen_branch(p, part) or part.args[0])
        elif part.op in BINDERS:
            stack += reversed(p.evident.unrolled(part) or part.args[2:])
        else:
            stack += reversed(part.args)


def relevant_terms(p: Proof, goal: Term, wanted: Callable[[Term], bool]) -> list[Term]:
    """The wanted subterms of the goal, and then of the relations that bear on it."""
    statements = [goal, *(fact for fact in p.relevant(goal) if fact.op in SIGNS)]
    return list(dict.fromkeys(part for statement in statements for part in outermost(p, statement, wanted)))


def require(condition: object) -> None:
    if not condition:
        raise Stuck
