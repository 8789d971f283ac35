"""A user's own problem, from `file.py:name`. Loading one runs the file."""

import hashlib
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from dde_cli.common.names import match_name
from dde_cli.errors import InputError
from dde_cli.instances.instance import Instance
from dde_cli.problems import OwnProblem


def load_own_problem(reference: str, folder: Path) -> Instance:
    file, _, attribute = reference.rpartition(":")
    if not file.endswith(".py"):
        file, attribute = reference, "problem"
    path = folder / Path(file).expanduser()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", path) from None

    with _imports_from(path.resolve().parent) as neighbours:
        module = _execute(source, path)
    found = {name: value for name, value in vars(module).items() if isinstance(value, OwnProblem)}
    if not found:
        raise InputError(f"defines no problem: add `{attribute} = dde_cli.OwnProblem(…)`", path)
    try:
        problem = found.get(attribute) or found[match_name(attribute, found, "problem")]
    except InputError as error:
        raise InputError(error.cause, path) from None
    problem.sources = (source, *neighbours)
    problem.name = problem.name or (path.stem if attribute == "problem" else attribute)
    return Instance(problem.name, problem, problem.best_known, hashlib.sha256(source).hexdigest())


def _execute(source: bytes, path: Path) -> ModuleType:
    module = ModuleType(f"dde_own_{path.stem}")
    module.__file__ = str(path)
    # Dataclasses look their module up while they are being defined.
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, str(path), "exec"), vars(module))
    except SyntaxError as error:
        raise InputError(f"SyntaxError: {error.msg}", error.filename, error.lineno) from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(cause, path, lines[-1] if lines else None) from None
    finally:
        del sys.modules[module.__name__]
    return module


@contextmanager
def _imports_from(folder: Path) -> Iterator[list[bytes]]:
    """Let the file import its neighbours, and collect their sources as part of the problem.

    They are then forgotten, so that the next load sees edits and a cluster gets them by value.
    """
    sources: list[bytes] = []
    known = set(sys.modules)
    sys.path.insert(0, str(folder))
    # Bytecode goes stale unnoticed when an edit keeps a file's size within the same second.
    wrote_no_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield sources
    finally:
        sys.dont_write_bytecode = wrote_no_bytecode
        sys.path.remove(str(folder))
        for name in sorted(set(sys.modules) - known):
            file = Path(getattr(sys.modules[name], "__file__", None) or "")
            top = folder / name.partition(".")[0]
            if file == top.with_suffix(".py") or file.is_relative_to(top):
                sources.append(file.read_bytes())
                del sys.modules[name]
