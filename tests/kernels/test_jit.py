import os
import shutil
import subprocess
import sys

from dde_cli.common.files import PACKAGE

PROBE = """
from dde_cli.kernels.jit import compile_notice
from dde_cli.operators.strategies import towards_random
from dde_cli.kernels.rng import seeded
with compile_notice(lambda message: print("compiled")):
    print(towards_random(seeded(1), 1000, 0, 0)[1])
"""


def test_kernels_are_cached_until_a_callee_in_another_file_changes(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "dde_cli", ignore=shutil.ignore_patterns("__pycache__"))

    def probe():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-c", PROBE]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    notice, drawn = probe()
    assert notice == "compiled"
    assert probe() == [drawn]

    rng = tmp_path / "dde_cli" / "kernels" / "rng.py"
    rng.write_text(rng.read_text().replace("signed(_reduce(random_bits(rng), bound))", "12345"))
    assert probe() == ["compiled", "12345"]
