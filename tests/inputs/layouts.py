"""Random graphs, matrices and point sets, and their text in each layout that people have.

A layout takes a seeded generator, and returns the text and the weight of each edge by its names.
"""

import io
import itertools
import math
from decimal import Decimal

import numpy as np
import pandas as pd


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def by_names(edges, name=str):
    return {tuple(sorted((str(name(u)), str(name(v))))): weight for u, v, weight in edges}


def graph(rng, weighted=None):
    """n, and edges (u, v, weight) from 0, in order or shuffled."""
    n = rng.choice([4, 5, 6, 9, 15, 40, 120])
    pairs = list(itertools.combinations(range(n), 2))
    pairs = sorted(rng.sample(pairs, min(len(pairs), rng.choice([n - 1, n, 2 * n, 5 * n]))))
    if rng.random() < 0.5:
        pairs = [rng.sample(pair, 2) for pair in rng.sample(pairs, len(pairs))]
    weighted = rng.random() < 0.5 if weighted is None else weighted
    most = rng.choice([3, 100, 10**6]) if weighted else 1
    return n, [(u, v, rng.randint(1, most)) for u, v in pairs], weighted


def listed(rng, header, base=0, sparse=False, both_ways=False, delimiter=" ", weighted=None):
    n, edges, weighted = graph(rng, weighted)
    ids = rng.sample(range(10**6), n) if sparse else range(base, n + base)
    if sparse:
        n = len({end for edge in edges for end in edge[:2]})
    rows = edges + [(v, u, weight) for u, v, weight in edges] * both_ways
    body = lines([(ids[u], ids[v], weight)[: 2 + weighted] for u, v, weight in rows], delimiter)
    return header.format(n=n, m=len(rows), once=len(edges)) + body, by_names(edges, ids.__getitem__)


