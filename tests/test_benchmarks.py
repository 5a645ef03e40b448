"""The benchmark runner, on tiny sizes. Nothing here depends on how long anything takes."""

import json
import sys
from pathlib import Path

import pytest
from attrs import evolve

import tabled

# Last on the path, so that an installed `tabled` is still the one under test.
sys.path.append(str(Path(__file__).parent.parent))

from benchmarks.__main__ import main
from benchmarks.catalogue import WORKLOADS
from benchmarks.jobs import EXPECTED, PROGRAMS, edited, job_for
from benchmarks.measuring import Bench, Outcome, run_once
from benchmarks.results import Growth, Row, growth, means
from benchmarks.systems import PEERS, Tabled, find_peer

TINY = 0.001
BY_NAME = {workload.name: workload for workload in WORKLOADS}
SCALABLE = [workload for workload in WORKLOADS if workload.model]


def each(workloads):
    return pytest.mark.parametrize("workload", workloads, ids=lambda workload: workload.name)


def test_every_program_and_result_is_in_the_catalogue():
    assert {path.stem for path in PROGRAMS.glob("*.P")} == {"common", *(each.program for each in WORKLOADS)}
    assert EXPECTED.keys() == {"idle", *BY_NAME}


@pytest.mark.slow
@each(SCALABLE)
def test_a_model_at_the_usual_size_is_the_usual_program(workload):
    size, job = workload.model(1), job_for(workload)
    assert str(size.result) == job.expected
    assert edited(job.text, size.edits) == job.text


@pytest.mark.parametrize("strategy", ["slg", "sltnf"])
@each([workload for workload in SCALABLE if workload.task == "run"])
@pytest.mark.slow
def test_tabled_agrees_with_the_model(workload, strategy):
    job = job_for(workload, TINY)
    engine = tabled.Engine(strategy=strategy)
    engine.consult_text(job.text)
    assert str(engine.once("setup, run(Result)")["Result"]) == job.expected


@each([BY_NAME[name] for name in ("tc_left", "consult", "rows_in", "rows_out", "start_up")])
def test_each_task_runs_in_a_process(workload):
    outcome = run_once(Tabled(), job_for(workload, TINY), timeout=300)
    assert (outcome.status, outcome.detail) == ("ok", "")


@pytest.mark.parametrize("name", PEERS)
def test_a_peer_agrees_with_the_model(name):
    if (peer := find_peer(name)) is None:
        pytest.skip(f"{name} is not installed")
    outcome = Bench([peer], runs=1, timeout=300).measure(job_for(BY_NAME["tc_left"], TINY))[name]
    assert (outcome.status, outcome.detail) == ("ok", "")


@pytest.mark.parametrize(
    ("text", "timeout", "status", "detail"),
    [
        ("setup. run(41).", 300, "wrong", "gave 41, not 1024"),
        ("setup. run(_) :- fail.", 300, "aborted", "run(Result) failed"),
        ("setup. run(_) :- missing.", 300, "aborted", "missing/0"),
        ("setup. run(X) :- run(X).", 0.5, "timeout", "0.5 s"),
    ],
)
def test_a_failure_is_reported_and_not_timed(text, timeout, status, detail):
    job = evolve(job_for(BY_NAME["tc_left"], TINY), text=text)
    outcome = Bench([Tabled()], runs=3, timeout=timeout).measure(job)["tabled"]
    assert (outcome.status, outcome.seconds, outcome.megabytes) == (status, None, None)
    assert detail in outcome.detail


def test_edits_replace_whole_numerals_at_once():
    assert edited("p(10, 100, 1000, x10)", {10: 100, 100: 7}) == "p(100, 7, 1000, x10)"
    with pytest.raises(ValueError, match="99"):
        edited("p(10)", {99: 1})


ROWS = [
    Row("a", "tabling", 1, {"tabled": Outcome("ok", 1, 10), "xsb": Outcome("ok", 8, 10)}),
    Row("a", "tabling", 10, {"tabled": Outcome("ok", 12, 50), "xsb": Outcome("ok", 1000, 10)}),
    Row("b", "tabling", 1, {"tabled": Outcome("ok", 2, 30), "xsb": Outcome("ok", 1, 10)}),
    Row("c", "tabling", 1, {"tabled": Outcome("ok", 1, 10), "xsb": Outcome("wrong")}),
    Row("d", "plain", 1, {"tabled": Outcome("ok", 1, 10), "xsb": Outcome("ok", 3, 10)}),
]


def test_a_mean_covers_one_group_at_the_usual_size_where_both_are_right():
    tabling, plain = means(ROWS, ["xsb"])
    assert (tabling.speed, plain.speed) == pytest.approx((2, 3))
    assert (tabling.counted, tabling.left_out, tabling.slower, tabling.larger) == (
        ["a", "b"],
        ["c"],
        ["b"],
        ["b"],
    )


def test_growth_is_unknown_where_the_usual_is_too_small_to_measure():
    assert growth(Outcome("ok", 1, 10), Outcome("ok", 12, 50)) == Growth(12, 5)
    assert growth(Outcome("ok", 0, 0.1), Outcome("ok", 12, 50)) == Growth(None, None)


@pytest.mark.slow
def test_the_command_prints_saves_and_draws(tmp_path, capsys):
    saved = tmp_path / "results.json"
    assert main(["grammar_l*", "--peers", "none", "--runs", "2", "--scale", "0.5", "--json", str(saved)]) == 0
    assert "grammar_lists x0.5" in capsys.readouterr().out
    usual, half = json.loads(saved.read_text())["rows"]
    assert len(usual["outcomes"]["tabled"]["samples"]) == 2
    assert half["predicted"] == {"time": 0.5, "memory": 0.5}

    pytest.importorskip("benchmarks.chart").main([str(saved), str(tmp_path / "chart.svg")])
    assert "grammar_lists x0.5" in (tmp_path / "chart.svg").read_text()


@pytest.mark.parametrize(
    "arguments",
    [["tc_nothing"], ["--runs", "0"], ["--scale", "nan"], ["--peers", "yap"], ["--json", "no/such/file"]],
)
def test_bad_arguments_are_refused_before_anything_runs(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert capsys.readouterr().out == ""
