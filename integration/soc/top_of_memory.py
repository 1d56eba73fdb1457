"""Runs random programs under the collector, on a PicoRV32 whose heap ends at 2^32.

Usage: top_of_memory.py HWALLOC FOLDER. It prints what the program says.
"""

import sys
from pathlib import Path

import systems

HEAP = 2048


def main(hwalloc: Path, folder: Path) -> None:
    systems.use(hwalloc)
    system = systems.build_picorv32(folder, "wishbone", "eft-collect", HEAP, base=2**32 - HEAP)
    source = systems.PROGRAMS / "random_lifetimes.c"
    settings = ("-DSEED=1", "-DTURNS=2500", "-DHEAP_MARK_STACK=2", "-std=gnu99")
    program = system.link(folder / "firmware", [system.driver / "heap.c", source, *settings])
    print(systems.run_program(system, program), end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve())
