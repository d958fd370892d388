"""TLS, client certificates and tokens."""

import signal
import subprocess

import grpc
import pytest

from harness import ANY_PORTS, build_index, failure, outcome, reflect, rif_rows, run_rif, run_rifd, wait_until


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """An index, tokens, and certificates: "ca" signs "server" and "client", but not "stranger"."""
    folder = tmp_path_factory.mktemp("security")
    build_index(folder / "x.rif", {"a": "GATTACA"})
    (folder / "tokens").write_text("# Two teams.\nfirst-secret\n\n  second-secret\r\n")
    signed = ["-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "subjectAltName=IP:127.0.0.1"]
    for name, flags in [("ca", []), ("stranger", []), ("server", signed), ("client", signed)]:
        subprocess.run(
            [
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:P-256",
                "-nodes",
                "-subj",
                f"/CN={name}",
                "-keyout",
                f"{name}.key",
                "-out",
                f"{name}.pem",
                *flags,
            ],
            cwd=folder,
            check=True,
            capture_output=True,
        )
    return folder


def identity_flags(files, name, prefix="--"):
    return [f"{prefix}tls-cert", files / f"{name}.pem", f"{prefix}tls-key", files / f"{name}.key"]


def credentials(files, name=None):
    pair = [(files / f"{name}.{kind}").read_bytes() for kind in ("key", "pem")] if name else []
    return grpc.ssl_channel_credentials((files / "ca.pem").read_bytes(), *pair)


def statuses(channel, pb, metadata=()):
    """What every RPC and reflection end with."""
    names = pb.DESCRIPTOR.services_by_name["RifService"].methods_by_name
    calls = [
        lambda name=name: list(channel.unary_stream(f"/rif.v1.RifService/{name}")(b"", metadata=metadata))
        for name in names
    ]
    calls.append(lambda: reflect(channel, b"\x3a\x00", metadata=metadata))
    return {result if isinstance(result, str) else "OK" for result in map(outcome, calls)}


def bearer(token):
    return [("authorization", f"Bearer {token}")]


def test_tokens_guard_every_rpc_but_health(files, start_daemon, pb):
    daemon = start_daemon(files / "x.rif", "--token-file", files / "tokens", "--log-level", "debug")
    for metadata in [
        (),
        bearer("first-secre"),
        bearer("first-secrett"),
        bearer("# Two teams."),
        bearer(""),
        [("authorization", "first-secret")],
    ]:
        assert statuses(daemon.channel, pb, metadata) == {"UNAUTHENTICATED"}
    for token in ("first-secret", "second-secret"):
        assert statuses(daemon.channel, pb, bearer(token)) == {"OK"}
    server = ["--server", daemon.address]
    run_rif("health", *server)
    assert b"token" in run_rif("count", *server, "A", status=1).stderr
    assert rif_rows("count", *server, "--token-file", files / "tokens", "A") == [("A", "3")]
    assert "secre" not in daemon.log() + daemon.metrics()


def test_sighup_rotates_tokens(files, tmp_path, start_daemon):
    tokens = tmp_path / "tokens"
    tokens.write_text("old\n")
    daemon = start_daemon(files / "x.rif", "--token-file", tokens)
    tokens.unlink()
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait_for_log("keeping the old tokens")
    assert daemon.count("A", metadata=bearer("old")).counts == [3]
    tokens.write_text("new\n")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: outcome(lambda: daemon.count("A", metadata=bearer("old"))) == "UNAUTHENTICATED", "it")
    assert daemon.count("A", metadata=bearer("new")).counts == [3]
    tokens.write_text("# The last one is withdrawn.\n")
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait_for_log("no caller is let in")
    for metadata in bearer("new"), bearer(""), []:
        assert outcome(lambda: daemon.count("A", metadata=metadata)) == "UNAUTHENTICATED"


def test_tls(files, start_daemon):
    daemon = start_daemon(files / "x.rif", *identity_flags(files, "server"), credentials=credentials(files))
    count = ["count", "--server", daemon.address, "--retries", 0, "A"]
    assert rif_rows(*count, "--tls-ca", files / "ca.pem") == [("A", "3")]
    run_rif(*count, status=1)
    run_rif(*count, "--tls-ca", files / "stranger.pem", status=1)
    mismatched = ["--tls-cert", files / "server.pem", "--tls-key", files / "client.key"]
    assert "client.key" in run_rifd(*ANY_PORTS, *mismatched, files / "x.rif", status=1)


def test_certificates_guard_every_rpc_but_health(files, start_daemon, pb):
    daemon = start_daemon(
        files / "x.rif",
        *identity_flags(files, "server"),
        "--tls-client-ca",
        files / "ca.pem",
        credentials=credentials(files),
    )
    assert statuses(daemon.channel, pb) == {"UNAUTHENTICATED"}
    assert "certificate" in failure(lambda: daemon.count("A"))[1]
    options = [("grpc.enable_http_proxy", 0)]
    with grpc.secure_channel(daemon.address, credentials(files, "client"), options) as channel:
        assert statuses(channel, pb) == {"OK"}
    with grpc.secure_channel(daemon.address, credentials(files, "stranger"), options) as channel:
        assert statuses(channel, pb) <= {"UNAVAILABLE", "UNAUTHENTICATED"}
    count = ["count", "--server", daemon.address, "--tls-ca", files / "ca.pem", "--retries", 0, "A"]
    assert rif_rows(*count, *identity_flags(files, "client")) == [("A", "3")]
    run_rif(*count, *identity_flags(files, "stranger"), status=1)


def test_a_gateway_has_credentials_of_its_own(files, start_daemon):
    shard = start_daemon(
        files / "x.rif",
        *identity_flags(files, "server"),
        "--tls-client-ca",
        files / "ca.pem",
        "--token-file",
        files / "tokens",
        credentials=credentials(files),
    )
    gateway = start_daemon(
        "--shard",
        shard.address,
        "--shard-tls-ca",
        files / "ca.pem",
        "--shard-token-file",
        files / "tokens",
        *identity_flags(files, "client", "--shard-"),
    )
    assert gateway.count("A").counts == [3]


def test_an_open_address_draws_a_warning(files, start_daemon):
    assert "warning" not in start_daemon(files / "x.rif").log()
    start_daemon(files / "x.rif", listen="0.0.0.0:0").wait_for_log("warning .*neither TLS nor tokens")
