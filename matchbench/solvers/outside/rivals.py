"""The field's other codes, one declaration each. `docs/rivals.md` gives the reasons for them."""

from typing import NamedTuple

from matchbench.model import Objective
from matchbench.solvers.outside.supply import CppDriver, JavaDriver, Package, Program


class Rival(NamedTuple):
    """A code, how it is reached, and what it takes. Anything else is `skipped`."""

    summary: str
    supply: Package | Program | CppDriver | JavaDriver
    objectives: tuple[Objective, ...] = tuple(Objective)
    weight_bits: int | None = None  # the weights and zero must span less than 2 to this power
    needs_perfect_matching: bool = False  # it cannot answer that there is none
    approximate: bool = False
    largest_dual: int | None = None  # beyond it, it answers that there is no perfect matching

    @property
    def resident(self) -> bool:
        """Whether it is a program that stays running."""
        return isinstance(self.supply, CppDriver | JavaDriver)


_PERFECT = (Objective.MIN_PERFECT, Objective.MAX_PERFECT)
_ANY_SIZE = (Objective.MAX_WEIGHT, Objective.CARDINALITY)

RIVALS = {
    "lemon": Rival(
        "LEMON's blossom algorithms, in C++",
        CppDriver("lemon.cpp", "lemon/config.h", "LEMON_VERSION", "liblemon-dev"),
    ),
    "boost": Rival(
        "The Boost Graph Library's blossom algorithms, in C++",
        CppDriver("boost.cpp", "boost/version.hpp", "BOOST_LIB_VERSION", "libboost-graph-dev"),
    ),
    "blossom-vi": Rival(
        "Arkhipov and Kolmogorov's Blossom VI, in C++",
        Program(
            ("blossom_vi", "--print-runtime", "{blossom}", "{pairs}"),
            r"^Runtime: (\S+) seconds",
            "the solve without its constructor, which builds adjacency lists, in a new process",
            "https://github.com/Paul566/blossom-vi",
        ),
        (Objective.MIN_PERFECT,),
        weight_bits=28,  # it accepts 29, but then gives wrong answers
        needs_perfect_matching=True,
    ),
    "blossom-v": Rival(
        "Kolmogorov's Blossom V, in C++",
        Program(
            ("blossom5", "-e", "{blossom}", "-w", "{pairs}"),
            r"^done \[(\S+) secs",
            "processor time of the solve without building its graph, in a new process, in whole "
            "milliseconds; 0 counts as 0.5 ms",
            "https://pub.ista.ac.at/~vnk/software.html",
            least_seconds=0.0005,
        ),
        (Objective.MIN_PERFECT,),
        weight_bits=28,  # it doubles 32-bit weights, and its infinity is 2**30
        needs_perfect_matching=True,
    ),
    "jgrapht": Rival(
        "JGraphT's version of Blossom V, in Java",
        JavaDriver(),
        _ANY_SIZE + _PERFECT,
        weight_bits=33,  # so that no single weight passes its largest dual
        largest_dual=10**10,
    ),
    "lap": Rival(
        "lap's Jonker-Volgenant solvers, for bipartite graphs",
        Package("with_lap", "lap"),
        (Objective.MAX_WEIGHT, *_PERFECT),
        weight_bits=32,  # so that its sums are exact in doubles
        needs_perfect_matching=True,
    ),
    "ortools": Rival(
        "OR-Tools' cost-scaling assignment solver, for bipartite graphs",
        Package("with_ortools", "ortools"),
        (Objective.MAX_WEIGHT, *_PERFECT),
    ),
    "suitor": Rival(
        "NetworKit's Suitor algorithm, approximate: at least half of the optimum",
        Package("with_networkit", "networkit"),
        _ANY_SIZE,
        weight_bits=53,  # doubles
        approximate=True,
    ),
    "greedy": Rival(
        "The heaviest edges first, approximate: at least half of the optimum",
        Package("greedy", "matchbench"),
        _ANY_SIZE,
        approximate=True,
    ),
}
