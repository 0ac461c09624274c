import pytest

PLANT = """
[symbols]
mu = "(0, oo)"

[systems.guard]
works = "a | b"
defaults = { rate = 1e-3, false_rate = 1e-4 }

[[protections.plant]]
system = "guard"
attack_rate = 0.01
test_interval = 100
repair_time = 5
"""
SECOND = '[[protections.other]]\nsystem = "guard"\nattack_rate = 1\ntest_interval = 1\n'


def test_it_shows_the_estimate_and_the_exact_mean_beside_the_simulation(cli, study):
    status, out, _ = cli("simulate", study(PLANT), "--runs", 5000, "--seed", 3)
    assert status == 0
    assert "5,000 simulated runs from new, with seed 3." in out
    assert "estimate" in out and "exact" in out
    assert "Warning: Attacks on subsystem 1 (guard) are not rare" in out


def test_json(cli, study):
    document = cli("simulate", study(PLANT), "--runs", 5000, "--json").json
    accident = document["time_to_accident"]
    lower, upper = accident["interval"]
    assert float(accident["estimate"]) < lower < float(accident["exact"]) < upper
    assert (document["runs"], document["seed"], document["confidence"]) == (5000, 0, 0.95)
    assert document["mean_cycle"]["exact"] == "98.039216"


def test_an_infinite_mean_is_null_in_json(cli, study):
    accident = cli("simulate", study(PLANT.replace("1e-3", "0")), "--json").json["time_to_accident"]
    assert (accident["mean"], accident["exact"]) == (None, "oo")


def test_symbols_take_their_values_from_the_command_line(cli, study):
    symbolic = study(PLANT.replace("1e-3", '"mu"'), "symbolic.toml")
    status, _, err = cli("simulate", symbolic)
    assert status == 2 and '--at "mu=' in err
    given = cli("simulate", symbolic, "--at", "mu=0.001", "--runs", 100, "--json").json
    assert given == cli("simulate", study(PLANT), "--runs", 100, "--json").json
    assert cli("simulate", symbolic, "--at", "mu=-1").status == 2


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        (PLANT + SECOND, (), "Name one: plant, other."),
        (PLANT, ("plnat",), "Did you mean 'plant'?"),
        (PLANT, ("--runs", 5), "100"),
        (PLANT, ("--seed", -1), "--seed"),
        ('title = "none"', (), "the study has no protection"),
    ],
)
def test_a_wrong_command(cli, study, text, words, message):
    status, out, err = cli("simulate", study(text), *words)
    assert (status, out) == (2, "") and message in err


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("repair_time = 5", "repair_time = -5", 13, "the repair time must be finite and at least 0"),
        ("repair_time = 5", "test_duration = -1", 13, "the test duration must be finite and at least 0"),
        ("repair_time = 5", 'parry_time = "exponential(mean=-1)"', 13, "a mean time must be finite"),
        ("repair_time = 5", 'restart_time = "exponential(4)"', 13, "the mean of this time or its rate"),
        ("repair_time = 5", "repair_tme = 5", 13, "Did you mean 'repair_time'?"),
        ("test_interval = 100", "test_interval = 0", 12, "the test interval must be positive"),
        ("attack_rate = 0.01", "attack_rate = -1", 11, "the attack rate must be finite and at least 0"),
        ('system = "guard"', 'system = "gaurd"', 10, "Did you mean 'guard'?"),
        ("rate = 1e-3, ", "", 7, "the component a of guard has no lifetime"),
        ("rate = 1e-3", "reliability = 0.9", 7, "the component a of guard has no lifetime"),
        ("a | b", "xor(a, b)", 5, "monotone"),
    ],
)
def test_bad_input_names_its_line(cli, study, old, new, line, cause):
    status, out, err = cli("simulate", study(PLANT.replace(old, new)))
    assert (status, out) == (2, "")
    assert f"study.toml, line {line}," in err and cause in err


def test_a_simulation_that_runs_out_of_time(cli, study):
    status, _, err = cli("simulate", study(PLANT.replace("1e-3", "1e-12")), "--timeout", 0.05)
    assert status == 3 and "ran out of time" in err
