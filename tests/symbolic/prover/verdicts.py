"""Claims from text, judged in this process with time to spare."""

from symbolic.language.parser import parse, parse_domain
from symbolic.prover.claims import Claim
from symbolic.prover.judge import judge


def claim(where, statement, *hints, id="claim", **fields):
    domain = parse_domain(where) if where else {}
    return Claim(id, parse(statement), domain, hints=tuple(map(parse, hints)), **fields)


def verdict(where, statement, *hints, timeout=120):
    return judge(claim(where, statement, *hints), (), timeout)
