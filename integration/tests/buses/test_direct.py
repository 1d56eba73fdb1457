"""The direct window, in which an alloc is one read and a free one write."""

import random

import cocotb
from bench import OFFSET, start
from cocotb.triggers import RisingEdge
from plan import BASE, HEAP, PLAN

TIMEOUT = {"timeout_time": 200, "timeout_unit": "us"}
BLOCK = PLAN["min_block"]


def window_for(window, size):
    return window + 16 * -(-size // BLOCK)


@cocotb.test(**TIMEOUT)
async def answers_are_the_references_and_leave_the_registers_alone(dut):
    bench = await start(dut)
    window = await bench.read("DIRECT")
    shown = {"ADDRESS": 0, "STATUS": 0}
    for step in PLAN["steps"]:
        op, size, address = step["op"], step["size"], step["address"]
        if op == "alloc" and size <= HEAP and random.random() < 0.6:
            assert await bench.read_at(window_for(window, size)) == address, step
        elif op == "free" and random.random() < 0.6:
            await bench.write_at(window, address)
        else:
            if op in ("resize", "aligned"):
                await bench.write("OPERAND", size if op == "resize" else step["alignment"])
            await bench.write(op.upper(), size if op in ("alloc", "aligned", "init") else address)
            shown = {"ADDRESS": step["answer"], "STATUS": step["status"]}
        name = random.choice([*shown, "IN_USE", "PEAK", "BAD_FREES", "FAILED_ALLOCS", None])
        if name:
            assert await bench.read(name) == shown.get(name, step.get(name.lower())), (name, step)
    assert await bench.read("FAULTS") == 0


@cocotb.test(**TIMEOUT)
async def only_a_size_that_fits_gets_a_block(dut):
    bench = await start(dut)
    window = await bench.read("DIRECT")
    assert 2 * window == PLAN["window_bytes"]
    neighbours = [window_for(window, 1) + offset for offset in (4, 8, 12)]
    too_large = [window_for(window, HEAP + 1), window + window // 2 + 16, 2 * window - 16]
    for offset in [window, *neighbours, *too_large]:
        assert await bench.read_at(offset) == 0, hex(offset)
    assert [await bench.read(name) for name in ("PEAK", "FAILED_ALLOCS", "FAULTS")] == [0, 3, 0]

    address = await bench.read_at(window_for(window, 1))
    assert BASE <= address < BASE + HEAP
    await bench.write_no_bytes(window, address)
    await bench.write_at(window, address, length=2, refused=True)
    await bench.write_at(window + 16, address, refused=True)
    assert (await bench.read("IN_USE"), await bench.read("FAULTS")) == (BLOCK, 1)


@cocotb.test(**TIMEOUT, skip=PLAN["bus"] != "axi4-lite")
async def reads_and_writes_that_overlap_share_no_block(dut):
    bench = await start(dut)
    window, live = await bench.read("DIRECT"), set()

    async def caller(directly):
        for _ in range(60):
            if directly:
                address = await bench.read_at(window_for(window, 1))
            else:
                await bench.write("ALLOC", 1)
                address = await bench.read("ADDRESS")
            assert address != 0 and address not in live
            live.add(address)
            await bench.read("ID")
            live.remove(address)
            await bench.write_at(window if directly else OFFSET["FREE"], address)

    for task in [cocotb.start_soon(caller(directly)) for directly in (True, True, False)]:
        await task
    assert (await bench.read("IN_USE"), await bench.read("BAD_FREES")) == (0, 0)


@cocotb.test(**TIMEOUT, skip=PLAN["bus"] != "wishbone")
async def a_read_that_is_dropped_leaks_nothing(dut):
    bench = await start(dut)
    window, granted = await bench.read("DIRECT"), []
    for size, edges in [(size, edges) for edges in range(1, 30) for size in (1, HEAP + 1)]:
        dut.s_wb_adr.value = window_for(window, size) >> bench.shift
        dut.s_wb_we.value, dut.s_wb_cyc.value, dut.s_wb_stb.value = 0, 1, 1
        for _ in range(edges):
            await RisingEdge(bench.clock)
            if dut.s_wb_ack.value:
                granted += [int(dut.s_wb_dat_r.value)] * (size == 1)
                break
        dut.s_wb_cyc.value = dut.s_wb_stb.value = 0
        await RisingEdge(bench.clock)
    await bench.write("CLEAR", 0)
    assert 0 < len(set(granted)) == len(granted) < 29
    assert await bench.read("IN_USE") == BLOCK * len(granted)
