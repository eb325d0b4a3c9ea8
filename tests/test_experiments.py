"""The machinery of `make paper` and `make demo`."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.error import URLError

import pytest
from real_data import real

import medoids
from benchmarks import datasets
from benchmarks.paper import __main__ as paper
from benchmarks.paper import claims, grid, measure, results
from medoids import reference

ROOT = Path(__file__).parent.parent


def module(*arguments):
    return subprocess.check_output([sys.executable, "-m", *arguments], cwd=ROOT, encoding="utf-8")


def test_the_demo_shows_one_answer():
    assert module("benchmarks.demo").count("The same swaps in the same order") == 2


def test_the_tiny_grid_gives_the_table_and_the_figures(tmp_path):
    printed = module("benchmarks.paper", "--grid=tiny", f"--out={tmp_path}")
    assert "| Reynolds' speed-up" in printed
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".json"] + [".png"] * 6


def test_the_published_results_cover_every_claim():
    assert "not run" not in claims.verdicts(results.Results())


def test_a_run_resumes_after_an_interruption(tmp_path):
    first, second = (grid.Job("leaves", k, "FastPAM1", 0, False) for k in (2, 3))
    checkpoint = tmp_path / "checkpoint"
    checkpoint.write_text(json.dumps([first, {"loss": -1}]) + '\n[["leaves", 3, "Fast')
    runs = paper.run([first, second], datasets.Sets(tiny=True), checkpoint)
    assert runs[first]["loss"] == -1
    assert runs[second]["loss"] == medoids.fastpam1(real("digits")[:250, :250], 3).loss
    assert paper.run([first, second], None, checkpoint) == runs


def test_a_disagreement_stops_the_run(monkeypatch):
    monkeypatch.setattr(medoids, "reynolds", medoids.fasterpam)
    with pytest.raises(measure.Disagreement):
        measure.measure(datasets.Sets(tiny=True), grid.Job("leaves", 20, "Reynolds", 0, False))


@pytest.mark.parametrize("name", ["pam", "reynolds", "fastpam1"])
def test_the_counts_of_terms_are_the_references(name):
    added = []

    class Distance(float):
        """Counts the terms made from it, by the subtraction that each one ends in."""

        def __sub__(self, other):
            added.append(0)
            return float(self) - other

    D = real("wine")[:30, :30]
    getattr(reference, name)([[Distance(d) for d in row] for row in D], [0, 1, 2])
    assert measure.terms(name, D, [0, 1, 2], medoids.pam(D, 3, init=[0, 1, 2])) == len(added)


def test_data_comes_from_openml_if_there_is_no_folder_and_else_says_what_to_do(monkeypatch):
    def offline(**options):
        raise URLError("no network")

    monkeypatch.delenv("MEDOIDS_DATA", raising=False)
    monkeypatch.setattr(datasets, "leaves", datasets.leaves.__wrapped__)
    fetch = datasets._local_or_openml.__wrapped__
    monkeypatch.setattr(datasets, "fetch_openml", offline)
    with pytest.raises(datasets.DataMissing, match=r"MEDOIDS_DATA.*OpenML failed.*no network"):
        fetch("leaves")
    answer = type("Bunch", (), {"data": [[1.0]]})
    monkeypatch.setattr(datasets, "fetch_openml", lambda data_id, **_: {1493: answer}[data_id])
    assert fetch("leaves") == [[1.0]]
