"""Batched count through `rif web`."""

import contextlib
import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Sample, run

# For wrk: posts the lines of a file in turn.
SCRIPT = """
local requests, sent = {}, 0
function init(arguments)
  for body in io.lines(arguments[1]) do table.insert(requests, wrk.format("POST", nil, nil, body)) end
end
function request()
  sent = sent + 1
  return requests[sent % #requests + 1]
end
"""


@contextlib.contextmanager
def web_front(rif: Path, daemon: str) -> Iterator[str]:
    """Runs one on loopback, and gives its address."""
    command = [str(rif), "web", "--server", daemon, "--listen", "127.0.0.1:0", "--drain-delay", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr
            yield process.stderr.readline().split("/")[2]
        finally:
            process.terminate()


def count(address: str, index: str, patterns: Path, batch: int, concurrency: int) -> Sample:
    """In microseconds a pattern."""
    batches = zip(*[iter(patterns.read_text().split())] * batch)
    with tempfile.TemporaryDirectory() as folder:
        script, bodies = Path(folder, "post.lua"), Path(folder, "bodies")
        script.write_text(SCRIPT)
        bodies.write_text("".join(json.dumps({"pattern": each}) + "\n" for each in batches))
        url = f"http://{address}/api/{index}/count"
        report = run(["wrk", "-t", 1, "-c", concurrency, "-d", "2s", "-s", script, url, "--", bodies]).output
    rate = re.search(r"Requests/sec: +([\d.]+)", report)
    if not rate or "Non-2xx" in report or "errors" in report:
        raise RuntimeError(f"wrk met errors:\n{report}")
    return Sample(1e6 / (float(rate[1]) * batch))
