"""Runs C programs on a RISC-V SoC in Verilator. The SoC's ports are those of simulation.cpp."""

import hashlib
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIRMWARE = HERE / "firmware"
COMPILE_CPP = ("c++", "-std=c++17", "-w", "-pthread")
COMPILE_C = (
    *("riscv64-unknown-elf-gcc", "-march=rv32im", "-misa-spec=2.2", "-mabi=ilp32", "-O2"),
    *("-ffunction-sections", "--specs=picolibc.specs", "--picolibc-buildtype=release"),
)
# The cycles for which a program may leave the host alone before it counts as hung.
PATIENCE = 50_000_000


class ToolError(Exception):
    """A tool is missing, or has failed."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    except FileNotFoundError as error:
        raise ToolError(f"cannot run {command[0]}: is it installed?") from error
    if done.returncode != 0:
        raise ToolError(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-4000:]}")
    return done.stdout


def verilator_includes() -> list[str]:
    root = run("verilator", "--getenv", "VERILATOR_ROOT").strip()
    return [f"-I{root}/include", f"-I{root}/include/vltstd"]


def verilate(
    folder: Path, top: str, sources: Sequence[Path], main: Path, *, library: bool = False
) -> Path:
    """Builds the Verilog as the class Vsoc, with the C++ file `main`, unless that is done."""
    program, stamp = folder / top, folder / "digest"
    # LiteX dates its output in comments.
    text = "".join(re.sub(r"//.*", "", file.read_text()) for file in (*sources, main))
    digest = hashlib.sha256(text.encode()).hexdigest()
    if program.exists() and stamp.exists() and stamp.read_text() == digest:
        return program
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    run(
        *(
            "verilator",
            "--cc",
            "-O3",
            "--top-module",
            top,
            "--prefix",
            "Vsoc",
            "--Mdir",
            str(folder),
        ),
        *("--x-initial", "unique", "--timescale", "1ns/1ps", "--no-timing"),
        # Newer versions would check a CPU's `parallel_case` on the garbage before reset.
        "--no-assert",
        *("-Wno-fatal", "-Wno-lint", "-Wno-style"),
        *sources,
    )
    # Each unit reads Verilator's headers once, and only the design is worth optimising.
    units = {
        "runtime": ("-O0", ["verilated.cpp", "verilated_threads.cpp"]),
        "design": ("-O2", [*sorted(part.name for part in folder.glob("*.cpp")), str(main)]),
    }
    compiler = (*COMPILE_CPP, *verilator_includes(), "-I.", *(["-fPIC", "-shared"] * library))
    for unit, (level, parts) in units.items():
        (folder / f"{unit}.cc").write_text("".join(f'#include "{part}"\n' for part in parts))
        run(*compiler, level, "-c", f"{unit}.cc", folder=folder)
    run(*compiler, "runtime.o", "design.o", "-o", program, folder=folder)
    stamp.write_text(digest)
    return program


@dataclass(frozen=True)
class Region:
    origin: int
    size: int


@dataclass(frozen=True)
class System:
    """A SoC that is ready to run programs."""

    model: Path
    driver: Path
    """The folder with the core's C driver."""
    rom: Region
    ram: Region
    heap: Region
    cpu: str
    rom_image: str
    """The file from which the model reads the program."""
    images: Sequence[Path] = ()
    """The first contents of its other memories."""
    word_bytes: int = 4

    def link(self, folder: Path, arguments: Sequence[str | Path]) -> Path:
        """Builds a program with picolibc and board.c, from the compiler's `arguments`."""
        symbols = {
            "__flash": self.rom.origin,
            "__flash_size": self.rom.size,
            "__ram": self.ram.origin,
            "__ram_size": self.ram.size,
            "__heap_start": self.heap.origin,
            "__heap_end": self.heap.origin + self.heap.size,
        }
        folder.mkdir(parents=True, exist_ok=True)
        program = folder / "program.elf"
        run(
            *(*COMPILE_C, "--crt0=hosted", f"-D__{self.cpu}__", "-I", FIRMWARE, "-I", self.driver),
            *(f"-Wl,--defsym={name}={value:#x}" for name, value in symbols.items()),
            *("-Tpicolibc.ld", FIRMWARE / "board.c", *arguments, "-o", program),
        )
        return program

    def load(self, program: Path, patience: int = PATIENCE) -> list[str | Path]:
        """Writes the memories' images beside `program`, and gives the command to run there."""
        for image in self.images:
            shutil.copy(image, program.parent)
        code = binary_of(program)
        starts = range(0, len(code), self.word_bytes)
        words = (int.from_bytes(code[at : at + self.word_bytes], "little") for at in starts)
        program.with_name(self.rom_image).write_text("".join(f"{word:x}\n" for word in words))
        return [self.model, str(patience)]


def binary_of(program: Path) -> bytes:
    run("riscv64-unknown-elf-objcopy", "-O", "binary", program, program.with_suffix(".bin"))
    return program.with_suffix(".bin").read_bytes()
