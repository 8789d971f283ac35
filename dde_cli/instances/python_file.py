"""A user's own problem, from `file.py:name`. Loading one runs the file."""

from pathlib import Path

from dde_cli.errors import InputError
from dde_cli.instances.instance import Instance
from dde_cli.problems import OwnProblem
from dde_cli.user_code.loading import load_file, split_reference


def load_own_problem(reference: str, folder: Path) -> Instance:
    file_name, name = split_reference(reference, "problem")
    file = load_file(file_name, folder)
    found = {key: value for key, value in file.names.items() if isinstance(value, OwnProblem)}
    if not found:
        raise InputError(f"defines no problem: add `{name} = dde_cli.OwnProblem(…)`", file.path)
    chosen = file.choose(name, found, "problem")
    problem = found[chosen]
    problem.code = file.code_behind(chosen)
    problem.sources = (file.source, *file.neighbours.values())
    problem.name = problem.name or (file.path.stem if name == "problem" else name)
    return Instance(problem.name, problem, problem.best_known, file.sha256)
