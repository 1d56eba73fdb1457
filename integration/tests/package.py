"""Uses the installed package. It is also the cocotb test that it runs on each kind of ports."""

import os
import random
import subprocess
import sys
from pathlib import Path

import cocotb
import hwalloc
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge
from cocotb_tools.runner import get_results, get_runner
from hwalloc.cocotb import Scoreboard


def stimulus(name, width, chance):
    if name.endswith(("op", "s_axis_tuser")):
        return chance.choice([0, 0, 1, 1, chance.getrandbits(width)])
    if width == 64:
        return chance.randrange(16) * 16 << 32 | chance.randrange(70)
    if width == 32:
        return chance.randrange(70) if name.endswith("size") else chance.randrange(16) * 16
    return chance.getrandbits(width)


@cocotb.test()
async def follows_the_model(dut):
    model, chance = hwalloc.Model.of_verilog(os.environ["HEAP"]), random.Random(1)
    scoreboard = Scoreboard(dut, model)
    clock = dut.aclk if "aresetn" in model.inputs else dut.clk
    Clock(clock, 10, "ns").start(start_high=False)
    for cycle in range(700):
        resets = cycle % 400 < 3
        for name, width in model.inputs.items():
            value = {"rst": resets, "aresetn": not resets}.get(name, stimulus(name, width, chance))
            getattr(dut, name).value = int(value)
        await FallingEdge(clock)
    assert scoreboard.answers > 20


def refused(error, cause, call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
    except error as raised:
        assert cause in str(raised), raised
    else:
        raise AssertionError(f"no {cause}")


def check_refusals():
    for options in ("--core eft --heap 7", "--core nope", "--core pool", "--core ema --parity"):
        command = [sys.executable, "-m", "hwalloc", "generate", *options.split()]
        message = subprocess.run(command, capture_output=True, text=True).stderr
        for make in (hwalloc.Model, hwalloc.Reference, hwalloc.verilog):
            refused(ValueError, message.splitlines()[0].removeprefix("error: "), make, options)
    model = hwalloc.Model("--core pbs --heap 4K")
    refused(TypeError, "no input `rsp_addr`", model.tick, rsp_addr=1)
    refused(ValueError, "req_op is 4", model.tick, req_op=4)
    refused(ValueError, "req_size is -1", model.tick, req_size=-1)
    refused(ValueError, "size is -1", hwalloc.Reference("--core pbs").request, 0, size=-1)
    for encoding in ("utf-8-sig", "utf-16"):
        Path("saved.v").write_text(hwalloc.verilog("--core ema --heap 64"), encoding)
        assert hwalloc.Reference.of_verilog("saved.v").request(0, size=1) == (0, 48)
    refused(ValueError, "has no line", hwalloc.Model.of_verilog, "tour.py")


def check_each_kind_of_ports():
    for options in (
        "--core pbs --heap 256 --interval 1 --ports 3 --ops retain",
        "--core eft --heap 256 --bus axi4-stream --parity",
        "--core ema --heap 256 --bus axi4-stream --ports 2",
        "--core pool --pools 16=16 --ops retain --bus free-list --parity",
    ):
        heap, runner = Path("heap.v").resolve(), get_runner("icarus")
        heap.write_text(hwalloc.verilog(f"{options} --name heap --timescale 1ns/1ps"))
        runner.build(sources=[heap], hdl_toplevel="heap", always=True)
        results = runner.test("package", "heap", extra_env={"HEAP": str(heap)})
        assert get_results(results) == (1, 0), options


def check_litex_and_fusesoc():
    from hwalloc import add_hwalloc
    from litex.build.sim import SimPlatform
    from litex.soc.integration.soc_core import SoCCore

    soc = SoCCore(SimPlatform("SIM", []), 50e6, cpu_variant="full", with_uart=False)
    soc.add_ram("arena", origin=0x2000_0000, size=4096)
    arena = soc.bus.regions["arena"]
    add_hwalloc(soc, "heap", core="eft", heap=arena, bus="cfu", folder=Path("made"))
    assert "heap_malloc_inline" in Path("made/heap.h").read_text()
    assert "generate.py" in (hwalloc.FUSESOC_ROOT / "hwalloc.core").read_text()
    assert (hwalloc.FUSESOC_ROOT / "generate.py").is_file()


if __name__ == "__main__":
    assert Path(hwalloc.__file__).is_relative_to(Path("env").resolve())
    check_refusals()
    check_each_kind_of_ports()
    check_litex_and_fusesoc()
    print("passed")
