"""The client of rifd: `rif.Client("127.0.0.1:50051").count(["GATTACA"])`."""

from rif import rows
from rif._private_daemon import open as open  # noqa: F401
from rif._transport import Error
from rif.client import Client, Tolerance

# `open` is left out, so that `from rif import *` does not hide the built-in.
__all__ = ["Client", "Error", "Tolerance", "rows"]
