import html
import math
import re
from xml.etree import ElementTree

import pytest

from dde_cli.reporting import write_report, write_tables

pytestmark = pytest.mark.filterwarnings("error")

RUNS = [(100, 10), (100, 30), (106, 20)]
SQUARE = [[0, 0], [0, 1], [1, 1], [1, 0]]


def page_of(results):
    write_tables(results)
    write_report(results)
    return (results.folder / "report.html").read_text(encoding="utf-8")


def words_of(page):
    return html.unescape(re.sub(r"<style>.*</style>|<[^>]*>", " ", page, flags=re.DOTALL))


def figures_of(results):
    return {path.name for path in (results.folder / "figures").glob("[!.]*")}


def texts_in(results, figure):
    return list(ElementTree.parse(results.folder / f"figures/{figure}.svg").getroot().itertext())


def test_a_full_report_has_every_figure_and_keeps_text_as_text(make_results, awkward_labels):
    cells = {("$a^$ <i>", label): RUNS for label in awkward_labels}
    cells |= {(name, "../x"): RUNS for name in ("board", "shop")}
    tour = {
        "kind": "tour",
        "coordinates": SQUARE,
        "places": awkward_labels[-4:],
        "geographic": True,
    }
    pictures = {"$a^$ <i>": tour, "board": {"kind": "board"}}
    pictures["shop"] = {"kind": "gantt", "times": [[1, 2]] * 4}
    row = {"instance": "$a^$ <i>", "variant": "<b>", "generation_mean": 5, "found_mean": 101}
    results = make_results(cells, pictures=pictures, published=[row], name="<script>")
    page = page_of(results)

    kinds = [
        "aggregate-run-length",
        "convergence",
        "run-length",
        "boxes",
        "move-lists",
        "published",
        "published-values",
        "solutions",
        "schedules",
    ]
    assert figures_of(results) == {f"{kind}.{end}" for kind in kinds for end in ("svg", "pdf")}
    assert page.count('src="data:image/svg+xml') == len(kinds)
    assert all(
        link[0] == "#" or link[:5] == "data:" for link in re.findall('(?:src|href)="(.*?)"', page)
    )
    assert re.findall('<h2 id="(.*?)"', page) == ["findings", "tables", "figures", "provenance"]

    assert not re.search("<script|<i>|\x1b", page)
    for label in awkward_labels[:-1]:
        assert label in words_of(page)
        assert label in texts_in(results, "convergence")
    assert "a_b & 50%" in texts_in(results, "solutions")
    assert len((results.folder / "pairwise.csv").read_bytes().split(b"$a^$ <i>")) == 1 + 66


@pytest.mark.parametrize(
    ("cells", "best_known"),
    [
        ({("x", "A"): [(100, 0)]}, 100),
        ({(name, label): [(7, 3)] * 2 for name in "xy" for label in "ABC"}, None),
        ({("x", "A"): [(1e-30, 3), (1e4, 1)], ("x", "B"): [(0.0, 2), (math.inf, 0)]}, 0),
        ({("x", "A"): [(2**60, 3), (2**60 + 1, 1)]}, None),
        ({("x", "A"): [(-5, 3), (-4, 1)]}, -9),
    ],
    ids=["one run", "all ties", "extreme floats", "huge integers", "no hit"],
)
def test_odd_samples_give_sentences_and_no_nan(make_results, cells, best_known):
    words = words_of(page_of(make_results(cells, best_known=best_known)))
    assert not re.search(r"\b(nan|None)\b(?! could)", words)


@pytest.mark.parametrize("layout", ["found-and-generation", "generations", "gap"])
def test_every_kind_of_run_fits_in_one_report(make_results, layout):
    kinds = ["de", "format 1", "rival", "solver", "imported", "imported with times"]
    cells = {(name, kind): RUNS for name in "xy" for kind in kinds}
    cells["x", "de"] = [(0, 1, math.inf), (0, 1, 2.0), (100, 4)]
    cells["y", "imported"] = [(99, 1)] * 5
    cells["z", "rival"] = [(0, 1, 2.0)] * 3
    rows = [{"instance": "x", "variant": v, "found_mean": 9, "generation_mean": 2} for v in kinds]
    results = make_results(
        cells,
        kinds={kind: kind for kind in kinds},
        layout=layout,
        published=rows,
        pictures={name: {"kind": "board"} for name in "xyz"},
    )
    words = words_of(page_of(results))
    assert not re.search(r"\b(nan|inf|None)\b(?! could| of)", words)
    assert "5 runs of de and rival found nothing feasible" in words
    assert "run 1 of imported (imported) found 99" in words
    assert "imported (imported)" in texts_in(results, "boxes")
    assert "y, cost 100" in texts_in(results, "solutions")


def test_a_folder_without_a_finished_run_says_so(make_results):
    assert "No run has finished yet." in page_of(make_results({("x", "A"): []}, runs=3))


def test_the_page_and_the_figures_of_a_partial_folder_say_so(make_results):
    results = make_results({("x", "A"): RUNS, ("x", "B"): [], ("y", "A"): []})
    notice = "Partial results: 3 of 9 planned runs."
    assert notice in page_of(results)
    assert notice in texts_in(results, "boxes")


def test_a_report_is_reused_only_while_it_is_whole_and_current(make_results):
    results = make_results({("x", "A"): RUNS})
    page = results.folder / "report.html"

    def rebuilt(results, reuse=True):
        page.write_text("former")
        write_report(results, reuse=reuse)
        return page.read_text(encoding="utf-8") != "former"

    assert rebuilt(results)
    write_tables(results)
    assert not rebuilt(results)
    assert rebuilt(results, reuse=False)
    (results.folder / "figures/boxes.pdf").unlink()
    assert rebuilt(results)
    assert rebuilt(make_results({("x", "A"): RUNS[::-1]}, folder=results.folder))


def test_figures_of_a_former_plan_go_and_a_users_own_stay(make_results):
    first = make_results({("x", "A"): RUNS}, pictures={"x": {"kind": "board"}})
    write_report(first)
    (first.folder / "figures/mine.svg").touch()
    assert "solutions.pdf" in figures_of(first)

    write_report(make_results({("y", "A"): RUNS}, folder=first.folder))
    assert "solutions.pdf" not in figures_of(first)

    write_tables(make_results({("z", "A"): RUNS}, folder=first.folder))
    assert figures_of(first) == {"mine.svg"}
    assert not (first.folder / "report.html").exists()
