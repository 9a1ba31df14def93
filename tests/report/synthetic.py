"""Seeded records, for testing reports without running a solver."""

import json
import random
import statistics
from dataclasses import replace

from matchbench.bench.results.read import line_of
from matchbench.bench.results.record import Record, StoredRun
from matchbench.bench.results.report_options import ReportOptions
from matchbench.report.results import Results
from matchbench.report.tables import all_tables

HOSTILE = ["<script>alert(1)</script>", "a_%&#$^~\\{b}", "x|y", "[red]z[/red]", "=1+1", "_\x1b[2J"]
SIX = {  # seconds at n = 100, and the exponent
    "edmonds": (8e-5, 1.7),
    "cutting-plane": (2e-2, 1.3),
    "cutting-plane-highs:heuristics=none": (4e-3, 1.5),
    "edmonds-thesis": (3e-3, 3.1),
    "networkx": (2e-1, 3.0),
    "lemon": (9e-4, 2.4),
}


def record(solver="a", seconds=1.0, seed=0, n=100, density=0.5, weights="random", **fields):
    """A certified run on a random graph, or with a `status` one that has no answer."""
    finished = fields.get("status", "optimal") == "optimal"
    answer = {"seconds": seconds, "samples": [seconds], "weight": 7, "size": 3, "certified": True}
    values = {
        "instance": f"random-{n}-{density}-{weights}-{seed}",
        "status": "optimal",
        "objective": "max-weight",
        "family": "random",
        "edges": n,
        **(answer if finished else {}),
        **fields,
    }
    return Record(solver=solver, vertices=n, density=density, weights=weights, seed=seed, **values)


def file_record(name, solver="a", seconds=1.0, **fields):
    return record(
        solver, seconds, density=None, weights=None, family="file", instance=name, **fields
    )


def stored(records, machine=None, **parameters):
    defaults = {
        "solvers": list(dict.fromkeys(r.solver for r in records)),
        "objective": "max-weight",
        "jobs": 1,
        "seed": 0,
        "max_weight": 1_000_000,
        "max_time": 600.0,
        "timeout_floor": 30.0,
        "timeout_multiple": 60.0,
    }
    manifest = {
        "format": 1,
        "started": "2026-01-01T00:00:00Z",
        "machine": machine or {"processor": "Some CPU", "cores": 2, "memory_bytes": 2**33},
        "versions": {"matchbench": "1.0.0"},
        "parameters": defaults | parameters,
    }
    return StoredRun(manifest, list(records))


def tables_of(run, **options):
    return {table.name: table for table in all_tables(Results(run, ReportOptions(**options)))}


def shown(table):
    return [[f"{entry.text} {entry.mark}".strip() for entry in row] for row in table.rows]


def sampled(solver, samples, **fields):
    return record(solver, statistics.median(samples), samples=samples, **fields)


def mixed_run(names=tuple(SIX), sizes=(50, 100, 200, 400, 800, 1600, 3200), seeds=3, **parameters):
    """Two kinds of weights, points and files, with every status."""
    rng = random.Random(1)
    places = [
        {"n": n, "density": p, "weights": w, "seed": seed}
        for w in ("random", "unit")
        for n in sizes
        for p in (0.1, 0.3, 0.8, 1.0)
        for seed in range(seeds)
    ]
    points = {"density": None, "weights": None}
    places += [
        {"n": n, "seed": seed, "family": "geometric", "instance": f"points-{n}-{seed}", **points}
        for n in sizes
        for seed in range(seeds)
    ]
    places += [
        {"n": n, "family": "file", "instance": f"board-{n}.geom", **points} for n in (422, 1002)
    ]
    records = [
        _modelled(rng, name, model, place)
        for place in places
        for name, model in zip(names, SIX, strict=False)
    ]
    statuses = ("wrong", "error", "memory", "skipped", "infeasible", "optimal")
    for name, status in zip(names, statuses, strict=False):
        message = f"{status} because of {name}"
        records.append(file_record(names[0], name, status=status, message=message))
    return stored(records, **parameters)


