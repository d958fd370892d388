"""Keeps a forked process from hanging in gRPC.

A child gets none of gRPC's threads, but all their locks and sockets. So it can use gRPC only if those
threads had ended before the fork, which they do a moment after the last channel has been closed.
"""

import os
import time
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any

_POLLING = "GRPC_POLL_STRATEGY"
_LONGEST_WAIT = 1.0
# The kernel keeps 15 letters of a thread's name.
_THREAD_NAMES = ("grpc_", "default-executo", "resolver-execut", "timer_manager", "event_engine")

_open_channels: weakref.WeakSet[Any] = weakref.WeakSet()
_used = False
_running_at_fork = False
_unsafe = False


def open_channel(make: Callable[[], Any]) -> Any:
    """gRPC chooses how to wait for its sockets at its first channel. Its default, epoll, keeps one set for
    the life of the process. Forked children would share that set, and take each other's events."""
    global _used
    choose_polling = not _used and _POLLING not in os.environ
    _used = True
    if choose_polling:
        os.environ[_POLLING] = "poll"
    try:
        channel = make()
    finally:
        if choose_polling:
            del os.environ[_POLLING]  # Programs that this one starts keep their own default.
    _open_channels.add(channel)
    return channel


def closed(channel: Any) -> None:
    _open_channels.discard(channel)


def is_unsafe() -> bool:
    return _unsafe


def check() -> None:
    if _unsafe:
        raise RuntimeError(
            "this process was forked while gRPC was in use, so a call could hang. Start the workers with "
            "multiprocessing.get_context('spawn'), or close every Client before the fork"
        )


def _grpc_is_running() -> bool:
    for name in Path("/proc/self/task").glob("*/comm"):
        try:
            if name.read_text().startswith(_THREAD_NAMES):
                return True
        except OSError:
            pass  # The thread has just ended.
    return False


def _before_fork() -> None:
    global _running_at_fork
    if not _used:
        return
    deadline = time.monotonic() + _LONGEST_WAIT
    while not _open_channels and _grpc_is_running() and time.monotonic() < deadline:
        time.sleep(0.002)
    _running_at_fork = bool(_open_channels) or _grpc_is_running()


def _in_child() -> None:
    global _unsafe
    # With this variable gRPC prepares for a fork by itself.
    prepared = os.environ.get("GRPC_ENABLE_FORK_SUPPORT", "").lower() in ("1", "true")
    _unsafe = _unsafe or (_running_at_fork and not prepared)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_child=_in_child)
