"""Runs callers that share a core with no lock: sharing.py HWALLOC FOLDER CORE.

It prints a line for an interrupt, and one for a second CPU. Exit status: 0 if both passed.
"""

import sys
from pathlib import Path

import systems
from systems import FIRMWARE


def main(hwalloc: Path, folder: Path, core: str) -> int:
    systems.use(hwalloc)
    system = systems.build_picorv32(folder, "wishbone", core, 4096, second_cpu=True)
    failures = 0
    for second_cpu, name in enumerate(("interrupt", "second CPU")):
        arguments = [
            *(FIRMWARE / "sharing.c", FIRMWARE / "vectors.S", f"-DSECOND_CPU={second_cpu}"),
            *systems.bench_arguments(system.heap),
        ]
        program = system.link(folder / str(second_cpu), arguments)
        try:
            print(f"{name}: {systems.run_program(system, program).strip()}")
        except systems.ProgramError as error:
            print(f"{name} failed: {error}")
            failures += 1
    return failures


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3]))
