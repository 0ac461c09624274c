"""The quantities as a user reaches them, with the cases on which other tools went wrong."""

import pytest

STUDY = """
[symbols]
p = "[0, 1]"
q = "(0, 1]"
lambda = "(0, oo)"
mu = "(0, oo)"
eta = "(0, oo)"

[systems]
bridge.works = "a & d | b & e | a & c & e | b & c & d"
repeated = { fails = "(a | b) & (a | c)", defaults.unreliability = 0.1 }
voted = { fails = "atleast(2, a, b, c)", defaults.unreliability = 0.2 }
doomed.fails = "a | true"
eternal = { works = "a | true", defaults.rate = 1 }
lone = { fails = "a", components.a.unreliability = "q" }
guarded = { fails = "a & (b | c)", defaults.unreliability = 0.1 }
mixed = { fails = "a | b & c", defaults.unreliability = 0.1 }
either = { fails = "a | b", defaults.rate = 1 }
pair = { works = "a | b", components = { a.rate = "lambda", b.rate = "mu" } }
spare = { works = "a | b", components = { a.rate = 1, b.rate = "1 - 1" } }
demand = { works = "a & b", components = { a.rate = "lambda", b.reliability = 0.9 } }
toggle = { works = "xor(a, b)", defaults.rate = 1 }
sensors = { works = "a | b", trips = "a & b" }
wearing = { works = "a", defaults.life = "weibull(shape=2, scale=eta)" }
wearing_pair = { works = "a | b", defaults.life = "weibull(shape=2, scale=900)" }
sheltered = { works = "a & b", defaults.life = "weibull(shape=1/2, scale=eta, location=7)" }
staged = { works = "a & b", defaults.life = "erlang(shape=2, rate=lambda)" }
skewed = { works = "a", defaults.life = "lognormal(mu=1, sigma=2)" }
heavy = { works = "a & b", defaults.life = "1/(1 + t)" }
rising = { works = "a", defaults.life = "hazard_rate(2*t)" }
repaired = { works = "a", defaults.unreliability = "(1 - exp(-2*t))/2" }

[systems.tank]
fails = "t | k2 | s & (s1 | k1 | r)"
components.t.unreliability = 5e-6
components.k2.unreliability = 3e-5
components.s.unreliability = 1e-4
components.s1.unreliability = 3e-5
components.k1.unreliability = 5e-6
components.r.unreliability = 1e-4

[systems.wide]
fails = "WIDE"
defaults.unreliability = 0.1
""".replace("WIDE", " & ".join(f"(a{i} | b{i})" for i in range(50)))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("quantities") / "study.toml"
    path.write_text(STUDY)
    return path


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        ("unreliability(repeated)", "109/1000"),
        ("unreliability(voted)", "13/125"),
        ("unreliability(doomed)", "1"),
        ("cut_set_count(doomed)", "1"),
        ("cut_set_count(doomed, 0)", "1"),
        ("birnbaum(lone, a)", "1"),
        ("risk_achievement_worth(lone, a)", "1/q"),
        ("risk_reduction_worth(lone, a)", "oo"),
        ("risk_reduction_worth(guarded, a)", "oo"),
        ("fussell_vesely(mixed, b)", "10/109"),
        ("diagnostic(mixed, b)", "19/109"),
        ("criticality(mixed, b)", "9/109"),
        ("unreliability(wide) / (19/100)^50", "1"),
        ("cut_set_count(wide)", str(2**50)),
        ("cut_set_count(bridge)", "4"),
        ("cut_sets(bridge)", "a & b | d & e | a & c & e | b & c & d"),
        ("sum(signature(bridge, i) * 10^i, i, 1, 5) * 5", "13100"),
        ("signature(bridge, 3)", "3/5"),
        ("survival_signature(bridge, 3)", "4/5"),
        ("working_states(bridge, 2)", "8"),
        ("structural_importance(bridge, c)", "1/8"),
        ("false_cut_set_count(pair)", "2"),
        ("false_cut_set_count(sensors)", "1"),
        ("unreliability(bridge, q=0.1)", "269/12500"),
        ("reliability(bridge, 0.9)", "12231/12500"),
        ("reliability(pair, t=0)", "1"),
        ("mttf(bridge, lambda)", "49/(60*lambda)"),
        ("mttf(either)", "1/2"),
        ("mttf(pair)", "1/lambda + 1/mu - 1/(lambda + mu)"),
        ("mttf(pair, lambda)", "3/(2*lambda)"),
        ("mttf(demand)", "9/(10*lambda)"),
        ("mttf(spare)", "oo"),
        ("mttf(eternal)", "oo"),
        ("mttf(doomed)", "0"),
        ("mttf(staged)", "5/(4*lambda)"),
        ("mttf(sheltered)", "7 + eta/2"),
        ("mttf(heavy)", "1"),
        ("mttf(skewed)", "exp(3)"),
        ("hazard(either)", "2"),
        ("hazard(wearing)", "2*t/eta^2"),
        ("hazard(rising, t=3)", "6"),
        ("density(either)", "2*exp(-2*t)"),
    ],
)
def test_exact_values(cli, path, formula, exact):
    assert cli("eval", formula, "--in", path, "--json").json["exact"] == exact


