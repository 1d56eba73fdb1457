"""What holds on every bus with registers."""

import random

import cocotb
from bench import OFFSET, start
from plan import BASE, HAS_MASTER, HEAP, PLAN

REGISTERS_END = 0x100 if "EXTENT" in OFFSET else 0x80
COUNTERS = ["IN_USE", "PEAK", "FAILED_ALLOCS", "BAD_FREES"]
TIMEOUT = {"timeout_time": 200, "timeout_unit": "us"}


@cocotb.test(**TIMEOUT)
async def answers_and_counters_are_the_references(dut):
    bench = await start(dut)
    memory = bench.memory
    payloads = {}
    for step in PLAN["steps"]:
        op, size, address = step["op"], step["size"], step["address"]
        if op == "resize":
            await bench.write("OPERAND", size)
            await bench.write("RESIZE", address)
            assert await bench.read("ADDRESS") == (address if step["status"] == 0 else 0), step
            if step["status"] == 0:
                payloads[address] = memory.bytes[memory.span(address, size)]
        elif op in ("alloc", "aligned"):
            if op == "aligned":
                await bench.write("OPERAND", step["alignment"])
            await bench.write(op.upper(), size)
            assert await bench.read("ADDRESS") == address, step
            if step["status"] == 0:
                # The owner may overwrite the payload at once, while the core still splits.
                payloads[address] = memory.bytes[memory.span(address, size)] = random.randbytes(
                    size
                )
        elif op in ("retain", "mark", "sweep", "extent", "largest"):
            if op == "retain":
                await bench.write("OPERAND", size)
            await bench.write(op.upper(), address)
            assert await bench.read("ADDRESS") == step["answer"], step
        elif op == "free":
            if step["status"] == 0 and step["answer"] == 0:
                assert memory.bytes[memory.span(address, size)] == payloads.pop(address), step
                if "QUERY" in OFFSET:
                    await bench.write("QUERY", address)
                    assert await bench.read("BLOCK_SIZE") == step["block"], step
            if "FREE_SIZE" in OFFSET:
                await bench.write("FREE_SIZE", size)
            await bench.write("FREE", address)
            if step["answer"] != 0:
                assert await bench.read("ADDRESS") == step["answer"], step
        else:
            await bench.init(size)
        # Often nothing is read, so that the next write finds the core busy.
        if step["status"] != 0 or random.random() < 0.4:
            for name in random.sample(["STATUS", *COUNTERS], 2):
                assert await bench.read(name) == step[name.lower()], (name, step)

    last = PLAN["steps"][-1]
    assert [await bench.read(name) for name in COUNTERS] == [last[n.lower()] for n in COUNTERS]
    assert await bench.read("FAULTS") == 0
    assert not memory.strays
    await bench.write("CLEAR", 0)
    assert [await bench.read(name) for name in COUNTERS] == [last["in_use"]] * 2 + [0, 0]


@cocotb.test(**TIMEOUT)
async def the_configuration_can_be_read(dut):
    bench = await start(dut)
    assert (await bench.read("ID")).to_bytes(4, "big") == (b"hwa1" if PLAN["code"] < 4 else b"hwa2")
    assert (await bench.read("BASE"), await bench.read("HEAP")) == (BASE, HEAP)
    config = await bench.read("CONFIG")
    assert (config & 3) + 4 * (config >> 13 & 7) == PLAN["code"]
    assert await bench.read("FEATURES") == PLAN["features"]
    assert (1 << (config >> 8 & 31), config >> 16) == (PLAN["min_block"], PLAN["header"])
    if "QUERY" in OFFSET:
        assert await bench.read("BLOCK_SIZE") == 0
        for outside in (BASE + HEAP, (BASE - 16) % 2**32):
            await bench.write("QUERY", outside)
            assert await bench.read("BLOCK_SIZE") == 0


@cocotb.test(**TIMEOUT)
async def a_refused_access_only_sets_a_fault(dut):
    bench = await start(dut)
    absent = [offset for offset in range(0, REGISTERS_END, 4) if offset not in OFFSET.values()]
    aliases = [OFFSET["ALLOC"] + REGISTERS_END, OFFSET["ID"] + 0x800, 0xFFC]

    async def only_a_fault_shows():
        assert (await bench.read("FAULTS"), await bench.read("PEAK")) == (1, 0)
        await bench.write("CLEAR", 0)
        assert await bench.read("FAULTS") == 0

    for offset in aliases:
        assert await bench.read_at(offset, refused=True) == 0
        await only_a_fault_shows()
    for offset in [*absent, *aliases, OFFSET["ID"], OFFSET["IN_USE"]]:
        await bench.write_at(offset, 16, refused=True)
        await only_a_fault_shows()
    for length in (1, 2, 3):
        await bench.write_at(OFFSET["ALLOC"], 16, length=length, refused=True)
        await only_a_fault_shows()


@cocotb.test(**TIMEOUT)
async def what_an_adapter_from_a_wider_bus_adds_is_harmless(dut):
    bench = await start(dut)
    first = PLAN["steps"][0]
    await bench.write("ALLOC", first["size"])
    for offset in range(0, REGISTERS_END, 4):
        await bench.write_no_bytes(offset, first["address"])
        value = await bench.read_at(offset)
        assert value == 0 or offset in PLAN["readable"], offset
    expected = {"ADDRESS": first["address"], "IN_USE": first["in_use"], "FAULTS": 0}
    assert {name: await bench.read(name) for name in expected} == expected


@cocotb.test(**TIMEOUT)
async def polling_sees_the_answer_and_then_the_end(dut):
    bench = await start(dut)
    first = PLAN["steps"][0]
    await bench.write("ALLOC", first["size"])
    seen = [await bench.read("PROGRESS")]
    while seen[-1]:
        seen.append(await bench.read("PROGRESS"))
    assert seen == sorted(seen, reverse=True) and set(seen) <= {0b11, 0b01, 0}
    assert len(seen) > 1 or not HAS_MASTER
    assert await bench.read("ADDRESS") == first["address"]


@cocotb.test(**TIMEOUT, skip=not HAS_MASTER)
async def a_memory_error_is_reported_and_an_init_recovers(dut):
    bench = await start(dut)
    first = PLAN["steps"][0]
    await bench.read("IN_USE")
    bench.memory.failing = True
    # An alloc alone might find all that it needs in a cache.
    await bench.set_up()
    await bench.write("ALLOC", first["size"])
    await bench.read("IN_USE")
    assert await bench.read("FAULTS") == 0b10
    bench.memory.failing = False
    await bench.init(HEAP)
    await bench.write("ALLOC", first["size"])
    assert await bench.read("ADDRESS") == first["address"]


@cocotb.test(**TIMEOUT, skip=not PLAN["header"])
async def a_header_is_in_memory_once_the_core_is_idle(dut):
    """The C driver's realloc depends on it."""
    bench = await start(dut)
    bench.memory.delay = 40
    first = PLAN["steps"][0]
    await bench.write("ALLOC", first["size"])
    await bench.read("IN_USE")
    header = bench.memory.bytes[bench.memory.span(first["address"] - PLAN["header"], 4)]
    assert int.from_bytes(header, "little") == first["block"] | 1
