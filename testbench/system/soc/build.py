"""Builds the SoC's three parts: a trace image, a program and a Verilator model."""

import json
import struct
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import pythondata_cpu_picorv32

HERE = Path(__file__).resolve().parent

# The memory map. Code starts at 0.
DATA = 0x1_0000
ARENA = 0x10_0000
TRACE = 0x20_0000
RAM_END = 0x40_0000
REGISTERS = 0x4000_0000

CORES = ("rbs", "obs", "ema", "pbs")
EMA_CHUNKS = 1024
COMPILE_CPP = ("c++", "-std=c++17", "-O2", "-w", "-pthread")


class BuildError(Exception):
    """A tool failed, or the trace does not fit."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    except FileNotFoundError as error:
        raise BuildError(f"cannot run {command[0]}\n  help: `make soc` installs it") from error
    if done.returncode != 0:
        raise BuildError(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def hex_image(address: int, words: Iterable[int]) -> str:
    return f"@{address // 4:x}\n" + "".join(f"{word:x}\n" for word in words)


@dataclass(frozen=True)
class Trace:
    """Requests as replay.c reads them: ids have become slots in a table of live blocks."""

    image: str
    length: int
    slots: int


def load_trace(hwalloc: Path, source: str, limit: int | None) -> Trace:
    slot_of: dict[str, int] = {}
    spare: list[int] = []
    words: list[int] = []
    for line in islice(run(hwalloc, "convert", "--", source).splitlines(), limit):
        _, block, *size = line.split()
        if size:
            slot_of[block] = spare.pop() if spare else len(slot_of)
            words += [slot_of[block], min(max(int(size[0]), 1), 0xFFFF_FFFF)]
        else:
            spare.append(slot_of.pop(block))
            words += [spare[-1], 0]
    length, slots = len(words) // 2, len(slot_of) + len(spare)
    most = (RAM_END - TRACE) // 8 - 1
    if length > most:
        raise BuildError(f"{source} has more than {most} requests\n  help: add --requests {most}")
    if length == len(slot_of):
        raise BuildError(f"the {length} requests taken from {source} include no free")
    return Trace(hex_image(TRACE, [length, *words]), length, slots)


def o1heap_source() -> Path:
    manifest = HERE / "o1heap/Cargo.toml"
    metadata = run(
        "cargo", "metadata", "--locked", "--format-version=1", "--manifest-path", manifest
    )
    [crate] = [each for each in json.loads(metadata)["packages"] if each["name"] == "o1heap"]
    return Path(crate["manifest_path"]).parent / "o1heap/o1heap"


def compile_program(folder: Path, heap: int, trace: Trace, extra: Sequence[str | Path]) -> None:
    """Leaves in `folder` the two images that memory.v loads."""
    constants = {"ARENA": ARENA, "ARENA_SIZE": heap, "TRACE": TRACE, "SLOTS": trace.slots}
    symbols = {
        "__flash": 0,
        "__flash_size": DATA,
        "__ram": DATA,
        "__ram_size": ARENA - DATA,
        "__heap_start": ARENA,
        "__heap_end": ARENA + heap,
    }
    run(
        *("riscv64-unknown-elf-gcc", "-march=rv32im", "-misa-spec=2.2", "-mabi=ilp32", "-O2"),
        *("-Wall", "-Wextra", "-Werror", "-DNDEBUG", "-DPICOLIBC_INTEGER_PRINTF_SCANF"),
        *("--specs=picolibc.specs", "--picolibc-buildtype=release", "-Tpicolibc.ld"),
        *(f"-D{name}={value:#x}u" for name, value in constants.items()),
        *(f"-Wl,--defsym={name}={value:#x}" for name, value in symbols.items()),
        *(HERE / "firmware/replay.c", HERE / "firmware/timed_call.S", *extra, "-o", "program.elf"),
        folder=folder,
    )
    run("riscv64-unknown-elf-objcopy", "-O", "binary", "program.elf", "program.bin", folder=folder)
    code = (folder / "program.bin").read_bytes()
    words = struct.iter_unpack("<I", code + bytes(-len(code) % 4))
    (folder / "program.hex").write_text(hex_image(0, (word for (word,) in words)))
    (folder / "trace.hex").write_text(trace.image)


def generate_core(hwalloc: Path, folder: Path, core: str, bus: str, heap: int) -> None:
    """Leaves heap.v and its driver in `folder`."""
    options = ["--core", core, "--heap", str(heap), "--base", str(ARENA), "--bus", bus]
    if bus == "wishbone":
        options += ["--addressing", "byte"]
    if core == "ema":
        options += ["--min-block", str(max(16, 1 << ((heap - 1) // EMA_CHUNKS).bit_length()))]
    if core in ("rbs", "obs"):
        options += ["--header", "16"]
    run(hwalloc, "generate", *options, "--name=heap", "-o", "heap.v", "--driver=.", folder=folder)


def verilator_includes() -> list[str]:
    root = run("verilator", "--getenv", "VERILATOR_ROOT").strip()
    return [f"-I{root}/include", f"-I{root}/include/vltstd"]


def compile_runtime(folder: Path) -> Path:
    """Verilator's own code, which all the models share."""
    (folder / "runtime.cpp").write_text(
        '#include "verilated.cpp"\n#include "verilated_threads.cpp"\n'
    )
    run(*COMPILE_CPP, "-O0", *verilator_includes(), "-c", "runtime.cpp", folder=folder)
    return folder / "runtime.o"


def compile_model(folder: Path, core: str, bus: str, runtime: Path) -> Path:
    """The SoC around `folder`'s heap.v, as a program."""
    model = folder / "model"
    for stale in model.glob("*"):
        stale.unlink()
    run(
        *(
            "verilator",
            "--cc",
            "-O3",
            "--top-module",
            "soc",
            "--Mdir",
            model,
            "--x-initial",
            "unique",
        ),
        *("-Wno-lint", "-Wno-style", "--timescale", "1ns/1ps", "--no-timing"),
        *(["-DHAS_MASTER"] if core in ("rbs", "obs") else []),
        *(HERE / f"soc_{bus.replace('-', '_')}.v", HERE / "memory.v", folder / "heap.v"),
        pythondata_cpu_picorv32.data_file("picorv32.v"),
    )
    # As one unit, Verilator's headers are read once.
    parts = [*sorted(part.name for part in model.glob("*.cpp")), "main.cpp"]
    (model / "all.cc").write_text("".join(f'#include "{part}"\n' for part in parts))
    run(
        *COMPILE_CPP,
        *verilator_includes(),
        "-I.",
        f"-I{HERE}",
        "all.cc",
        runtime,
        "-o",
        "soc",
        folder=model,
    )
    return model / "soc"