@pytest.mark.parametrize(
    ("formula", "decimal"),
    [
        ("unreliability(tank)", "3.50133491625163e-5"),
        ("unreliability(either, t=0.5e-30)", "1e-30"),
        ("mttf(wearing_pair) / (450 * sqrt(pi()) * (2 - 1/sqrt(2)))", "1"),
    ],
)
def test_decimals(cli, path, formula, decimal):
    assert float(cli("eval", formula, "--in", path, "--digits", 15, "--json").json["decimal"]) == float(
        decimal
    )


@pytest.mark.parametrize(
    ("statement", "verdict"),
    [
        ("is_coherent(bridge) and not is_monotone(toggle) and not is_relevant(doomed, a)", "proved"),
        ("is_cut_set(bridge, a, c, e) and is_path_set(bridge, a, d) and is_cut_set(doomed)", "proved"),
        ("is_cut_set(bridge, a, b, c) or is_cut_set(bridge, a) or is_false_cut_set(sensors, a)", "refuted"),
        ("mttf(pair) == 1/lambda + 1/mu - 1/(lambda + mu)", "proved"),
        ("birnbaum(bridge, c, p) == 2 * p^2 * (1 - p)^2", "proved"),
        ("density(pair) == hazard(pair) * reliability(pair)", "proved"),
    ],
)
def test_claims(cli, path, statement, verdict):
    assert cli("prove", statement, "--in", path, "--json", "--timeout", 120).json["verdict"] == verdict


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("mttf(bridge)", "has no lifetime"),
        ("mttf(repaired)", "may allow for repair"),
        ("mttf(toggle)", "needs a monotone structure"),
        ("mttf(bridge, -1)", "at least 0"),
        ("hazard(doomed)", "never works"),
        ("reliability(bridge, 90)", "write 90%"),
        ("reliability(pair, t=-1)", "a time must be"),
        ("reliability(pair, time=1)", "no argument named time"),
        ("reliability(pair, p=0.9, q=0.1)", "exclude each other"),
        ("unreliability(bridge, 0.1)", "q=0.1"),
        ("birnbaum(bridge, z)", "no component named z"),
        ("criticality(eternal, a)", "cannot fail"),
        ("signature(bridge, 6)", "1 to 5"),
        ("signature(toggle, 1)", "needs a monotone structure"),
        ("survival_signature(bridge, 1, 2)", "one count is needed for each type"),
    ],
)
def test_what_is_not_defined_is_refused(cli, path, formula, cause):
    outcome = cli("eval", formula, "--in", path)
    assert outcome.status == 2
    assert cause in outcome.err
