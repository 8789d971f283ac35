import hashlib
import itertools
import re
from collections import Counter

import pytest

from dde_cli.errors import InputError
from dde_cli.instances import is_catalogued, load_instance
from dde_cli.instances.catalogue import catalogue

pytestmark = pytest.mark.filterwarnings("error")


def test_the_catalogue_holds_four_kinds_of_problem():
    counts = Counter(entry.problem for entry in catalogue().values())
    assert counts == {"atsp": 19, "tsp": 91, "qap": 134, "flow-shop": 120}


def test_small_entries_load_with_their_listed_kind_and_size():
    for entry in catalogue().values():
        if entry.size <= 200:
            problem = load_instance(entry.name).problem
            assert (problem.kind, problem.size) == (entry.problem, entry.size), entry.name


@pytest.mark.parametrize(
    ("name", "cost"),
    [("pcb442", 221440), ("gr666", 423710), ("att532", 309636), ("ali535", 3370080)],
)
def test_the_tour_in_file_order_has_its_published_cost(name, cost):
    problem = load_instance(name).problem
    assert problem.value_of(range(1, problem.size + 1)) == cost


def test_brg180s_optimal_tour_costs_its_best_known():
    runs_in_tsplibs_tour = (
        "1-1 12-8 162-168 157-161 129-121 132-130 49-49 60-50 110-120 109-109 37-37 48-38 99-97 "
        "108-100 145-145 156-146 64-72 61-63 29-25 36-30 133-133 144-134 89-85 96-90 17-13 "
        "24-18 75-73 84-76 179-169 180-180 7-2 "
    )
    tour = []
    for run in runs_in_tsplibs_tour.split():
        first, last = map(int, run.split("-"))
        tour += range(first, last + 1) if first < last else range(first, last - 1, -1)
    instance = load_instance("brg180")
    assert instance.problem.value_of(tour) == instance.best_known == 1950


def test_nug12s_published_solution_costs_its_best_known():
    instance = load_instance("nug12")
    solution = [12, 7, 9, 3, 4, 8, 11, 1, 5, 6, 10, 2]
    assert instance.problem.value_of(solution) == instance.best_known == 578


def test_bur26as_published_solution_costs_its_best_known():
    instance = load_instance("bur26a")
    solution = "26 15 11 7 4 12 13 2 6 18 1 5 9 21 8 14 3 20 19 25 17 10 16 24 23 22"
    assert instance.problem.value_of([*map(int, solution.split())]) == instance.best_known


def test_ftv33_has_34_cities_and_no_sentinels():
    instance = load_instance("ftv33")
    assert (instance.problem.size, instance.best_known) == (34, 1286)
    assert instance.problem.weights.max() < 1000


def test_ta001_starts_with_taillards_published_times():
    instance = load_instance("ta001")
    assert instance.problem.times[:8, 0].tolist() == [54, 83, 15, 71, 77, 36, 53, 38]
    assert (instance.problem.times.shape, instance.best_known) == ((20, 5), 1278)


@pytest.mark.parametrize("size", range(1, 7))
def test_the_best_known_board_is_the_best_of_all(size):
    instance = load_instance(f"queens-{size}")
    boards = itertools.permutations(range(1, size + 1))
    assert instance.best_known == min(map(instance.problem.value_of, boards))


@pytest.mark.parametrize("size", [1, 2, 5, 12])
def test_the_best_known_packing_is_the_best_of_all(size):
    instance = load_instance(f"knapsack-{size}")
    knapsack = instance.problem
    packings = itertools.product([0, 1], repeat=size)
    fitting = (bits for bits in packings if knapsack.weights @ bits <= knapsack.capacity)
    assert instance.best_known == max(knapsack.values @ bits for bits in fitting)


def test_generated_knapsacks_never_change_and_defeat_greed():
    instance = load_instance("knapsack-100")
    knapsack = instance.problem
    room, greedy = knapsack.capacity, 0
    for item in (knapsack.weights / knapsack.values).argsort():
        if knapsack.weights[item] <= room:
            room, greedy = room - knapsack.weights[item], greedy + knapsack.values[item]
    assert greedy < instance.best_known == 32884
    assert load_instance("knapsack-1001").best_known is None


@pytest.mark.parametrize(("name", "at"), [("sphere", 0.0), ("rastrigin", 0.0), ("rosenbrock", 1.0)])
def test_continuous_functions_reach_their_best_known(name, at):
    instance = load_instance(f"{name}-3")
    assert instance.problem.value_of([at] * 3) == instance.best_known == 0


@pytest.mark.parametrize(
    ("typed", "name"), [("KROA100", "kroA100"), ("Queens_08", "queens-8"), ("TA001", "ta001")]
)
def test_names_match_in_any_case(typed, name):
    assert is_catalogued(typed)
    assert load_instance(typed).name == name


@pytest.mark.parametrize(
    ("reference", "message"),
    [
        ("berlin25", "Did you mean 'berlin52'?"),
        ("queen12", "Did you mean 'queens-12'?"),
        ("queens", "Did you mean 'queens-10'?"),
        ("queens-0", "the size must be from 1 to 1,000,000"),
        ("knapsack-99999999999", "the size must be from 1 to 1,000,000"),
        ("data/mine.tsp", "mine.tsp: no such file"),
        ("x" * 5000, "cannot be read"),
    ],
    ids=lambda text: text[:20],
)
def test_unknown_references_are_explained(tmp_path, reference, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load_instance(reference, tmp_path)


def test_a_path_is_relative_to_the_folder_and_never_a_catalogue_name(tmp_path):
    (tmp_path / "br17.csv").write_bytes(b"0,1\n2,0\n")
    instance = load_instance("br17.csv", tmp_path)
    assert not is_catalogued("br17.csv")
    assert (instance.name, instance.problem.size, instance.best_known) == ("br17", 2, None)
    assert instance.sha256 == hashlib.sha256(b"0,1\n2,0\n").hexdigest()
