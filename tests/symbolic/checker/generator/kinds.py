"""Kinds of certificate. Each states what its steps would conclude, so that a step wrongly allowed shows.

A kind takes a `Draw`, and the certificates that were accepted lately. Most of what it writes is a guess.
"""

from tests.symbolic.checker.generator import identities, instances
from tests.symbolic.checker.generator.documents import (
    certificate,
    copied,
    definition,
    have,
    step,
    written_values,
)
from tests.symbolic.checker.generator.guesses import away_from, bound_on, extreme, guess_at
from tests.symbolic.checker.generator.meaning import CONNECTIVES
from tests.symbolic.checker.generator.mutations import varied
from tests.symbolic.checker.generator.oracle import Claim
from tests.symbolic.checker.generator.proofs import (
    at_member,
    generalisation,
    near,
    proved,
    steps_to,
)
from tests.symbolic.checker.generator.syntax import (
    QUANTIFIERS,
    TRUE,
    Function,
    Range,
    free_names,
    node,
    number,
    parse,
    parse_range,
    replace,
    substitute,
    subterms,
    symbol,
)

ABSURD = parse("1 == 2")
NEAR_ZERO = ["[0, 1]", "[0, 1]", "[-1, 1]", "[-2, 0]", "(0, 2]", "[1, 2]", "[-2, -1]", "integer [-1, 2]"]
NOT_BITS = ["[0, 1]", "integer [0, 2]", "integer [-1, 1]"]
ALWAYS_TRUE = ["a == a", "a == a", "0*a == 0", "a^2 >= 0", "a < oo", "true or a > 0", "a > 0 or true"]
ALWAYS_TRUE += ["b implies a == a", "b or a == a", "not (b and a != a)", "if(b, a, 0)*0 == 0"]


def _interesting(draw, depth=3):
    return draw.any_term() if draw.chance(0.3) else draw.term(draw.rng.randint(1, depth))


def guess(draw, _):
    draw.declare()
    if draw.chance(0.5):
        return proved(draw, draw.statement(3), [])
    return proved(draw, draw.relation(_interesting(draw), number(draw.pick([0, 0, 1, -1]))), [])


def definedness(draw, _):
    """A statement that is true wherever it is defined."""
    draw.declare()
    values = {"a": _interesting(draw), "b": draw.statement(0)}
    statement = substitute(parse(draw.pick(ALWAYS_TRUE)), values)
    if draw.chance(0.15):
        statement = draw.range(draw.symbols).quantify("forall", draw.variable(draw.symbols), statement)
    return proved(draw, statement, [])


def odd_range(draw, _):
    """A guess about a symbol whose range ends in any operator at all."""
    draw.declare(draw.pick([0, 0, 1]))
    end, t = draw.any_term(), symbol("t")
    guessed, brackets = guess_at(draw, end), draw.pick(["[]", "[]", "()"])
    if draw.chance(0.35):
        claim = away_from(t, extreme(draw, end, 1))
        draw.domain["t"] = Range(node("+", end, number("-1e-9")), node("+", end, number("1e-9")))
        return proved(draw, claim, [])
    draw.domain["t"], claim = draw.pick(
        [
            (Range(upper=end, brackets=brackets), node("<=", t, guessed)),
            (Range(lower=end, brackets=brackets), node(">=", t, guessed)),
            (draw.range_to(end, brackets, draw.chance(0.2)), draw.relation(t, guessed)),
        ]
    )
    return proved(draw, ABSURD if draw.chance(0.1) else claim, steps_to(claim, draw))


def odd_witness(draw, _):
    """A guess about a symbol, refuted at a value that has any operator at all."""
    value, x = draw.any_term(), symbol("x")
    guessed = guess_at(draw, value)
    if draw.chance(0.3):
        near_value = node("not", away_from(x, extreme(draw, value, 1)))
        return certificate({"x": Range()}, near_value, witness={"x": value})
    if draw.chance(0.3):
        over = draw.range_to(guessed, draw.pick(["[]", "()"]), draw.chance(0.3))
        return certificate({"x": over}, ABSURD, witness={"x": value})
    return certificate({"x": Range()}, draw.relation(x, guessed), witness={"x": value})


