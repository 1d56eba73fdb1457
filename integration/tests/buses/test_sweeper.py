"""SWEEP_ALL, whose steps run between the requests of a program."""

import random

import cocotb
from bench import OFFSET, start
from cocotb.triggers import ClockCycles
from plan import PLAN

TIMEOUT = {"timeout_time": 200, "timeout_unit": "us"}
BLOCK = PLAN["min_block"]
SWEEPING = 0b100


async def alloc(bench):
    if "DIRECT" in OFFSET and random.random() < 0.5:
        return await bench.read_at(await bench.read("DIRECT") + 16)
    await bench.write("ALLOC", BLOCK)
    await ClockCycles(bench.clock, random.randrange(30))
    return await bench.read("ADDRESS")


async def begin_a_sweep(bench):
    blocks = [await alloc(bench) for _ in range(40)]
    kept = random.sample(blocks, 5)
    for block in kept:
        await bench.write("MARK", block)
    await bench.write("SWEEP_ALL", 0)
    assert await bench.read("ADDRESS") == min(set(blocks) - set(kept))
    return kept


@cocotb.test(**TIMEOUT)
async def only_the_garbage_goes_and_no_request_is_lost(dut):
    bench = await start(dut)
    for _ in range(3):
        live = await begin_a_sweep(bench)
        while await bench.read("PROGRESS") & SWEEPING:
            await ClockCycles(bench.clock, random.randrange(25))
            live.append(await alloc(bench))
        assert len(set(live)) == len(live) > 8 and 0 not in live
        assert await bench.read("IN_USE") == BLOCK * len(live)
        for block in live:
            await bench.write("FREE", block)
        assert [await bench.read(name) for name in ("IN_USE", "BAD_FREES")] == [0, 0]


@cocotb.test(**TIMEOUT)
async def an_init_ends_the_sweep_and_a_refused_one_does_not(dut):
    bench = await start(dut)
    await begin_a_sweep(bench)
    for size, sweeping in ((1, SWEEPING), (PLAN["heap"], 0)):
        await bench.write("INIT", size)
        await bench.read("IN_USE")
        assert await bench.read("PROGRESS") & SWEEPING == sweeping
    await alloc(bench)
    await ClockCycles(bench.clock, 50)
    assert await bench.read("IN_USE") == BLOCK
