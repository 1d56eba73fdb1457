"""Cross-compiles Rust for the SoCs, with Debian's compiler and the source of its library."""

import re
import shutil
from pathlib import Path

from litex_example import simulation
from sources import source_of

ROOT = Path(__file__).resolve().parents[2]
TOOLCHAIN = ROOT / "build/debian-rust"
RISC_V = "riscv32im-unknown-none-elf"
INLINE_ALL = '--config=build.rustflags=["-Cllvm-args=-inline-threshold=5000"]'
# The instructions of zeros.v. rustc would emit a CPU's own only with all of Zbb.
ZEROS = """
#[inline(always)]
fn zeros<const TRAILING: u32>(value: u32) -> u32 {
    let count: u32;
    unsafe {
        core::arch::asm!(".insn r 0x0b, {}, 0x10, {}, {}, x0", const TRAILING,
            lateout(reg) count, in(reg) value, options(pure, nomem, nostack));
        core::hint::assert_unchecked(count <= 32);
    }
    count
}
"""


def compile_for(target: str, crate: Path, folder: Path, *options: str) -> Path:
    simulation.run(ROOT / "mk/unpack-rust-sources", TOOLCHAIN)
    [libraries] = (TOOLCHAIN / "usr/lib").glob("*-linux-gnu")
    binaries = TOOLCHAIN / "usr/bin"
    simulation.run(
        *("env", f"LD_LIBRARY_PATH={libraries}", f"RUSTC={binaries}/rustc", "RUSTC_BOOTSTRAP=1"),
        binaries / "cargo",
        *("build", "--release", "-Zbuild-std=core,alloc", *options),
        *("--target", target, "--target-dir", folder),
        folder=crate,
    )
    return folder / target / "release/libfirmware.a"


def rlsf(folder: Path, counts_zeros: bool) -> Path:
    crate = folder / ("counting" if counts_zeros else "plain")
    # Cargo takes both crates for one, so each copy must look newer than the last build.
    for source, place in (
        (Path(__file__).resolve().with_name("rlsf"), ""),
        (source_of("rlsf"), "rlsf"),
    ):
        shutil.copytree(source, crate / place, copy_function=shutil.copy, dirs_exist_ok=True)
    if counts_zeros:
        edit(
            crate / "rlsf/src/tlsf.rs",
            r"(size)\.leading_zeros\(\)",
            r"crate::zeros::<0>(\1 as u32)",
        )
        edit(
            crate / "rlsf/src/int.rs",
            r"(\(\*self.*\))\.trailing_zeros\(\)",
            r"crate::zeros::<1>(\1 as u32)",
        )
        edit(crate / "rlsf/src/lib.rs", r"\Z", ZEROS)
    return Path(shutil.copy(compile_for(RISC_V, crate, folder / "cargo", INLINE_ALL), crate))


def edit(file: Path, pattern: str, replacement: str) -> None:
    text, places = re.subn(pattern, replacement, file.read_text())
    if places == 0:
        raise simulation.ToolError(f"{file} has no {pattern}")
    file.write_text(text)
