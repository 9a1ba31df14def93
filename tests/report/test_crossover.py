"""The sentence of `--preset classroom`."""

from matchbench.report.crossover import crossover
from matchbench.report.ranking import summary
from matchbench.report.results import Results
from tests.report.synthetic import record, stored

SIZES = (100, 200, 400, 1600)


def duel(first, second, **parameters):
    records = [
        record(solver, seconds, n=n)
        for solver, times in (("a", first), ("b", second))
        for n, seconds in zip(SIZES, times, strict=True)
    ]
    return Results(stored(records, **parameters))


def test_it_names_the_sizes_between_which_the_lead_changes():
    assert crossover(duel((1, 8, 64, 4096), (20, 30, 40, 128))) == (
        "The crossover lies between n = 200 and 400: "
        "a is 20.0 times as fast at n = 100, and b 32.0 times as fast at n = 1,600."
    )


def test_the_last_change_counts_where_there_are_several():
    assert "between n = 400 and 1,600" in crossover(duel((1, 9, 1, 9), (2, 2, 2, 2)))


def test_it_says_so_where_one_solver_always_leads():
    assert crossover(duel((4, 4, 4, 4), (1, 1, 1, 2))).startswith("There is no crossover: b leads")


def test_only_the_classroom_preset_ends_with_it():
    times = (1, 8, 64, 4096), (20, 30, 40, 128)
    assert summary(duel(*times, preset="classroom")) == crossover(duel(*times))
    assert "crossover" not in summary(duel(*times))


def test_several_densities_or_solvers_have_no_one_crossover():
    records = [record(s, n=n, density=p) for s in "ab" for n in SIZES for p in (0.1, 1.0)]
    assert crossover(Results(stored(records))) == ""
    assert crossover(Results(stored([record(s, n=n) for s in "abc" for n in SIZES]))) == ""
