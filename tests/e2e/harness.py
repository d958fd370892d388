"""Runs the real programs for the end-to-end tests. They come from $RIF_BIN (default build/bin)."""

import atexit
import bz2
import concurrent.futures
import contextlib
import functools
import gzip
import importlib
import lzma
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from pathlib import Path

import grpc

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("RIF_BIN", ROOT / "build" / "bin")).resolve()
RIF = BIN / "rif"
RIFD = BIN / "rifd"
TIMEOUT = 120
SANITIZED = "RIF_SANITIZED" in os.environ  # Memory figures then mean nothing.
ANY_PORTS = ["--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0"]

# Other ways to save a text file, none of which may change an answer.
RESAVINGS = {
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "bom": lambda text: b"\xef\xbb\xbf" + text,
    "utf16": lambda text: text.decode().encode("utf-16"),
    "blank-lines": lambda text: b"\n" + text.replace(b"\n", b"\n\n"),
    "no-last-line-end": lambda text: text[:-1],
    "gzip": gzip.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
}


def environment(extra=None):
    """This process's environment without the user's own settings for rif and rifd."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("RIF_", "RIFD_"))}
    return {**kept, "RIFD_DRAIN_DELAY": "0", **(extra or {})}


def _arguments(values):
    return [value if isinstance(value, bytes) else str(value) for value in values]


def run_rif(*args, stdin=b"", status=0, env=None, cwd=None):
    """Runs rif and checks its exit status, unless that is None. Its output is bytes."""
    result = subprocess.run(
        _arguments([RIF, *args]),
        input=stdin,
        capture_output=True,
        env=environment(env),
        cwd=cwd,
        timeout=TIMEOUT,
    )
    assert status in (None, result.returncode), (args, result.returncode, result.stderr)
    return result


def rif_rows(*args, **options):
    """The output of rif as a tuple of strings for each line."""
    lines = run_rif(*args, **options).stdout.decode("latin-1").split("\n")
    return [tuple(line.split("\t")) for line in lines[:-1]]


def rif_error(*args, status=1, **options):
    """The message of a rif command that must fail."""
    return run_rif(*args, status=status, **options).stderr.decode("latin-1")


def fasta(documents):
    """The FASTA file, as bytes, of a dict from name to sequence."""
    return "".join(f">{name}\n{text}\n" for name, text in documents.items()).encode("latin-1")


def build_index(path, content, *flags):
    """Builds the index `path` from a dict of sequences, or from the bytes of an input file."""
    run_rif("build", "-o", path, *flags, "-", stdin=fasta(content) if isinstance(content, dict) else content)
    return path


def write_files(folder, files):
    """Writes a dict from relative path to bytes below `folder`, and returns that."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def read_files(folder):
    """The inverse of write_files."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def build_notes(folder, *args):
    """Builds x.rif from within `folder`, and returns the messages."""
    return run_rif("build", "-q", "-o", "x.rif", *args, cwd=folder).stderr.decode()


def document_names(index):
    return [row[0] for row in rif_rows("list", "--documents", "--index", index)]


@functools.cache
def stubs():
    """The modules (rif_pb2, rif_pb2_grpc), generated from the .proto alone."""
    folder = tempfile.mkdtemp(prefix="rif-stubs-")
    atexit.register(shutil.rmtree, folder)
    subprocess.run(
        [
            "protoc",
            "-I",
            ROOT / "proto",
            f"--python_out={folder}",
            f"--grpc_out={folder}",
            f"--plugin=protoc-gen-grpc={shutil.which('grpc_python_plugin')}",
            "rif/v1/rif.proto",
        ],
        check=True,
    )
    sys.path.insert(0, folder)
    return tuple(importlib.import_module(f"rif.v1.{name}") for name in ("rif_pb2", "rif_pb2_grpc"))


# Every RPC that asks one index.
QUERY_RPCS = re.findall(
    r"^  rpc (?!ListIndexes)(\w+)", (ROOT / "proto/rif/v1/rif.proto").read_text(), re.MULTILINE
)


def request_for(rpc, patterns):
    """A request that has the patterns in whatever form its RPC takes items."""
    kind = getattr(stubs()[0], f"{rpc}Request")
    forms = {
        "patterns": patterns,
        "pairs": [{"forward": pattern, "reverse": pattern} for pattern in patterns],
        "regions": [{"number": 0}] * len(patterns),
    }
    return kind(**{field: items for field, items in forms.items() if field in kind.DESCRIPTOR.fields_by_name})


def failure(call):
    """(status name, message) of a call that must fail; `call` may return a stream."""
    try:
        result = call()
        if hasattr(result, "__next__"):
            list(result)
    except grpc.RpcError as error:
        return error.code().name, error.details()
    raise AssertionError("the call succeeded")


def reflection(channel, version="v1alpha"):
    """The reflection service's call. Its requests and replies are serialised."""
    return channel.stream_stream(f"/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo")


def reflect(channel, request, **options):
    return b"".join(reflection(channel)(iter([request]), **options))


def outcome(call):
    """The result of a call, or the name of the status that it failed with."""
    try:
        return call()
    except grpc.RpcError as error:
        return error.code().name


@contextlib.contextmanager
def repeating(*actions):
    """Calls each action again and again, on a thread of its own, and passes on its failure."""
    done = threading.Event()

    def repeat(action):
        action()
        while not done.is_set():
            action()

    with concurrent.futures.ThreadPoolExecutor(len(actions)) as pool:
        running = [pool.submit(repeat, action) for action in actions]
        try:
            yield
        finally:
            done.set()
        for thread in running:
            thread.result()


