"""The requests that replay.c makes: a program's trace, and an adversary's."""

import random
import struct
from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path

from litex_example import simulation

MOST_REQUESTS = 262_143
HOLES = 256
# The adversary moves no larger block, as the copy would hide the allocator's own work.
LARGEST_MOVE = 256


class Kind(IntEnum):
    MALLOC = 0
    FREE = 1
    REALLOC = 2


class Workload:
    """Requests as firmware/requests.h reads them. A slot is a place in a table of live blocks."""

    def __init__(self) -> None:
        self.requests: list[tuple[Kind, int, int]] = []
        self.slots = 0
        self.spare: list[int] = []

    def malloc(self, size: int) -> int:
        if not self.spare:
            self.spare.append(self.slots)
            self.slots += 1
        self.ask(Kind.MALLOC, self.spare[-1], size)
        return self.spare.pop()

    def realloc(self, slot: int, size: int) -> None:
        self.ask(Kind.REALLOC, slot, size)

    def free(self, slots: Iterable[int]) -> None:
        for slot in slots:
            self.ask(Kind.FREE, slot, 0)
            self.spare.append(slot)

    def ask(self, kind: Kind, slot: int, size: int) -> None:
        self.requests.append((kind, slot, min(max(size, 1), 0xFFFF_FFFF)))

    def write(self, path: Path) -> None:
        words = [word for kind, slot, size in self.requests for word in (slot << 2 | kind, size)]
        path.write_bytes(struct.pack(f"<{len(words) + 1}I", len(self.requests), *words))


def read_trace(source: str | Path, limit: int | None, copy: Path) -> Workload:
    """The first `limit` calls, then a free of all that is left. `copy` gets them as a trace."""
    workload, slot_of, taken = Workload(), dict[str, int](), list[str]()
    lines = iter(simulation.run("hwalloc", "convert", "--", source).splitlines())
    for line in lines:
        if len(workload.requests) == limit:
            break
        taken.append(line)
        request, _, comment = line.partition("#")
        match request.split(), comment.strip().split("="):
            case [_, block, size], ["realloc", old]:
                slot_of[block] = slot_of.pop(old)
                workload.realloc(slot_of[block], int(size))
                taken.append(next(lines))
            case [_, block, size], _:
                slot_of[block] = workload.malloc(int(size))
            case [_, block], _:
                workload.free([slot_of.pop(block)])
    if len(workload.requests) > MOST_REQUESTS:
        raise simulation.ToolError(
            f"{source} has more than {MOST_REQUESTS} requests\n"
            f"  help: add --requests {MOST_REQUESTS}"
        )
    if not any(kind == Kind.FREE for kind, _, _ in workload.requests):
        raise simulation.ToolError(f"the requests taken from {source} include no free")
    copy.write_text("".join(f"{line}\n" for line in taken))
    workload.free(slot_of.values())
    return workload


def adversary(heap: int) -> Workload:
    """Every allocator runs all of it, and each part is the longest path of some."""
    workload = Workload()
    split_and_merge_everything(workload, heap)
    size = 16
    while size <= heap // 32:
        for near in (size - 16, size, size + 1, size + size // 2):
            merge_on_both_sides(workload, max(near, 1))
        size *= 2
    walk_past_holes(workload, min(HOLES, heap // 512))
    churn(workload, heap // 64)
    return workload


def split_and_merge_everything(workload: Workload, heap: int) -> None:
    """For buddy systems: the least block of an empty heap. Then a search that finds nothing."""
    for count in (1, 1, 2, 2):
        workload.free([workload.malloc(1) for _ in range(count)])
    workload.free([workload.malloc(heap + 1)])


def merge_on_both_sides(workload: Workload, size: int) -> None:
    """For TLSF, o1heap and eft: a free that joins three, and an alloc that searches and splits.

    It runs with each list of free blocks as short as can be, and with another block in it.
    """
    for crowded in (False, True):
        fence, left, middle, right, wall, other, end = (workload.malloc(size) for _ in range(7))
        workload.free([left, right, *[other] * crowded, middle])
        small, large = workload.malloc(1), workload.malloc(2 * size)
        if size * 4 <= LARGEST_MOVE:
            for factor in (2, 4, 1):
                workload.realloc(fence, size * factor)
        workload.free([large, small, fence, end, wall, *[other] * (not crowded)])


def walk_past_holes(workload: Workload, holes: int) -> None:
    """For a list of free blocks: requests that concern only its far end."""
    blocks = [workload.malloc(24) for _ in range(2 * holes + 1)]
    workload.free(reversed(blocks[:-1:2]))
    workload.realloc(blocks[-2], 100)
    workload.free([workload.malloc(100), blocks[-1], *blocks[1::2]])


def churn(workload: Workload, largest: int, steps: int = 800) -> None:
    """For the paths that nobody thought of."""
    chance, sizes = random.Random(1), dict[int, int]()
    for _ in range(steps):
        size = int(largest ** chance.random())
        if len(sizes) < chance.randint(1, 32):
            sizes[workload.malloc(size)] = size
            continue
        slot = chance.choice(list(sizes))
        if max(size, sizes.pop(slot)) <= LARGEST_MOVE:
            workload.realloc(slot, size)
            sizes[slot] = size
        else:
            workload.free([slot])
    workload.free(sizes)