def _modelled(rng, name, model, place):
    base, exponent = SIX[model]
    n, density = place["n"], place["density"] or 1
    seconds = base * (n / 100) ** exponent * density**0.5 * rng.lognormvariate(0, 0.25)
    fields = {"limit_seconds": 30.0, "edges": int(density * n * (n - 1) / 2), **place}
    if seconds > 30:
        return record(name, status="timeout", **fields)
    if model.startswith("cutting"):
        fields["phases"] = {
            "lp": 0.7 * seconds,
            "separation": 0.1 * seconds,
            "pricing": seconds / 8,
        }
        cuts = {"cuts_heuristic_1": n // 50, "cuts_heuristic_2": 2, "cuts_padberg_rao": 1}
        fields["counters"] = {"lps": rng.randint(3, 20), "pricing_rounds": 2, **cuts}
    peak = int(1.5e8 + fields["edges"] * (20 + 40 * exponent**2))
    return record(name, seconds, peak_bytes=peak, self_reported=model == "lemon", **fields)


def save_run(run, folder):
    folder.mkdir(parents=True)
    (folder / "run.json").write_text(json.dumps(run.manifest))
    (folder / "records.jsonl").write_bytes(b"".join(map(line_of, run.records)))
    return str(folder)


def noisy_records(rng, costs, cells=4, instances=5, repeats=7, speed=1.0):
    """Solvers of the given costs on a machine with slow spells, jitter and rare long stalls."""
    records = []
    for cell in range(cells):
        for seed in range(instances):
            work, spell = (1 + cell) ** 2 * (1 + seed) / 100 / speed, rng.lognormvariate(0, 0.2)
            paces = [spell * rng.lognormvariate(0, 0.1) for _ in range(repeats)]
            calibration = 0.002 * spell / speed * rng.lognormvariate(0, 0.05)
            for solver, cost in costs.items():
                stalls = [3 if rng.random() < 0.05 else 1 for _ in paces]
                noise = [stall * rng.lognormvariate(0, 0.05) for stall in stalls]
                samples = [work * cost * a * b for a, b in zip(paces, noise, strict=True)]
                place = {"n": 100 * (cell + 1), "seed": seed, "calibration_seconds": calibration}
                records.append(sampled(solver, samples, **place))
    return records


EXACT = {  # seconds for 100,000 edges, and the exponent
    "edmonds": (0.02, 1.1),
    "lemon": (0.05, 1.3),
    "blossom-v": (0.04, 1.25),
    "cutting-plane-highs": (1.5, 1.3),
    "networkx": (20, 1.6),
    "lp:k=4": (0.9, 1.3),
    "lp:k=8": (0.5, 1.3),
    "lp:k=16": (0.8, 1.3),
}
ROUGH = {"greedy": 0.08, "suitor": 0.06, "mine:effort=1": 0.02, "mine:effort=2": 0.004}  # gaps
FILES = {
    "social": {"karate.csv": 78, "ca-GrQc.txt": 14_484, "soc-Slashdot0902.txt": 504_230},
    "roads": {"luxembourg_osm.mtx": 119_666, "USA-road-d.NY.gr": 365_050, "odd.edge": 900},
}


def study_run():
    """Three classes and twelve solvers, with a sweep, heuristics and an infeasible instance."""
    rng = random.Random(2)
    files = {"family": "file", "density": None, "weights": None}
    places = [
        {"instance": name, "instance_class": group, "edges": edges, "n": edges // 3, **files}
        for group, sizes in FILES.items()
        for name, edges in sizes.items()
    ]
    planar = {"family": "planar", "density": None, "instance_class": "meshes"}
    places += [
        {"instance": f"planar-n{n}-s{seed}", "n": n, "edges": 3 * n, "seed": seed, **planar}
        for n in (1000, 8000, 64000)
        for seed in range(2)
    ]
    records = [_studied(rng, solver, place) for place in places for solver in EXACT | ROUGH]
    run = stored(records, approximate=list(ROUGH), objective="min-perfect")
    run.manifest["planned"] = {place["instance"]: place["instance_class"] for place in places}
    run.manifest["classes"] = {
        "social": {"note": "From a public collection;\nnever tuned on.", "rules": {}},
        "roads": {"note": None, "rules": {}},
        "meshes": {"note": None, "rules": {}},
    }
    return run


def _studied(rng, solver, place):
    base, exponent = EXACT.get(solver) or (2e-4 / ROUGH[solver], 1)
    seconds = base * (place["edges"] / 1e5) ** exponent * rng.lognormvariate(0, 0.3) + 2e-5
    if seconds > 30:
        return record(
            solver, status="timeout", limit_seconds=30.0, objective="min-perfect", **place
        )
    size = int(place["edges"] * 40 * exponent**4)
    fields = {"cpu_seconds": seconds * 0.9, "peak_bytes": size, "needed_bytes": size + 2**20}
    fields |= {"self_reported": solver == "lemon", "objective": "min-perfect"}
    if solver.startswith("lp"):
        fields["counters"] = {"lps": rng.randint(0, 20)}
    done = record(solver, seconds, **fields, **place)
    if place["instance"] == "odd.edge":
        return replace(done, status="infeasible", weight=None, size=None)
    if solver not in ROUGH:
        return done
    gaps = [ROUGH[solver] * rng.uniform(0, 2) for _ in range(3)]
    gap = statistics.fmean(gaps)
    return replace(done, status="approximate", certified=False, gap=gap, gaps=gaps)
