"""Fixtures for all end-to-end tests."""

import contextlib

import pytest

pytest.register_assert_rewrite("harness", "web_harness")

import harness  # noqa: E402
import web_harness  # noqa: E402


@pytest.fixture(scope="session")
def pb():
    """The module of protocol messages."""
    return harness.stubs()[0]


@pytest.fixture
def start_daemon():
    """Starts a harness.Daemon that is stopped when the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(harness.Daemon(*args, **options))


@pytest.fixture
def start_web():
    """Likewise for a web_harness.Web."""
    with contextlib.ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(web_harness.Web(*args, **options))


@pytest.fixture(scope="session")
def huge(tmp_path_factory):
    """An index of 100 documents, in which "A" has 100 million hits and "C" has 100."""
    path = tmp_path_factory.mktemp("huge") / "huge.rif"
    return harness.build_index(path, {f"d{i}": "A" * 1_000_000 + "C" for i in range(100)})