def odd_definition(draw, _):
    """A guess about a call whose formula has any operator at all. A binder around it binds the formula."""
    draw.declare(draw.pick([0, 1, 1]))
    formula, call = draw.any_term(), draw.pick([symbol("D"), node("D", draw.term(0))])
    around = call if draw.chance(0.5) else draw.term(2, [*draw.symbols, call, call, call])
    if draw.chance(0.4):
        statement = node("==", around, around)
    else:
        statement = draw.relation(around, guess_at(draw, replace(around, call, formula)))
    return proved(draw, statement, []) | {"definitions": [definition(call, formula)]}


def bound(draw, _):
    """A bound that is met, or missed by little, at a point of the domain."""
    draw.declare(draw.pick([0, 1, 1, 1, 2]))
    claim = bound_on(draw, _interesting(draw))
    options = {"bits": draw.pick([16, 20, 200])} if draw.chance(0.2) else {}
    return proved(draw, claim, [step("sign", claim=claim, **options)])


def taylor(draw, _):
    for name in "xy"[: draw.pick([1, 1, 2])]:
        draw.domain[name] = parse_range(draw.pick(["[0, 1]", "[-1, 1]", "[1, 2]", "(0, 1/2)", "[-1/4, 1/8]"]))
    claim = bound_on(draw, _interesting(draw))
    return proved(draw, claim, [step("sign", claim=claim, order=draw.pick([1, 1, 2, 2, 3]))])


def _plain_sides(draw):
    """Over ranges that reach 0 or cross it, which is where most conditions fail."""
    sides = tuple(map(parse, draw.pick(identities.TEMPTING + identities.SLIPS)))
    for name in sorted(free_names(node("==", *sides)), reverse=True):
        draw.domain[name] = parse_range(draw.pick(NEAR_ZERO))
    return sides


def _equal_sides(draw):
    """Two terms that are equal, or would be under a condition, or but for a slip. It declares their names."""
    if draw.chance(0.4):
        return _plain_sides(draw)
    draw.declare()
    if draw.chance(0.15):
        left = _interesting(draw, 2)
        return left, varied(left, draw)
    sides = draw.pick(identities.TEMPTING + identities.SLIPS if draw.chance(0.75) else identities.TRUE)
    values = {name: draw.term(draw.pick([0, 0, 1, 1, 2])) for name in "abc"}
    values["x"] = draw.pick(draw.symbols)
    left, right = (substitute(parse(side), values, capturing=True) for side in sides)
    if draw.chance(0.1):
        right = varied(right, draw)
    if draw.chance(0.25):
        hole = draw.new_name()
        around = draw.term(draw.pick([1, 2]), [*draw.symbols, hole, hole, hole])
        left, right = replace(around, hole, left), replace(around, hole, right)
    return left, right


def identity(draw, _):
    left, right = _equal_sides(draw)
    if draw.chance(0.8):
        return proved(draw, node("==", left, right))
    claim = node(draw.pick(["<", "<=", "!="]), number(0), left)
    return proved(draw, claim, [step("sign", claim=claim, form=right)])


def proved_range(draw, _):
    """A range that is defined only by an identity, with that as its proof."""
    left, right = _equal_sides(draw)
    excess = number(draw.pick([0, 1, 1]))
    inner = node("+", left, node("-", right), excess)
    end, needed = draw.pick([("log(a)", "0 < a"), ("sqrt(a)", "0 <= a"), ("1/a", "0 < a"), ("1/a", "0 <= a")])
    proof = [step("sign", claim=substitute(parse(needed), {"a": inner}), form=excess)]
    draw.domain["t"] = Range(upper=substitute(parse(end), {"a": inner}))
    return proved(draw, TRUE, []) | {"version": 2, "ranges": {"t": proof}}


