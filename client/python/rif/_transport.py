"""Calls to a daemon: connections, credentials, retries and errors."""

import itertools
import time
from collections.abc import Iterator
from typing import Any

import grpc

# The level of the API that this package knows; rif.proto tells what that is.
_LEVEL = 2
_FIRST_PAUSE = 0.025
_LONGEST_PAUSE = 1.0


class Error(Exception):
    """A failed call. `code` is the name of its gRPC status, such as "NOT_FOUND"."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class Transport:
    """Thread-safe."""

    def __init__(
        self, addresses: str, credentials: Any, token: str | None, timeout: float | None, retries: int
    ) -> None:
        self._addresses = [address.strip() for address in addresses.split(",")]
        for address in self._addresses:
            if ":" not in address or address.startswith(("http://", "https://")):
                raise ValueError(f"the address {address!r} is neither HOST:PORT nor unix:PATH")
        self._credentials = credentials
        self._metadata = [("rif-names", "once"), ("rif-replies", "any-size"), ("rif-level", str(_LEVEL))]
        if token is not None:
            self._metadata.append(("authorization", f"Bearer {token.strip()}"))
        self._timeout = timeout
        self._retries = retries
        self._channels: dict[str, Any] = {}
        self._turns = itertools.count()

    def close(self) -> None:
        while self._channels:
            self._channels.popitem()[1].close()

    def _channel(self, address: str) -> Any:
        if (channel := self._channels.get(address)) is not None:
            return channel
        options = [
            ("grpc.max_receive_message_length", -1),
            ("grpc.lb_policy_name", "round_robin"),
            ("grpc.use_local_subchannel_pool", 1),
            ("grpc.enable_http_proxy", int(not address.startswith(("localhost:", "127.", "[::1]")))),
            ("grpc.keepalive_time_ms", 10_000),
            ("grpc.http2.max_pings_without_data", 0),
        ]
        if self._credentials is None:
            channel = grpc.insecure_channel(address, options)
        else:
            channel = grpc.secure_channel(address, self._credentials, options)
        return self._channels.setdefault(address, channel)

    def call(self, rpc: str, request: Any, reply_type: Any, newer_than_1_0: bool) -> Iterator[Any]:
        """Yields each reply once. It tries again after UNAVAILABLE, until it has yielded one."""
        deadline = None if self._timeout is None else time.monotonic() + self._timeout
        wire = request.SerializeToString()
        first, count = next(self._turns), len(self._addresses)
        for attempt in itertools.count():
            address = self._addresses[(first + attempt) % count]
            yielded = False
            try:
                for reply in self._attempt(address, rpc, wire, deadline, newer_than_1_0):
                    yielded = True
                    yield reply_type.FromString(reply)
                return
            except Error as error:
                if error.code != "UNAVAILABLE":
                    raise
                # A new channel looks the name up again, and may reach another daemon behind it.
                self._channels.pop(address, None)
                rounds, rest = divmod(attempt + 1, count)
                pause = 0 if rest else min(_FIRST_PAUSE * 2 ** min(rounds - 1, 10), _LONGEST_PAUSE)
                if yielded or rounds > self._retries or (deadline and time.monotonic() + pause >= deadline):
                    raise Error(error.code, f"{address} is unavailable: {error.message}") from None
            time.sleep(pause)

    def _attempt(
        self, address: str, rpc: str, request: bytes, deadline: float | None, newer_than_1_0: bool
    ) -> Iterator[bytes]:
        """Holds each reply back until the next arrives, so that a short stream is all or nothing."""
        send = self._channel(address).unary_stream(f"/rif.v1.RifService/{rpc}")
        stream = send(request, timeout=deadline and deadline - time.monotonic(), metadata=self._metadata)
        try:
            held = next(stream)
            if newer_than_1_0 and int(dict(stream.initial_metadata()).get("rif-level", 1)) < _LEVEL:
                raise Error(
                    "UNIMPLEMENTED", "the server is too old for an option, and would ignore it; upgrade rifd"
                )
            for reply in stream:
                yield held
                held = reply
            yield held
        except grpc.RpcError as error:
            # A server that is shutting down cancels the calls that it has not begun.
            code = "UNAVAILABLE" if error.code() == grpc.StatusCode.CANCELLED else error.code().name
            too_old = code == "UNIMPLEMENTED" and not error.details()
            raise Error(
                code, "the server is too old for this query; upgrade rifd" if too_old else error.details()
            ) from None
        except StopIteration:
            raise Error("INTERNAL", "the server sent no reply") from None
        finally:
            stream.cancel()
