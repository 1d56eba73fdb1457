"""malloc and free as hardware: the reference, the models and the Verilog of hwalloc's cores.

`options` are always the text of `hwalloc generate`'s, as in "--core eft --heap 4K". Bad ones raise
ValueError. `hwalloc.cocotb` has a scoreboard, and `hwalloc.litex` has `add_hwalloc`.
"""

from __future__ import annotations

from enum import IntEnum
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from ._native import verilog

if TYPE_CHECKING:
    from .litex import add_hwalloc as add_hwalloc

__all__ = ["FUSESOC_ROOT", "Model", "Op", "Reference", "Status", "verilog"]

FUSESOC_ROOT = Path(__file__).with_name("fusesoc")
"""The folder to give FuseSoC as --cores-root."""


class Op(IntEnum):
    """A value of req_op."""

    ALLOC = 0
    FREE = 1
    INIT = 2
    SIZE = 4
    RESIZE = 5
    ALIGNED = 6
    RETAIN = 7
    MARK = 8
    SWEEP = 9
    EXTENT = 10
    LARGEST = 11


class Status(IntEnum):
    """A value of rsp_status."""

    OK = 0
    OUT_OF_MEMORY = 1
    BAD_REQUEST = 2
    BAD_ADDRESS = 3


class Reference:
    """The answers that a core must give, with no notion of time. It starts as if just reset."""

    def __init__(self, options: str) -> None:
        self._heap = _native.Reference(options)

    @classmethod
    def of_verilog(cls, path: str | PathLike[str]) -> Reference:
        """The reference for a generated file."""
        return cls(_native.options_of(path))

    def request(self, op: int, size: int = 0, addr: int = 0) -> tuple[Status, int]:
        """Carries out a request, and gives its rsp_status and rsp_addr."""
        for name, value, bits in (("op", op, 4), ("size", size, 32), ("addr", addr, 32)):
            if not 0 <= value < 1 << bits:
                raise ValueError(f"{name} is {value}, but must fit {bits} bits")
        status, answer = self._heap.request(op, size, addr)
        return Status(status), answer


class Model(_native.Model):
    """A core with native ports, streams or a free list, exact to the pin and the cycle.

    It starts as if just reset. `tick(**inputs)` takes an edge, and gives the outputs that it sees.
    """

    @classmethod
    def of_verilog(cls, path: str | PathLike[str]) -> Model:
        """The model of a generated file."""
        return cls(_native.options_of(path))

    @property
    def inputs(self) -> dict[str, int]:
        """The width of each input but the clock."""
        return {name: width for name, width, is_input in self._pins() if is_input}

    @property
    def outputs(self) -> dict[str, int]:
        """The width of each output."""
        return {name: width for name, width, is_input in self._pins() if not is_input}


def __getattr__(name: str) -> object:
    # Only those who use it need LiteX installed.
    if name == "add_hwalloc":
        from .litex import add_hwalloc

        return add_hwalloc
    raise AttributeError(f"module 'hwalloc' has no attribute {name!r}")
