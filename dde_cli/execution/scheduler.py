"""Reaching a Dask scheduler, or saying why that failed."""

import json
import os
import ssl
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import dask.config
from dask.utils import parse_timedelta
from distributed import Client, Security

from dde_cli.common.files import user_path
from dde_cli.errors import DdeError, InputError
from dde_cli.execution.waiting import Background

_TIMEOUT_SETTING = "distributed.comm.timeouts.connect"
_TLS_SETTINGS = {
    "ca_file": "distributed.comm.tls.ca-file",
    "cert": "distributed.comm.tls.client.cert",
    "key": "distributed.comm.tls.client.key",
}
_TICK_SECONDS = 0.1
# Dask's own error says more than ours, so it gets the time to arrive.
_GRACE_SECONDS = 2


def scheduler_address(scheduler: str, notify: Callable[[str], None]) -> str:
    """`scheduler` is an address, or the file that `dask scheduler --scheduler-file` writes."""
    scheduler = os.fspath(scheduler)
    if not scheduler.strip():
        raise InputError("the scheduler's address is empty; it looks like tcp://host:8786")
    path = user_path(scheduler, Path())
    is_path = path.suffix == ".json" or path.name != scheduler or path.is_file()
    if "://" in scheduler or not is_path:
        return scheduler
    # A job script starts the scheduler and dde together.
    deadline = time.monotonic() + _timeout()
    if not path.exists():
        notify(f"Waiting for a scheduler to write {path}.")
    while True:
        try:
            return _address_in(path)
        except InputError:
            if time.monotonic() > deadline:
                raise
        time.sleep(_TICK_SECONDS)


def _address_in(path: Path) -> str:
    try:
        return str(json.loads(path.read_bytes())["address"])
    except OSError as error:
        raise InputError(f"cannot read the scheduler file: {error.strerror}", path) from None
    except (ValueError, TypeError, KeyError):
        raise InputError("not a Dask scheduler file: it gives no address", path) from None


def open_client(address: str) -> Client:
    seconds = _timeout()
    _check_tls_files(address)
    deadline = time.monotonic() + seconds + _GRACE_SECONDS
    clients: list[Client] = []

    def give_up_in_time() -> None:
        # Dask waits for ever for a greeting, from a port that accepts but is no scheduler's.
        if time.monotonic() > deadline:
            raise TimeoutError

    try:
        Background().wait_for(
            lambda: clients.append(Client(address, set_as_default=False)), 1, give_up_in_time
        )
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot use the scheduler address {address!r}: {error}") from None
    except Exception as error:
        raise DdeError(_explain(error, address, seconds)) from None
    return clients[0]


def _timeout() -> float:
    setting = dask.config.get(_TIMEOUT_SETTING)
    try:
        return float(parse_timedelta(setting))
    except (ValueError, TypeError, KeyError, IndexError):
        raise InputError(f"Dask's {_TIMEOUT_SETTING} is {setting!r}, not a time like 30s") from None


def _check_tls_files(address: str) -> None:
    """`ssl` says that a file is missing or wrong, but not which."""
    try:
        security = Security()
    except ValueError as error:
        raise InputError(f"cannot use Dask's TLS settings: {error}") from None
    configured = security.get_tls_config_for_role("client")
    if not (configured["ca_file"] and configured["cert"]):
        if address.startswith("tls://"):
            raise InputError(f"{address} needs Dask's {', '.join(_TLS_SETTINGS.values())}")
        return
    files = {
        setting: Path(value)
        for key, setting in _TLS_SETTINGS.items()
        if (value := configured[key]) and "\n" not in value  # or it is the content itself
    }
    for setting, file in files.items():
        try:
            file.open("rb").close()
        except OSError as error:
            raise DdeError(f"cannot read {file}, Dask's {setting}: {error.strerror}") from None
    try:
        security.get_connection_args("client")
    except ssl.SSLError as error:
        names = ", ".join(map(str, files.values())) or "Dask's settings"
        raise DdeError(f"cannot use the TLS certificates and key in {names}: {error}") from None


def _explain(error: BaseException, address: str, seconds: float) -> str:
    *_, root = _causes(error)
    if isinstance(root, ssl.SSLError) and not isinstance(root, ssl.SSLEOFError):
        return f"TLS with the scheduler at {address} failed: {root}"
    if isinstance(error, TimeoutError) or str(error).startswith("Timed out"):
        silence = f"no Dask scheduler answered at {address} in {seconds:g} s"
        reason = getattr(root, "strerror", None)
        return f"{silence}: {reason}" if reason else silence
    # Under TLS 1.3, a scheduler that refuses our certificate just hangs up.
    if address.startswith("tls://"):
        advice = f"It may not trust the certificate in {_TLS_SETTINGS['cert']}."
    else:
        advice = "If it is a scheduler that uses TLS, its address begins with tls://."
    return f"the connection to {address} broke off: {str(root) or repr(root)}. {advice}"


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__
