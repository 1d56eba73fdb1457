"""Times a program that never frees, under the driver's collector and one in software.

Exit status: 0 done, 1 a run failed, 2 bad usage or a tool failed.
"""

import argparse
import json
import sys
from itertools import product
from pathlib import Path

import systems
from litex_example import simulation
from systems import FIRMWARE

# How the program sweeps.
MANNERS = ("whole", "steps", "finalising")


def run(system: simulation.System, root: Path, collector: str, manner: str) -> dict[str, int]:
    arguments = [
        *(FIRMWARE / "collecting.c", FIRMWARE / f"collectors/{collector}.c"),
        *(f"-DFINALISE={manner == 'finalising':d}", f"-DSWEEP_ALL={manner == 'whole':d}"),
        *systems.bench_arguments(system.heap),
    ]
    program = system.link(root / f"{collector}-{manner}", arguments)
    times = {
        call: cycles for _, call, cycles in systems.tallies_in(systems.run_program(system, program))
    }
    figures = {"whole_run": times["run"].worst, "collections": times["mark"].calls}
    for call in ("mark", "sweep", "allocate"):
        figures[f"{call}_in_all"] = round(times[call].calls * times[call].mean)
        figures[f"longest_{call}"] = times[call].worst
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--hwalloc", type=Path, required=True, help="the hwalloc binary")
    add("--folder", type=Path, default=Path("build/soc-gc"), help="where to build [build/soc-gc]")
    add("--heap", type=int, choices=(16, 32, 64, 128), default=32, help="in KiB [32]")
    add("--cpu", choices=("vexriscv", "picorv32"), default="vexriscv", help="[vexriscv]")
    collectors = ("hardware", "software")
    add("--collectors", nargs="+", choices=collectors, default=collectors, help="[both]")
    add("--manners", nargs="+", choices=MANNERS, default=MANNERS, help="of sweeping [all]")
    add("--json", action="store_true", help="print the results as JSON")
    options = parser.parse_args()
    root, board = options.folder.resolve(), systems.Board(options.cpu, "wishbone")
    try:
        systems.use(options.hwalloc)
        system = systems.build(root / options.cpu, board, "eft-collect", options.heap << 10)
        results = {
            f"{collector}, {manner}": run(system, root, collector, manner)
            for manner, collector in product(options.manners, options.collectors)
        }
    except systems.FAILURES as error:
        print(f"error: {error}", file=sys.stderr)
        return 1 if isinstance(error, systems.ProgramError) else 2
    if options.json:
        print(json.dumps(results))
        return 0
    print(f"{'cycles':<18}" + "".join(f"{name:>22}" for name in results))
    for figure in next(iter(results.values())):
        cells = "".join(f"{figures[figure]:>22,}" for figures in results.values())
        print(f"{figure.replace('_', ' '):<18}{cells}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
