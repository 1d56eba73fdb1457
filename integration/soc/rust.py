"""Cross-compiles the Rust driver, and runs a program with it on the LiteX SoC, for each core.

Usage: rust.py HWALLOC FOLDER
"""

import sys
from pathlib import Path

import systems
from rust_firmware import RISC_V, compile_for

CRATE = systems.PROGRAMS / "rust"


def main() -> None:
    hwalloc, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    systems.use(hwalloc)
    for features, cores in (
        ("", systems.CORES),
        ("instructions", ["eft-insn"]),
        ("inline", ["eft-insn", "ema-insn"]),
    ):
        library = compile_for(RISC_V, CRATE, folder / "cargo", "--locked", f"--features={features}")
        for core in cores:
            system = systems.build(folder / core, systems.LITEX, core, 32 << 10)
            program = system.link(folder / core / "firmware", [library])
            name = f"{core} {features}".strip()
            print(f"{name}: {systems.run_program(system, program)}", end="", flush=True)

    library = compile_for("armv7a-none-eabi", CRATE, folder / "cargo", "--locked")
    # `dsb sy`, in the A32 instruction set.
    if (0xF57F_F04F).to_bytes(4, "little") not in library.read_bytes():
        raise systems.ProgramError("on ARMv7-A, no fence orders against a bus master")
    print("ARMv7-A: the fence is dsb sy")


if __name__ == "__main__":
    try:
        main()
    except systems.FAILURES as error:
        sys.exit(f"error: {error}")