def konect_bipartite(rng):
    left, right = rng.randint(2, 20), rng.randint(2, 20)
    cells = [(u + 1, v + 1) for u in range(left) for v in range(right)]
    edges = [(u, v, rng.randint(1, 5)) for u, v in rng.sample(cells, len(cells) // 2)]
    text = f"% bip weighted\n% {len(edges)} {left} {right}\n"
    text += lines([(*edge, 1_100_000_000 + i) for i, edge in enumerate(edges)])
    return text, by_names((u, left + v, weight) for u, v, weight in edges)


def metis(rng):
    flags = rng.choice(["", "0", "1", "10", "11", "011", "100", "111", "110"])
    sized, valued, weighted = (digit == "1" for digit in flags.zfill(3))
    n, edges, _ = graph(rng, weighted)
    values = rng.choice([1, 3]) if valued else 0
    rows = [[rng.randint(1, 9) for _ in range(sized + values)] for _ in range(n)]
    for u, v, weight in edges:
        rows[u] += (v + 1, weight)[: 1 + weighted]
        rows[v] += (u + 1, weight)[: 1 + weighted]
    rows.insert(rng.randrange(n), ["% a comment"])
    header = f"{n} {len(edges)} {flags} {values if values > 1 else ''}\n"
    return header + lines(rows), by_names(edges, lambda vertex: vertex + 1)


GRAPHS = {
    "snap": lambda rng: listed(
        rng, "# Nodes: {n} Edges: {m}\n# SrcNId\tDstNId\n", 0, True, True, "\t", False
    ),
    "konect": lambda rng: listed(rng, "% sym positive\n% {m} {n} {n}\n", base=1),
    "konect bipartite": konect_bipartite,
    "pace": lambda rng: listed(rng, "p td {n} {m}\n", base=1, weighted=False),
    "metis": metis,
    "counts from 0": lambda rng: listed(rng, "{n} {m}\n"),
    "counts from 1": lambda rng: listed(rng, "{n} {m}\n", base=1),
    "counts on two lines": lambda rng: listed(rng, "{n}\n{m}\n"),
    "counts with commas": lambda rng: listed(rng, "{n},{m}\n", base=1, delimiter=","),
    "counts of a matrix": lambda rng: listed(rng, "{n} {n} {m}\n", base=1),
    "counts and sparse ids": lambda rng: listed(rng, "{n} {m}\n", sparse=True),
    "counts of pairs": lambda rng: listed(rng, "{n} {once}\n", both_ways=True),
    "both ways": lambda rng: listed(rng, "", sparse=True, both_ways=True, delimiter="\t"),
    "commas": lambda rng: listed(rng, "", base=1, delimiter=","),
    "bare": lambda rng: listed(rng, ""),
    "bare and sparse": lambda rng: listed(rng, "", sparse=True),
}


def distances(rng, forbidden=True):
    """Names, a symmetric frame, and its edges."""
    n = rng.choice([3, 4, 5, 8, 24, 60])
    styles = [[f"s {i}" for i in range(n)], range(n), range(1, n + 1), rng.sample(range(999), n)]
    names = list(rng.choice(styles + [[chr(90 - i) for i in range(n)][::-1]] * 2 * (n < 27)))
    scale, most = rng.choice([(1, 9), (1, 1000), (8, 1000)])
    values, holes = np.zeros((n, n)), forbidden and n > 4 and rng.random() < 0.4
    for u, v in itertools.combinations(range(n), 2):
        absent = holes and rng.random() < 0.2
        values[u, v] = values[v, u] = math.nan if absent else rng.randint(0, most) / scale
    return pd.DataFrame(values, names, names)


def edges_in(frame, names=None):
    names, values = names or list(frame.index), frame.to_numpy()
    pairs = itertools.combinations(range(len(frame)), 2)
    edges = [(u, v, Decimal(values[u, v])) for u, v in pairs if not math.isnan(values[u, v])]
    return by_names(edges, names.__getitem__)


def numbered(frame):
    return edges_in(frame, range(1, len(frame) + 1))


def from_pandas(rng, index, header, mask=None):
    frame = distances(rng)
    n, written = len(frame), frame
    if mask:
        written = frame.mask(mask(*np.indices((n, n))))
    sep = rng.choice(",;\t")
    options = {"na_rep": rng.choice(["", "NA", "inf"]), "float_format": "%.10g", "sep": sep}
    text = written.to_csv(index=index, header=header, decimal="," if sep == ";" else ".", **options)
    return text, edges_in(frame) if index or header else numbered(frame)


def from_numpy(rng, half=np.asarray):
    frame, out = distances(rng, forbidden=half is np.asarray), io.StringIO()
    np.savetxt(out, half(frame), rng.choice(["%.18e", "%g"]), rng.choice(" ,"))
    return out.getvalue(), numbered(frame)


def from_r(rng, delimiter, corner, made_up=False):
    frame = distances(rng)
    rows = range(1, len(frame) + 1) if made_up else frame.index
    head = corner + [f'"{"V" * made_up}{name}"' for name in rows]
    cells = [["NA" if math.isnan(x) else f"{x:g}" for x in row] for row in frame.to_numpy()]
    body = [[f'"{name}"', *row] for name, row in zip(rows, cells, strict=True)]
    return lines([head, *body], delimiter), numbered(frame) if made_up else edges_in(frame)


def ragged(rng, part, names=False, header=False):
    frame = distances(rng, forbidden=False)
    labels = [f"n{i}" for i in range(len(frame))]
    rows = [[f"{x:g}" for x in part(row, i)] for i, row in enumerate(frame.to_numpy())]
    if names:
        rows = [[name, *row] for name, row in zip(labels, rows, strict=True) if row or not header]
    top = [labels[:-1]] if header else [[len(frame)]] * (names and rng.random() < 0.5)
    text = lines(top + [row for row in rows if row])
    return text, edges_in(frame, labels) if names else numbered(frame)


def cost_table(rng):
    rows, columns = rng.randint(2, 12), rng.randint(2, 12)
    workers, jobs = [f"w{i}" for i in range(rows)], [f"job {j}" for j in range(columns)]
    frame = pd.DataFrame([[rng.randint(0, 50) for _ in jobs] for _ in workers], workers, jobs)
    return frame.to_csv(), by_names((w, j, frame.loc[w, j]) for w in workers for j in jobs)


MATRICES = {
    "pandas": lambda rng: from_pandas(rng, True, True),
    "row names": lambda rng: from_pandas(rng, True, False),
    "column names": lambda rng: from_pandas(rng, False, True),
    "no names": lambda rng: from_pandas(rng, False, False),
    "empty diagonal": lambda rng: from_pandas(rng, True, True, np.equal),
    "empty diagonal, no names": lambda rng: from_pandas(rng, False, False, np.equal),
    "lower half": lambda rng: from_pandas(rng, True, True, np.less),
    "strictly lower half": lambda rng: from_pandas(rng, True, True, np.less_equal),
    "strictly upper half": lambda rng: from_pandas(rng, True, True, np.greater_equal),
    "upper half, no names": lambda rng: from_pandas(rng, False, False, np.greater),
    "strictly lower half, no names": lambda rng: from_pandas(rng, False, False, np.less_equal),
    "numpy": from_numpy,
    "numpy's triu": lambda rng: from_numpy(rng, np.triu),
    "write.csv": lambda rng: from_r(rng, ",", ['""']),
    "write.csv, no names": lambda rng: from_r(rng, ",", ['""'], made_up=True),
    "write.table": lambda rng: from_r(rng, " ", []),
    "write.table, no names": lambda rng: from_r(rng, " ", [], made_up=True),
    "printed dist": lambda rng: ragged(rng, lambda row, i: row[:i], names=True, header=True),
    "phylip": lambda rng: ragged(rng, lambda row, i: row[:i], names=True),
    "ragged lower": lambda rng: ragged(rng, lambda row, i: row[: i + 1]),
    "ragged strictly lower": lambda rng: ragged(rng, lambda row, i: row[:i]),
    "ragged upper": lambda rng: ragged(rng, lambda row, i: row[i:], names=True),
    "ragged strictly upper": lambda rng: ragged(rng, lambda row, i: row[i + 1 :]),
    "costs": cost_table,
}


def points(rng, header="", delimiter=" ", step=1):
    n, side = rng.choice([4, 10, 30, 80]), rng.choice([10, 30, 100, 1000, 10**6])
    coords = [(step * rng.randrange(side), step * rng.randrange(side)) for _ in range(n)]
    coords = sorted(coords) if rng.random() < 0.3 else coords
    pairs = itertools.combinations(range(n), 2)
    edges = [(u + 1, v + 1, int(math.dist(coords[u], coords[v]) + 0.5)) for u, v in pairs]
    return header.format(n=n) + lines(coords, delimiter), by_names(edges)


def points_from_pandas(rng):
    text, edges = points(rng)
    frame = pd.read_csv(io.StringIO(text), sep=" ", header=None)
    for axis in range(2, rng.choice([2, 3, 4, 10])):
        frame[axis] = 7
    if rng.random() < 0.5:
        frame.columns = [f"V{axis + 1}" for axis in frame]
    frame.index += 1
    return frame.to_csv(), edges


POINTS = {
    "points from pandas": points_from_pandas,
    "points": points,
    "points on a lattice": lambda rng: points(rng, step=25),
    "counted points": lambda rng: points(rng, "{n}\n"),
    "points with a header": lambda rng: points(rng, "x,y\n", ","),
    "points with commas": lambda rng: points(rng, "", ","),
}
