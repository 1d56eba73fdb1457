"""Runs C and C++ with newlib on an emulated Cortex-M3, with each core's RTL as the only heap.

Usage: newlib.py HWALLOC FOLDER
"""

import ctypes
import sys
from pathlib import Path

import systems
import unicorn
from litex_example import example, hwalloc_litex, simulation

HEAP = 64 << 10
# Where the toolchain's own linker script puts a program, and the top of its stack.
CODE, STACK = 0x8000, 0x8_0000
SECONDS = 60
FLAGS = (
    *("-O2", "-Wall", "-Wextra", "-Werror", "-DHEAP_STANDARD_NAMES=1", "-I."),
    f"-DHEAP_REGISTERS={example.REGISTERS:#x}",
)
# newlib-nano's libstdc++ cannot throw.
RUNS = [("libc.c", "newlib"), ("libc.c", "newlib-nano"), ("new.cpp", "newlib")]


def build_core(folder: Path, core: str) -> ctypes.CDLL:
    options = {"core": core, "heap": str(HEAP), "base": str(example.ARENA), "bus": "wishbone"}
    flags = hwalloc_litex.flags(options | systems.options_of(core, HEAP))
    hwalloc_litex.generate(*flags, "--name=heap", f"-o{folder}/heap.v", f"--driver={folder}")
    main = folder / "main.cpp"
    parts = (folder / "heap_regs.h", systems.HERE / "core_on_a_bus.cpp")
    main.write_text("".join(part.read_text() for part in parts))
    model = simulation.verilate(folder / "model", "heap", [folder / "heap.v"], main, library=True)
    return ctypes.CDLL(str(model))


def compile_program(folder: Path, source: str, library: str) -> tuple[bytes, int]:
    """Gives the program's image and its entry."""
    flags = [*FLAGS, "-mcpu=cortex-m3", *["--specs=nano.specs"] * (library == "newlib-nano")]
    board = systems.PROGRAMS / "newlib_board.c"
    simulation.run("arm-none-eabi-gcc", *flags, "-c", "heap.c", board, folder=folder)
    simulation.run(
        *("arm-none-eabi-g++" if source.endswith(".cpp") else "arm-none-eabi-gcc", *flags),
        *("--specs=nosys.specs", "-Wl,--gc-sections", systems.PROGRAMS / source),
        *("heap.o", "newlib_board.o", "-o", "main.elf"),
        folder=folder,
    )
    simulation.run("arm-none-eabi-objcopy", "-Obinary", "main.elf", "main.bin", folder=folder)
    entry = int.from_bytes((folder / "main.elf").read_bytes()[24:28], "little")
    return (folder / "main.bin").read_bytes(), entry


def emulate(core: ctypes.CDLL, image: bytes, entry: int) -> None:
    printed, statuses = bytearray(), list[int]()

    def to_host(cpu: unicorn.Uc, offset: int, _size: int, value: int, _data: None) -> None:
        if offset == 0:
            printed.append(value)
        else:
            statuses.append(value)
            cpu.emu_stop()

    def read(_cpu: unicorn.Uc, offset: int, _size: int, _data: None) -> int:
        return int(core.transfer(False, offset, 0)) & 0xFFFF_FFFF

    def write(_cpu: unicorn.Uc, offset: int, _size: int, value: int, _data: None) -> None:
        core.transfer(True, offset, ctypes.c_uint32(value))

    core.reset()
    cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
    cpu.mem_map(0, STACK)
    cpu.mem_write(CODE, image)
    memory = ctypes.addressof(ctypes.c_char.in_dll(core, "heap_memory"))
    cpu.mem_map_ptr(example.ARENA, HEAP, unicorn.UC_PROT_ALL, memory)
    cpu.mmio_map(example.REGISTERS, 0x1000, read, None, write, None)
    cpu.mmio_map(example.HOST, 0x1000, None, None, to_host, None)
    cpu.emu_start(entry, 0, timeout=SECONDS * unicorn.UC_SECOND_SCALE)
    if statuses[:1] != [0] or not printed.endswith(b"passed\n"):
        raise systems.ProgramError(printed.decode(errors="replace"))


def check_the_fence(folder: Path) -> None:
    command = ("arm-none-eabi-gcc", *FLAGS, "-mcpu=cortex-a9", "-S", "-o-", "heap.c")
    assembly = simulation.run(*command, folder=folder)
    if "dsb sy" not in assembly or "dmb" in assembly:
        raise systems.ProgramError("on ARMv7-A, a fence does not order against a bus master")


def main() -> None:
    hwalloc, root = (Path(argument).resolve() for argument in sys.argv[1:])
    systems.use(hwalloc)
    for core in systems.CORES:
        model = build_core(root / core, core)
        check_the_fence(root / core)
        for source, library in RUNS:
            print(f"{core}, {library}, {source}: ", end="", flush=True)
            emulate(model, *compile_program(root / core, source, library))
            print("passed")


if __name__ == "__main__":
    try:
        main()
    except (*systems.FAILURES, unicorn.UcError) as error:
        sys.exit(f"error: {error}")
