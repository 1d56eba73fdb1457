"""Adds a hwalloc core to a LiteX SoC."""

import json
import re
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from litex.soc.integration.soc import SoC, SoCRegion
from litex.soc.interconnect import wishbone
from migen import Cat, ClockSignal, If, Instance, Mux, ResetSignal, Signal

# The package has the command within it. A copy of this file beside a target takes that on PATH.
HWALLOC = (sys.executable, "-m", "hwalloc") if __package__ == "hwalloc" else ("hwalloc",)
FROM_MASTER = ("cyc", "stb", "we", "adr", "sel", "dat_w")
FROM_SLAVE = ("dat_r", "ack")
CPUS_WITHOUT_CACHES = ("fazyrv", "femtorv", "firev", "picorv32", "serv")
# Each has one data access under way at a time, so no read overtakes a write.
CPUS_THAT_KEEP_ORDER = ("picorv32", "vexriscv")
# The direct window has a size in every 16 bytes, so a wider read would ask for several blocks.
WIDEST_DIRECT_READ = 128
# A wider read of PROGRESS also reads IN_USE, which waits until an init is over.
WIDEST_POLL = 256
RECORD_BITS = 128
DEFINES_A_CFU = re.compile(r"^\s*module\s+Cfu\b", re.MULTILINE)
CHOSEN_HERE = ("addressing", "base", "driver", "heap_ram", "json", "name", "output")

NO_WRITE_FENCE = """\
#ifndef PREFIX_WRITE_FENCE
#define PREFIX_WRITE_FENCE() ((void)0)
#endif
"""
# VexRiscv's data cache writes through, and this instruction drops all of it.
VEXRISCV_CACHE = """\
#ifndef PREFIX_CACHE_FLUSH
#define PREFIX_CACHE_FLUSH(start, bytes) __asm__ volatile(".word 0x500f" ::: "memory")
#define PREFIX_CACHE_WRITE_BACK 0
#endif
"""
# LiteX's L2 writes back, and has no flush. It is direct-mapped, so two passes evict every line.
L2_CACHE = """\
#ifndef PREFIX_CACHE_FLUSH
#define PREFIX_CACHE_FLUSH(start, bytes) \\
    do {{ \\
        __asm__ volatile("{drop_data_cache}" ::: "memory"); \\
        for (uintptr_t at = 0; at < 2 * {size}; at += {line}) \\
            (void)*(volatile uint32_t *)({origin:#x} + at); \\
    }} while (0)
#define PREFIX_CACHE_WRITE_BACK {line}
#endif
"""
CROSSBAR = "#ifndef PREFIX_CROSSBAR\n#define PREFIX_CROSSBAR 1\n#endif\n"
UNKNOWN_CACHE = """\
#ifndef PREFIX_CACHE_FLUSH
#error "the heap is cached: define PREFIX_CACHE_FLUSH and PREFIX_CACHE_WRITE_BACK"
#endif
"""


class HwallocError(ValueError):
    """The core cannot be generated, or would not work in this SoC."""


def add_hwalloc(
    soc: SoC,
    name: str,
    *,
    core: str,
    heap: SoCRegion,
    folder: Path,
    registers: int | None = None,
    bus: str = "wishbone",
    own_cache_hook: bool = False,
    **options: str | int | bool | Path,
) -> None:
    """Makes `core` manage `heap`, with its registers at the uncached address `registers`.

    `options` are those of `hwalloc generate`, as in `min_block=32` or `fast_find=True`. It
    writes the Verilog and the C driver to `folder`. `name`_platform.h gets the
    driver's settings for this SoC; `name`_config.h is yours, and is never written.

    With `bus="cfu"` there are no `registers`: malloc and free are instructions. The CPU must be
    VexRiscv's variant "full", which becomes "full+cfu", or that with a `cpu_cfu` of no module.

    rbs and obs share the heap with the CPU, so a cached heap is refused unless the CPU's cache is
    known here, or `own_cache_hook` promises that your settings flush it.

    With `books="memory"`, `heap` may be all of `main_ram`, and the firmware calls `name`_start on
    the part that it does not use. If that RAM is `soc.sdram`, the core gets a port of its own on
    LiteDRAM. The CPU's cache must be known here too, as it may hold dirty lines over the books.
    """
    if clash := sorted(set(options) & set(CHOSEN_HERE)):
        raise HwallocError(f"add_hwalloc chooses `{clash[0]}` itself")
    if name in soc.bus.regions:
        raise HwallocError(
            f"the region `{name}` would define {name.upper()}_BASE, as the driver does: rename one"
        )
    if bus not in ("wishbone", "cfu"):
        raise HwallocError(
            f'`bus` is "wishbone", which LiteX adapts to its own, or "cfu": not {bus!r}'
        )
    if (registers is None) != (bus == "cfu"):
        raise HwallocError('give either the address of `registers`, or bus="cfu"')
    fixed = {"core": core, "heap": heap.size, "base": heap.origin, "bus": bus, "name": name}
    if "pools" in options:
        del fixed["heap"]
    arguments = flags(fixed | options)
    described = json.loads(generate(*arguments, "--json"))
    if described["heap"] > heap.size:
        raise HwallocError(f"the pools take {described['heap']} bytes, but `heap` has {heap.size}")
    verilog = folder / f"{name}.v"
    if registers is None:
        check_the_cfu_is_vacant(soc)
        write_files(arguments, verilog, "")
        connect_as_cfu(soc, name, verilog)
        return
    has_master = "m_wb_cyc" in described["verilog"]
    has_books = options.get("books") == "memory"
    on_litedram = has_books and lies_in_sdram(soc, heap)
    if options.get("direct") and bits_read_at_once(soc) > WIDEST_DIRECT_READ:
        raise HwallocError(
            f"with direct=True, each malloc would leak a block on a bus of {soc.bus.data_width} "
            f"bits: leave it out, or take Wishbone, or AXI of at most {WIDEST_DIRECT_READ} bits"
        )
    settings = register_settings(registers)
    if soc.cpu.name in CPUS_THAT_KEEP_ORDER:
        settings += NO_WRITE_FENCE
    if has_master:
        settings += port_settings(soc) if on_litedram else bus_settings(soc, core)
        if own_cache_hook:
            settings += UNKNOWN_CACHE
        elif has_data_cache(soc, core, heap) and not has_books:
            settings += VEXRISCV_CACHE
        elif on_litedram:
            settings += l2_settings(soc)

    write_files(arguments, verilog, settings)
    soc.platform.add_source(str(verilog))
    master = None
    if has_master:
        master = wishbone.Interface(data_width=32, address_width=32, addressing="word")
        if on_litedram:
            add_record_port(soc, master)
        else:
            soc.bus.add_master(name, master)
    connect(soc, name, SoCRegion(registers, described["window_bytes"], cached=False), master)


