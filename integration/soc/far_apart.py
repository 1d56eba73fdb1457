"""The adversary of a heap in SDRAM, whose requests miss in the cache of `eft --books memory`.

The core's 32 MiB are sixteen zones. The same word of any two zones shares a line of its cache,
and so do the rows of the tree above their first four words. Positions count minimum blocks.
"""

from itertools import product

import workloads
from workloads import Workload

MIN_BLOCK, WORD, ZONE = 16, 32, 1 << 17
# The word in which each of four neighbouring blocks ends. A free of the third is answered latest if
# each word has a line to itself, and is over latest if they share one.
APART, SHARING = (3, 0, 1, 2), (1, 0, 0, 0)
PAIRS = (("malloc", "free"), ("free", "malloc"), ("free", "free"), ("realloc", "malloc"))


def adversary(start: int, heap: int) -> Workload:
    """For `heap` bytes that begin `start` bytes into the core's range, within its first zone."""
    workload = Workload()
    workloads.split_and_merge_everything(workload, heap)
    for size in (16, 64, 129, 1536, 40_000, 1 << 20):
        workloads.merge_on_both_sides(workload, size)
    for words, calls in product((APART, SHARING), PAIRS):
        miss_every_record(workload, start // MIN_BLOCK, words, calls)
    workloads.churn(workload, heap // 64, steps=100)
    return workload


def miss_every_record(
    workload: Workload, position: int, words: tuple[int, ...], calls: tuple[str, str]
) -> None:
    """Makes two calls that span several zones, after changing each record that they must evict."""
    live: list[int] = []

    def block_to(zone: int, word: int, place: int = 6) -> int:
        nonlocal position
        start, position = position, zone * ZONE + word * WORD + place
        live.append(workload.malloc(MIN_BLOCK * (position - start)))
        return live[-1]

    def free(slot: int) -> None:
        live.remove(slot)
        workload.free([slot])

    block_to(1, 0, 0)
    scratch = [block_to(1, word, place) for word in range(4) for place in (8, 24, 32)][1::3]
    block_to(2, 0)
    hole = block_to(3, 2)
    rows = [[block_to(zone + step, word) for step, word in enumerate(words)] for zone in (4, 8)]
    block_to(14, 0)
    for slot in (hole, *(row[side] for row in rows for side in (1, 3))):
        free(slot)
    # Each leaves a longer hole than the last, which changes the rows above it too.
    for word, slot in enumerate(scratch):
        workload.realloc(slot, MIN_BLOCK * (15 - word))

    for call, row in zip(calls, rows, strict=True):
        if call == "malloc":
            live.append(workload.malloc(MIN_BLOCK * (ZONE + WORD)))
        elif call == "free":
            free(row[2])
        else:
            workload.realloc(row[2], MIN_BLOCK * (ZONE + 3 * WORD))
    workload.free(live)
