"""The product works outside the checkout, installed from a wheel or from a git URL."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile

import pytest

PACKAGES = ("relproof", "reports", "derivations", "symbolic")


def run(*command, folder, status=0):
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "GIT_"))
    }
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout


class Environment:
    """A new virtual environment that holds relproof alone, until it borrows this one's other packages."""

    def __init__(self, folder):
        self.folder, places = folder, {"base": folder / "venv", "platbase": folder / "venv"}
        venv.create(folder / "venv", symlinks=os.name != "nt")
        self.scripts, self.packages = (
            sysconfig.get_path(key, "venv", places) for key in ("scripts", "purelib")
        )

    def borrow_dependencies(self):
        with open(os.path.join(self.packages, "borrowed.pth"), "w") as file:
            file.write(sysconfig.get_path("purelib"))

    def install(self, source):
        offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile")
        python = shutil.which("python", path=self.scripts)
        run(sys.executable, "-m", "pip", "--python", python, "install", *offline, source, folder=self.folder)

    def run(self, program, *words, status=0):
        return run(shutil.which(program, path=self.scripts), *words, folder=self.folder, status=status)


@pytest.fixture(scope="module")
def sources(checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    for name in PACKAGES:
        shutil.copytree(checkout / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(checkout / name, folder)
    return folder


@pytest.fixture(scope="module")
def wheel(sources, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, folder=sources)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_every_file_of_the_packages(sources, wheel):
    files = {
        path.relative_to(sources).as_posix() for name in PACKAGES for path in (sources / name).rglob("*.*")
    }
    assert {f"{name}/py.typed" for name in PACKAGES} <= files <= set(zipfile.ZipFile(wheel).namelist())


def test_from_a_wheel_verify_needs_no_other_package_and_audit_runs(wheel, tmp_path, cli):
    installed = Environment(tmp_path)
    installed.install(wheel)
    assert cli("prove", "x^2 + 1 >= 2*x", "--certificate", tmp_path / "square.json").status == 0
    assert "proved: x^2 + 1 >= 2*x" in installed.run("relproof", "verify", "square.json")
    script = "import relproof; print(relproof.verify('square.json').status)"
    assert installed.run("python", "-c", script).strip() == "proved"

    installed.borrow_dependencies()
    assert installed.run("python", "-c", "import relproof; print(relproof.__file__)").startswith(
        str(tmp_path)
    )
    audit = (
        "audit",
        "test-planning",
        "-o",
        "out",
        "--json",
        "--timeout",
        "0.001",
    )  # test_published proves them
    claims = json.loads(installed.run("relproof", *audit, status=3))["claims"]
    assert {claim["id"].split(".")[0] for claim in claims} >= {"B1", "B2", "B3", "B4", "B5"}
    assert (tmp_path / "out" / "report.tex").is_file()


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_from_a_git_url_the_starter_study_checks(sources, tmp_path):
    repository = shutil.copytree(sources, tmp_path / "repository")
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "Sources"]):
        run("git", *words, folder=repository)
    installed = Environment(tmp_path)
    installed.borrow_dependencies()
    installed.install(f"git+{repository.as_uri()}")
    installed.run("relproof", "new")
    assert "3 claims" in installed.run("python", "-m", "relproof", "check", "study.toml", "-o", "out")
