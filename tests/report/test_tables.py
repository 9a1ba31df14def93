import math
from dataclasses import replace

import pytest
from scipy import stats

from matchbench.report.results import Results
from matchbench.report.tables import all_tables, main_tables, thesis_figures
from matchbench.report.words import ABSENT
from tests.report.synthetic import file_record, mixed_run, record, shown, stored, tables_of


def table_of(name, records, **parameters):
    return tables_of(stored(records, **parameters))[name]


def duel(*times, limit=100.0, **fields):
    """Records of a and b from pairs of times; a status may stand for a time."""
    return [
        record(solver, seed=seed, status=time, limit_seconds=limit, **fields)
        if isinstance(time, str)
        else record(solver, time, seed, **fields)
        for seed, pair in enumerate(times)
        for solver, time in zip("ab", pair, strict=False)
    ]


def test_a_ratio_is_the_mean_of_the_reference_over_the_other_on_each_instance():
    table = table_of("ratios-random-random", duel((4, 1), (10, 5)))
    assert shown(table) == [["100", "3.00"]]  # the ratio of the means would be 2.33


def test_the_reference_is_the_manifests_first_solver_whatever_the_order_of_records():
    table = table_of("ratios-random-random", duel((4, 1)), solvers=["b", "a"])
    assert shown(table) == [["100", "0.250"]]


def test_unfinished_runs_are_counted_and_never_averaged():
    records = duel((1, 2), (1, 4), (1, "timeout"), (1, "memory"), (1, "wrong"), (1,))
    records = [replace(r, seconds=r.seconds or 50.0) for r in records]
    left_out = "(2, 1 failed, 1 not run)"
    times = ["100", "0.5", "1.00 s", "1.00 s", f"3.00 s {left_out}", "4.00 s"]
    assert shown(table_of("times-random-random", records)) == [times]
    assert shown(table_of("ratios-random-random", records)) == [["100", f"0.375 {left_out}"]]


@pytest.mark.parametrize(
    ("name", "legend"),
    [("ratios-random-random", "(k)"), ("times-random-random", "(k)"), ("ranking", "2 times")],
)
def test_a_stopped_run_is_explained_once_and_only_where_there_is_one(name, legend):
    assert legend not in table_of(name, duel((1, 2))).notes()
    stopped = duel((1, "timeout")) + duel((1, "timeout"), n=200)
    assert table_of(name, stopped).notes().count(f" {legend}") == 1 + (name == "ranking")


def test_a_cell_with_no_finished_run_has_no_figure():
    assert shown(table_of("ratios-random-random", duel((1, "timeout"))))[0][1] == f"{ABSENT} (1)"
    assert shown(table_of("ratios-random-random", duel((1, "skipped"))))[0][1] == "skipped"


def test_stopped_runs_and_runs_slower_than_the_multiple_are_counted_apart():
    records = duel((1, 60), (1, 61), (0.1, 7), (1, "timeout"))
    table = table_of("stopped-random-random", records)
    assert shown(table) == [["100", "1 stopped, 2 slow"]]
    assert "60 times the time of a, but at least 30 s; 600 s for any solver" in table.notes()
    absolute = table_of("stopped-random-random", records, timeout_multiple=None, timeout_seconds=90)
    assert shown(absolute) == [["100", "1"]]
    assert "90 s for all but a" in absolute.notes()


def test_a_stopped_reference_gets_a_column():
    assert shown(table_of("stopped-random-random", duel(("timeout", 1)))) == [["100", "1", "0"]]


def test_unit_weights_have_table_6_5_and_their_own_floor():
    table = table_of("times-random-unit", duel((1, 2), weights="unit"), unit_timeout_floor=0)
    assert table.number == "6.5"
    assert "with no floor" in table.notes()


def test_the_interval_is_students_on_the_logarithms():
    ratios = [1.5, 2.0, 4.0, 2.5]
    (row,) = table_of("intervals-random-random", duel(*((r, 1) for r in ratios))).rows
    expected = stats.ttest_1samp([math.log(r) for r in ratios], 0).confidence_interval()
    assert row[3].data[""] == pytest.approx(stats.gmean(ratios))
    assert [*row[4].data.values()] == pytest.approx([math.exp(end) for end in expected])


def test_the_ranking_charges_a_timeout_twice_its_limit():
    table = table_of("ranking", duel((2, 1), (2, "timeout"), limit=32))
    assert shown(table) == [["a", "1", "1.41", "1", "2", "0"], ["b", "2", "5.66", "1", "1", "1"]]


def test_a_short_limit_never_makes_a_stopped_run_look_fast():
    assert shown(table_of("ranking", duel((10, "timeout"), limit=1)))[1][:3] == ["b", "2", "2.00"]


def test_a_solver_that_skipped_instances_has_no_rank():
    rows = shown(table_of("ranking", duel((2, 1), (2, "skipped"))))
    assert [row[:2] for row in rows] == [["a", "1"], ["b", ABSENT]]


def test_files_show_a_time_a_limit_or_a_status():
    records = [
        file_record("f", "a", 0.25, self_reported=True),
        file_record("f", "b", status="timeout", limit_seconds=30),
        file_record("f", "c", status="wrong"),
    ]
    table = table_of("times-files", records, jobs=2)
    assert shown(table) == [["f", "100", "100", "250 ms", "> 30.0 s", "wrong"]]
    assert table.columns[3].group == "a*"
    assert "self-reported" in table.notes()
    assert "2 instances ran side by side" in table.notes()