def instance(draw, _):
    """A claim for a whole range, and then at one member.

    The claim itself need not be defined, so this shows a step that is wrong only of an undefined term.
    """
    if draw.chance(0.7):
        claim = node("==", *_equal_sides(draw))
    else:
        draw.declare()
        claim = bound_on(draw, _interesting(draw))
    variable = draw.symbols[-1]
    over = draw.domain.pop(variable.label)
    forall, member = over.quantify("forall", variable, claim), near(over, draw)
    if draw.chance(0.3):
        member = number(0) if draw.chance(0.8) else draw.any_term()
    proof = [
        generalisation(forall, variable, steps_to(claim, draw)),
        step("instance", fact=forall, value=member),
    ]
    return proved(draw, at_member(forall, member, draw.chance(0.3)), proof)


def quantifier(draw, _):
    """That a quantified statement holds, or that it implies one of its cases."""
    draw.declare(draw.pick([1, 1, 2]))
    fact = draw.applied(draw.pick(QUANTIFIERS), draw.pick([1, 2, 3]), draw.symbols)
    if draw.chance(0.4):
        return proved(draw, fact)
    member = draw.pick(draw.symbols) if draw.chance(0.5) else near(parse_range("[0, 1]"), draw)
    if fact.op == "forall":
        inner = step("instance", fact=fact, value=member)
    else:
        inner = step("obtain", fact=fact, name=member)
    statement = node("implies", fact, at_member(fact, member, draw.chance(0.5)))
    return proved(draw, statement, [have(statement, inner)])


def logic(draw, _):
    """Connectives over a few relations between the same few terms."""
    draw.declare(draw.pick([1, 2]))
    terms = [*draw.symbols, draw.term(1), draw.number(), number(0)]
    atoms = [draw.relation(*draw.rng.sample(terms, 2)) for _ in range(3)]
    atoms.append(draw.statement(2, terms))

    def compound(depth):
        if depth == 0:
            return draw.pick(atoms)
        op = draw.pick(CONNECTIVES)
        return node(op, *(compound(draw.rng.randrange(depth)) for _ in range(1 if op == "not" else 2)))

    statement = node("implies", compound(draw.rng.randrange(3)), compound(draw.rng.randrange(3)))
    return proved(draw, statement, [have(statement)])


def rewriting(draw, _):
    draw.declare(draw.pick([1, 2]))
    old, new = symbol(draw.pick([name for name in "xyknu" if name not in draw.domain])), draw.term(0)
    draw.domain[old.label] = draw.point(new) if draw.chance(0.8) else draw.range_to(new)
    draw.palette += ["sum", "product"]
    fact = draw.statement(3) if draw.chance(0.5) else bound_on(draw, _interesting(draw))
    if draw.chance(0.3):
        old, new = new, old
    equation = node("==" if draw.chance(0.9) else "<=", old, new)
    blindly = old.op != "symbol" or draw.chance(0.6)
    after = replace(fact, old, new) if blindly else substitute(fact, {old.label: new})
    statement = node("implies", fact, after)
    return proved(draw, statement, [have(statement, step("rewrite", fact=fact, equation=equation))])


def structures(draw, _):
    for name in "abc"[: draw.pick([1, 2, 2, 3])]:
        over = "integer [0, 1]" if draw.chance(0.8) else draw.pick(NOT_BITS)
        draw.domain[name] = parse_range(over)
    left = draw.structure(draw.pick([1, 2]), draw.symbols)
    right = varied(left, draw) if draw.chance(0.4) else draw.structure(draw.rng.randrange(3), draw.symbols)
    if draw.chance(0.2):  # arithmetic has a value where a structure has none
        left = node("if", draw.pick(draw.symbols), left, right)
    claim = node(draw.pick(["==", "==", "<=", ">=", "<", "!=", "implies", "iff", "or"]), left, right)
    if draw.chance(0.4):  # comparisons are defined of any numbers, so that only the rule can object
        either, other = (draw.relation(draw.pick(draw.symbols), draw.structure(0, [])) for _ in "ab")
        claim = node("or", either, other)
    return proved(draw, claim, [step("boolean" if draw.chance(0.8) else "sign", claim=claim)])


