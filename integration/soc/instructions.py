"""Runs a core by instructions, on VexRiscv and PicoRV32: instructions.py HWALLOC FOLDER CORE.

It prints what an inline call costs on VexRiscv. It fails if a cancelled instruction reaches the
core, or if an interrupt that allocates breaks a call that takes no lock.
"""

import sys
from pathlib import Path

import systems
from systems import FIRMWARE

HEAP = 4096
SHARING = (FIRMWARE / "sharing.c", "-DSECOND_CPU=0")
# Without its q registers, PicoRV32 takes gp for an interrupt's return address.
ON_PICORV32 = (FIRMWARE / "vectors.S", "-Wl,--no-relax")


def main(hwalloc: Path, folder: Path, core: str) -> None:
    systems.use(hwalloc)
    pools = "16=4,80=8" if core == "pool" else None
    boards = (systems.LITEX_WITH_CFU, systems.Board("picorv32", "wishbone"))
    vexriscv, picorv32 = (
        systems.build(folder / board.cpu, board, f"{core}-insn", HEAP, pools) for board in boards
    )
    for name, system, files in (
        ("inline", vexriscv, (FIRMWARE / "instructions.c", vexriscv.driver / "heap.c")),
        ("vexriscv", vexriscv, SHARING),
        ("picorv32", picorv32, (*SHARING, *ON_PICORV32)),
    ):
        program = system.link(folder / name, [*files, *systems.bench_arguments(system.heap)])
        print(f"{name}: {systems.run_program(system, program).strip()}")


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]), Path(sys.argv[2]).resolve(), sys.argv[3])
    except systems.FAILURES as error:
        sys.exit(f"error: {error}")
