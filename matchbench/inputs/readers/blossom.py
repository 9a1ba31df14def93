"""Numbered edges under a line of counts, as Blossom IV, V and VI and many others write them."""

import copy
from dataclasses import replace

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.limits import check_size
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import all_rows, edges_in, ends_of, renumber
from matchbench.inputs.text.cursor import Cursor, read_counts, with_blanks
from matchbench.support import InputError


def read(request: Request) -> Problem:
    """Read `N M`, and then `U V W` with vertices from 0, from 1, or with N ids of any size."""
    cursor = Cursor(with_blanks(request.text))
    cursor.skip_title()
    n, m, header = read_counts(cursor)
    check_size(request.text.at(header), n, m)
    try:
        trial = copy.copy(cursor)
        edges = replace(edges_in(trial, trial.blocks(), (n, n), base=0), labels=range(n))
    except InputError:
        if (numbered := _numbered_otherwise(cursor, n)) is None:
            raise
        edges = numbered
    listed, loops = len(edges.u), np.count_nonzero(edges.u == edges.v)
    if listed < m:
        cursor.require_count(listed, m, "edge", header)
    problem = request.graph(edges)
    if m not in (problem.instance.m, problem.instance.m + loops):  # an edge may stand both ways
        cursor.require_count(listed, m, "edge", header)
    return problem


def _numbered_otherwise(cursor: Cursor, n: int) -> EdgeList | None:
    """The edges, if their ends go from 1 to n, or are n different ids."""
    rows = all_rows(cursor)
    ends = ends_of(rows)
    if ends is None or ends.max(initial=-1) < n:
        return None
    if ends.min() >= 1 and ends.max() == n:
        base, labels = 1, []
    elif len(labels := renumber(rows, ends)) == n:
        base = 0
        cursor.text.notes.append(f"the vertices are not numbered in a row: {max(labels)} is one")
    else:
        return None
    return replace(edges_in(cursor, [rows], (n, n), base), labels=labels)
