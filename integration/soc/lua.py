"""Runs Lua on the LiteX SoC under each allocator, and compares its output with the host's.

Exit status: 0 done, 1 a run failed or differed, 2 bad usage or a tool failed.
"""

import argparse
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import systems
from litex_example import simulation
from sources import source_of

HEAP = 256 << 10
# Lua seeds its hashes from addresses, which would give each allocator different work.
FIXED_SEED = "-Dluai_makeseed(state)=0"


class Lua:
    """The interpreter, compiled for RISC-V, and what a script prints on the host."""

    def __init__(self, root: Path, script: str = "script.lua") -> None:
        self.source, self.script = source_of("lua"), f'-DSCRIPT="{script}"'
        files = sorted(self.source.glob("*.c"))
        simulation.run(*simulation.COMPILE_C, FIXED_SEED, "-c", *files, folder=root)
        self.objects = [root / f"{file.stem}.o" for file in files]
        simulation.run(
            *("cc", "-w", FIXED_SEED, self.script, "-I", self.source, "-I", simulation.FIRMWARE),
            *files,
            *(systems.FIRMWARE / "lua_on_the_host.c", "-lm", "-o", root / "host"),
        )
        self.expected = simulation.run(root / "host")

    def arguments(self, time_calls: bool) -> list[str | Path]:
        """What the compiler needs, besides an allocator."""
        flags = (f"-DTIME_CALLS={time_calls:d}", self.script, f"-I{self.source}")
        return [systems.FIRMWARE / "lua.c", *flags, *self.objects]

    def cycles_in(self, printed: str, allocator: str) -> systems.Cycles:
        if printed.rpartition("tally ")[0] != self.expected:
            raise systems.ProgramError(
                f"on {allocator}, Lua's output is not the host's:\n{printed}"
            )
        [(_, _, cycles)] = systems.tallies_in(printed)
        return cycles


def run(
    root: Path, system: simulation.System, lua: Lua, allocator: str, time_calls: bool
) -> systems.Cycles:
    print(f"running Lua on {allocator}", file=sys.stderr)
    arguments = [*lua.arguments(time_calls), *systems.allocator_arguments(allocator, system.heap)]
    program = system.link(root / allocator / ("calls" if time_calls else "whole"), arguments)
    return lua.cycles_in(systems.run_program(system, program), allocator)


def pools_for(root: Path, lua: Lua) -> str:
    """Logs a run on eft, as a CPU of 32 bits asks for other sizes than the host, and sizes that."""
    print("logging Lua's calls on eft", file=sys.stderr)
    system = systems.build(root / "eft", systems.LITEX, "eft", HEAP)
    allocator = systems.allocator_arguments("eft", system.heap)
    program = system.link(root / "log", [*lua.arguments(False), "-DLOG_CALLS=1", *allocator])
    lines = systems.run_program(system, program).splitlines(keepends=True)
    log = root / "lua.mtrace"
    log.write_text("".join(line for line in lines if line[1:4] == " 0x"))
    size = ("hwalloc", "size", log, "--core=pool", "--alignment=16", "--json")
    sizing = json.loads(simulation.run(*size))
    print(f"the pools take {sizing['total_bytes']} bytes with the core's RAM,", file=sys.stderr)
    print(f"for a peak of {sizing['peak_bytes']}: {sizing['pools']}", file=sys.stderr)
    return str(sizing["pools"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--hwalloc", type=Path, required=True, help="the hwalloc binary")
    add("--folder", type=Path, default=Path("build/soc-lua"), help="where to build [build/soc-lua]")
    add("--core", choices=[*systems.CORES, "pool"], default="eft", help="[eft]")
    add("--software", nargs="*", choices=systems.SOFTWARE, default=["picolibc", "tlsf"])
    add("--json", action="store_true", help="print the results as JSON")
    options = parser.parse_args()
    allocators = [*dict.fromkeys(options.software), options.core]
    try:
        systems.use(options.hwalloc)
        root = options.folder.resolve()
        root.mkdir(parents=True, exist_ok=True)
        lua = Lua(root)
        pools = pools_for(root, lua) if options.core == "pool" else None
        system = systems.build(root / options.core, systems.LITEX, options.core, HEAP, pools)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            each_run = product(allocators, (False, True))
            runs = list(pool.map(lambda each: run(root, system, lua, *each), each_run))
    except systems.FAILURES as error:
        print(f"error: {error}", file=sys.stderr)
        return 1 if isinstance(error, systems.ProgramError) else 2

    names = ("allocator", "total_cycles", "calls", "mean_call", "longest_call")
    rows = [
        (allocator, whole.worst, calls.calls, round(calls.mean), calls.worst)
        for allocator, whole, calls in zip(allocators, runs[::2], runs[1::2], strict=True)
    ]
    if options.json:
        print(json.dumps([dict(zip(names, row, strict=True)) for row in rows]))
        return 0
    print(f"{lua.expected}Each run printed this, as the host does, and left its heap empty.")
    for row in ([name.replace("_", " ") for name in names], *rows):
        print("{:<10}{:>14}{:>8}{:>11}{:>14}".format(*row))
    return 0


if __name__ == "__main__":
    sys.exit(main())
