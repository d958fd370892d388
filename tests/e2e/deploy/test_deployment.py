"""The demo, the examples, and the files for Prometheus, Grafana, Kubernetes, Compose and systemd."""

import json
import re
import shlex
import socket
import subprocess
import sys
import urllib.parse
import urllib.request
from pathlib import Path

import pytest
import yaml

import oracles
from harness import (
    BIN,
    RIF,
    ROOT,
    build_index,
    environment,
    failure,
    fasta,
    repeating,
    run_rif,
    stubs,
    wait_until,
    write_files,
)

DEPLOY = ROOT / "deploy"
COLLECTION = oracles.random_collection(5)


@pytest.fixture
def daemon(tmp_path, start_daemon):
    return start_daemon(build_index(tmp_path / "x.rif", COLLECTION))


def output_of(*command, **env):
    return subprocess.check_output(command, env=environment(env), text=True)


def test_the_demo_on_real_genomes_and_on_other_files(start_web):
    shown = output_of(DEPLOY / "demo.sh", RIF_BIN=str(BIN))
    pattern, count = re.search(r"\$ rif count .*\n([ACGT]{24})\t(\d+)\n", shown).groups()
    assert shown.count(f"\t{pattern}\t0\t+\n") == min(int(count), 10) > 0
    assert f"\n{pattern}\n" in shown
    assert re.search(rf"rif alleles --mismatches 2 .*\n[ACGT]{{24}}\t{pattern}\t1\t{count}\n", shown)
    program, verb, *flags = shlex.split(shown.splitlines()[-1])
    assert (Path(program), verb) == (RIF, "web")
    assert start_web(*flags).rows("/api/demo/count", pattern=pattern)[0]["count"] == int(count)
    assert "\t0\t+\n" in output_of(DEPLOY / "demo.sh", ROOT / "core", RIF_BIN=str(BIN))


def test_examples(daemon, tmp_path):
    hits = "".join(f"{name}\t{offset}\n" for name, offset, _ in oracles.locate(COLLECTION, "ACG"))
    assert output_of(BIN / "example_client", daemon.address, "ACG") == hits != ""
    assert (
        output_of(
            sys.executable,
            DEPLOY / "examples" / "client.py",
            daemon.address,
            "ACG",
            PYTHONPATH=str(Path(stubs()[0].__file__).parents[2]),
        )
        == hits
    )
    node = ["node", DEPLOY / "examples" / "client.js", ROOT / "proto", daemon.address, "ACG"]
    assert output_of(*node, NODE_PATH=str(ROOT / "build" / "node" / "node_modules")) == hits
    (tmp_path / "x.fa").write_bytes(fasta(COLLECTION))
    counted = output_of(BIN / "example_embedded", tmp_path / "x.fa", tmp_path / "y.rif", "ACG")
    assert int(counted) == hits.count("\n")


@pytest.mark.parametrize(
    "line, completions",
    [("rif lo", "load locate"), ("rif locate --li", "--limit --lines"), ("rifd --lis", "--listen")],
)
def test_shell_completion(line, completions):
    script = (
        f"source {DEPLOY}/completion/rif.bash; COMP_WORDS=({line}); COMP_CWORD={line.count(' ')}; "
        f"_rif {BIN / line.split()[0]}; echo ${{COMPREPLY[@]}}"
    )
    assert output_of("bash", "-c", script).strip() == completions


def test_prometheus_evaluates_the_rules_and_the_dashboard(daemon, tmp_path, start_daemon):
    gateway = start_daemon("--shard", daemon.address)
    gateway.count("A")
    gateway.count("A")
    subprocess.run(["promtool", "check", "config", DEPLOY / "prometheus" / "prometheus.yml"], check=True)
    config = yaml.safe_load((DEPLOY / "prometheus" / "prometheus.yml").read_text())
    config["global"] = {"scrape_interval": "200ms", "evaluation_interval": "200ms"}
    config["rule_files"] = [str(DEPLOY / "prometheus" / name) for name in config["rule_files"]]
    config["scrape_configs"][0]["static_configs"] = [
        {"targets": [daemon.metrics_address, gateway.metrics_address]}
    ]
    (tmp_path / "config.yml").write_text(yaml.dump(config))
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def query(expression):
        try:
            with opener.open(f"http://{address}/api/v1/query?query={urllib.parse.quote(expression)}") as page:
                return json.load(page)["data"]["result"]
        except OSError:
            return []

    panels = json.loads((DEPLOY / "grafana" / "rifd.json").read_text())["panels"]
    rules = (DEPLOY / "prometheus" / "alerts.yml").read_text()
    metrics = daemon.metrics() + gateway.metrics()
    assert all(name in metrics for name in re.findall(r"rif_\w+", rules) if "request" not in name)
    with subprocess.Popen(
        [
            "prometheus",
            f"--config.file={tmp_path}/config.yml",
            f"--web.listen-address={address}",
            f"--storage.tsdb.path={tmp_path}/data",
        ],
        stderr=subprocess.DEVNULL,
    ) as prometheus:
        try:
            with repeating(lambda: daemon.count("A")):
                for expression in (target["expr"] for panel in panels for target in panel["targets"]):
                    wait_until(lambda: query(expression.replace("$__rate_interval", "1m")), expression, 60)
            assert query("ALERTS") == []
            (tmp_path / "bad").write_text("no index")
            (tmp_path / "bad").rename(tmp_path / "x.rif")
            wait_until(lambda: query('ALERTS{alertname="RifdReloadFailed",alertstate="firing"}'), "the alert")
            wait_until(lambda: query('ALERTS{alertname="RifdFileNotLoaded"}'), "the lasting alert")
            daemon.kill()
            assert failure(lambda: gateway.count("A"))[0] == "UNAVAILABLE"
            for alert in ("RifdReplicaDown", "RifdShardLost"):
                wait_until(lambda: query(f'ALERTS{{alertname="{alert}"}}'), alert)
        finally:
            prometheus.kill()


