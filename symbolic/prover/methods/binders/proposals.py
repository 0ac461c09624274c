"""Ask the calculus what a term comes to, given what the proof knows. Nothing that it says is trusted."""

from collections.abc import Callable, Iterator
from copy import copy
from functools import lru_cache
from itertools import tee

from symbolic.calculus.calculation import Calculation, Proposer
from symbolic.calculus.evidence import Cases, Proposal
from symbolic.calculus.proposals import proposals
from symbolic.checker.logic import SIGNS, all_of
from symbolic.forms.known import Known, opposite
from symbolic.language.domains import Range
from symbolic.language.terms import BINDERS, Term, symbol
from symbolic.prover.methods.binders.values import decide
from symbolic.prover.methods.moves import require, size
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck
from symbolic.subterms import has_operator

# Proves from the evidence that the term equals what it returns: the proposal's value, in some form.
Certifier = Callable[[Proof, Term, Proposal], Term]

_MAX_FACT, _MAX_CASES = 60, 6


def known_in(p: Proof) -> Known:
    """The ranges of the proof's symbols, and its short hypotheses."""
    names = dict.fromkeys([*p.samples.names, *sorted(p.context.names)])
    ranges = [(name, Range(integer=p.evident.is_integer(symbol(name)))) for name in names if "(" not in name]
    ranges += [(name, over) for name, over in p.samples.domain.items() if "(" in name]
    facts = (fact for fact in (*p.samples.assumptions, *p.hypotheses) if fact.op in SIGNS)
    short = (fact for fact in facts if size(fact) <= _MAX_FACT and not has_operator(fact, BINDERS))
    return _known(tuple(ranges), tuple(dict.fromkeys(short)))


@lru_cache(maxsize=256)
def _known(ranges: tuple[tuple[str, Range], ...], facts: tuple[Term, ...]) -> Known:
    return _known(ranges, facts[:-1]).assuming(facts[-1]) if facts else Known(dict(ranges))


def certified(p: Proof, term: Term, certify: Certifier, propose: Proposer = proposals) -> Term:
    """The value by the first proposal that can be proved. Cases are decided, or split the proof."""

    def under(known: Known, cases: int) -> Term:
        for proposal in _remembered(p, term, known, propose):
            try:
                with p.attempt():
                    return follow(proposal, known, cases)
            except Depends:
                raise
            except Stuck:
                continue
        raise Stuck

    def follow(proposal: Proposal, known: Known, cases: int) -> Term:
        if isinstance(proposal.evidence, Cases):
            require(cases < _MAX_CASES)
            condition = proposal.evidence.condition
            return under(
                known.assuming(condition if decide(p, condition) else opposite(condition)), cases + 1
            )
        require(decide(p, all_of(list(proposal.conditions))))
        return certify(p, term, proposal)

    return under(known_in(p), 0)


def _remembered(p: Proof, term: Term, known: Known, propose: Proposer) -> Iterator[Proposal]:
    """Later rounds of the search ask the same again."""
    key = ("proposals", term, known, propose)
    if key not in p.search.memo:
        (p.search.memo[key],) = tee(propose(term, known, Calculation().work), 1)
    found: Iterator[Proposal] = copy(p.search.memo[key])
    return found
