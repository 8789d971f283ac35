"""Whatever happens to a valid file, its reader gives a problem or our own error."""

import gzip
import random
import re

import pytest

from dde_cli.errors import InputError

pytestmark = pytest.mark.filterwarnings("error", "ignore::dde_cli.errors.DdeWarning")

HEAD = "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: "
NODES = "1 10.5 20\n2 -3 4.25\n3 5 6\nEOF\n"
MATRIX = HEAD + "EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\n"
SAMPLES = {
    "plane.tsp": f"{HEAD}EUC_2D\nNODE_COORD_SECTION\n{NODES}",
    "globe.tsp": f"{HEAD}GEO\nNODE_COORD_SECTION\n{NODES}",
    "full.atsp": MATRIX.format("FULL_MATRIX", "99 1 2\n3 99 4\n5 6 99"),
    "half.tsp": MATRIX.format("UPPER_ROW", f"1 2\n3\nDISPLAY_DATA_SECTION\n{NODES}"),
    "qap.dat": "2\n\n0 2\n3 0\n\n0 6\n7 0\n",
    "taillard.txt": "number of jobs, number of machines\n3 2 77 20 18\n5 9 1\n2 4 7\n",
    "pairs.txt": "3 2\n0 5 1 2\n0 9 1 4\n0 1 1 7\n",
    "bare.csv": "0,1,2\n3,0,4\n5,6,0\n",
    "labelled.csv": 'Title\n;A;"B b";C\nA;-;1,5;2\n"B b";3;-;4\nC;5;1.006,5;-\n',
    "triangle.tsv": "\tA\tB\tC\nA\nB\t3\nC\t5\t6\n",
    "plane.csv": "name,x,y\nA,0,0\nB,3.5,0\nC,3,4\n",
    "globe.csv": "name,lat,lon\nA,52.5 N,13.4\nB,-23.5,-46.6\n",
    "items.csv": "capacity,9\nitem,value,weight\ntent,10,5.5\nstove,7,4\n",
}
PIECES = [
    *"\n\t ,;:\"'-+.e0\0\x0b\x1c\x85\u00a0\u2028²٣İıſé",
    *["", "1", "-1", "0.5", "1,234", "nan", "inf", "1e400", "1e-400", "1e18", str(2**63)],
    *["9" * 5000, "EOF", "DIMENSION: 2", "NODE_COORD_SECTION", "capacity", "x", "y", "sep=;\n"],
]


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        parts = re.findall(rng.choice([r"(?s).", r"\w+|\W", r".*\n|.+"]), text) or [""]
        here, there = rng.randrange(len(parts)), rng.randrange(len(parts))
        piece = rng.choice(PIECES)
        match rng.randrange(6):
            case 0:
                del parts[here]
            case 1:
                del parts[here:]
            case 2:
                parts.insert(here, parts[there])
            case 3:
                parts[here], parts[there] = parts[there], parts[here]
            case 4:
                parts.insert(here, piece)
            case 5:
                parts[here] = piece
        text = "".join(parts)
    return text


def is_read(read, content, name):
    """False if the file is refused."""
    try:
        problem = read(content, name)
    except InputError as error:
        assert (error.file.name, len(error.cause) < 300) == (name, True)  # noqa: PT017
        return False
    solution = [0] * problem.size if problem.kind == "knapsack" else range(1, problem.size + 1)
    assert abs(problem.value_of(solution)) < 2**63
    assert problem.labels is None or len(problem.labels) == problem.size
    return True


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_text_is_read_or_refused(read, name):
    rng = random.Random(name)
    assert is_read(read, SAMPLES[name], name)
    assert {is_read(read, mutated(SAMPLES[name], rng), name) for _ in range(500)} == {True, False}


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_bytes_are_read_or_refused(read, name):
    rng = random.Random(name)
    text = SAMPLES[name]
    for content in (text.encode(), text.encode("utf-16"), gzip.compress(text.encode(), mtime=0)):
        for _ in range(30):
            damaged = bytearray(content)
            damaged[rng.randrange(len(content))] = rng.randrange(256)
            is_read(read, bytes(damaged), name)


@pytest.mark.parametrize("name", SAMPLES)
def test_losing_a_number_never_gives_another_problem(read, name):
    text = SAMPLES[name]
    original = read(text, name).fingerprint
    for number in re.finditer(r"-?[0-9][0-9.,]*" if ";" in text else r"-?[0-9][0-9.]*", text):
        shorter = text[: number.start()] + text[number.end() :]
        if is_read(read, shorter, name):
            assert read(shorter, name).fingerprint == original, shorter
