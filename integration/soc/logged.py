"""Runs firmware with the file of `hwalloc logger` on PicoRV32, and prints its console.

Usage: logged.py HWALLOC FOLDER
"""

import json
import sys
from pathlib import Path

import systems
from litex_example import simulation


def main() -> None:
    hwalloc, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    systems.use(hwalloc)
    # The SoC needs a core, which stays idle.
    system = systems.build(folder, systems.Board("picorv32", "wishbone"), "obs", 64 << 10)
    source = folder / "heap_log.c"
    logger = json.loads(simulation.run("hwalloc", "logger", "--json", "-o", source))
    flags = ["-Os", "-fno-builtin", "-Wall", "-Wextra", "-Werror", logger["link_flag"]]
    program = system.link(folder, [systems.FIRMWARE / "logged.c", source, *flags])
    print(systems.run_program(system, program), end="")


if __name__ == "__main__":
    main()
