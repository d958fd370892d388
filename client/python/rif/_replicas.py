"""Which replicas still answer.

A slow answer is not silence. Beside a call that is kept waiting go health checks, which even a busy daemon
answers at once. A replica whose check goes unanswered is set aside, and its calls move to another.
"""

import threading
import time
import weakref
from collections.abc import Callable, Sequence
from typing import Any

import grpc

from rif import _forks

_HEALTH = "/grpc.health.v1.Health/Check"
_POLL = 0.05
_PATIENCE = 1.0
# A call gives up after this much more silence, which keeps the whole wait under 30 seconds.
_LONGEST_SILENCE = 27.0


class Replica:
    """Used under the lock of its Replicas."""

    def __init__(self, address: str, connect: Callable[[str], Any]) -> None:
        self.address = address
        self.silent = False
        self.answered_at = 0.0
        self._connect = connect
        self._channel: Any = None
        self._probe: Any = None
        self._probed_at = 0.0

    @property
    def channel(self) -> Any:
        if self._channel is None:
            self._channel = self._connect(self.address)
        return self._channel

    def renew(self) -> None:
        """A new channel looks the name up again, and may reach another daemon behind it."""
        if self._probe is not None:
            self._probe.cancel()
        self._channel = self._probe = None

    def check(self) -> None:
        """Takes the outcome of the last health check, or sends the next."""
        now = time.monotonic()
        if self._probe is None:
            self._probe, self._probed_at = self.channel.unary_unary(_HEALTH).future(b""), now
        elif self._probe.done():
            if self._probe.code() != grpc.StatusCode.UNAVAILABLE:
                self.silent, self.answered_at = False, self._probed_at
            self._probe = None
        elif now - self._probed_at >= _PATIENCE and not self.silent:
            self.silent = True
            self.renew()


class Attempt:
    """One try of a call at a replica."""

    def __init__(self, replica: Replica, silent_since: float | None) -> None:
        self.replica = replica
        self.channel = replica.channel
        self.stream: Any = None
        self.waiting_since: float | None = None
        self.may_move = True
        self.silent_since = silent_since
        self.ended_for: str | None = None  # "moved", "silent" or "closed", if we cancelled it.

    def end(self, reason: str) -> None:
        self.ended_for = self.ended_for or reason
        self.stream.cancel()


class Replicas:
    """Thread-safe. A thread of its own watches the calls, and ends when there are none."""

    def __init__(self, addresses: Sequence[str], connect: Callable[[str], Any]) -> None:
        channels: weakref.WeakSet[Any] = weakref.WeakSet()

        def connect_and_keep(address: str) -> Any:
            channels.add(channel := connect(address))
            return channel

        self._channels = channels
        self._all = [Replica(address, connect_and_keep) for address in addresses]
        self._turn = 0
        self._lock = threading.RLock()  # The collector may end a call at any moment.
        self._attempts: set[Attempt] = set()
        self._watcher: threading.Thread | None = None

    def in_order(self) -> list[Replica]:
        """They take turns at being first, but the silent ones come last."""
        with self._lock:
            self._turn = (self._turn + 1) % len(self._all)
            for replica in self._all:
                if replica.silent:
                    replica.check()
            turn = self._turn - 1
            return sorted(self._all[turn:] + self._all[:turn], key=lambda replica: replica.silent)

    def begin(self, replica: Replica, silent_since: float | None, start: Callable[[Any], Any]) -> Attempt:
        """`start` makes the call on a channel."""
        with self._lock:
            attempt = Attempt(replica, silent_since)
            attempt.stream = start(attempt.channel)
            self._attempts.add(attempt)
            if self._watcher is None:
                self._watcher = threading.Thread(target=self._watch, name="rif-watcher", daemon=True)
                self._watcher.start()
            return attempt

    def finish(self, attempt: Attempt, unavailable: bool) -> None:
        attempt.stream.cancel()
        with self._lock:
            self._attempts.discard(attempt)
            if unavailable and attempt.ended_for is None and attempt.replica.channel is attempt.channel:
                attempt.replica.renew()

    def close(self) -> None:
        """Ends the calls in flight. Later ones connect again."""
        with self._lock:
            for attempt in list(self._attempts):
                attempt.end("closed")
            self._attempts.clear()
            for replica in self._all:
                replica.renew()
            channels, watcher = list(self._channels), self._watcher
            self._channels.clear()
        for channel in channels:
            channel.close()
            _forks.closed(channel)
        if watcher is not None and watcher is not threading.current_thread():
            watcher.join(2 * _POLL)

    def _watch(self) -> None:
        while True:
            time.sleep(_POLL)
            with self._lock:
                if not self._attempts:
                    self._watcher = None
                    return
                self._judge_all()

    def _judge_all(self) -> None:
        now = time.monotonic()
        kept = [each for each in list(self._attempts) if now - (each.waiting_since or now) >= _POLL]
        doubted = {attempt.replica for attempt in kept}
        in_trouble = any(attempt.silent_since is not None for attempt in kept)
        for replica in self._all if in_trouble else doubted:
            replica.check()
        for attempt in kept:
            if attempt.replica.silent:
                attempt.silent_since = attempt.silent_since or now
            if attempt.silent_since is None:
                continue
            ready = [
                each for each in self._all if not each.silent and each.answered_at >= attempt.silent_since
            ]
            if attempt.replica in ready and attempt.replica.channel is attempt.channel:
                attempt.silent_since = None
            elif ready and attempt.may_move:
                attempt.end("moved")
            elif now - attempt.silent_since >= _LONGEST_SILENCE:
                attempt.end("silent")
