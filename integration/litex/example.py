"""Builds a LiteX SoC with a hwalloc core as its malloc, and runs a C program on it in Verilator.

Exit status: 0 done, 1 the program failed, 2 bad usage or a tool failed.
"""

import argparse
import contextlib
import inspect
import logging
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from hwalloc_litex import HwallocError, add_hwalloc
from litex.build.generic_platform import Pins
from litex.build.io import CRG
from litex.build.sim import SimPlatform
from litex.soc.integration import export
from litex.soc.integration.soc import SoCRegion
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import wishbone
from migen import Signal
from simulation import HERE, PATIENCE, Region, System, ToolError, verilate

ARENA = 0x2000_0000
REGISTERS = 0x8000_0000
HOST = 0x9000_0000
PINS = [
    *((name, 0, Pins(1)) for name in ("clk", "reset", "trap", "host_valid")),
    ("host_port", 0, Pins(2)),
    ("host_data", 0, Pins(8)),
]


def make_soc(
    folder: Path, core: str, heap: int, options: Mapping[str, str | bool], **settings: object
) -> SoCCore:
    """`options` are the core's, and `settings` are LiteX's."""
    # For a board, put its platform and clocks in place of these, and a UART in place of the host.
    platform = SimPlatform("SIM", PINS)
    defaults = {"integrated_rom_size": 512 << 10, "integrated_sram_size": 64 << 10}
    if options.get("bus") == "cfu":
        settings.setdefault("cpu_variant", "full")
    soc = SoCCore(platform, 50e6, with_uart=False, **defaults | settings)
    soc.crg = CRG(platform.request("clk"), platform.request("reset"))
    show_host(soc, add_host(soc))

    soc.add_ram("arena", origin=ARENA, size=heap)
    arena = soc.bus.regions["arena"]
    bus = str(options.get("bus", "wishbone"))
    add_hwalloc(
        soc,
        "heap",
        core=core,
        heap=arena,
        registers=None if bus == "cfu" else REGISTERS,
        bus=bus,
        folder=folder / "hwalloc",
        own_cache_hook=False,
        **{name: value for name, value in options.items() if name != "bus"},
    )
    return soc


def add_host(soc: SoCCore) -> wishbone.Interface:
    """The device of firmware/board.h: reads count cycles, and writes are for the simulator."""
    bus = wishbone.Interface(data_width=32, address_width=32, addressing="word")
    soc.bus.add_slave("host", bus, SoCRegion(origin=HOST, size=0x1000, cached=False))
    cycles = Signal(32, name="cycles")
    soc.sync += [bus.ack.eq(bus.cyc & bus.stb & ~bus.ack), cycles.eq(cycles + 1)]
    soc.comb += bus.dat_r.eq(cycles)
    return bus


def show_host(soc: SoCCore, bus: wishbone.Interface) -> None:
    """Drives the pins that simulation.cpp watches."""
    pin = soc.platform.request
    soc.comb += [
        pin("host_valid").eq(bus.ack & bus.we & (bus.sel != 0)),
        pin("host_port").eq(bus.adr),
        pin("host_data").eq(bus.dat_w),
        pin("trap").eq(getattr(soc.cpu, "trap", 0)),
    ]


def elaborate(soc: SoCCore, folder: Path) -> list[Path]:
    """Writes the Verilog, and gives all its files."""
    gateware = folder / "gateware"
    gateware.mkdir(parents=True, exist_ok=True)
    soc.init_rom("rom", [0], auto_size=False)
    soc.finalize()
    fragment = soc.get_fragment()
    soc.platform.finalize(fragment)
    with contextlib.chdir(gateware):
        soc.platform.get_verilog(fragment, name="top").write("top.v")
    (folder / "mem.h").write_text(export.get_mem_header(soc.bus.regions))
    return [gateware / "top.v", *(Path(source[0]) for source in soc.platform.sources)]


def build(soc: SoCCore, folder: Path, heap_region: str = "arena") -> System:
    model = verilate(folder / "model", "top", elaborate(soc, folder), HERE / "simulation.cpp")
    rom, ram, heap = (soc.bus.regions[name] for name in ("rom", "sram", heap_region))
    return System(
        model,
        driver=folder / "hwalloc",
        rom=Region(rom.origin, rom.size),
        ram=Region(ram.origin, ram.size),
        heap=Region(heap.origin, heap.size),
        cpu=soc.cpu.name,
        rom_image="top_rom.init",
        images=list((folder / "gateware").glob("*.init")),
        word_bytes=soc.bus.data_width // 8,
    )


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", nargs="*", help="C files, and after -- any flags; with none, only elaborate")
    add("--core", default="eft", help="any that `hwalloc generate` has [eft]")
    add("--option", action="append", default=[], metavar="NAME[=VALUE]", help="one of the core's")
    add("--heap", type=int, default=256, metavar="KIB", help="[256]")
    add("--cpu", default="vexriscv", choices=["vexriscv", "picorv32"], help="[vexriscv]")
    add("--bus-standard", default="wishbone", choices=["wishbone", "axi-lite"], help="[wishbone]")
    add("--bus-data-width", type=int, default=32, choices=[32, 64], help="[32]")
    add("--bus-interconnect", default="shared", choices=["shared", "crossbar"], help="[shared]")
    add("--patience", type=int, default=PATIENCE, metavar="CYCLES", help="stop after such silence")
    add("--folder", type=Path, default=Path("build/litex"), help="where to build [build/litex]")
    options = parser.parse_args()
    if not 1 <= options.heap <= 65536:
        parser.error("--heap must be from 1 to 65536")
    if options.patience < 1:
        parser.error("--patience must be at least 1")
    return options


def main() -> int:
    options = parse_options()
    logging.disable(logging.INFO)
    folder = options.folder.resolve()
    pairs = (option.partition("=") for option in options.option)
    core_options = {name.replace("-", "_"): value if sign else True for name, sign, value in pairs}
    if taken := set(core_options) & set(inspect.signature(add_hwalloc).parameters) - {"bus"}:
        print(f"error: `{min(taken)}` is no option of the core here", file=sys.stderr)
        return 2
    bus = {name: value for name, value in vars(options).items() if name.startswith("bus_")}
    try:
        heap = options.heap << 10
        soc = make_soc(folder, options.core, heap, core_options, cpu_type=options.cpu, **bus)
        if not options.program:
            elaborate(soc, folder)
            return 0
        system = build(soc, folder)
        driver = [str(system.driver / "heap.c"), "-DHEAP_STANDARD_NAMES=1"]
        program = system.link(folder / "firmware", [*driver, *options.program])
        command = system.load(program, options.patience)
    except (HwallocError, ToolError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return int(subprocess.run(command, cwd=program.parent, check=False).returncode != 0)


if __name__ == "__main__":
    sys.exit(main())
