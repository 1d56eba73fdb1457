"""Cross-compiles the Rust driver, and runs a program with it on the LiteX SoC, for each core.

Usage: rust.py HWALLOC TOOLCHAIN FOLDER, where mk/unpack-rust-sources has filled TOOLCHAIN.
"""

import sys
from pathlib import Path

import systems
from litex_example import simulation

CRATE = systems.PROGRAMS / "rust"


def compile_for(target: str, toolchain: Path, folder: Path) -> Path:
    [libraries] = (toolchain / "usr/lib").glob("*-linux-gnu")
    binaries = toolchain / "usr/bin"
    simulation.run(
        *("env", f"LD_LIBRARY_PATH={libraries}", f"RUSTC={binaries}/rustc", "RUSTC_BOOTSTRAP=1"),
        *(binaries / "cargo", "build", "--release", "--locked", "-Zbuild-std=core,alloc"),
        *("--target", target, "--target-dir", folder),
        folder=CRATE,
    )
    return folder / target / "release/libfirmware.a"


def main() -> None:
    hwalloc, toolchain, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    systems.use(hwalloc)
    library = compile_for("riscv32im-unknown-none-elf", toolchain, folder / "cargo")
    for core in systems.CORES:
        system = systems.build(folder / core, systems.LITEX, core, 32 << 10)
        program = system.link(folder / core / "firmware", [library])
        print(f"{core}: {systems.run_program(system, program)}", end="", flush=True)

    library = compile_for("armv7a-none-eabi", toolchain, folder / "cargo")
    # `dsb sy`, in the A32 instruction set.
    if (0xF57F_F04F).to_bytes(4, "little") not in library.read_bytes():
        raise systems.ProgramError("on ARMv7-A, no fence orders against a bus master")
    print("ARMv7-A: the fence is dsb sy")


if __name__ == "__main__":
    try:
        main()
    except systems.FAILURES as error:
        sys.exit(f"error: {error}")
