"""The SoCs that the benchmarks run on, and each allocator's part of a program."""

import json
import logging
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pythondata_cpu_picorv32
from litex.soc.integration.soc import SoCRegion
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import wishbone
from litex_example import example, hwalloc_litex, simulation
from migen import If, Signal
from sources import source_of

HERE = Path(__file__).resolve().parent
FIRMWARE = HERE / "firmware"
PROGRAMS = HERE.parents[1] / "crates/driver/tests/programs"

CORES = ("rbs", "obs", "ema", "pbs", "eft")
# A core's name, and after a dash what sets it apart.
VARIANTS: dict[str, dict[str, str | bool]] = {
    "eft-direct": {"direct": True},
    "pbs-direct": {"direct": True},
    "eft-insn": {"bus": "instructions"},
    "pbs-insn": {"bus": "instructions"},
    "ema-insn": {"bus": "instructions", "min_block": "32"},
    "pool-insn": {"bus": "instructions"},
    "eft-collect": {"ops": "collect"},
}
SOFTWARE = ("picolibc", "buddy", "o1heap", "tlsf")
EMA_CHUNKS = 2048

# The PicoRV32 systems have one RAM for these three. A trace is part of the program.
ROM = simulation.Region(0, 0x24_0000)
RAM = simulation.Region(0x24_0000, 0xC_0000)
ARENA, LARGEST_HEAP = 0x30_0000, 0x10_0000
REGISTERS = 0x4000_0000
PROBE = 0x9000_1000
PICORV32 = {"BARREL_SHIFTER": 1, "ENABLE_FAST_MUL": 1, "ENABLE_DIV": 1, "ENABLE_PCPI": 1}
PICORV32 |= {"ENABLE_IRQ": 1, "PROGADDR_IRQ": 0x3F_FE00}


class ProgramError(Exception):
    """The program found a fault, or the SoC hung or trapped."""


FAILURES = (ProgramError, simulation.ToolError, hwalloc_litex.HwallocError, OSError)


@dataclass(frozen=True)
class Board:
    cpu: str
    bus: str

    def __str__(self) -> str:
        return f"{self.cpu}-{self.bus}"


LITEX = Board("vexriscv", "wishbone")
# Its CPU has a port for instructions: those of the core, or else the counts of zeros.
LITEX_WITH_CFU = Board("vexriscv", "cfu")


@dataclass(frozen=True)
class Cycles:
    calls: int
    worst: int
    mean: float


def use(hwalloc: Path) -> None:
    """Makes this binary the hwalloc that every later command runs."""
    if hwalloc.name != "hwalloc" or not hwalloc.is_file():
        raise simulation.ToolError(f"{hwalloc} is no binary called hwalloc")
    os.environ["PATH"] = f"{hwalloc.resolve().parent}{os.pathsep}{os.environ['PATH']}"


