"""Runs a C program in Verilator, on a LiteX SoC whose firmware and heap share 32 MiB of SDRAM.

Exit status: 0 done, 1 the program failed, 2 bad usage or a tool failed.
"""

import argparse
import logging
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import example
import litex.soc
from hwalloc_litex import HwallocError, add_hwalloc
from litedram.init import get_sdram_phy_c_header
from litedram.modules import MT48LC16M16
from litedram.phy.model import SDRAMPHYModel, get_sdram_phy_settings
from litex.build.io import CRG
from litex.build.sim import SimPlatform
from litex.soc.cores.uart import UART
from litex.soc.integration import export
from litex.soc.integration.soc_core import SoCCore
from migen import If, Memory
from simulation import COMPILE_C, FIRMWARE, PATIENCE, System, ToolError, binary_of, run

CLOCK = 50e6
# The ROM holds the boot code and the program. A board keeps only as much of it as they fill.
ROM_BYTES = 512 << 10
STACK_BYTES = 64 << 10
POOL_RAM_BYTES = 32 << 10
# The simulated SoC and the board agree on these, so that one image runs on both.
CSR_PAGES = {"uart": 8, "sdram": 9}


def add_heap(soc: SoCCore, folder: Path) -> None:
    add_hwalloc(
        soc,
        "heap",
        core="eft",
        books="memory",
        heap=soc.bus.regions["main_ram"],
        registers=example.REGISTERS,
        folder=folder / "hwalloc",
    )


def place_csrs(soc: SoCCore) -> None:
    for name, page in CSR_PAGES.items():
        soc.add_csr(name, page)


def add_pools(soc: SoCCore, folder: Path, pools: str) -> None:
    """A second core, `fast`, whose pools lie in block RAM."""
    soc.add_ram("arena", origin=example.ARENA, size=POOL_RAM_BYTES)
    add_hwalloc(
        soc,
        "fast",
        core="pool",
        pools=pools,
        heap=soc.bus.regions["arena"],
        registers=example.REGISTERS + 0x1000,
        folder=folder / "hwalloc",
    )


def make_soc(folder: Path, chips: int = 1, pools: str | None = None, **settings: object) -> SoCCore:
    """The ULX3S's SoC, with LiteDRAM's model in place of its chip. `settings` are LiteX's."""
    platform = SimPlatform("SIM", example.PINS)
    soc = SoCCore(platform, CLOCK, with_uart=False, integrated_rom_size=ROM_BYTES, **settings)
    soc.crg = CRG(platform.request("clk"), platform.request("reset"))
    example.show_host(soc, example.add_host(soc))
    add_console(soc)

    chip = MT48LC16M16(CLOCK, "1:1")
    phy = get_sdram_phy_settings(chip.memtype, 16 * chips, CLOCK)
    phy.read_latency = phy.cl + 1  # As on the board's GENSDRPHY.
    soc.sdrphy = SDRAMPHYModel(chip, phy, clk_freq=CLOCK)
    soc.add_sdram(phy=soc.sdrphy, module=chip, size=32 << 20)
    # The L2 cache counts on an FPGA's RAM starting as zeros, and the simulator's starts as garbage.
    for special in soc.l2_cache._fragment.specials:
        if isinstance(special, Memory):
            special.init = [0] * special.depth

    place_csrs(soc)
    add_heap(soc, folder)
    if pools is not None:
        add_pools(soc, folder, pools)
    return soc


def add_console(soc: SoCCore) -> None:
    """LiteX's UART, whose bytes go straight to the simulator."""
    soc.uart = UART()
    sent, pin = soc.uart.source, soc.platform.lookup_request
    printing = [pin("host_valid").eq(1), pin("host_port").eq(0), pin("host_data").eq(sent.data)]
    soc.comb += [sent.ready.eq(1), If(sent.valid & (sent.data != ord("\r")), *printing)]


def build(folder: Path, **settings: object) -> tuple[SoCCore, System]:
    soc = make_soc(folder, **settings)  # type: ignore[arg-type]
    return soc, example.build(soc, folder, "main_ram")