def run_rifd(*args, status, env=None):
    """The messages of a rifd that must end by itself."""
    result = subprocess.run(
        _arguments([RIFD, *args]), capture_output=True, env=environment(env), timeout=TIMEOUT
    )
    assert result.returncode == status, result.stderr
    return (result.stdout + result.stderr).decode()


def wait_until(condition, what, timeout=20):
    """Polls `condition` and returns its first true value."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.01)
    return value


class Daemon:
    """A rifd on loopback; also a context manager that stops it.

    `listen=None` or `metrics=None` leaves that flag out. `credentials` are gRPC channel
    credentials, for a daemon with TLS. With `wait=False` it may not be SERVING yet.
    """

    def __init__(
        self, *args, listen="127.0.0.1:0", metrics="127.0.0.1:0", credentials=None, wait=True, env=None
    ):
        flags = ["--listen", listen] if listen else []
        flags += ["--metrics-listen", metrics] if metrics else []
        self.channel = None
        self._log = tempfile.NamedTemporaryFile(prefix="rifd-log-")
        self.process = subprocess.Popen(
            _arguments([RIFD, *flags, *args]),
            env=environment(env),
            stdin=subprocess.DEVNULL,
            stderr=self._log,
        )
        try:
            self.address = self.wait_for_log(r'listening on ([^\s"]+)[\s"]')[1]
            options = [
                ("grpc.enable_http_proxy", 0),
                ("grpc.use_local_subchannel_pool", 1),
                ("grpc.initial_reconnect_backoff_ms", 100),
            ]
            self.channel = (
                grpc.secure_channel(self.address, credentials, options)
                if credentials
                else grpc.insecure_channel(self.address, options)
            )
            if wait:
                self._wait_while_running(self.serving, "SERVING")
        except BaseException:
            self.kill()
            raise

    def _wait_while_running(self, condition, what):
        wait_until(lambda: condition() or self.process.poll() is not None, what)
        value = condition()
        assert value, f"rifd did not reach {what}:\n{self.log()}"
        return value

    def log(self):
        """All that it has written to standard error."""
        return Path(self._log.name).read_text("latin-1")

    def wait_for_log(self, pattern):
        """The first match of a regular expression in the log, once there is one."""
        return self._wait_while_running(lambda: re.search(pattern, self.log()), repr(pattern))

    def serving(self):
        """Whether the standard health service says SERVING."""
        try:
            check = self.channel.unary_unary("/grpc.health.v1.Health/Check")
            return check(b"", timeout=5) == b"\x08\x01"
        except grpc.RpcError:
            return False

    @functools.cached_property
    def stub(self):
        return stubs()[1].RifServiceStub(self.channel)

    @functools.cached_property
    def metrics_address(self):
        return self.wait_for_log(r'metrics on ([^\s"]+)[\s"]')[1]

    def metrics(self):
        """The text of /metrics."""
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://{self.metrics_address}/metrics", timeout=TIMEOUT) as page:
            return page.read().decode()

    def metric(self, name, **labels):
        """The sum of a metric's series that have these labels."""
        series = re.findall(rf"^{name}(\{{.*\}})? (\S+)$", self.metrics(), re.MULTILINE)
        return sum(
            float(value)
            for has, value in series
            if all(f'{key}="{wanted}"' in has for key, wanted in labels.items())
        )

    def peak_memory(self):
        """The most bytes that it has had resident."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(status.split("VmHWM:")[1].split()[0])

    def wait_for_calls(self, number):
        wait_until(lambda: self.metric("rif_requests_in_flight") == number, f"{number} calls in flight")

    @contextlib.contextmanager
    def frozen(self):
        self.process.send_signal(signal.SIGSTOP)
        # On a busy machine, some of its threads may go on for a moment.
        os.waitid(os.P_PID, self.process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def count(self, *patterns, index="", **options):
        """The reply to a Count."""
        request = stubs()[0].CountRequest(target={"index": index}, patterns=[p.encode() for p in patterns])
        return self.stub.Count(request, **options)

    def stop(self, signal_number=signal.SIGTERM):
        """Signals it, waits, and returns its exit status. Harmless if it has ended."""
        if self.channel:
            self.channel.close()
        self.process.send_signal(signal_number)
        try:
            return self.process.wait(TIMEOUT)
        finally:
            self.process.kill()

    def kill(self):
        return self.stop(signal.SIGKILL)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        ended_by_test = self.process.poll() in (0, -signal.SIGKILL)
        assert self.stop() == 0 or ended_by_test, f"rifd ended badly:\n{self.log()}"


LOAD_MODES = (
    "count locate extract docs alleles prefix ms mems novel grep amplicon cover decompress documents list"
).split()
ROUTES = ["file", "daemon", "gateway"]


@contextlib.contextmanager
def reached_by(route, folder, collection):
    """Indexes a dict of sequences in `folder`, and gives the flags that query it by one of ROUTES.

    In place of the dict, a list has the inputs and flags for `rif build`.
    """

    def index(number, *flags):
        (folder / str(number)).mkdir()
        path = folder / str(number) / "x.rif"
        if isinstance(collection, dict):
            return build_index(path, collection, *flags)
        run_rif("build", "-o", path, *flags, *collection)
        return path

    with contextlib.ExitStack() as stack:

        def serve(*args):
            return stack.enter_context(Daemon(*args)).address

        if route == "gateway":
            yield ["--server", serve(*(f"--shard={serve(index(i, '--shard', f'{i}/3'))}" for i in range(3)))]
        else:
            yield ["--index", index(0)] if route == "file" else ["--server", serve(index(0))]
