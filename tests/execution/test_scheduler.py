"""Why a scheduler on loopback could not be reached."""

import json
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from dde_cli.errors import DdeError, InputError
from dde_cli.experiment.runner import run_experiment
from tests.specs import dde, started, wait_until, write, write_spec

dask = pytest.importorskip("dask")
pytest.importorskip("distributed")

from dde_cli.execution.scheduler import open_client, scheduler_address  # noqa: E402 - needs Dask


@pytest.fixture(autouse=True)
def _short_timeout():
    with dask.config.set({"distributed.comm.timeouts.connect": "500ms"}):
        yield


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """Two self-signed certificates: `ours` and `theirs`."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    folder = tmp_path_factory.mktemp("tls")
    for name in ("ours", "theirs"):
        options = f"-newkey rsa:2048 -nodes -subj /CN={name} -keyout {name}.key -out {name}.pem"
        command = ["openssl", "req", "-x509", *options.split()]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture(scope="module")
def secured(keys):
    options = """--host 127.0.0.1 --port 0 --no-dashboard --dashboard-address 127.0.0.1:0
        --tls-ca-file ours.pem --tls-cert ours.pem --tls-key ours.key --scheduler-file at.json"""
    command = [sys.executable, "-m", "dask", "scheduler", *options.split()]
    contact = keys / "at.json"
    with started(*command, cwd=keys, stderr=subprocess.DEVNULL) as scheduler:
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"), scheduler)
        yield json.loads(contact.read_text())["address"]


def tls(keys, ca="ours.pem", cert="ours.pem", key="ours.key"):
    files = {"ca-file": ca, "client.cert": cert, "client.key": key}
    settings = {f"distributed.comm.tls.{name}": str(keys / file) for name, file in files.items()}
    return dask.config.set(settings | {"distributed.comm.timeouts.connect": "10s"})


def failure(scheduler):
    ended = dde("run", write_spec(Path()), "--scheduler", scheduler)
    return ended.exit_code, ended.stderr.splitlines()[-1]


def test_the_right_certificates_connect(keys, secured):
    with tls(keys), open_client(secured) as client:
        assert client.status == "running"


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"ca": "theirs.pem"}, "certificate verify failed"),
        ({"cert": "theirs.pem", "key": "theirs.key"}, "may not trust the certificate|UNKNOWN_CA"),
        ({"key": "theirs.key"}, r"theirs\.key: .*key values mismatch"),
        ({"cert": "absent.pem"}, r"absent\.pem, Dask's distributed.comm.tls.client.cert: No such"),
    ],
)
def test_a_tls_fault_is_named(keys, secured, files, cause):
    with tls(keys, **files), pytest.raises(DdeError, match=cause):
        run_experiment(write_spec(Path()), scheduler=secured)


def test_a_client_without_tls_is_told_what_it_lacks(secured):
    assert "needs Dask's distributed.comm.tls.ca-file" in failure(secured)[1]
    with dask.config.set({"distributed.comm.timeouts.connect": "10s"}):
        assert "begins with tls://" in failure(secured.replace("tls://", "tcp://"))[1]


@pytest.mark.parametrize("accepts", [False, True])
def test_silence_ends_after_dasks_timeout(accepts):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if accepts:
            reserved.listen()
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        status, message = failure(address)
    assert status == 1
    assert message.startswith(f"Error: no Dask scheduler answered at {address} in 0.5 s")
    assert not run_experiment("spec.yaml").results.partial


def test_a_scheduler_file_is_waited_for():
    def start_scheduler(notice):
        write(Path("late.json"), '{"address": "tcp://127.0.0.1:1"}')

    assert scheduler_address("late.json", start_scheduler) == "tcp://127.0.0.1:1"


def test_a_bad_scheduler_file_is_bad_input():
    with pytest.raises(InputError, match=r"absent\.json: cannot read the scheduler file"):
        scheduler_address("absent.json", print)
    write(Path("contact"), "[]")
    assert failure("contact") == (
        2,
        "Error: contact: not a Dask scheduler file: it gives no address",
    )