def _values_in(domain, draw):
    """For each name, a term near an end of its range, where the names before it have their values."""
    values = {}
    for name, over in domain.items():
        over = over._replace(lower=substitute(over.lower, values), upper=substitute(over.upper, values))
        value = draw.any_term() if draw.chance(0.08) else near(over, draw)
        if name.endswith("()"):
            parameter = draw.variable(draw.symbols)
            body = draw.term(1, [*draw.symbols, parameter]) if draw.chance(0.4) else value
            value = Function(parameter.label, body)
        values[name] = value
    return values


def refutation(draw, _):
    draw.declare()
    statement = draw.statement(3) if draw.chance(0.7) else draw.relation(_interesting(draw), draw.term(0))
    domain, draw.domain = draw.domain, {}
    return certificate(domain, statement, witness=_values_in(domain, draw))


def contrary(draw, accepted):
    """The opposite of a verdict that was accepted, with the same steps."""
    document = copied(draw.pick(accepted))
    if document["verdict"] == "refuted":
        del document["witness"]
        return document | {"verdict": "proved"}
    if draw.chance(0.3):
        return document | {"statement": f"not ({document['statement']})"}
    witness = written_values(_values_in(Claim.of(document).domain, draw))
    proof = document["proof"] if draw.chance(0.3) else []
    return document | {"verdict": "refuted", "witness": witness, "proof": proof}


def lemma(draw, accepted):
    """An accepted claim, at other values."""
    earlier = copied(draw.pick(accepted))
    claim, name = Claim.of(earlier), f"lemma {len(earlier['lemmas'])}"
    lemmas = [*earlier.pop("lemmas"), earlier | {"id": name}]
    if draw.chance(0.03):
        lemmas[-1] |= {"statement": str(ABSURD), "proof": [step("lemma", name=name, values={})]}
        claim = claim._replace(statement=ABSURD)
    bound_names = [
        part.args[1].label for part in subterms(claim.statement) if part.op in draw.checker.binders
    ]
    draw.declare(draw.pick([0, 1]))
    values = _values_in(claim.domain, draw)
    for old, over in claim.domain.items():
        if not old.endswith("()") and not any(map(free_names, over[:2])) and draw.chance(0.5):
            # A symbol with the lemma's own range, under a name that the lemma may bind.
            new = draw.pick([*bound_names, old])
            draw.domain[new], values[old] = over, symbol(new)
    statement = substitute(claim.statement, values, draw.chance(0.4))
    use = step("lemma", name=name, values=written_values(values))
    return certificate(draw.domain, statement, [use], lemmas=lemmas) | {
        key: earlier[key] for key in ("version", "rests_on")
    }


def random_steps(draw, _):
    """Any rule, with anything in its fields. The statement is one of those things, or is absurd."""
    draw.declare()
    terms = [draw.any_term() for _ in range(2)]
    claims = [draw.relation(draw.pick(terms), draw.term(0)) for _ in range(2)]
    claims += [node("==", *terms), terms[0]]

    def random_step():
        return step(
            draw.pick(draw.checker.rules),
            **{field: draw.pick(claims) for field in ("claim", "fact", "equation")},
            **{field: draw.pick(terms) for field in ("form", "value", "beyond") if draw.chance(0.7)},
            name=draw.pick([draw.new_name(), draw.pick(instances.laws()).name]),
            values=written_values({draw.pick("abx"): draw.pick(terms)}),
            proof=[random_step()] if draw.chance(0.3) else [],
        )

    return proved(draw, draw.pick([ABSURD, *claims]), [random_step() for _ in range(draw.pick([1, 1, 2]))])
