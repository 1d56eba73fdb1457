"""The least memory on which an allocator runs a trace, bookkeeping included."""

import json
from collections.abc import Sequence
from pathlib import Path

import systems
from litex_example import example, hwalloc_litex, simulation

STEP = 256
ALIGNMENT = 16


def for_a_core(core: str, options: dict[str, str | bool], trace: Path) -> int:
    """The heap for the C driver, all the RAM of the core on a bus, and the driver's own table."""
    # The direct window and the bus hold no RAM, and are no options of `size`.
    flags = hwalloc_litex.flags({"core": core} | options | {"direct": False, "bus": False})
    sizing = simulation.run("hwalloc", "size", trace, f"--alignment={ALIGNMENT}", "--json", *flags)
    heap = int(json.loads(sizing)["smallest_heap"])
    design = hwalloc_litex.generate(*flags, f"--heap={heap}", "--bus=wishbone", "--json")
    made = json.loads(design)
    table = 2 * heap // int(options["min_block"]) if "FREE_SIZE" in made["registers"] else 0
    return heap + -(-int(made["ram_bits"]) // 8) + table


def for_software(folder: Path, heap: int, arguments: Sequence[str | Path]) -> int:
    """Bisects, in steps of STEP bytes, with the allocator's own RISC-V code in an emulator."""
    arena = simulation.Region(systems.ARENA, heap)
    system = simulation.System(Path(), folder, systems.ROM, systems.RAM, arena, "emulator", "")
    code = simulation.binary_of(system.link(folder, [systems.FIRMWARE / "fits.c", *arguments]))
    fails, runs = 0, heap // STEP
    while runs - fails > 1:
        middle = (fails + runs) // 2
        fails, runs = (fails, middle) if fits(code, middle * STEP) else (middle, runs)
    return runs * STEP


def fits(code: bytes, heap: int) -> bool:
    import unicorn  # Only `make soc` installs it.

    statuses = []

    def write(cpu: unicorn.Uc, offset: int, _size: int, value: int, _data: None) -> None:
        if offset == 4:
            statuses.append(value)
            cpu.emu_stop()

    cpu = unicorn.Uc(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32)
    cpu.mem_map(0, systems.ARENA + systems.LARGEST_HEAP)
    cpu.mem_write(0, code)
    cpu.mmio_map(example.HOST, 0x1000, lambda *_: heap, None, write, None)
    cpu.emu_start(0, 0xFFFF_FFF0)
    return statuses[0] == 0
