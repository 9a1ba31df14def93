"""A fixed workload, whose time shows how fast the machine was while an instance ran.

Stored runs are compared through it, so neither the work nor its size may ever change. It shares
no code with the solvers, and like them it mixes branches, arithmetic and scattered reads.
"""

import statistics
import time

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import Int64s

TABLE_SIZE = 2**18
HEAP_SIZE = 2**12
STEPS = 40_000
SAMPLES = 3


@entry
def workload(table: Int64s, heap: Int64s) -> int:
    """Fill a table, then feed scattered entries of it through a binary heap. Gives a checksum."""
    state = 1
    for i in range(TABLE_SIZE):
        state = (state * 1_103_515_245 + 12_345) & 0x7FFF_FFFF
        table[i] = state >> 8
    for i in range(HEAP_SIZE):
        heap[i] = i
    for step in range(STEPS):
        key = heap[0] + table[(heap[0] + 7919 * step) & (TABLE_SIZE - 1)]
        hole, child = 0, 1
        while child < HEAP_SIZE:
            if child + 1 < HEAP_SIZE and heap[child + 1] < heap[child]:
                child += 1
            if key <= heap[child]:
                break
            heap[hole] = heap[child]
            hole, child = child, 2 * child + 1
        heap[hole] = key
    return heap[0]


def calibrate() -> float:
    """The workload's median time in seconds, after one pass that loads it."""
    table, heap = np.empty(TABLE_SIZE, np.int64), np.empty(HEAP_SIZE, np.int64)
    samples = []
    for _ in range(1 + SAMPLES):
        start = time.perf_counter()
        workload(table, heap)
        samples.append(time.perf_counter() - start)
    return statistics.median(samples[1:])
