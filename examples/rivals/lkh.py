"""Helsgaun's LKH-3, for tours with whole-number weights. It needs `pip install elkai`."""

from itertools import count

# elkai's public functions take no seed.
from elkai._elkai import solve_problem


def search(task):
    """LKH works on the matrix itself, so this variant is compared by time only."""
    rows = "\n".join(" ".join(map(str, row)) for row in task.problem.weights.tolist())
    kind = "TSP" if task.problem.symmetric else "ATSP"
    problem = (
        f"TYPE : {kind}\nDIMENSION : {task.size}\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{rows}\n"
    )
    settings = "PROBLEM_FILE = :stdin:\nRUNS = 1\n"
    if task.target is not None:
        settings += f"OPTIMUM = {task.target}\nSTOP_AT_OPTIMUM = YES\n"
    for restart in count():
        tour = solve_problem(f"{settings}SEED = {(task.seed + restart) % 2**31}\n", problem)
        task.cost([city - 1 for city in tour])
