"""A module with registers, between cocotbext's models of a CPU and a memory, which stall."""

import logging
import random
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import ApbBus, ApbMaster, AxiLiteBus, AxiLiteMaster, AxiLiteSlave, AxiResp
from cocotbext.axi.axil_channels import AxiLiteAWTransaction, AxiLiteWTransaction
from cocotbext.wishbone.driver import WBOp, WishboneMaster
from cocotbext.wishbone.monitor import WishboneSlave
from plan import BASE, BOOKS, HAS_MASTER, HEAP, PLAN

OFFSET: dict[str, int] = PLAN["registers"]
WISHBONE_SIGNALS = {name: name for name in ("cyc", "stb", "we", "adr", "ack")} | {
    "datwr": "dat_w",
    "datrd": "dat_r",
}


def stalls() -> Iterator[bool]:
    """Calm stretches and stormy ones, so that both the fastest and the slowest paths run."""
    while True:
        share = random.choice([0.0, 0.3, 0.7])
        yield from (random.random() < share for _ in range(40))


class Memory:
    """The heap and any books, which start as garbage. A write takes `delay` more cycles."""

    def __init__(self, clock: Any) -> None:
        self.clock = clock
        self.delay = 0
        self.end = BASE + HEAP if BOOKS is None else BOOKS + PLAN["books_bytes"]
        self.bytes = bytearray(random.randbytes(self.end - BASE))
        self.failing = False
        self.strays: list[int] = []

    def span(self, address: int, length: int) -> slice:
        if not BASE <= address <= self.end - length:
            self.strays.append(address)
        return slice(address - BASE, address - BASE + length)

    async def read(self, address: int, length: int) -> bytes:
        self.check()
        return bytes(self.bytes[self.span(address, length)])

    async def write(self, address: int, data: bytes) -> None:
        self.check()
        if self.delay:
            await ClockCycles(self.clock, self.delay)
        self.bytes[self.span(address, len(data))] = data

    def check(self) -> None:
        if self.failing:
            raise OSError("cocotbext-axi turns this into SLVERR")


class Bench(ABC):
    """What the tests of the registers need from a bus."""

    def __init__(self, dut: Any, clock: Any) -> None:
        self.dut = dut
        self.clock = clock
        self.memory = Memory(clock)
        Clock(clock, 2, "ns").start(start_high=False)

    @abstractmethod
    async def reset(self) -> None:
        """Holds reset for two cycles."""

    @abstractmethod
    async def read_at(self, offset: int, *, refused: bool = False) -> int:
        """Reads a word, and checks the bus's response."""

    @abstractmethod
    async def write_at(
        self, offset: int, value: int, *, length: int = 4, refused: bool = False
    ) -> None:
        """Writes the first `length` bytes of a word, and checks the bus's response."""

    @abstractmethod
    async def write_no_bytes(self, offset: int, value: int) -> None:
        """Writes with every strobe low, and expects no error."""

    async def read(self, name: str) -> int:
        return await self.read_at(OFFSET[name])

    async def write(self, name: str, value: int) -> None:
        await self.write_at(OFFSET[name], value)

    async def init(self, size: int) -> None:
        if BOOKS is not None:
            await self.write("OPERAND", BOOKS)
        await self.write("INIT", size)

    async def set_up(self) -> None:
        """What a core needs after reset before it manages its whole heap."""
        if BOOKS is not None:
            await self.init(HEAP)
            await self.read("IN_USE")


class AxiBench(Bench):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut, dut.aclk)
        dut.aresetn.value = 0
        reset = {"reset": dut.aresetn, "reset_active_level": False}
        self.cpu = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axi"), dut.aclk, **reset)
        models = [self.cpu]
        if HAS_MASTER:
            bus = AxiLiteBus.from_prefix(dut, "m_axi")
            models.append(AxiLiteSlave(bus, dut.aclk, target=self.memory, **reset))
        for model in models:
            write, read = model.write_if, model.read_if
            channels = write.aw_channel, write.w_channel, write.b_channel
            for channel in (*channels, read.ar_channel, read.r_channel):
                channel.set_pause_generator(stalls())
            write.log.setLevel(logging.ERROR)
            read.log.setLevel(logging.ERROR)

    async def reset(self) -> None:
        self.dut.aresetn.value = 0
        await ClockCycles(self.clock, 2)
        self.dut.aresetn.value = 1

    async def read_at(self, offset: int, *, refused: bool = False) -> int:
        result = await self.cpu.read(offset, 4)
        assert result.resp == (AxiResp.SLVERR if refused else AxiResp.OKAY)
        return int.from_bytes(result.data, "little")

    async def write_at(
        self, offset: int, value: int, *, length: int = 4, refused: bool = False
    ) -> None:
        result = await self.cpu.write(offset, value.to_bytes(4, "little")[:length])
        assert result.resp == (AxiResp.SLVERR if refused else AxiResp.OKAY)

    async def post(self, offset: int, value: int, strobes: int = 0b1111) -> None:
        """Returns once the slave has taken a write, and leaves its response to `response`."""
        port = self.cpu.write_if
        await port.aw_channel.send(AxiLiteAWTransaction(awaddr=offset))
        await port.w_channel.send(AxiLiteWTransaction(wdata=value, wstrb=strobes))
        await port.aw_channel.wait()
        await port.w_channel.wait()

    async def response(self) -> AxiResp:
        return AxiResp(int((await self.cpu.write_if.b_channel.recv()).bresp))

    async def write_no_bytes(self, offset: int, value: int) -> None:
        await self.post(offset, value, strobes=0)
        assert await self.response() == AxiResp.OKAY


