"""Runs the examples of the README and the manual, and checks their flags and links."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BIN, ROOT, TIMEOUT, build_index, environment, run_rif, stubs

MANUAL = (ROOT / "docs" / "commands.md").read_text()


@pytest.mark.parametrize(
    "page, least", [("docs/commands.md", 16), ("docs/recipes.md", 15), ("docs/http.md", 6), ("README.md", 5)]
)
def test_examples_print_what_is_shown(page, least, tmp_path, start_daemon, start_web):
    env = environment({"PATH": f"{BIN}:{os.environ['PATH']}", "no_proxy": "127.0.0.1"})
    web_address = None
    sessions = "".join(re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    examples = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", sessions, re.MULTILINE)
    assert len(examples) >= least
    for command, shown in examples:
        if served := re.fullmatch(r"rifd (\S+) &", command):
            env["RIF_SERVER"] = start_daemon(tmp_path / served[1]).address
            continue
        if served := re.fullmatch(r"rif web --index (\S+) &", command):
            web_address = start_web("--index", tmp_path / served[1]).address
            continue
        if "127.0.0.1:8080" in command:
            command = command.replace("127.0.0.1:8080", web_address)
        printed = subprocess.check_output(
            ["bash", "-eo", "pipefail", "-c", command], cwd=tmp_path, env=env, text=True, timeout=TIMEOUT
        )
        assert printed == shown, command


def test_the_python_of_the_api_page_runs(tmp_path, start_daemon):
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"chr1": "GATTACA" * 10}))
    code = "".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.DOTALL))
    env = environment({"PYTHONPATH": str(Path(stubs()[0].__file__).parents[2])})
    printed = subprocess.check_output(
        [sys.executable, "-c", code.replace("127.0.0.1:50051", daemon.address)], env=env, text=True
    )
    assert printed.startswith("[10, 0]\n[0, 1] [b'GATTACA") and printed.count("GATTACA chr1 ") == 10


def test_every_verb_and_flag_is_in_the_manual():
    overview = run_rif("--help").stdout.decode()
    verbs = re.findall(r"^  ([a-z0-9]+)  +[A-Z]", overview, re.MULTILINE)
    assert len(verbs) == 22
    flags = {"--version"}
    for verb in verbs:
        text = run_rif(verb, "--help").stdout.decode()
        assert re.search(rf"Example:\n .*rif {verb} ", text)
        assert f"rif {verb}" in MANUAL
        flags |= set(re.findall(r"--[a-z][a-z0-9-]+", text))
    assert flags == set(re.findall(r"--[a-z][a-z0-9-]+", MANUAL))


def test_the_architecture_page_matches_the_tree():
    page = (ROOT / "docs" / "architecture.md").read_text()
    for path in re.findall(r"`((?:core|server|client|proto|tests)/[\w./]+)`", page):
        assert (ROOT / path).exists() or (ROOT / f"{path}.h").exists(), path
    for path in re.findall(r"`((?:query|graph)/[\w./]+)`", page):
        assert (ROOT / "core" / path).exists(), path
    for top in ("core", "server", "client"):
        for folder in filter(Path.is_dir, (ROOT / top).iterdir()):
            assert f"| `{top}/{folder.name}` |" in page


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [
                    re.sub("[,.]", "", heading.lower()).replace(" ", "-") for heading in headings
                ], (
                    page.name,
                    anchor,
                )
