"""Times `eft --books memory` beside TLSF on the LiteX SoC with SDRAM: on Lua, and on an adversary.

Exit status: 0 done, 1 a run failed or differed, 2 bad usage or a tool failed.
"""

import argparse
import json
import logging
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import far_apart
import systems
import workloads
from litex_example import sdram, simulation
from lua import Lua

# The program and its data lie below the heap, and the stack above.
HEAP_START = 1 << 20
CALLS = ("malloc", "free", "realloc", "pair")
# Each allocator, and after a dash how it is built.
BUILDS = {
    "tlsf": [],
    "tlsf-inline": ["-DINLINE_SCANS"],
    "tlsf-small": ["-Os"],
    "tlsf-inline-small": ["-DINLINE_SCANS", "-Os"],
    "eft": [],
}


class Bench:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.soc, self.system = sdram.build(root)
        ram = self.system.heap
        heap_bytes = ram.size - HEAP_START - sdram.STACK_BYTES
        self.heap = simulation.Region(ram.origin + HEAP_START, heap_bytes)

        # replay.c begins with a trace, on which it checks every byte of every block.
        trace = workloads.read_trace(systems.HERE / "script.trace.gz", 300, root / "taken.trace")
        adversary = far_apart.adversary(HEAP_START, heap_bytes)
        trace.write(root / "trace.bin")
        adversary.write(root / "adversary.bin")
        self.replay: list[str | Path] = [
            *(systems.FIRMWARE / "replay.c", f"-I{root}"),
            f"-DSLOTS={max(trace.slots, adversary.slots)}",
            f"-DL2_BYTES={self.soc.constants['CONFIG_L2_SIZE']}",
        ]

    def run(self, build: str, name: str, program: list[str | Path]) -> str:
        print(f"running {name} on {build}", file=sys.stderr)
        allocator = systems.allocator_arguments(build.partition("-")[0], self.heap)
        arguments = [*program, *allocator, *BUILDS[build], f"-I{self.system.driver}"]
        boot = sdram.link(self.soc, self.root / build / name, arguments)
        return systems.run_program(self.system, boot)

    def worst_calls(self, build: str) -> dict[str, int]:
        tallies = systems.tallies_in(self.run(build, "adversary", self.replay))
        return {
            f"worst_{call}": max(
                cycles.worst for *name, cycles in tallies if name == ["adversary", call]
            )
            for call in CALLS
        }

    def lua_calls(self, build: str, lua: Lua) -> dict[str, int]:
        calls = lua.cycles_in(self.run(build, "lua", lua.arguments(time_calls=True)), build)
        return {"calls": calls.calls, "mean_call": round(calls.mean), "longest_call": calls.worst}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--hwalloc", type=Path, required=True, help="the hwalloc binary")
    add("--folder", type=Path, default=Path("build/soc-sdram"), help="[build/soc-sdram]")
    add("--allocators", nargs="+", choices=BUILDS, default=BUILDS, help="[all]")
    add("--no-lua", action="store_true", help="run only the adversary")
    add("--json", action="store_true", help="print the results as JSON")
    options = parser.parse_args()
    logging.disable(logging.INFO)
    builds = list(dict.fromkeys(options.allocators))
    try:
        systems.use(options.hwalloc)
        bench = Bench(options.folder.resolve())
        lua = None if options.no_lua else Lua(bench.root, "archive.lua")

        def measure(build: str) -> dict[str, object]:
            worst = bench.worst_calls(build)
            return {"allocator": build, **(bench.lua_calls(build, lua) if lua else {}), **worst}

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            rows = list(pool.map(measure, builds))
    except systems.FAILURES as error:
        print(f"error: {error}", file=sys.stderr)
        return 1 if isinstance(error, systems.ProgramError) else 2

    if options.json:
        print(json.dumps(rows))
        return 0
    if lua:
        print(f"{lua.expected}Each run printed this, as the host does, and left its heap empty.")
    for first, *rest in ([name.replace("_", " ") for name in rows[0]], *map(dict.values, rows)):
        print(f"{first:<18}" + "".join(f"{cell:>15}" for cell in rest))
    return 0


if __name__ == "__main__":
    sys.exit(main())