def options_of(core: str, heap: int) -> dict[str, str | bool]:
    if "-" in core:
        return dict(VARIANTS[core])
    if core == "ema":
        return {"min_block": str(max(16, 1 << ((heap - 1) // EMA_CHUNKS).bit_length()))}
    return {"header": "16"} if core in ("rbs", "obs") else {}


def build(
    folder: Path, board: Board, core: str, heap: int, pools: str | None = None
) -> simulation.System:
    """LiteX changes the working folder and its own globals, so build in one thread at a time."""
    if board.cpu == "picorv32":
        return build_picorv32(folder, board.bus, core, heap, pools=pools)
    logging.disable(logging.INFO)
    settings: dict[str, object] = {"integrated_rom_size": 4 << 20, "integrated_sram_size": 1 << 20}
    options = options_of(core, heap) | ({"pools": pools} if pools else {})
    if "bus" in options:
        options["bus"] = "cfu"
    elif board == LITEX_WITH_CFU:
        settings |= {"cpu_variant": "full+cfu", "cpu_cfu": str(HERE / "zeros.v")}
    soc = example.make_soc(folder, core.partition("-")[0], heap, options, **settings)
    if board == LITEX_WITH_CFU:
        add_probe(soc)
    return example.build(soc, folder)


def add_probe(soc: SoCCore) -> None:
    """A read counts the cycles spent filling a cache. A write interrupts so many cycles later."""
    bus = wishbone.Interface(data_width=32, address_width=32, addressing="word")
    soc.bus.add_slave("probe", bus, SoCRegion(origin=PROBE, size=0x1000, cached=False))
    code, data = soc.cpu.ibus, soc.cpu.dbus
    refills, left = Signal(32, name="refills"), Signal(16, name="left")
    soc.sync += [
        bus.ack.eq(bus.cyc & bus.stb & ~bus.ack),
        If(code.cyc | data.cyc & ~data.we & ~data.adr[-1], refills.eq(refills + 1)),
        If(bus.ack & bus.we, left.eq(bus.dat_w)).Elif(left > 1, left.eq(left - 1)),
    ]
    soc.comb += bus.dat_r.eq(refills)
    soc.cpu.cpu_params["i_timerInterrupt"] = left == 1


def build_picorv32(
    folder: Path,
    bus: str,
    core: str,
    heap: int,
    second_cpu: bool = False,
    base: int = ARENA,
    pools: str | None = None,
) -> simulation.System:
    driver, verilog = folder / "hwalloc", folder / "hwalloc/heap.v"
    options: dict[str, str | bool] = {
        "core": core.partition("-")[0],
        "heap": str(heap),
        "base": str(base),
        "bus": bus,
        "name": "heap",
    }
    options |= options_of(core, heap)
    on_pcpi = options["bus"] != bus
    if on_pcpi:
        options["bus"] = "pcpi"
    elif bus == "wishbone":
        options["addressing"] = "byte"
    if pools:
        del options["heap"]
        options["pools"] = pools
    # The instructions getq and setq have the codes of alloc and free.
    cpu = PICORV32 | {"ENABLE_IRQ_QREGS": int(not on_pcpi)}
    files = (f"-o{verilog}", f"--driver={driver}", "--json")
    window = json.loads(hwalloc_litex.generate(*hwalloc_litex.flags(options), *files))[
        "window_bytes"
    ]
    (driver / "heap_platform.h").write_text(
        f"#define HEAP_REGISTERS {REGISTERS:#x}\n#define HEAP_CROSSBAR {bus == 'axi4-lite':d}\n"
        "#define HEAP_WRITE_FENCE() ((void)0)\n"
    )
    shares_heap = "HEAP_FEATURE_SHARES_HEAP 1" in (driver / "heap_regs.h").read_text()
    (folder / "defines.v").write_text(
        f"`define CPU {', '.join(f'.{name}({value})' for name, value in cpu.items())}\n"
        + ("`define ON_PCPI\n" if on_pcpi else f"`define ADDRESS_BITS {window.bit_length() - 1}\n")
        + "`define HAS_MASTER\n" * shares_heap
        + "`define SECOND_CPU\n" * second_cpu
    )
    sources = [
        *(folder / "defines.v", HERE / f"soc_{bus.replace('-', '_')}.v", HERE / "memory.v"),
        *(HERE / "coprocessor.v", HERE / "zeros.v"),
        *(verilog, Path(pythondata_cpu_picorv32.data_file("picorv32.v"))),
    ]
    main = simulation.HERE / "simulation.cpp"
    model = simulation.verilate(folder / "model", "soc", sources, main)
    arena = simulation.Region(base, heap)
    return simulation.System(model, driver, ROM, RAM, arena, "picorv32", "program.hex")


def allocator_arguments(allocator: str, heap: simulation.Region) -> list[str | Path]:
    """What the compiler needs for bench.h on this allocator."""
    name = "hardware" if allocator in (*CORES, *VARIANTS, "pool") else allocator
    return [
        FIRMWARE / f"allocators/{name}.c",
        *(["-isystem", str(source_of(name))] if name in ("o1heap", "tlsf") else []),
        *bench_arguments(heap),
        *([FIRMWARE / "try_the_driver.c"] if name == "hardware" else []),
    ]


def bench_arguments(heap: simulation.Region) -> list[str | Path]:
    """What the compiler needs for the stopwatch and the checks."""
    return [
        *(FIRMWARE / "tally.c", FIRMWARE / "stopwatch.S"),
        *("-I", FIRMWARE, "-Wall", "-Wextra", "-Werror", "-DNDEBUG", "-falign-functions=32"),
        *(f"-DARENA={heap.origin:#x}u", f"-DARENA_SIZE={heap.size:#x}u"),
    ]


def run_program(system: simulation.System, program: Path) -> str:
    command = system.load(program)
    done = subprocess.run(command, cwd=program.parent, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise ProgramError(f"{program}: {done.stdout[-2000:]}{done.stderr}".strip())
    return done.stdout


def tallies_in(printed: str) -> list[tuple[str, str, Cycles]]:
    """The workload, the call and the cycles in each line of tally.c."""
    lines = (line.split()[1:] for line in printed.splitlines() if line.startswith("tally "))
    return [
        (workload, call, Cycles(int(calls), int(worst), int(total) / int(calls)))
        for workload, call, calls, worst, total in lines
    ]
