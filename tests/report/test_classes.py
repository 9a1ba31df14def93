"""Classes, sweeps, heuristics and infeasible instances."""

from dataclasses import replace

import pytest

from matchbench.bench.results.report_options import ReportOptions
from matchbench.report.cells import InstanceClass
from matchbench.report.plots.growth import time_plot
from matchbench.report.plots.profiles import profile_plot, quality_plot
from matchbench.report.plots.sweeps import sweep_plots, sweeps
from matchbench.report.ranking import summary
from matchbench.report.results import Results
from matchbench.report.words import ABSENT, DAGGER, DOUBLE_DAGGER
from tests.report.synthetic import file_record, record, shown, stored, study_run, tables_of


def files(group, **times):
    """Each solver's time on each file of a class; a status may stand for a time."""
    return [
        file_record(f"{group}{index}", solver, status=time, limit_seconds=32, instance_class=group)
        if isinstance(time, str)
        else file_record(f"{group}{index}", solver, time, instance_class=group)
        for solver, each in times.items()
        for index, time in enumerate(each)
    ]


def rough(name, seconds, *gaps):
    done = file_record(name, "r", seconds, instance_class="x", certified=False)
    return replace(done, status="approximate", gap=sum(gaps) / len(gaps), gaps=list(gaps))


def test_a_class_has_its_solved_count_geometric_mean_and_wins():
    records = files("x", a=[1, 4], b=[2, "timeout"]) + files("y", a=[9, "error"], b=[1, 4])
    assert shown(tables_of(stored(records))["classes"]) == [
        ["x", "2", "2", "2.00 s", "2", "1", "> 8.00 s", "0"],
        ["y", "2", "1", f"9.00 s {DOUBLE_DAGGER}", "0", "2", "2.00 s", "2"],
    ]


def test_records_without_a_class_fall_back_on_their_family():
    records = [record(), file_record("f"), record(family="planar", density=None, instance="p")]
    assert [group.name for group in Results(stored(records)).classes] == [
        "files",
        "random",
        "planar",
    ]


def test_classes_keep_the_studys_order_and_their_notes():
    table = tables_of(study_run())["classes"]
    assert [row[0].text for row in table.rows] == ["social", "roads", "meshes"]
    assert "social: From a public collection; never tuned on." in table.legends()


def test_classes_of_one_family_or_of_like_names_get_tables_of_their_own():
    names = ["a b", "A-b", "名", "前"]
    records = [record(seed=i, instance_class=name) for i, name in enumerate(names)]
    tables = [name for name in tables_of(stored(records)) if name.startswith("times-")]
    assert len(tables) == 4


def test_each_class_has_a_profile_of_its_own():
    results = Results(stored(files("x", a=[1], b=[2]) + files("y", a=[8], b=[1])))
    plots = [profile_plot(results, group) for group in results.classes]
    found = {p.name: [line.get_xdata()[1] for line in p.figure.axes[0].lines] for p in plots}
    assert found == {"profile-x": [1, 2], "profile-y": [8, 1]}


def test_a_plot_of_files_names_them_and_marks_the_infeasible():
    results = Results(study_run(), ReportOptions(only=("roads",), solver=("edmonds",)))
    axes = time_plot(results, results.series[0]).figure.axes[0]
    names = [text.get_text() for text in axes.get_yticklabels()]
    assert names == [f"odd.edge {DAGGER}", "luxembourg_osm.mtx", "USA-road-d.NY.gr"]
    assert list(axes.lines[0].get_xdata()) == [t["edmonds"].seconds for t in results.trials]


@pytest.mark.parametrize(
    ("labels", "found"),
    [
        (["lp:k=4", "lp:k=16", "lp", "other:k=8"], [("lp", "k", ["lp"])]),
        (["lp:mode=on", "lp:mode=off", "lp:k=inf", "lp:k=nan"], []),
        (
            ["m:a=1:b=0.5", "m:a=1:b=1e-3", "m:a=2:b=0.5", "m:a=2:b=1e-3"],
            [("m", "a", ["m:b=0.5", "m:b=1e-3"]), ("m", "b", ["m:a=1", "m:a=2"])],
        ),
    ],
)
def test_a_sweep_is_read_from_the_labels(labels, found):
    results = Results(stored([record(label) for label in labels]))
    assert [(each.name, each.key, list(each.curves)) for each in sweeps(results)] == found


