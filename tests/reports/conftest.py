import re
import shutil
import subprocess
from fractions import Fraction
from math import exp, nan
from typing import NamedTuple

import pytest

from derivations.exhibits import (
    Curve,
    Drawing,
    Equation,
    Findings,
    Paragraph,
    Plot,
    RawLatex,
    Section,
    SettledClaim,
    Table,
)
from derivations.structures.logic.building import (
    system_from_fails,
    system_from_network,
    system_from_works,
    with_components,
)
from derivations.structures.system import Component, Network
from reports.pdf import compile_in_place
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import add, number, symbol
from symbolic.prover.claims import Claim, Definition, Line, Verdict
from symbolic.text import prose

AWKWARD = '50% & more: \\input{x} #1 $a_b^c$ ~ <--> "q" [z] Ґанок, їжак, β-factor, ὕδωρ, Erdős, Việt ≤ x² 中'


class Typeset(NamedTuple):
    text: str
    faults: list[str]


@pytest.fixture(scope="session")
def typeset(tmp_path_factory):
    """Compile `main` among the files, and return its text and what a careful author would object to."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("pdflatex and pdftotext are not both installed")

    def run(files, main="report.tex"):
        folder = tmp_path_factory.mktemp("tex")
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8")
        log = compile_in_place(folder / main).log
        faults = re.findall(r"Missing character.*|.*Reference .* undefined.*|.*multiply defined.*", log)
        overfull = re.finditer(r"Overfull \\[hv]box \(([\d.]+)pt.*", log)
        faults += [match[0] for match in overfull if float(match[1]) > 10]
        pdf = (folder / main).with_suffix(".pdf")
        text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, check=True).stdout
        return Typeset(" ".join(text.decode().split()), faults)

    return run


def settled(claim_id, statement, status, domain="", verdict=None, claim=None, **marks):
    stated = Claim(claim_id, parse(statement), parse_domain(domain), **claim or {})
    return SettledClaim(Verdict(stated, status, **verdict or {}), **marks)


def claims():
    steps = tuple(map(parse, ["1 - (1 - p)^2 == 2*p - p^2", "2*p - p^2 >= 2*p", "2*p >= p"]))
    long = " + ".join(f"binomial(n, {k})*p^{k}*(1 - p)^(n - {k})" for k in range(2, 8))
    argument = (
        Line(prose("Split at `p == 1/2`.")),
        Line(prose(f"For `p <= 1/2` expand to `{long}`, which is positive."), 1),
        Line("The other case is the same.", 1),
        Line("So the claim holds."),
    )
    definition = Definition(parse("mttf(bridge, lambda)"), parse("integral(exp(-2*lambda*t), t, 0, oo)"))
    return (
        settled(
            "mean",
            "mttf(bridge, lambda) == 49/(60*lambda)",
            "proved",
            "lambda in (0, oo), n, m in integer [1, oo), R(i) in (0, 1)",
            {"argument": argument, "rests_on": ("the structure of bridge", "a fact")},
            {"definitions": (definition,), "uses": ("by hand",)},
            text=prose("The mean life of the bridge is `49/(60*lambda)`."),
            is_addition=True,
        ),
        settled(
            "by hand",
            "1 - (1 - p)^2 >= 2*p",
            "refuted",
            "p in [0, 1]",
            {"witness": {"p": parse("1/2")}, "failed_step": 2, "rests_on": ("a fact",)},
            {"steps": steps},
            is_reading=True,
        ),
        settled("grid", "2^n > n", "checked", "n in integer [0, oo)", {"notes": ("Checked up to 40.",)}),
        settled(AWKWARD[:22], f"{long} < 1", "undecided", text=AWKWARD, erratum=AWKWARD),
    )


def formulas():
    sources = [
        "sum(binomial(n, j)*(1 - x)^j*x^(n - j), j, 0, r) == 1 - gamma",
        "if(K == 0, 0, if(K < n, (1 - gamma)^(1/K), 1)) <= product(R(i), i, 1, m)*limit_above(1/x, x, 0)",
        "forall(k in integer [0, n], 0 < k <= n implies exists(t in [0, 1), not t^k == 2.5e-3))",
        "diff(exp(-t)/sqrt(t), t, 2) + diff(abs(x), x, at=1) - floor(x/2)*ceil(tau_prime)*factorial(n)",
        "least(R^k < 1 - gamma, k, 1) + _x*pump_A_1*'50% & more'*насос + q_pump_A_1^2 + Gamma(pi())",
        "atleast(2, a, b, c) | ~d & xor(e, f) iff rounds_to(clopper_pearson_lower(10, 1, 90%), 0.66)",
        "*".join(f"(1 - (1 - p_{i})*(1 - r_{i}))" for i in range(30)),
        "({0})/(1 + exp({0}) + sqrt({0}))".format(" + ".join(f"{i}*lambda_{i}*T_{i}" for i in range(2, 14))),
    ]
    shared = parse("a + b*x")
    for _ in range(12):
        shared = shared * (1 - shared)
    return (
        *(Equation(symbol("f"), parse(source)) for source in sources),
        Equation(symbol("g"), shared),
        Equation(symbol("h"), add(*(symbol(f"x{i}") ** 2 for i in range(5000)))),
        Equation(symbol("Q"), number(Fraction(7**1200, 10**1020)), "1.3e-6", id="huge"),
        Equation("Time to an accident", None, "35682.559", "time", prose("for `r < 1`"), is_estimate=True),
        Equation(parse("mttf(S)"), parse("49/60"), "0.81667", "mttf"),
    )


def drawings():
    layer = "(door & lock & window | (s1 | s2) & channel | access) & atleast(2, _x, pump_A_1, door)"
    blocks = system_from_works("layer", parse(layer))
    blocks = with_components(blocks, [Component("_x", label="50% & more")])
    tree = system_from_fails("tank", parse("t | k2 | s & (s1 | k1 | ~t) | atleast(2, s, k1, xor(s1, t))"))
    wide = " | ".join(f"(a{i} | b{i} | c{i} & d{i}) & (e{i} | f{i} | shared & g)" for i in range(6))
    pairs = " & ".join(f"(a{i} | b{i})" for i in range(200))
    edges = {
        "a": ("s", "u"),
        "b": ("s", "v"),
        "c": ("u", "v"),
        "d": ("u", "t"),
        "e": ("v", "t"),
        "f": ("v", "t"),
    }
    systems = (
        blocks,
        tree,
        system_from_network("bridge", Network(edges, ("s", "t"), failing_nodes=("u",))),
        system_from_fails("wide", parse(wide)),
        system_from_works("pairs", parse(pairs)),
    )
    return tuple(Drawing(s.name, s, tuple((name, "1.5e-3") for name in s.components)) for s in systems)


def plots():
    curves = (
        Curve(prose("`exp(-t)`"), tuple((t / 4, exp(-t / 4)) for t in range(20))),
        Curve(AWKWARD[:20], ((0, 1), (1, 0.5), (1, nan), (1, 0.9), (4, 0.2)), "dashed"),
        Curve("steps", ((0, 0.1), (2, 0.3), (4, 0.6)), "steps"),
        Curve("marks", ((0, 0), (3, 0.7)), "marks"),
    )
    return (Plot("Curves.", symbol("t"), "probability, %", curves, log_y=True),)


def tables():
    rows = tuple((f"row{i}", str(i * i), f"{i}.25e-7", parse(f"{i}*p/(1 - p)")) for i in range(90))
    digits = "0." + "1234567890" * 5
    return (
        Table("A long table.", ("Name", "Count", "Value", "Formula"), rows, "A note."),
        Table("A wide table.", tuple(f"Measure{i}" for i in range(12)), (("[a]", *["0.12345678"] * 11),)),
        Table(AWKWARD, ("*", "Digits", "Words"), ((AWKWARD, digits, "w" * 90), ("*", number(3**900), ""))),
    )


@pytest.fixture(scope="session")
def specimen():
    """A study with every kind of exhibit, each at its most awkward."""
    nested = Section("Second", (Section("Third", (Section("Fourth", (Paragraph("Deep.", True),)),)),))
    return Findings(
        "specimen",
        "Насос & β-factor: 100% of $_",
        (
            Section(AWKWARD, (Paragraph(AWKWARD), RawLatex(r"\textsc{Raw} $\aleph$"), nested)),
            Section("Claims", claims()),
            Section(prose("Formulas in `lambda`"), formulas()),
            Section("Figures", (*drawings(), *plots())),
            Section("Tables", tables()),
        ),
        "A paper & its authors.",
    )