def test_an_answer_keeps_every_digit_of_its_weight():
    exact = "12345678901234.000000000000000001"
    records = [file_record("f", weight=float(exact), exact_weight=exact)]
    assert shown(table_of("answers", records)) == [["a", "optimal", exact, "3", "certified"]]


def test_outcomes_tell_proved_answers_from_the_others():
    records = [record(), record(seed=1, certified=False, confirmed=True)]
    records += [record(seed=2, certified=False), record(seed=3, status="error")]
    table = table_of("outcomes", records)
    assert [c.label for c in table.columns[1:]] == ["Certified", "Confirmed", "Unproved", "Error"]
    assert shown(table) == [["a", "1", "1", "1", "1"]]


def test_phases_are_shares_of_the_total_and_cuts_are_means():
    records = [
        record(seconds=1, phases={"lp": 0.5}, counters={"lps": 3, "cuts_padberg_rao": 1}),
        record(seconds=3, seed=1, phases={"lp": 1.5, "pricing": 1}, counters={"lps": 4}),
    ]
    assert shown(table_of("phases-random-random", records))[0][2:] == ["50%", "25%", "25%"]
    cuts = shown(table_of("cuts-random-random", records))[0][2:]
    assert cuts == ["3.5", "0.0", "0.0", "0.0", "0.5"]


def test_the_thesis_preset_sets_published_figures_beside_measured_ones():
    records = duel((6, 2), n=400, density=1.0) + duel((1, 70), n=400, density=0.3, weights="unit")
    records += [file_record("mine.geom", "a", 0.5, n=1002)]
    tables = {n: table_of(f"published-6-{n}", records, preset="thesis") for n in range(1, 6)}
    assert shown(tables[1])[1] == ["r1002.geom", "2,270 s", "94.7 s", "500 ms", ABSENT]
    assert shown(tables[2])[2][-2:] == ["3.00", "10.24"]
    assert shown(tables[3])[15][:6] == ["400", "1.0", "6.00 s", "42.5 s", "6.00 s", "66.1 s"]
    assert shown(tables[4])[3][3:5] == ["0 of 1 stopped, 1 slow", "6"]
    assert shown(tables[5])[13][-4:] == ["70.0 s", "1.58 s", "70.0 s", "2.96 s"]
    assert all("Ander Conselvan de Oliveira" in table.notes() for table in tables.values())


def test_the_published_tables_agree_with_each_other():
    for (size, density), times in thesis_figures.UNIT_TIMES.items():
        stopped = thesis_figures.STOPPED[size][thesis_figures.DENSITIES.index(density)]
        assert (times[2] is None) == (stopped == 10)
    for size, ratios in thesis_figures.RATIOS.items():
        for density, ratio in zip(thesis_figures.DENSITIES, ratios, strict=True):
            edmonds, _, planes, _ = thesis_figures.WEIGHTED_TIMES[size, density]
            assert ratio == pytest.approx(edmonds / planes, rel=0.4)


@pytest.mark.parametrize("preset", [None, "thesis"])
def test_every_prefix_of_a_run_gives_well_formed_tables(preset):
    run = mixed_run(sizes=(100, 800), seeds=1, preset=preset)
    for length in (1, 2, 7, 50, len(run.records)):
        tables = all_tables(Results(replace(run, records=run.records[:length])))
        assert len({table.name for table in tables}) == len(tables) > 2
        assert all(len(row) == len(t.columns) for t in tables for row in t.rows)
        assert any(table.name.startswith("published") for table in tables) == bool(preset)


def test_a_table_of_no_stopped_or_slow_run_is_left_out():
    results = Results(stored(duel((1, 60))))
    assert "stopped-random-random" not in {table.name for table in all_tables(results)}
    assert "stopped-random-random" in {table.name for table in all_tables(results, blank=True)}
    assert "slow" not in table_of("stopped-random-random", duel((1, "timeout"))).notes()


def two_families():
    """On `planar`, a takes n / 100 seconds, and b the square of that until it is stopped."""
    records = []
    for n in (100, 200, 400, 800):
        place = {"n": n, "density": None, "family": "planar", "weights": "tied"}
        late = {"status": "timeout", "limit_seconds": 20} if n == 800 else {}
        work = {"counters": {"lps": n, "cuts_padberg_rao": 3}, "phases": {"separation": 4}}
        records += [
            record("a", n / 100, **place),
            record("b", (n / 100) ** 2, **place, **late, **work),
        ]
    return records + duel((1, "skipped"), density=0.1) + duel((2, 3), (8, 3), density=0.5)


def test_families_show_the_largest_size_and_the_exponent():
    assert shown(table_of("families", two_families())) == [
        ["random, p=0.1", "100", "1.00 s", ABSENT, "skipped", ABSENT],
        ["random, p=0.5", "100", "4.00 s", ABSENT, "3.00 s", ABSENT],
        ["planar, tied", "800", "8.00 s", "1.00", "> 20.0 s", "2.00"],
    ]
    assert "families" not in {table.name for table in all_tables(Results(stored(duel((1, 2)))))}


def test_cuts_by_family_are_those_of_the_largest_finished_size():
    row = shown(table_of("families-cuts", two_families()))[-1]
    assert row == ["planar, tied", "400", "400.0", "0.0", "0.0", "3.0", "25%"]


def test_the_hard_preset_prints_the_families_and_keeps_the_series_for_the_report():
    results = Results(stored(two_families(), preset="hard"))
    assert [table.name for table in main_tables(results)] == ["families", "ranking", "outcomes"]
    assert "times-planar-tied" in {table.name for table in all_tables(results)}
