"""grep against GNU grep, from a file, a daemon and a gateway."""

import json
import os
import pty
import random
import subprocess

import pytest

from harness import (
    RIF,
    ROOT,
    ROUTES,
    build_index,
    environment,
    failure,
    reached_by,
    rif_error,
    run_rif,
    write_files,
)

WORDS = [
    b"int",
    b"Int",
    b"print",
    b"int_t",
    b"x",
    b"(",
    b" ",
    b" ",
    b"\t",
    b"\xff\xfe",
    b"\0",
    "é".encode(),
    b"-",
]


def awkward_trees(seed):
    rng = random.Random(seed)

    def line():
        return b"".join(rng.choices(WORDS, k=rng.choice([0, 1, 3, 8, 8, 8, 200])))

    files = {name: [line() for _ in range(size)] for name, size in [("a.c", 400), ("d/b c.h", 60), ("é", 3)]}
    tree = {}
    for version in ("v1", "v2", "v3"):
        for name, lines in files.items():
            lines.insert(rng.randrange(len(lines)), line() + version.encode())
            tree[f"{version}/{name}"] = (b"\r\n" if name[0] == "d" else b"\n").join(lines) + b"\n" * (
                name == "a.c"
            )
        tree |= {f"{version}/empty": b"", f"{version}/one": b"int"}
    return dict(sorted(tree.items()))


TREE = awkward_trees(1)


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    return write_files(tmp_path_factory.mktemp("tree"), TREE)


@pytest.fixture(scope="module", params=ROUTES)
def grep(request, tree, tmp_path_factory):
    with reached_by(request.param, tmp_path_factory.mktemp("index"), ["--format", "files", tree]) as flags:
        yield lambda *args, **options: run_rif("grep", *flags, *args, **options)


def gnu_grep(folder, flags, patterns, names):
    command = ["grep", "-aHnF", *flags, *(word for p in patterns for word in ("-e", p)), "--", *names]
    return subprocess.run(command, cwd=folder, env=environment({"LC_ALL": "C"}), capture_output=True).stdout


@pytest.mark.parametrize(
    "flags", ["", "--ignore-case", "-w", "-l", "-lw", "-A2", "-B3", "-C0", "-C2 -A0", "-w --ignore-case -C1"]
)
def test_the_output_is_that_of_grep(grep, tree, flags):
    for patterns in (["int"], ["x(\nv2", b"\xff\xfe-"], ["-int_t", "é\r"]):
        expected = gnu_grep(tree, flags.split(), patterns, TREE)
        assert grep(*flags.split(), "--", *patterns).stdout == expected != b""
    assert grep(*flags.split(), "absent").stdout == b""


def test_some_documents_and_a_file_of_patterns(grep, tree):
    expected = gnu_grep(tree, [], [">x", "print "], [name for name in TREE if name.endswith(".h")])
    assert grep("--in", "*.h", "-f", "-", stdin=b">x\r\n\nprint \n").stdout == expected != b""


@pytest.mark.parametrize("limit", [1, 7, 300])
def test_a_limit_keeps_the_first_lines_and_their_context(grep, limit):
    def rows(*flags):
        result = grep("--json", "-C2", *flags, "print")
        return [json.loads(line) for line in result.stdout.splitlines()], result.stderr

    whole, kept = rows()[0], []
    for row in whole:
        matches = [other for other in kept if other["matches"]]
        if len(matches) == limit:
            if (
                row["matches"]
                or row["document"] != matches[-1]["document"]
                or row["line"] > matches[-1]["line"] + 2
            ):
                break
        kept.append(row)
    limited, note = rows("--limit", limit)
    assert limited == kept and b"--limit" in note
    assert rows("--limit", sum(row["matches"] for row in whole)) == (whole, b"")


def test_collapse(grep):
    lines = {}
    for name, content in TREE.items():
        version, path = name.split("/", 1)
        for number, line in enumerate(content.split(b"\n"), 1):
            if b"v" in line or b"int_t" in line:
                lines.setdefault((path, line), (number, {}))[1][version] = True
    expected = [
        (f"{{{','.join(versions)}}}" if len(versions) > 1 else "".join(versions)).encode()
        + f"/{path}:{number}:".encode()
        + line
        + b"\n"
        for (path, line), (number, versions) in sorted(
            lines.items(), key=lambda item: (item[0][0], item[1][0])
        )
    ]
    assert grep("--collapse", "v", "int_t").stdout == b"".join(expected) and any(
        b"{v2,v3}" in e for e in expected
    )
    assert grep("--collapse", "--limit", 5, "v", "int_t").stdout == b"".join(expected[:5])
    assert grep("--collapse", "-l", "v2").stdout == "{v2,v3}/a.c\n{v2,v3}/d/b c.h\n{v2,v3}/é\n".encode()
    assert json.loads(grep("--collapse", "--json", "--in", "*/one", "int").stdout) == {
        "document": "v1/one",
        "line": 1,
        "text": "int",
        "matches": True,
        "samples": ["v1", "v2", "v3"],
    }


