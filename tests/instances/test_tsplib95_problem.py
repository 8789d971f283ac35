import numpy as np
import pytest
import tsplib95
from tsplib95.models import StandardProblem

from dde_cli import InputError, solve
from dde_cli.api.inputs import as_instance
from dde_cli.instances import load_instance
from dde_cli.instances.cache import cached_content
from dde_cli.instances.catalogue import catalogue

SQUARE = {1: [0, 0], 2: [3, 4], 3: [3, 0], 4: [0, 4]}


def built(**fields):
    usual = {"type": "TSP", "dimension": 4, "edge_weight_type": "EUC_2D", "node_coords": SQUARE}
    return StandardProblem(name="square", **usual | fields)


@pytest.mark.parametrize("name", ["br17", "gr17", "bays29", "ulysses16", "att48", "si175"])
def test_a_loaded_problem_has_the_distances_of_its_file(name):
    loaded = tsplib95.parse(cached_content(catalogue()[name], print).decode())
    assert np.array_equal(as_instance(loaded).problem.weights, load_instance(name).problem.weights)


def test_labels_are_tsplib95s_own_nodes_where_those_do_not_count_from_1():
    loaded = tsplib95.parse(cached_content(catalogue()["br17"], print).decode())
    found = solve(loaded, target=39)
    assert found.instance == "br17"
    assert loaded.trace_tours([list(map(int, found.labels))]) == [found.best] == [39]


def test_a_problem_built_in_code_is_solved():
    found = solve(built(comment="two lines,\nTYPE: and a keyword", fixed_edges=[]))
    assert (found.best, found.labels) == (14, None)


def test_a_special_distance_function_is_used():
    assert solve(built(edge_weight_type="SPECIAL", special=lambda a, b: 2.5)).best == 10


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"type": "CVRP"}, "TYPE 'CVRP' is not supported"),
        ({"dimension": 5}, "DIMENSION is 5"),
        ({"fixed_edges": [[1, 2]]}, "FIXED_EDGES_SECTION is not supported"),
        ({"type": "CVRP", "edge_weight_type": "SPECIAL", "special": max}, "only a TSP"),
    ],
)
def test_what_a_file_may_not_hold_is_refused(fields, cause):
    with pytest.raises(InputError, match=f"^the tsplib95 problem 'square': {cause}"):
        solve(built(**fields))
