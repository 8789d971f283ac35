import math

import pytest

from dde_cli.common.machine import cgroup_quota
from tests.specs import write


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, math.inf),
        ({"cpu.max": "max 100000\n"}, math.inf),
        ({"cpu.max": "150000 100000\n"}, 1.5),
        ({"jobs/cpu.max": "200000 100000\n", "jobs/ours/cpu.max": "800000 100000\n"}, 2),
        ({"cpu/cpu.cfs_quota_us": "300000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 3),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, math.inf),
    ],
)
def test_the_tightest_quota_counts(tmp_path, files, cores):
    for name, text in files.items():
        write(tmp_path / name, text)
    assert cgroup_quota(tmp_path, "0::/jobs/ours\n") == cores
