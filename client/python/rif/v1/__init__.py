"""The messages and stub of the gRPC API, as generate-stubs.sh writes them."""
