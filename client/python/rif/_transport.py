"""Calls to a daemon: connections, credentials, retries and errors."""

import functools
import itertools
import os
import time
from collections.abc import Callable, Iterator
from typing import Any

import grpc

from rif import _forks
from rif._replicas import Attempt, Replicas

# The level of the API that this package knows; rif.proto tells what that is.
_LEVEL = 2
_FIRST_PAUSE = 0.025
_LONGEST_PAUSE = 1.0
# After a gateway has tried for this long, another gateway is not asked.
_BRIEF_RETRIES = 2.0
# The contents of PEM files: the authorities, our key and our certificate.
Certificates = tuple[bytes | None, bytes | None, bytes | None]


class Error(Exception):
    """A failed call. `code` is the name of its gRPC status, such as "NOT_FOUND"."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def _pause_after(round_number: int) -> float:
    return min(_FIRST_PAUSE * (1 << min(round_number, 10)), _LONGEST_PAUSE)


def _connect(certificates: Certificates | None, address: str) -> Any:
    options = [
        ("grpc.max_receive_message_length", -1),
        ("grpc.lb_policy_name", "round_robin"),
        ("grpc.use_local_subchannel_pool", 1),
        ("grpc.enable_http_proxy", int(not address.startswith(("localhost:", "127.", "[::1]")))),
        ("grpc.keepalive_time_ms", 10_000),
        ("grpc.http2.ping_timeout_ms", 20_000),
        ("grpc.http2.max_pings_without_data", 0),
        # With a window that grows, gRPC would read far ahead and then nothing for minutes. The daemon would
        # take that for a stall.
        ("grpc.http2.bdp_probe", 0),
    ]
    if certificates is None:
        return _forks.open_channel(lambda: grpc.insecure_channel(address, options))
    credentials = grpc.ssl_channel_credentials(*certificates)
    return _forks.open_channel(lambda: grpc.secure_channel(address, credentials, options))


class _Unavailable(Exception):
    """An attempt that may be repeated. `retried` if a gateway has already tried as often as we would."""

    def __init__(self, message: str, retried: bool) -> None:
        super().__init__(message)
        self.retried = retried


class Transport:
    """Thread-safe. A pickled one has the settings, and makes connections of its own."""

    def __init__(
        self,
        addresses: str,
        certificates: Certificates | None,
        token: str | None,
        timeout: float | None,
        retries: int,
    ) -> None:
        self._settings = (addresses, certificates, token, timeout, retries)
        names = [address.strip() for address in addresses.split(",")]
        for address in names:
            if ":" not in address or address.startswith(("http://", "https://")):
                raise ValueError(f"the address {address!r} is neither HOST:PORT nor unix:PATH")
        self._make_replicas = functools.partial(Replicas, names, functools.partial(_connect, certificates))
        self._replicas, self._process = self._make_replicas(), os.getpid()
        # A daemon of release 1.1 sends a row of over 4 MiB only if `rif-replies` says so.
        self._metadata = [("rif-names", "once"), ("rif-replies", "any-size"), ("rif-level", str(_LEVEL))]
        if token is not None:
            self._metadata.append(("authorization", f"Bearer {token.strip()}"))
        self._timeout = timeout
        self._retries = retries
        self._closings = 0
        self.on_close: Callable[[], object] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Transport, self._settings

    def close(self) -> None:
        self._closings += 1
        if self._process == os.getpid():
            self._replicas.close()
        if self.on_close is not None:
            self.on_close()

    def call(self, rpc: str, request: Any, reply_type: Any, newer_than_1_0: bool) -> Iterator[Any]:
        """Yields each reply once. It tries again after UNAVAILABLE, until it has yielded one."""
        _forks.check()
        if self._closings > 0 and self.on_close is not None:
            raise Error("CANCELLED", "the client was closed, and its daemon has ended")
        if self._process != os.getpid():
            self._replicas, self._process = self._make_replicas(), os.getpid()
        deadline = None if self._timeout is None else time.monotonic() + self._timeout
        wire, closings = request.SerializeToString(), self._closings

        def start(channel: Any) -> Any:
            if self._closings != closings:
                raise Error("CANCELLED", "the client was closed")
            send = channel.unary_stream(f"/rif.v1.RifService/{rpc}")
            return send(wire, timeout=deadline and deadline - time.monotonic(), metadata=self._metadata)

        time_to_retry = sum(map(_pause_after, range(self._retries)))
        retried_elsewhere = 0.0
        silent_since: float | None = None
        for round_number in itertools.count():
            for replica in self._replicas.in_order():
                began = time.monotonic()
                attempt = self._replicas.begin(replica, silent_since, start)
                try:
                    for reply in self._replies(attempt, newer_than_1_0):
                        attempt.may_move = False
                        yield reply_type.FromString(reply)
                    return
                except _Unavailable as cause:
                    failure = f"{replica.address} is unavailable: {cause}"
                    retried_elsewhere += (time.monotonic() - began) * cause.retried
                silent_since = attempt.silent_since
                if not attempt.may_move or attempt.ended_for == "silent":
                    raise Error("UNAVAILABLE", failure)
                if retried_elsewhere >= _BRIEF_RETRIES:
                    break
            pause = _pause_after(round_number)
            spent = retried_elsewhere + sum(map(_pause_after, range(round_number)))
            if spent >= time_to_retry or (deadline and time.monotonic() + pause >= deadline):
                raise Error("UNAVAILABLE", failure)
            time.sleep(pause)

    def _replies(self, attempt: Attempt, newer_than_1_0: bool) -> Iterator[bytes]:
        """Holds each reply back until the next arrives, so that a short stream is all or nothing."""
        stream, unavailable = attempt.stream, False

        def receive() -> Any:
            attempt.waiting_since = time.monotonic()
            reply = next(stream, None)
            attempt.waiting_since = attempt.silent_since = None
            return reply

        try:
            if (held := receive()) is None:
                raise Error("INTERNAL", "the server sent no reply")
            if newer_than_1_0 and int(dict(stream.initial_metadata()).get("rif-level", 1)) < _LEVEL:
                raise Error(
                    "UNIMPLEMENTED", "the server is too old for an option, and would ignore it; upgrade rifd"
                )
            while held is not None:
                following = receive()
                yield held
                held = following
        except grpc.RpcError as error:
            if attempt.ended_for == "closed":
                raise Error("CANCELLED", "the client was closed") from None
            # A server that is shutting down cancels the calls that it has not begun.
            if unavailable := error.code() in (grpc.StatusCode.CANCELLED, grpc.StatusCode.UNAVAILABLE):
                retried = dict(error.trailing_metadata() or ()).get("rif-retried") is not None
                raise _Unavailable(
                    "it does not answer" if attempt.ended_for else error.details(), retried
                ) from None
            too_old = error.code() == grpc.StatusCode.UNIMPLEMENTED and not error.details()
            raise Error(
                error.code().name,
                "the server is too old for this query; upgrade rifd" if too_old else error.details(),
            ) from None
        finally:
            if not _forks.is_unsafe():
                self._replicas.finish(attempt, unavailable)
