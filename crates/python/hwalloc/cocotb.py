"""A cocotb scoreboard for an instance of a core."""

from __future__ import annotations

import re
from collections import defaultdict, deque
from typing import Any

import cocotb
from cocotb.triggers import RisingEdge

from . import Model, Op, Status

# An output that matters only while another is high.
_QUALIFIERS = {
    "rsp_status": "rsp_valid",
    "rsp_addr": "rsp_valid",
    "m_axis_tuser": "m_axis_tvalid",
    "m_axis_tdata": "m_axis_tvalid",
    "alloc_addr": "alloc_valid",
    "mem_we": "mem_valid",
    "mem_addr": "mem_valid",
    "mem_wdata": "mem_valid",
}
_NATIVE = ("req_valid", "req_ready", "rsp_valid", "rsp_ready")
_STREAMS = ("s_axis_tvalid", "s_axis_tready", "m_axis_tvalid", "m_axis_tready")


class Scoreboard:
    """Watches `instance`, and fails the test at the first output that differs from `model`'s.

    Make it before the reset ends. It drives nothing. `answers` counts the responses and grants that
    it has checked, so that a test can tell that it checked any.
    """

    def __init__(self, instance: Any, model: Model) -> None:
        self.answers = 0
        self._model, self._name = model, instance._path
        self._is_streamed = "aresetn" in model.inputs
        self._inputs = {name: getattr(instance, name) for name in model.inputs}
        self._outputs = {name: getattr(instance, name) for name in model.outputs}
        self._ports = list(dict.fromkeys(_split(name)[0] for name in model.outputs))
        self._open: dict[str, deque[str]] = defaultdict(deque)
        self._requests = 0
        cocotb.start_soon(self._watch(instance.aclk if self._is_streamed else instance.clk))

    async def _watch(self, clock: Any) -> None:
        reset, active = ("aresetn", "0") if self._is_streamed else ("rst", "1")
        resets, cycle = 0, 0
        while True:
            await RisingEdge(clock)
            cycle += 1
            inputs = {name: _value(pin) or 0 for name, pin in self._inputs.items()}
            if str(self._inputs[reset].value) == active:
                resets += 1
                self._open.clear()
                self._model.tick(**inputs)
            elif resets >= 2:
                self._compare(cycle, inputs, self._model.tick(**inputs))
            elif any(_value(pin) for name, pin in self._outputs.items() if name.endswith("ready")):
                self._refuse_traffic(inputs)

    def _refuse_traffic(self, inputs: dict[str, int]) -> None:
        offers = ("req_valid", "s_axis_tvalid", "alloc_ready", "free_valid")
        if any(value for name, value in inputs.items() if name.endswith(offers)):
            raise AssertionError(f"{self._name} is in use, but was not seen in two cycles of reset")

    def _compare(self, cycle: int, inputs: dict[str, int], expected: dict[str, int]) -> None:
        for name, pin in self._outputs.items():
            port, own = _split(name)
            if own in _QUALIFIERS and not expected[port + _QUALIFIERS[own]]:
                continue
            if (seen := _value(pin)) != expected[name]:
                culprit = next(iter(self._open[port]), f"after {self._requests} requests")
                raise AssertionError(
                    f"{self._name}, {culprit}: in cycle {cycle}, {name} is "
                    f"{_show(own, seen)}, but should be {_show(own, expected[name])}"
                )
        self._follow(inputs | expected)

    def _follow(self, pins: dict[str, int]) -> None:
        if "alloc_valid" in pins:
            granted = pins["alloc_valid"] & pins["alloc_ready"]
            self.answers += granted
            self._requests += granted + (pins["free_valid"] & pins["free_ready"])
            return
        handshakes = _STREAMS if self._is_streamed else _NATIVE
        for port in self._ports:
            offered, ready, answered, taken = (pins.get(port + name) for name in handshakes)
            if answered and taken:
                self._open[port].popleft()
                self.answers += 1
            if offered and ready:
                self._requests += 1
                self._open[port].append(f"request {self._requests} ({self._describe(port, pins)})")

    def _describe(self, port: str, pins: dict[str, int]) -> str:
        if self._is_streamed:
            code, (addr, size) = (
                pins[f"{port}s_axis_tuser"],
                divmod(pins[f"{port}s_axis_tdata"], 2**32),
            )
        else:
            code, addr, size = (pins[f"{port}req_{name}"] for name in ("op", "addr", "size"))
        op = Op(code).name.lower() if code in set(Op) else f"op {code}"
        return f"{op}, size {size}, addr {addr:#x}"


def _split(pin: str) -> tuple[str, str]:
    """The prefix of a pin's port, and the rest."""
    port = re.match(r"p\d+_", pin)
    return (port[0], pin[port.end() :]) if port else ("", pin)


def _value(pin: Any) -> int | None:
    bits = str(pin.value)
    return None if bits.strip("01") else int(bits, 2)


def _show(pin: str, value: int | None) -> str:
    if value is None:
        return "unknown"
    if pin in ("rsp_status", "m_axis_tuser"):
        return Status(value).name
    return f"{value:#x}" if value > 9 else str(value)
