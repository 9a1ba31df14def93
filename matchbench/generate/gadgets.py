"""Cut and route problems as perfect matchings.

Each face or site becomes a *gadget*: a clique of zero edges, with one vertex for each of its sides.
*Links* join the two vertices of a side, and carry the weights. A set of links extends to a perfect
matching exactly if it leaves an even number of vertices in every gadget.
"""

import math

import numpy as np

from matchbench.generate.edges import distinct_edges
from matchbench.generate.graphs import drawn, graph
from matchbench.generate.joins import reduction
from matchbench.generate.recipe import Recipe
from matchbench.generate.stream import Stream
from matchbench.generate.triangulation import hull_triangles
from matchbench.model import Floats, Graph, Int64s

_TERMS = 12  # of a sum of uniform numbers that stands for a Gaussian one


def planar_cut(recipe: Recipe) -> Graph:
    """A triangle for each face of the hull of k points on a sphere, which makes n = 6k - 12."""
    corners = recipe.n // 6 + 2
    faces = np.sort(hull_triangles(_on_sphere(recipe.stream("points"), corners)), axis=1)
    faces = faces[np.lexsort(faces.T[::-1])].astype(np.int64)
    sides = faces[:, [0, 0, 1]] * corners + faces[:, [1, 2, 2]]
    links = np.argsort(sides.ravel(), kind="stable").reshape(-1, 2)
    return _linked(recipe, 3, links, drawn(recipe, len(links), low=0, tied=1))


def spin_glass(recipe: Recipe) -> Graph:
    """A K4 for each site of a square torus. Its vertices face east, west, south and north."""
    side = math.isqrt(recipe.n // 4)
    sites = 4 * np.arange(side * side).reshape(side, side)
    eastwards = np.stack([sites, np.roll(sites, -1, axis=1) + 1], axis=-1)
    southwards = np.stack([sites + 2, np.roll(sites, -1, axis=0) + 3], axis=-1)
    links = np.concatenate([eastwards, southwards]).reshape(-1, 2)
    if recipe.weights == "tied":
        return _linked(recipe, 4, links, 2 * drawn(recipe, len(links), low=0, tied=1) - 1)
    if recipe.weights == "spread":
        signs = 2 * recipe.stream("signs").below(2, len(links)) - 1
        return _linked(recipe, 4, links, signs * drawn(recipe, len(links), tied=0))
    stream, most = recipe.stream("weights"), recipe.max_weight
    total = np.zeros(len(links), np.int64)
    for _ in range(_TERMS):
        total += stream.below(2 * most + 1, len(links)) - most
    return _linked(recipe, 4, links, (total + _TERMS // 2) // _TERMS)


def _on_sphere(stream: Stream, count: int) -> Floats:
    """Uniform points: those of a cube that fall into its ball, pushed out to the surface."""
    points = np.empty((0, 3))
    while len(points) < count:
        cube = 2 * stream.fractions(3 * count).reshape(count, 3) - 1
        x, y, z = cube.T
        radius = np.sqrt(x * x + y * y + z * z)[:, None]
        points = np.concatenate([points, (cube / radius)[radius[:, 0] <= 1]])
    return points[:count]


def _linked(recipe: Recipe, size: int, links: Int64s, weights: Int64s) -> Graph:
    """Gadgets of `size` consecutive vertices, and the links, which cover every vertex once."""
    n = recipe.n
    inner = np.arange(0, n, size)[:, None, None] + np.column_stack(np.triu_indices(size, 1))
    u, v = distinct_edges(n, inner.reshape(-1, 2), links)
    link_weight = np.empty(n, np.int64)
    link_weight[links] = weights[:, None]
    return graph(recipe, u, v, np.where(u // size == v // size, 0, link_weight[u]))


def streets(recipe: Recipe) -> Graph:
    """Each of n / 2 streets gives two vertices. The terminals are the junctions of odd degree."""
    tail, head = street_grid(recipe.stream("edges"), recipe.n // 2)
    _, one, other = reduction(tail, head, np.bincount(np.concatenate((tail, head))) % 2 == 1)
    weight = np.zeros(len(one), np.int64)
    weight[: len(tail)] = drawn(recipe, len(tail), tied=3)
    u, v = np.minimum(one, other), np.maximum(one, other)
    order = np.lexsort((v, u))
    return graph(recipe, u[order], v[order], weight[order])


def street_grid(stream: Stream, count: int) -> tuple[Int64s, Int64s]:
    """So many streets of a square grid, which are about four fifths of all."""
    side = math.isqrt(5 * count // 8) + 2
    junction = np.arange(side * side).reshape(side, side)
    tail = np.concatenate((junction[:, :-1].ravel(), junction[:-1].ravel()))
    head = np.concatenate((junction[:, 1:].ravel(), junction[1:].ravel()))
    kept = np.sort(stream.permutation(len(tail))[:count])
    return tail[kept], head[kept]
