"""Adds a hwalloc core to a LiteX SoC."""

import subprocess
from pathlib import Path

from litex.soc.integration.soc import SoC, SoCRegion
from litex.soc.interconnect import wishbone
from migen import ClockSignal, Instance, ResetSignal

WINDOW = 0x1000
FROM_MASTER = ("cyc", "stb", "we", "adr", "sel", "dat_w")
FROM_SLAVE = ("dat_r", "ack")


def add_hwalloc(
    soc: SoC, name: str, *, core: str, heap: SoCRegion, registers: int, folder: Path
) -> None:
    """Makes `core` manage `heap`, with its registers at the uncached address `registers`.

    The Verilog and the C driver are written to `folder`, by the hwalloc on PATH.
    """
    has_master = core in ("rbs", "obs")
    verilog = folder / f"{name}.v"
    options = [f"--core={core}", f"--heap={heap.size}", f"--base={heap.origin}", "--bus=wishbone"]
    outputs = [f"--name={name}", f"--output={verilog}", f"--driver={folder}"]
    subprocess.run(["hwalloc", "generate", *options, *outputs], check=True)
    (folder / f"{name}_config.h").write_text(f"#define {name.upper()}_REGISTERS {registers:#x}\n")
    soc.platform.add_source(str(verilog))

    slave = wishbone.Interface(data_width=32, address_width=32, addressing="word")
    soc.bus.add_slave(name, slave, SoCRegion(origin=registers, size=WINDOW, cached=False))
    ports = {f"i_s_wb_{pin}": getattr(slave, pin) for pin in FROM_MASTER}
    ports |= {f"o_s_wb_{pin}": getattr(slave, pin) for pin in FROM_SLAVE}
    ports["i_s_wb_adr"] = slave.adr[:10]
    if has_master:
        master = wishbone.Interface(data_width=32, address_width=32, addressing="word")
        soc.bus.add_master(name, master)
        ports |= {f"o_m_wb_{pin}": getattr(master, pin) for pin in FROM_MASTER}
        ports |= {f"i_m_wb_{pin}": getattr(master, pin) for pin in (*FROM_SLAVE, "err")}
    soc.specials += Instance(name, i_clk=ClockSignal(), i_rst=ResetSignal(), **ports)