def link(soc: SoCCore, folder: Path, arguments: Sequence[str | Path]) -> Path:
    """Builds a program for the SDRAM of a finalised SoC, and gives the boot code that holds it.

    The SDRAM has the code first, then the data, and the stack last. picolibc's linker script
    calls what lies between those two __heap_start and __heap_end.
    """
    rom, sram, sdram = (soc.bus.regions[name] for name in ("rom", "sram", "main_ram"))

    def compile_to(name: str, symbols: dict[str, int], *sources: str | Path) -> Path:
        run(
            *(*COMPILE_C, "--crt0=hosted", f"-D__{soc.cpu.name}__", "-I", FIRMWARE),
            *(f"-Wl,--defsym=__{symbol}={value:#x}" for symbol, value in symbols.items()),
            f"-DUART_ADDRESS={soc.csr.regions['uart'].origin:#x}",
            *("-Tpicolibc.ld", FIRMWARE / "board.c", *sources, "-o", folder / name),
        )
        return folder / name

    folder.mkdir(parents=True, exist_ok=True)
    code = {"flash": sdram.origin, "flash_size": ROM_BYTES, "stack_size": STACK_BYTES}
    data = {"ram": sdram.origin + ROM_BYTES, "ram_size": sdram.size - ROM_BYTES}
    binary_of(compile_to("program.elf", code | data, *arguments))
    on_chip = {"flash": rom.origin, "flash_size": rom.size}
    on_chip |= {"ram": sram.origin, "ram_size": sram.size}
    return compile_to("boot.elf", on_chip, FIRMWARE / "boot.c", *litex_headers(soc, folder))


def litex_headers(soc: SoCCore, folder: Path) -> list[str]:
    """Writes the headers that LiteX's BIOS would get, and gives the flags that find them."""
    memory = soc.sdram.controller.settings
    headers = {
        "csr.h": export.get_csr_header(soc.csr.regions, soc.constants, soc.mem_map["csr"]),
        "mem.h": export.get_mem_header(soc.bus.regions),
        "sdram_phy.h": get_sdram_phy_c_header(memory.phy, memory.timing, memory.geom),
        "soc.h": export.get_soc_header(soc.constants),
    }
    (folder / "generated").mkdir(exist_ok=True)
    for name, text in headers.items():
        (folder / "generated" / name).write_text(text)
    litex_soc = Path(litex.soc.__path__[0])
    includes = (folder, litex_soc / "software/include", litex_soc / "cores/cpu" / soc.cpu.name)
    return [f"-I{include}" for include in includes]


def with_the_driver(
    folder: Path, program: Sequence[str | Path], pools_first: bool = False
) -> list[str | Path]:
    driver = folder / "hwalloc"
    if pools_first:
        first: list[str | Path] = [driver / "fast.c", "-DFAST_STANDARD_NAMES=1", "-DFAST_NEXT=heap"]
        return ["-I", driver, *first, driver / "heap.c", *program]
    return ["-I", driver, driver / "heap.c", "-DHEAP_STANDARD_NAMES=1", *program]


def simulate(system: System, boot: Path, patience: int = PATIENCE) -> bool:
    """Whether the program ended well. What it prints goes to this terminal."""
    command = system.load(boot, patience)
    return subprocess.run(command, cwd=boot.parent, check=False).returncode == 0


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", nargs="+", help="C files, and after -- any flags")
    add("--pools", help="as in `hwalloc generate`: malloc tries these first, in 32 KiB of SRAM")
    add("--bus-standard", default="wishbone", choices=["wishbone", "axi-lite"], help="[wishbone]")
    add("--bus-data-width", type=int, default=32, choices=[32, 64], help="[32]")
    add("--bus-interconnect", default="shared", choices=["shared", "crossbar"], help="[shared]")
    add("--patience", type=int, default=PATIENCE, metavar="CYCLES", help="stop after such silence")
    add("--folder", type=Path, default=Path("build/sdram"), help="where to build [build/sdram]")
    options = parser.parse_args()
    if options.patience < 1:
        parser.error("--patience must be at least 1")
    return options


def main() -> int:
    options = parse_options()
    logging.disable(logging.INFO)
    folder = options.folder.resolve()
    bus = {name: value for name, value in vars(options).items() if name.startswith("bus_")}
    try:
        soc, system = build(folder, pools=options.pools, **bus)
        program = with_the_driver(folder, options.program, options.pools is not None)
        boot = link(soc, folder / "firmware", program)
        return 0 if simulate(system, boot, options.patience) else 1
    except (HwallocError, ToolError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