@pytest.mark.parametrize("manifests", ["kubernetes", "kubernetes-parts"])
def test_the_manifests_commands_build_and_serve_a_collection(manifests, tmp_path, start_daemon, start_web):
    objects = list(yaml.safe_load_all(output_of("kubectl", "kustomize", DEPLOY / manifests)))

    def of_kind(kind):
        return {each["metadata"]["name"]: each["spec"] for each in objects if each["kind"] == kind}

    def arguments(workload, replacements):
        (container,) = workload["template"]["spec"]["containers"]
        assert container["image"] == "rif:" + run_rif("--version").stdout.decode().split()[1]
        security = workload["template"]["spec"]["securityContext"]
        assert "fsGroup" not in security or security["fsGroupChangePolicy"] == "OnRootMismatch"
        assert container["resources"]["limits"]["memory"] and "subPath" not in str(workload)
        return with_places(container["command"][1:], replacements)

    def with_places(command, replacements):
        line = shlex.join(command)
        for old, new in replacements.items():
            line = line.replace(old, str(new))
        return shlex.split(line)

    records = list(COLLECTION.items())
    write_files(tmp_path / "inputs", {f"part-{i}/x{i}.fa": fasta(dict(records[i::3])) for i in range(3)})
    job, addresses = of_kind("Job")["rif-build"], {}
    assert job["completions"] == len(of_kind("StatefulSet")) == len(of_kind("PodDisruptionBudget")) - 2
    for name, shard in of_kind("StatefulSet").items():
        labels, service = shard["template"]["metadata"]["labels"], of_kind("Service")[shard["serviceName"]]
        assert service["clusterIP"] == "None"
        assert (
            service["selector"] == of_kind("PodDisruptionBudget")[name]["selector"]["matchLabels"] == labels
        )
        places = {
            "/inputs": tmp_path / "inputs",
            "/indexes": tmp_path / "indexes",
            "$(SHARD)": labels["shard"],
            "$(JOB_COMPLETION_INDEX)": labels["shard"],
        }
        (prepare,) = job["template"]["spec"]["initContainers"]
        subprocess.run(with_places(prepare["command"], places), check=True)
        subprocess.run([RIF, *arguments(job, places)], check=True)
        addresses[f"{shard['serviceName']}:50051"] = start_daemon(*arguments(shard, places)).address
    gateway = start_daemon(*arguments(of_kind("Deployment")["rif-gateway"], addresses))
    front = of_kind("Deployment")["rif-web"]
    assert of_kind("Service")["rif-web"]["selector"] == front["template"]["metadata"]["labels"]
    verb, *flags = arguments(
        front, {"rif:50051": gateway.address, "--listen=0.0.0.0:8080": "", "--drain-delay=5": ""}
    )
    web = start_web(*flags)
    (row,) = web.rows("/api/genomes/count", headers={"Host": "rif-web:8080"}, pattern="ACG")
    assert verb == "web" and row["count"] == oracles.count(COLLECTION, "ACG")
    assert (
        web.fetch(front["template"]["spec"]["containers"][0]["readinessProbe"]["httpGet"]["path"]).status
        == 200
    )


def test_compose_and_systemd_agree_with_the_image(daemon, tmp_path, start_daemon, start_web):
    dockerfile = (ROOT / "Dockerfile").read_text()
    services = yaml.safe_load((DEPLOY / "compose" / "compose.yaml").read_text())["services"]
    assert (DEPLOY / "compose" / services["rifd"]["build"]).resolve() == ROOT
    assert services["rifd"]["volumes"][0].endswith(":/indexes:ro") and '"/indexes"]' in dockerfile
    assert "rifd:9464" in (DEPLOY / "prometheus" / "prometheus.yml").read_text() and ":9464" in dockerfile
    front = services["web"]
    assert front["command"][:3] == ["rif", "web", "--listen=0.0.0.0:8080"] and front["ports"] == [
        "127.0.0.1:8080:8080"
    ]
    web = start_web(
        *front["command"][3:],
        env={
            name: value.replace("rifd:50051", daemon.address) for name, value in front["environment"].items()
        },
    )
    assert web.fetch("/api/x/count?pattern=A", Host="web:8080").status == 200
    (command,) = re.findall(r"^ExecStart=rifd (.*)", (DEPLOY / "systemd" / "rifd.service").read_text(), re.M)
    assert start_daemon(*command.replace("/srv/rif", str(tmp_path)).split()).count("A") == daemon.count("A")
