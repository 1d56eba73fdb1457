"""The streams, driven by cocotbext-axi with random stalls."""

import logging

import cocotb
from bench import stalls
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource
from plan import PLAN

TIMEOUT = {"timeout_time": 200, "timeout_unit": "us"}


class Streams:
    def __init__(self, dut, prefix):
        options = {"reset": dut.aresetn, "reset_active_level": False, "byte_lanes": 1}
        requests, responses = (AxiStreamBus.from_prefix(dut, f"{prefix}{s}_axis") for s in "sm")
        self.source = AxiStreamSource(requests, dut.aclk, **options)
        self.sink = AxiStreamSink(responses, dut.aclk, **options)
        for model in (self.source, self.sink):
            model.set_pause_generator(stalls())
            model.log.setLevel(logging.ERROR)

    async def send(self, step):
        await self.source.send(AxiStreamFrame([step["operands"]], tuser=step["code"]))

    async def expect(self, step):
        frame = await self.sink.recv()
        assert (frame.tdata, frame.tuser) == ([step["answer"]], step["status"]), step


async def start(dut):
    Clock(dut.aclk, 2, "ns").start(start_high=False)
    dut.aresetn.value = 0
    prefixes = [f"p{port}_" for port in range(PLAN["ports"])] if PLAN["ports"] > 1 else [""]
    ports = [Streams(dut, prefix) for prefix in prefixes]
    await ClockCycles(dut.aclk, 2)
    dut.aresetn.value = 1
    return ports


@cocotb.test(**TIMEOUT)
async def a_stream_of_requests_gets_the_references_answers(dut):
    last = (await start(dut))[-1]
    for step in PLAN["steps"]:
        await last.send(step)
    for step in PLAN["steps"]:
        await last.expect(step)


@cocotb.test(**TIMEOUT, skip=PLAN["ports"] == 1)
async def any_port_may_free_any_block(dut):
    ports = await start(dut)
    for turn, step in enumerate(PLAN["steps"]):
        port = ports[turn * turn // 3 % len(ports)]
        await port.send(step)
        await port.expect(step)