def test_a_sweep_is_plotted_in_the_order_of_its_values_though_renamed():
    times = {"lp:k=16": [3, 12], "lp:k=4": [1, 4], "lp:k=8": [2, "timeout"]}
    results = Results(stored(files("x", **times)), ReportOptions(rename={"lp:k=4": "Ours"}))
    (plot,) = sweep_plots(results)
    line, hollow = plot.figure.axes[0].lines
    assert (plot.name, list(line.get_xdata())) == ("sweep-lp-k", [4, 8, 16])
    assert line.get_ydata() == pytest.approx([2, 8, 6])
    assert hollow.get_markevery() == [False, True, False]


def heuristic_run():
    return stored([*files("x", a=[4, 9]), rough("x0", 1, 0, 0.1, 0.5), rough("x1", 4, 0.1)])


def test_a_class_has_time_and_gap_together_with_the_worst_of_all_answers():
    assert shown(tables_of(heuristic_run())["heuristics-x"]) == [
        ["x0", "4.00 s", "1.00 s", "20.0%", "50.0%"],
        ["x1", "9.00 s", "4.00 s", "10.0%", "10.0%"],
        ["whole class", "6.00 s", "2.00 s", "15.0%", "50.0%"],
    ]


def test_a_released_record_has_its_one_gap():
    run = stored([replace(rough("x0", 1, 0.25), gaps=[])])
    assert shown(tables_of(run)["heuristics-x"]) == [["x0", "1.00 s", "25.0%", "25.0%"]]


def test_the_quality_profile_counts_every_answer_and_weighs_instances_alike():
    results = Results(heuristic_run())
    (line,) = quality_plot(results, results.classes[0]).figure.axes[0].lines
    assert list(line.get_xdata()[1:-1]) == [0, 0.1, 0.1, 0.5]
    assert line.get_ydata()[1:-1] == pytest.approx([1 / 6, 2 / 6, 5 / 6, 1])


def with_infeasible(make):
    """On the feasible instance a is faster. On the other, b is far faster to give up."""
    feasible = [make("good", "a", 1), make("good", "b", 2)]
    odd = [replace(make("odd", s, t), status="infeasible") for s, t in (("a", 50), ("b", 0.001))]
    return stored(feasible + odd)


def generated(name, solver, seconds):
    return record(solver, seconds, n=100 if name == "good" else 101)


@pytest.mark.parametrize("make", [file_record, generated])
def test_an_infeasible_instance_is_marked_and_kept_out_of_the_verdict(make):
    results, tables = Results(with_infeasible(make)), tables_of(with_infeasible(make))
    assert summary(results).startswith("a won: it was the fastest on 1 of 1 instance")
    assert "leave out 1 infeasible instance" in summary(results)
    assert shown(tables["classes"])[0][1:5] == ["1", "1", "1.00 s", "1"]
    assert (
        "1 feasible instance" in profile_plot(results, InstanceClass("", "", results.cells)).caption
    )
    for table in (
        t for name, t in tables.items() if name.startswith(("times", "ratios", "interv"))
    ):
        assert [DAGGER in " ".join(row) for row in shown(table)] == [False, True]
        assert "no feasible answer" in table.notes()


def test_a_solver_that_is_not_shown_still_tells_what_is_infeasible():
    run = stored(
        [file_record("f", "a", status="infeasible"), file_record("f", "b", status="timeout")]
    )
    tables = tables_of(run, solver=("b",))
    assert shown(tables["times-files"])[0][0] == f"f {DAGGER}"
    assert shown(tables["classes"]) == [["files", "0", "0", ABSENT, "0"]]
