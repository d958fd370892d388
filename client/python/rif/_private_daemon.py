"""A daemon for one client, so that a script or notebook can open an index file by itself."""

import os
import shutil
import subprocess
import tempfile
import time
import weakref
from pathlib import Path

from rif._transport import Error
from rif.client import Client

_FLAGS = ["--metrics-listen=off", "--drain-delay=0", "--drain-timeout=0", "--stop-with-stdin"]
# Nobody else waits for this daemon, and a notebook may leave rows unread for as long as it likes.
_FLAGS += ["--stall-timeout=1e6", "--max-streams=128"]


def _stop(process: "subprocess.Popen[bytes]", folder: Path, owner: int) -> None:
    if os.getpid() != owner:
        return
    process.terminate()
    process.communicate()
    shutil.rmtree(folder, ignore_errors=True)


def open(
    path: str | os.PathLike[str], *, rifd: str | os.PathLike[str] = "rifd", verify: bool = True
) -> Client:
    """A Client for the index file `path`, which needs no running daemon.

    It starts the program `rifd` on a private Unix socket. That ends when the client is closed or collected,
    or this process ends. Without `verify` the file is opened at once, and its checksums are not read.
    """
    program = shutil.which(rifd)
    if program is None:
        raise FileNotFoundError(f"there is no program {os.fspath(rifd)!r}; put it on the PATH, or pass rifd=")
    Path(path).stat()
    folder = Path(tempfile.mkdtemp(prefix="rif-"))
    address, log = f"unix:{folder}/socket", folder / "log"
    with log.open("wb") as errors:
        process = subprocess.Popen(
            [program, f"--listen={address}", *_FLAGS, *["--no-verify"] * (not verify), os.path.abspath(path)],
            stdin=subprocess.PIPE,
            stderr=errors,
            env={name: value for name, value in os.environ.items() if not name.startswith("RIFD_")},
            start_new_session=True,  # An interrupt in a notebook is not meant for it.
        )
    client = Client(address)
    # Rows may outlive their client, but they hold its transport.
    client._transport.on_close = stop = weakref.finalize(
        client._transport, _stop, process, folder, os.getpid()
    )
    try:
        while not any(line.endswith(b" ready") for line in log.read_bytes().splitlines()):
            if process.poll() is not None:
                last_words = log.read_text(errors="replace").strip().rpartition("\n")[2]
                raise Error("FAILED_PRECONDITION", f"rifd could not serve {os.fspath(path)!r}: {last_words}")
            time.sleep(0.005)
    except BaseException:
        stop()
        raise
    return client