def write_files(arguments: list[str], verilog: Path, settings: str) -> None:
    generate(*arguments, f"--output={verilog}", f"--driver={verilog.parent}")
    banner = "// Written by add_hwalloc on every build.\n"
    verilog.with_name(f"{verilog.stem}_platform.h").write_text(
        banner + settings.replace("PREFIX_", f"{verilog.stem.upper()}_")
    )


def flags(options: Mapping[str, str | int | bool | Path]) -> list[str]:
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in options.items()
        if value is not False
    ]


def generate(*arguments: str) -> str:
    command = [*HWALLOC, "generate", *arguments]
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    except FileNotFoundError:
        raise HwallocError("hwalloc is not on PATH") from None
    if done.returncode != 0:
        raise HwallocError(done.stderr.strip().removeprefix("error: "))
    return done.stdout


def register_settings(registers: int) -> str:
    return (
        f"#ifndef PREFIX_REGISTERS\n#define PREFIX_REGISTERS {registers:#x}\n#endif\n"
        f"_Static_assert((uintptr_t)(PREFIX_REGISTERS) == {registers:#x},"
        ' "this SoC has the registers elsewhere: drop your PREFIX_REGISTERS");\n'
    )


def bits_read_at_once(soc: SoC) -> int:
    """An AXI read has no byte strobes, so it also reads a register's neighbours."""
    return 32 if soc.bus.standard == "wishbone" else int(soc.bus.data_width)


def bus_settings(soc: SoC, core: str) -> str:
    if soc.bus.interconnect == "crossbar":
        return CROSSBAR
    if bits_read_at_once(soc) > 32:
        # A wide read of PROGRESS also reads STATUS, which waits, and so keeps the core from memory.
        raise HwallocError(
            f"{core} would deadlock a shared AXI bus of {soc.bus.data_width} bits: "
            'use bus_interconnect="crossbar", or a core that never touches the heap'
        )
    return ""


def port_settings(soc: SoC) -> str:
    """A CPU that waits for a register cannot keep the core from a port of its own."""
    if soc.bus.interconnect != "crossbar" and bits_read_at_once(soc) > WIDEST_POLL:
        raise HwallocError(
            f"a shared AXI bus of {soc.bus.data_width} bits would time out while the core clears "
            f'its books: use bus_interconnect="crossbar", or at most {WIDEST_POLL} bits'
        )
    return CROSSBAR


def l2_settings(soc: SoC) -> str:
    """The core's port bypasses the L2 cache, where boot code may have left lines dirty."""
    if "CONFIG_L2_SIZE" not in soc.constants:
        return ""
    return L2_CACHE.format(
        drop_data_cache=".word 0x500f" if "CONFIG_CPU_HAS_DCACHE" in soc.constants else "",
        origin=soc.bus.regions["main_ram"].origin,
        size=soc.constants["CONFIG_L2_SIZE"],
        line=soc.l2_cache.slave.data_width // 8,
    )


def has_data_cache(soc: SoC, core: str, heap: SoCRegion) -> bool:
    """Whether the heap is behind the cache of VexRiscv. Any other cache is refused."""
    if not heap.cached or soc.cpu.name in (None, "None", *CPUS_WITHOUT_CACHES):
        return False
    if soc.cpu.name == "vexriscv":
        return "CONFIG_CPU_HAS_DCACHE" in soc.constants
    raise HwallocError(
        f"{core} shares the heap with {soc.cpu.name}, whose cache it cannot see: give it an "
        "uncached region, pass own_cache_hook=True, or take a core that never touches the heap"
    )


