"""What only Wishbone can do."""

import cocotb
from bench import OFFSET, start
from cocotb.triggers import RisingEdge
from plan import HEAP, PLAN

TIMEOUT = {"timeout_time": 50, "timeout_unit": "us"}


async def write_with_patience(bench, name, value, edges):
    """Drops the cycle after `edges`, and says whether it was acknowledged by then."""
    dut = bench.dut
    dut.s_wb_adr.value = OFFSET[name] >> bench.shift
    dut.s_wb_dat_w.value = value
    dut.s_wb_sel.value = 0b1111
    dut.s_wb_we.value = dut.s_wb_cyc.value = dut.s_wb_stb.value = 1
    for _ in range(edges):
        await RisingEdge(bench.clock)
        if acknowledged := bool(dut.s_wb_ack.value):
            break
    dut.s_wb_cyc.value = dut.s_wb_stb.value = 0
    await RisingEdge(bench.clock)
    assert not dut.s_wb_ack.value
    return acknowledged


@cocotb.test(**TIMEOUT)
async def a_dropped_cycle_changes_nothing(dut):
    bench = await start(dut)
    await bench.read("IN_USE")
    outcomes = [
        await write_with_patience(bench, "ALLOC", HEAP + 1, edges) for edges in [1, 2, 1, 3, 9] * 8
    ]
    assert 0 < sum(outcomes) < len(outcomes)
    assert await bench.read("FAILED_ALLOCS") == sum(outcomes)


@cocotb.test(**TIMEOUT)
async def one_cycle_can_hold_several_accesses(dut):
    bench = await start(dut)
    first = PLAN["steps"][0]
    ops = [bench.op(OFFSET["ALLOC"], first["size"])]
    ops += [bench.op(OFFSET[name]) for name in ("ADDRESS", "IN_USE")]
    _, address, in_use = await bench.cpu.send_cycle(ops)
    assert (int(address.datrd), int(in_use.datrd)) == (first["address"], first["in_use"])
