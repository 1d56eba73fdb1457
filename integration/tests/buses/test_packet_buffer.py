"""examples/packet_buffer.v, with multicast, random stalls and at full rate."""

import random
from collections import deque

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge

BLOCKS, OUTPUTS = 256, range(4)
# From the edge that takes a frame to the one that shows it.
LATENCY = 3


async def start(dut):
    Clock(dut.clk, 2, "ns").start(start_high=False)
    dut.rst.value, dut.in_valid.value, dut.out_room.value = 1, 0, 0
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    await RisingEdge(dut.in_ready)


async def pass_through(dut, masks, offer=1.0, room=1.0):
    """Sends a frame to each set of outputs. Gives the cycles, and those in which it was full."""
    waiting = deque((mask, random.getrandbits(64)) for mask in masks)
    expected = [deque(frame for mask, frame in waiting if mask >> side & 1) for side in OUTPUTS]
    cycles, full, rooms = 0, 0, deque([0, 0])
    while any(expected):
        offers = bool(waiting) and random.random() < offer
        dut.in_valid.value = offers
        if offers:
            dut.in_outputs.value, dut.in_frame.value = waiting[0]
        rooms.append(sum((random.random() < room) << side for side in OUTPUTS))
        dut.out_room.value = rooms[-1]
        await RisingEdge(dut.clk)
        cycles += 1
        full += not dut.in_ready.value
        assert not dut.heap.bad_free.value
        if offers and dut.in_ready.value:
            waiting.popleft()
        had_room, valid = rooms.popleft(), int(dut.out_valid.value)
        if valid:
            assert valid.bit_count() == 1 and valid & had_room
            assert dut.out_frame.value == expected[valid.bit_length() - 1].popleft()
    return cycles, full


@cocotb.test(timeout_time=100, timeout_unit="us")
async def every_copy_arrives_in_order_and_nothing_leaks(dut):
    await start(dut)
    _, full = await pass_through(dut, [random.randint(1, 15) for _ in range(1500)], 0.9, 0.3)
    assert full > 0, "the buffer was never full"
    await ClockCycles(dut.clk, 5)
    assert dut.heap.free_blocks.value == BLOCKS


@cocotb.test(timeout_time=100, timeout_unit="us")
async def it_sends_a_frame_in_every_cycle(dut):
    await start(dut)
    unicast = [1 << random.choice(OUTPUTS) for _ in range(1000)]
    assert await pass_through(dut, unicast) == (1000 + LATENCY, 0)
    cycles, _ = await pass_through(dut, [15] * 500)
    assert cycles == 4 * 500 + LATENCY
