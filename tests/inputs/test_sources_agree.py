"""One table gives one problem as CSV, as a sheet and as a DataFrame."""

import itertools
import random

import pandas as pd
import pytest

from matchbench.inputs.read import as_problem
from matchbench.model import Objective
from tests.inputs.packing import workbook
from tests.inputs.samples import edges_of, load

SEEDS = 12


def names(rng, count, stem="n"):
    return [f"{stem}{number}" for number in rng.sample(range(99), count)]


def number(rng):
    return rng.randint(4, 400) / 4


def edges(rng):
    ends = rng.choice([("source", "target"), ("From", "To"), ("node1", "node2"), ("a", "b")])
    weight = rng.choice(["weight", "cost", "Length (km)", "km"])
    vertices = rng.choice([names(rng, 7), range(7)] if ends != ("a", "b") else [names(rng, 7)])
    pairs = rng.sample(list(itertools.combinations(vertices, 2)), 12)
    columns = {ends[0]: [u for u, _ in pairs], ends[1]: [v for _, v in pairs]}
    columns[weight] = [number(rng) for _ in pairs]
    if ends != ("a", "b") and rng.random() < 0.5:
        columns = {"note": ["seen"] * len(pairs)} | columns
    return pd.DataFrame(columns), None


def points(rng):
    axes = rng.sample(["age", "height", "score"], rng.choice([2, 3]))
    columns = {axis: [number(rng) for _ in range(6)] for axis in axes}
    return pd.DataFrame({"id": names(rng, 6)} | columns), "points"


def distances(rng):
    subjects = names(rng, rng.randint(4, 7))
    square = pd.DataFrame(0.0, subjects, subjects)
    for u, v in itertools.combinations(subjects, 2):
        square.loc[u, v] = square.loc[v, u] = rng.choice([0, None, *[number(rng)] * 6])
    return square[rng.sample(subjects, len(subjects))].reset_index(names="town"), None


def costs(rng):
    workers, jobs = names(rng, rng.randint(3, 6), "w"), names(rng, rng.randint(3, 6), "job ")
    cells = [[50 + number(rng) for _ in jobs] for _ in workers]
    table = pd.DataFrame(cells, workers, jobs).reset_index(names="worker")
    return table, rng.choice([None, "costs"])


@pytest.mark.slow
@pytest.mark.parametrize("make", [edges, points, distances, costs])
def test_a_table_is_the_same_from_every_source(make):
    for seed in range(SEEDS):
        frame, kind = make(random.Random(seed))
        cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        problems = [
            load(frame.to_csv(index=False), format=kind),
            load(workbook([list(frame.columns), *cells]), format=kind),
            as_problem(frame, Objective.MAX_WEIGHT, kind=kind),
        ]
        text, sheet, held = (
            (edges_of(each.instance), set(each.instance.labels), len(each.doubts))
            for each in problems
        )
        assert text[0] and text == sheet == held, frame
