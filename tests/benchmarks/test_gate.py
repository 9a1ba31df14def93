import random

import psutil
import pytest

from benchmarks import gate
from tests.report.synthetic import noisy_records, sampled, stored

SERIES = gate.Series("graph.edge --repeats=2 --fresh-workers", 1, 2, runs=1)
BASE, TWIN, HEAVIER = map(SERIES.label, ("base", "twin", "heavier"))


@pytest.mark.parametrize("mode", ["interleaved", "stored"])
@pytest.mark.parametrize(
    ("twin", "heavier", "counts", "target"),
    [
        (1, 2, ["0 of 4", "2 of 2"], "met"),
        (2, 2, ["4 of 4", "2 of 2"], "**missed**"),
        (1, 1, ["0 of 4", "0 of 2"], "**missed**"),
    ],
)
def test_the_rates_count_what_the_gate_says(mode, twin, heavier, counts, target):
    rng, equal = random.Random(0), {BASE: 1, TWIN: twin}
    costs = [equal | {HEAVIER: heavier}, equal] * 2
    runs = [stored(noisy_records(rng, cost), repeats=7) for cost in costs]
    cells = gate.rates(gate.Row("", SERIES, 0.1, mode), runs)
    assert (cells[1:3], cells[-1]) == (counts, target if mode == "interleaved" else "none")


@pytest.mark.parametrize(("luck", "shows"), [(0, False), (0.04, True)])
def test_a_lucky_process_shows_in_the_intervals_of_the_twin(luck, shows):
    rng = random.Random(0)

    def worker(label):
        pace = rng.lognormvariate(0, luck)
        return sampled(label, [pace * rng.lognormvariate(0, 0.03) for _ in range(21)])

    runs = [stored(list(map(worker, (BASE, TWIN, HEAVIER))), repeats=21) for _ in range(40)]
    misses = int(gate.rates(gate.Row("", SERIES, 0.05), runs)[5].split()[0])
    assert (misses > 6) == shows


@pytest.mark.slow
def test_a_measured_run_has_certified_repeats_of_every_solver():
    (run,) = gate.measured_runs(SERIES)
    found = {(r.solver, r.certified, len(r.samples)) for r in run.records}
    assert found == {(name, True, 2) for name in ("edmonds", BASE, TWIN, HEAVIER)}


def test_the_busy_processes_end_with_the_measurement():
    before = set(psutil.Process().children())
    with gate.busy_cores() as count:
        busy = set(psutil.Process().children()) - before
    assert len(busy) == count
    assert not any(process.is_running() for process in busy)
