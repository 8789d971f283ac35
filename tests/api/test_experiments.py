import doctest
import re

import pytest

import dde_cli
from dde_cli.common.files import PACKAGE, bundled

ROOT = PACKAGE.parent
SPECS = [*sorted(bundled("configs").glob("*.yaml")), ROOT / "examples" / "seating.yaml"]


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec.stem)
def test_every_shipped_spec_runs_when_shortened(spec, tmp_path):
    for companion in spec.parent.glob("*.*"):
        (tmp_path / companion.name).write_bytes(companion.read_bytes())
    short = tmp_path / spec.name
    short.write_text(
        re.sub(r"stop:\n(  seconds:.*\n)?", "stop:\n  seconds: 0.01\n", spec.read_text("utf-8")),
        "utf-8",
    )
    if "\ntune:" in (text := short.read_text("utf-8")):
        short.write_text(re.sub(r"\n  runs: \d+", "\n  runs: 50", text), "utf-8")
        short = dde_cli.tune(short, out=tmp_path / "race").spec_file
    frame = dde_cli.run(short, out=tmp_path / "out", runs=1)
    assert len(frame) == len(frame.groupby(["instance", "variant"])) >= 3
    assert (tmp_path / "out" / "table.md").exists()


def test_an_unmet_expectation_raises(tmp_path):
    spec = tmp_path / "spec.yaml"
    spec.write_text(
        "instances: [queens-30]\nruns: 2\nstop: {generations: 1}\nexpect: {min_hit_rate: 1}\n"
        "variants: {A: {mutation: moves-first}}"
    )
    with pytest.raises(dde_cli.DdeError, match="queens-30"):
        dde_cli.run(spec, out=tmp_path / "out")


@pytest.mark.parametrize("page", ["library.md", "problems.md"])
def test_the_manuals_examples_give_what_it_shows(page):
    text = (ROOT / "docs" / page).read_text("utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert failed == 0 < attempted


def test_every_public_name_resolves():
    assert all(getattr(dde_cli, name) for name in dde_cli.__all__)
