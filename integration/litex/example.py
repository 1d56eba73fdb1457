"""Elaborates a LiteX SoC with PicoRV32 and a hwalloc core, into build/litex."""

import argparse
from pathlib import Path

from hwalloc_litex import add_hwalloc
from litex.build.generic_platform import Pins
from litex.build.io import CRG
from litex.build.lattice import LatticeECP5Platform
from litex.soc.integration.soc_core import SoCCore

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--core", default="pbs", choices=["rbs", "obs", "ema", "pbs"])
core = parser.parse_args().core
folder = Path("build/litex").resolve()

# Put your board's platform and clocks in place of these.
platform = LatticeECP5Platform("LFE5U-85F-6BG381C", [("clk", 0, Pins("G2"))], toolchain="trellis")
soc = SoCCore(platform, 50e6, cpu_type="picorv32", integrated_rom_size=0x8000, with_uart=False)
soc.crg = CRG(platform.request("clk"))

soc.add_ram("arena", origin=0x2000_0000, size=0x4000)
arena = soc.bus.regions["arena"]
add_hwalloc(soc, "heap", core=core, heap=arena, registers=0x9000_0000, folder=folder / "hwalloc")

soc.build(build_dir=folder / "gateware", build_name="top", run=False)
