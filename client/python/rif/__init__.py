"""The client of rifd: `rif.Client("127.0.0.1:50051").count(["GATTACA"])`."""

from rif import rows
from rif._transport import Error
from rif.client import Client, Tolerance

__all__ = ["Client", "Error", "Tolerance", "rows"]
