"""The Python package, as it is installed into a fresh virtual environment."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT, TIMEOUT, read_files, run_rif

PACKAGE = ROOT / "client" / "python"
# Its dependencies are Debian's, so nothing is fetched.
OFFLINE = ["--no-index", "--no-build-isolation", "--no-cache-dir", "--quiet"]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, timeout=2 * TIMEOUT, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def checkout(tmp_path):
    """A copy, since building writes into it."""
    shutil.copytree(PACKAGE, tmp_path / "rif" / "client" / "python", ignore=shutil.ignore_patterns("build"))
    return tmp_path / "rif"


def installed(folder, source):
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder)
    python = folder / "bin" / "python"
    run(python, "-m", "pip", "install", *OFFLINE, source)
    return python


def test_the_wheel_answers_every_query(checkout, tmp_path):
    run(
        sys.executable,
        "-m",
        "pip",
        "wheel",
        *OFFLINE,
        "--no-deps",
        "-w",
        tmp_path,
        checkout / "client" / "python",
    )
    (wheel,) = tmp_path.glob("*.whl")
    assert wheel.name.split("-")[1] == run_rif("--version").stdout.decode().split()[1]
    python = installed(tmp_path / "venv", wheel)
    checks = Path(__file__).with_name("installed_checks.py")
    assert " passed" in run(python, "-m", "pytest", "-q", "-p", "no:cacheprovider", checks, cwd=ROOT)


def test_it_installs_from_a_git_url_with_its_types(checkout, tmp_path):
    for words in ("init", "add .", "-c user.name=test -c user.email=test@example.com commit -m package"):
        run("git", "-C", checkout, *words.split())
    python = installed(tmp_path / "venv", f"git+file://{checkout}#subdirectory=client/python")
    (tmp_path / "use").mkdir()
    program = "import rif\nfor hit in rif.Client().locate('A'):\n    reveal_type(hit.start)"
    assert "builtins.int" in run(python, "-m", "mypy", "-c", program, cwd=tmp_path / "use")


def test_its_stubs_are_those_of_the_proto(tmp_path):
    run(PACKAGE / "generate-stubs.sh", tmp_path)
    fresh = read_files(tmp_path)
    assert len(fresh) == 3 and fresh == {name: (PACKAGE / name).read_bytes() for name in fresh}
