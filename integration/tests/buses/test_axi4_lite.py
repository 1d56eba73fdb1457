"""What only AXI4-Lite can do."""

import itertools

import cocotb
from bench import OFFSET, start
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiResp
from plan import HEAP, PLAN

TIMEOUT = {"timeout_time": 50, "timeout_unit": "us"}
FIRST = PLAN["steps"][0]


@cocotb.test(**TIMEOUT)
@cocotb.parametrize(late=["aw_channel", "w_channel"])
async def address_and_data_come_in_either_order(dut, late):
    bench = await start(dut)
    pauses = itertools.chain([True] * 60, itertools.repeat(False))
    getattr(bench.cpu.write_if, late).set_pause_generator(pauses)
    await bench.write("ALLOC", FIRST["size"])
    assert await bench.read("ADDRESS") == FIRST["address"]


@cocotb.test(**TIMEOUT)
async def reads_get_through_a_stream_of_writes(dut):
    bench = await start(dut)
    too_large = (HEAP + 1).to_bytes(4, "little")
    writes = [cocotb.start_soon(bench.cpu.write(OFFSET["ALLOC"], too_large)) for _ in range(30)]
    counts = [await bench.read("FAILED_ALLOCS") for _ in range(5)]
    assert counts == sorted(counts) and counts[-1] < 30
    for write in writes:
        await write
    assert await bench.read("FAILED_ALLOCS") == 30


@cocotb.test(**TIMEOUT)
async def a_read_does_not_overtake_a_posted_write(dut):
    bench = await start(dut)

    async def take_responses():
        while True:
            assert await bench.response() == AxiResp.OKAY

    cocotb.start_soon(take_responses())
    for step in PLAN["steps"][:60]:
        if step["op"] == "alloc":
            await bench.post(OFFSET["ALLOC"], step["size"])
            assert await bench.read("ADDRESS") == step["address"], step
        elif step["op"] == "free":
            if "FREE_SIZE" in OFFSET:
                await bench.post(OFFSET["FREE_SIZE"], step["size"])
            await bench.post(OFFSET["FREE"], step["address"])
        elif step["op"] == "resize":
            await bench.post(OFFSET["OPERAND"], step["size"])
            await bench.post(OFFSET["RESIZE"], step["address"])
        elif step["op"] in ("mark", "sweep"):
            await bench.post(OFFSET[step["op"].upper()], step["address"])
            assert await bench.read("ADDRESS") == step["answer"], step
        else:
            await bench.post(OFFSET["OPERAND"], step["alignment"])
            await bench.post(OFFSET["ALIGNED"], step["size"])


@cocotb.test(**TIMEOUT)
async def a_reset_in_mid_request_frees_everything(dut):
    bench = await start(dut)
    for delay in range(8):
        await bench.write("ALLOC", FIRST["size"])
        await ClockCycles(bench.clock, delay + 1)
        await bench.reset()
        assert [await bench.read(name) for name in ("IN_USE", "ADDRESS", "FAULTS")] == [0, 0, 0]
        await bench.set_up()
    await bench.write("ALLOC", FIRST["size"])
    assert await bench.read("ADDRESS") == FIRST["address"]