def test_real_source_code(tmp_path):
    with reached_by("file", tmp_path, ["--format", "files", ROOT / "core"]) as flags:
        names = run_rif("list", "--documents", *flags).stdout.decode().split()[::2]
        for options in ([], ["-w", "-C1"]):
            expected = gnu_grep(ROOT / "core", options, ["Status", "rows"], names)
            assert run_rif("grep", *flags, *options, "Status", "rows").stdout == expected != b""


def test_a_line_of_megabytes_is_cut_with_marks(tmp_path):
    half = b"0123456789" * 200_000
    folder = write_files(tmp_path / "t", {"long": b"first\n" + half + b"needle" + half + b"\nneedle\n"})
    with reached_by("daemon", tmp_path, ["--format", "files", folder]) as flags:
        assert run_rif("grep", *flags, "--max-line-bytes", 10, "needle").stdout == (
            b"long:2:[1999998 bytes cut]89needle01[1999998 bytes cut]\nlong:3:needle\n"
        )
        row = json.loads(run_rif("grep", *flags, "--json", "--limit", 1, "needle").stdout)
        assert len(row["text"]) == 65_536 and row["cut_before"] + row["cut_after"] == 4_000_006 - 65_536
        assert "--max-context" in rif_error("grep", *flags, "--max-line-bytes", 10**7, "needle")


@pytest.mark.parametrize(
    "env, coloured", [({"TERM": "xterm", "NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False)]
)
def test_a_terminal_gets_colours_and_no_control_bytes(tmp_path, env, coloured):
    folder = write_files(
        tmp_path / "t", {"a\x1b[2J": "\x1b]0;x\x07 Hit hits\t\u009b\u00e9\r".encode() + b"\x9b\r\n"}
    )
    reader, writer = pty.openpty()
    with reached_by("file", tmp_path, ["--format", "files", folder]) as flags:
        subprocess.run(
            [RIF, "grep", *flags, "-w", "--ignore-case", "hit"],
            stdout=writer,
            env=environment(env),
            check=True,
        )
    shown = os.read(reader, 4096).decode()
    os.close(reader)
    os.close(writer)
    assert ("\x1b[01;31mHit\x1b[m hits" in shown) == coloured
    for code in ("35", "36", "32", "01;31", ""):
        shown = shown.replace(f"\x1b[{code}m", "")
    assert shown == "a\\x1b[2J:1:\\x1b]0;x\\x07 Hit hits\t\\xc2\\x9bé\\x0d\\x9b\r\n"


def test_a_file_of_release_1_0_answers_without_line_counts():
    old = ROOT / "tests" / "compatibility" / "v1"
    names = run_rif("list", "--documents", "-i", old / "files.rif").stdout.decode().split()[::2]
    expected = gnu_grep(old / "inputs" / "tree", [], ["e"], names)
    assert run_rif("grep", "-i", old / "files.rif", "e").stdout == expected != b""


def test_mistakes_are_named(tmp_path, start_daemon, pb):
    index = build_index(tmp_path / "x.rif", {"a": "ACGT"})
    assert "--ignore-case" in rif_error("grep", "-i", "word", status=2)
    assert "empty" in rif_error("grep", "-i", index, "")
    assert "--collapse" in rif_error("grep", "-i", index, "--collapse", "-C1", "A", status=2)
    assert "'extract'" in rif_error(
        "grep", "-i", build_index(tmp_path / "y.rif", b"a\n", "--without", "extract"), "a"
    )
    daemon = start_daemon(index)
    for request in (
        pb.GrepRequest(patterns=[b"A\nC"]),
        pb.GrepRequest(patterns=[b"A"], collapse=True, after=1),
    ):
        assert failure(lambda: daemon.stub.Grep(request))[0] == "INVALID_ARGUMENT"
