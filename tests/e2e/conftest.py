"""Fixtures for all end-to-end tests."""

import contextlib

import pytest

pytest.register_assert_rewrite("harness")

import harness  # noqa: E402


@pytest.fixture(scope="session")
def pb():
    """The module of protocol messages."""
    return harness.stubs()[0]


@pytest.fixture
def start_daemon():
    """Starts a harness.Daemon that is stopped when the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(harness.Daemon(*args, **options))
