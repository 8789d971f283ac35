"""What this machine has to offer, and what is installed on it."""

import math
import os
import platform
import re
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from dde_cli.version import __version__

_PACKAGES = ("numba", "llvmlite", "numpy", "scipy")


def package_versions() -> dict[str, str]:
    ours = {"dde-cli": __version__, "python": platform.python_version()}
    return ours | {package: version(package) for package in _PACKAGES}


def cpu_name() -> str:
    named = re.search(r"^model name\s*: (.+)", _read(Path("/proc/cpuinfo")), re.MULTILINE)
    return named[1] if named else platform.processor() or platform.machine()


def usable_cores() -> int:
    """A container or a batch job often sees many more cores than it may use."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    quota = cgroup_quota(Path("/sys/fs/cgroup"), _read(Path("/proc/self/cgroup")))
    return math.ceil(min(allowed or 1, quota))


def cgroup_quota(root: Path, membership: str) -> float:
    """The cores' worth of time that our control group and its ancestors allow."""
    unified = re.search(r"^0::/(.*)", membership, re.MULTILINE)
    group = Path(unified[1] if unified else "")
    settings = [_read(root / folder / "cpu.max").split() for folder in (group, *group.parents)]
    settings.append([_read(root / f"cpu/cpu.cfs_{name}_us") for name in ("quota", "period")])
    quotas = [math.inf]
    for setting in settings:
        with suppress(ValueError):  # missing, or "max"
            quota, period = map(int, setting)
            quotas.append(quota / period if quota > 0 else math.inf)
    return min(quotas)


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