def lies_in_sdram(soc: SoC, heap: SoCRegion) -> bool:
    ram = soc.bus.regions.get("main_ram")
    if ram is None or not hasattr(soc, "sdram"):
        return False
    return bool(ram.origin <= heap.origin <= ram.origin + ram.size - heap.size)


def add_record_port(soc: SoC, master: wishbone.Interface) -> None:
    """Joins the core's master to LiteDRAM, so that a record of the books moves as one burst.

    The core reads or writes all four words of a record, in rising order. So the first read fetches
    the record, the last write stores it, and a shift register serves the other three.
    """
    # A SoC without SDRAM need not have LiteDRAM installed.
    from litedram.frontend.wishbone import LiteDRAMWishbone2Native

    record = wishbone.Interface(data_width=RECORD_BITS, address_width=32, addressing="word")
    origin = soc.bus.regions["main_ram"].origin
    soc.submodules += LiteDRAMWishbone2Native(record, soc.sdram.crossbar.get_port(), origin)

    others = Signal(RECORD_BITS - 32, name="other_words", reset_less=True)
    bursts = Signal(name="bursts")
    soc.comb += [
        bursts.eq(master.stb & (master.adr[:2] == Mux(master.we, 3, 0))),
        record.cyc.eq(bursts),
        record.stb.eq(bursts),
        record.we.eq(master.we),
        record.adr.eq(master.adr[2:]),
        record.sel.eq(2 ** len(record.sel) - 1),
        record.dat_w.eq(Cat(others, master.dat_w)),
        master.dat_r.eq(Mux(bursts, record.dat_r[:32], others[:32])),
        master.ack.eq(Mux(bursts, record.ack, master.stb)),
    ]
    shifted = Cat(others[32:], master.dat_w)
    soc.sync += If(master.ack, others.eq(Mux(bursts, record.dat_r[32:], shifted)))


def connect(soc: SoC, name: str, region: SoCRegion, master: wishbone.Interface | None) -> None:
    # A region called `name` would put a second NAME_BASE into LiteX's mem.h.
    slave = wishbone.Interface(data_width=32, address_width=32, addressing="word")
    soc.bus.add_slave(f"{name}_registers", slave, region)
    ports = {f"i_s_wb_{pin}": getattr(slave, pin) for pin in FROM_MASTER}
    ports |= {f"o_s_wb_{pin}": getattr(slave, pin) for pin in FROM_SLAVE}
    ports["i_s_wb_adr"] = slave.adr[: region.size.bit_length() - 3]
    # The core gates its ack with cyc, which puts LiteX's address decoder on the way to the CPU's
    # stall logic. This changes no cycle, but lets synthesis take the decoder off that path.
    waiting, ack = Signal(name=f"{name}_waiting"), Signal(name=f"{name}_ack")
    soc.sync += waiting.eq(slave.cyc & slave.stb & ~slave.ack)
    soc.comb += slave.ack.eq(ack & waiting)
    ports |= {"i_s_wb_cyc": slave.cyc | waiting, "o_s_wb_ack": ack}
    if master is not None:
        ports |= {f"o_m_wb_{pin}": getattr(master, pin) for pin in FROM_MASTER}
        ports |= {f"i_m_wb_{pin}": getattr(master, pin) for pin in (*FROM_SLAVE, "err")}

    reset = stretched(soc, ResetSignal())
    soc.specials += Instance(name, i_clk=ClockSignal(), i_rst=reset, **ports)


def stretched(soc: SoC, reset: Signal) -> Signal:
    """LiteX's reset may last one cycle, and the core needs two."""
    was_reset = Signal(reset=1)
    soc.sync += was_reset.eq(reset)
    return reset | was_reset


def check_the_cfu_is_vacant(soc: SoC) -> None:
    variant = getattr(soc.cpu, "variant", "")
    if soc.cpu.name != "vexriscv" or variant.split("+")[0] != "full":
        raise HwallocError('bus="cfu" needs cpu_type="vexriscv" and cpu_variant="full"')
    if "cfu" not in variant:
        return
    sources = (Path(source[0]).read_text(errors="replace") for source in soc.platform.sources)
    if not hasattr(soc.cpu, "cfu_params") or any(map(DEFINES_A_CFU.search, sources)):
        raise HwallocError("the CPU has one port for a CFU, and another unit is on it")


def connect_as_cfu(soc: SoC, name: str, verilog: Path) -> None:
    soc.cpu.variant = soc.cpu.variant.replace("+cfu", "").replace("full", "full+cfu")
    soc.cpu.add_cfu(str(verilog))
    # Left there, these would make LiteX instantiate a module called Cfu.
    ports = vars(soc.cpu).pop("cfu_params")
    soc.specials += Instance(name, **ports | {"i_reset": stretched(soc, ports["i_reset"])})
