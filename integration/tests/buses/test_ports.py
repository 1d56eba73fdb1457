"""Several requesters on the native ports, cycle by cycle."""

import random
from collections import defaultdict, deque

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from plan import PLAN

ALLOC, FREE = 0, 1
PORTS = PLAN["ports"]


class Port:
    """Offers a request with the chance `eager`, and takes a response with `attentive`."""

    def __init__(self, dut, number, eager, attentive):
        self.pin = lambda name: getattr(dut, f"p{number}_{name}")
        self.number, self.eager, self.attentive = number, eager, attentive
        self.asked = 0
        self.awaited = deque()
        self.offer = None
        self.slowest = {ALLOC: 0, FREE: 0}
        self.pin("req_valid").value = self.pin("rsp_ready").value = 0

    def drive(self, live, paused):
        if self.offer is None and not paused and random.random() < self.eager:
            # A size's low bits name its port, so the core's answers can be told apart.
            tag = self.number + 1
            if live and random.random() < len(live) / 10:
                self.offer = (FREE, tag, live.pop(random.randrange(len(live))))
            else:
                self.offer = (ALLOC, random.choice([0, 16, 192]) + tag, 0)
            for name, value in zip(("op", "size", "addr"), self.offer, strict=True):
                self.pin(f"req_{name}").value = value
        self.pin("req_valid").value = self.offer is not None
        self.pin("rsp_ready").value = random.random() < self.attentive

    def sample(self, cycle, answers, live):
        if self.pin("rsp_valid").value and self.pin("rsp_ready").value:
            request, accepted = self.awaited.popleft()
            status, address = (int(self.pin(f"rsp_{name}").value) for name in ("status", "addr"))
            assert (status, address) == answers[request].popleft(), request
            assert status == 0 or request[0] == ALLOC
            self.slowest[request[0]] = max(self.slowest[request[0]], cycle - accepted)
            if request[0] == ALLOC and status == 0:
                assert address not in live
                live.append(address)
        if self.offer and self.pin("req_ready").value:
            self.awaited.append((self.offer, cycle))
            self.offer, self.asked = None, self.asked + 1


async def run(dut, cycles, habits, pause_every=None):
    """Checks that each port gets the core's answers to its own requests, in its own order."""
    Clock(dut.clk, 2, "ns").start(start_high=False)
    ports = [Port(dut, number, *habit) for number, habit in enumerate(habits)]
    if hasattr(dut, "heap_valid"):
        dut.heap_valid.value = 0
    dut.rst.value = 1
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    core, served, answers, live = dut.core, deque(), defaultdict(deque), []
    await RisingEdge(dut.clk)
    while not core.req_ready.value:
        await RisingEdge(dut.clk)
    for cycle in range(cycles):
        for port in ports:
            # After a pause, all ask at once.
            port.drive(live, pause_every is not None and cycle // pause_every % 2 == 1)
        await RisingEdge(dut.clk)
        if core.rsp_valid.value:
            answers[served.popleft()].append((int(core.rsp_status.value), int(core.rsp_addr.value)))
        if core.req_valid.value and core.req_ready.value:
            op, size, addr = (int(pin.value) for pin in (core.req_op, core.req_size, core.req_addr))
            served.append((op, size, addr if op == FREE else 0))
        for port in ports:
            port.sample(cycle, answers, live)
    return ports


@cocotb.test()
async def each_port_gets_its_own_responses_whatever_the_stalls(dut):
    habits = [(random.choice([0.2, 1]), random.choice([0.1, 0.6])) for _ in range(PORTS)]
    assert all(port.asked > 2 for port in await run(dut, 1000, habits))


@cocotb.test()
async def no_port_waits_longer_than_its_bound_and_one_waits_as_long(dut):
    ports = await run(dut, PLAN["cycles"], [(1, 1)] * PORTS, pause_every=40)
    slack = [PLAN["port_bounds"][op] - port.slowest[op] for port in ports for op in (ALLOC, FREE)]
    assert min(slack) == 0 if PLAN["reaches_bound"] else min(slack) >= 0, slack


@cocotb.test()
async def a_port_that_takes_no_responses_stalls_only_itself(dut):
    stuck, *others = await run(dut, 1000, [(1, 0)] + [(1, 1)] * (PORTS - 1))
    assert 0 < stuck.asked <= 4
    for port in others:
        assert port.asked >= 1000 // (max(PLAN["port_bounds"]) + 1)
        assert all(port.slowest[op] <= PLAN["port_bounds"][op] for op in (ALLOC, FREE))


@cocotb.test(skip=PLAN["interval"] is None)
async def any_two_ports_keep_a_pipeline_full(dut):
    ports = await run(dut, 400, [(1, 1)] * 2 + [(0, 1)] * (PORTS - 2))
    assert sum(port.asked for port in ports) >= 400 // PLAN["interval"]