class ApbBench(Bench):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut, dut.pclk)
        self.cpu: Any = None

    async def reset(self) -> None:
        self.dut.presetn.value = 0
        await ClockCycles(self.clock, 2)
        if self.cpu is None:
            self.cpu = ApbMaster(ApbBus.from_prefix(self.dut, "s_apb"), self.clock)
            self.cpu.set_pause_generator(stalls())
            self.cpu.log.setLevel(logging.ERROR)
            await ClockCycles(self.clock, 1)
        self.dut.presetn.value = 1

    read_at = AxiBench.read_at
    write_at = AxiBench.write_at

    async def write_no_bytes(self, offset: int, value: int) -> None:
        """cocotbext's master makes no such transfer."""
        dut = self.dut
        await ClockCycles(self.clock, 2)
        dut.s_apb_paddr.value, dut.s_apb_pwdata.value, dut.s_apb_pstrb.value = offset, value, 0
        dut.s_apb_psel.value = dut.s_apb_pwrite.value = 1
        await ClockCycles(self.clock, 1)
        dut.s_apb_penable.value = 1
        await ClockCycles(self.clock, 1)
        while not dut.s_apb_pready.value:
            await ClockCycles(self.clock, 1)
        assert not dut.s_apb_pslverr.value
        dut.s_apb_psel.value = dut.s_apb_penable.value = 0
        await ClockCycles(self.clock, 1)


class WishboneBench(Bench):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut, dut.clk)
        self.shift = 2 if PLAN["addressing"] == "word" else 0
        self.cpu: Any = None

    async def reset(self) -> None:
        self.dut.rst.value = 1
        await ClockCycles(self.clock, 2)
        # Icarus loses what these models drive at time 0.
        if self.cpu is None:
            self.connect()
            await ClockCycles(self.clock, 1)
        self.dut.rst.value = 0

    def connect(self) -> None:
        self.cpu = WishboneMaster(self.dut, "s_wb", self.clock, signals_dict=WISHBONE_SIGNALS)
        if HAS_MASTER:
            WishboneSlave(
                self.dut,
                "m_wb",
                self.clock,
                signals_dict=WISHBONE_SIGNALS,
                datgen=iter(self.load, None),
                ackgen=iter(self.store_and_reply, None),
                waitreplygen=iter(lambda: self.memory.delay + random.choice([0, 0, 1, 4]), None),
            )

    def address(self) -> int:
        return int(self.dut.m_wb_adr.value) << self.shift

    def load(self) -> int:
        return int.from_bytes(self.memory.bytes[self.memory.span(self.address(), 4)], "little")

    def store_and_reply(self) -> int:
        ack, err = 1, 2
        if self.memory.failing:
            return err
        if self.dut.m_wb_we.value:
            assert self.dut.m_wb_sel.value == 0b1111
            word = int(self.dut.m_wb_dat_w.value)
            cocotb.start_soon(self.memory.write(self.address(), word.to_bytes(4, "little")))
        return ack

    def op(self, offset: int, value: int | None = None, select: int = 0b1111) -> WBOp:
        return WBOp(offset >> self.shift, value, idle=random.choice([0, 0, 1, 5]), sel=select)

    async def read_at(self, offset: int, *, refused: bool = False) -> int:
        [result] = await self.cpu.send_cycle([self.op(offset)])
        return int(result.datrd)

    async def write_at(
        self, offset: int, value: int, *, length: int = 4, refused: bool = False
    ) -> None:
        await self.cpu.send_cycle([self.op(offset, value, (1 << length) - 1)])

    async def write_no_bytes(self, offset: int, value: int) -> None:
        await self.write_at(offset, value, length=0)


async def start(dut: Any) -> Any:
    """The bench for the module's bus, with the whole heap free."""
    bench = {"axi4-lite": AxiBench, "wishbone": WishboneBench, "apb": ApbBench}[PLAN["bus"]](dut)
    await bench.reset()
    await bench.set_up()
    return bench
