"""The native core with its heap RAM inside."""

import random

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from plan import BASE, HEAP, PLAN


async def until(dut, signal):
    await RisingEdge(dut.clk)
    while not signal.value:
        await RisingEdge(dut.clk)


async def access(dut, address, word=None, strobes=0b1111):
    dut.heap_addr.value = address
    dut.heap_we.value = word is not None
    dut.heap_wdata.value = word or 0
    dut.heap_wstrb.value = strobes
    dut.heap_valid.value = 1
    await until(dut, dut.heap_ready)
    dut.heap_valid.value = 0
    if word is None:
        await RisingEdge(dut.clk)
        assert dut.heap_rvalid.value
        return int(dut.heap_rdata.value)
    return None


async def ask(dut, step):
    dut.req_op.value = ["alloc", "free", "init"].index(step["op"])
    dut.req_size.value = step["size"]
    dut.req_addr.value = step["address"]
    dut.req_valid.value = 1
    await until(dut, dut.req_ready)
    dut.req_valid.value = 0
    await until(dut, dut.rsp_valid)
    granted = step["address"] if step["op"] == "alloc" else 0
    assert (int(dut.rsp_status.value), int(dut.rsp_addr.value)) == (step["status"], granted), step


@cocotb.test(timeout_time=200, timeout_unit="us")
async def the_core_and_the_owner_share_the_ram(dut):
    Clock(dut.clk, 2, "ns").start(start_high=False)
    dut.req_valid.value = dut.heap_valid.value = 0
    dut.rst.value = dut.rsp_ready.value = 1
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0

    words = {}
    for step in PLAN["steps"]:
        address, granted = step["address"], step["status"] == 0
        ends = {address, address + (step["size"] - 1) // 4 * 4}
        if granted and step["op"] == "free":
            for at in ends:
                assert await access(dut, at) == words.pop(at), step
        await ask(dut, step)
        if granted and step["op"] == "alloc":
            for at in ends:
                old, new, lane = random.getrandbits(32), random.getrandbits(32), random.randrange(4)
                await access(dut, at, old)
                await access(dut, at, new, 1 << lane)
                words[at] = old ^ (old ^ new) & 0xFF << 8 * lane
                # These share their low bits with the word just written.
                for outside in (at ^ 1 << 31, at ^ 1 << HEAP.bit_length() + 1):
                    assert not BASE <= outside < BASE + HEAP
                    await access(dut, outside, 0)
                    assert await access(dut, outside) == 0
