"""examples/packet_buffer.v, under frames of Ethernet's sizes and random stalls."""

import random
from collections import deque

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge

HEAP = 8192


def words_of(outputs, payload):
    padded = payload + bytes(-len(payload) % 4)
    body = [int.from_bytes(padded[at : at + 4], "little") for at in range(0, len(padded), 4)]
    return [outputs << 16 | len(payload), *body]


async def pass_through(dut, frames):
    """`frames` has each input's (outputs, payload). A payload starts with its input's number."""
    waiting = [deque(word for frame in own for word in words_of(*frame)) for own in frames]
    expected = [
        [deque(payload for outputs, payload in own if outputs >> side & 1) for own in frames]
        for side in (0, 1)
    ]
    arriving, out_of_memory = [[], []], 0
    while any(any(queues) for queues in expected):
        offers = [bool(words) and random.random() < 0.9 for words in waiting]
        takes = [random.random() < 0.8 for _ in (0, 1)]
        dut.in_valid.value = offers[0] | offers[1] << 1
        dut.in_data.value = sum(
            words[0] << 32 * side for side, words in enumerate(waiting) if words
        )
        dut.out_ready.value = takes[0] | takes[1] << 1
        await RisingEdge(dut.clk)
        out_of_memory += dut.heap.p0_rsp_status.value == 1
        for side, words in enumerate(arriving):
            if offers[side] and dut.in_ready.value[side]:
                waiting[side].popleft()
            if takes[side] and dut.out_valid.value[side]:
                words.append(int(dut.out_data.value[32 * side + 31 : 32 * side]))
                if 4 * (len(words) - 1) >= words[0]:
                    payload = b"".join(word.to_bytes(4, "little") for word in words[1:])[: words[0]]
                    assert payload == expected[side][payload[0]].popleft()
                    words.clear()
    return out_of_memory


@cocotb.test(timeout_time=200, timeout_unit="us")
async def every_byte_arrives_and_nothing_leaks(dut):
    Clock(dut.clk, 2, "ns").start(start_high=False)
    dut.rst.value, dut.in_valid.value = 1, 0
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0

    def frame(side):
        length = random.choice([64, 64, 64, 594, 1518, random.randint(64, 1518)])
        return random.choice([1, 2, 3]), bytes([side]) + random.randbytes(length - 1)

    refusals = await pass_through(dut, [[frame(side) for _ in range(24)] for side in (0, 1)])
    assert refusals > 0, "the buffer was never full"
    # Only a heap to which every block has come back holds this.
    await pass_through(dut, [[(1, bytes(1) + random.randbytes(HEAP - 1))], []])
