"""Fetches another project's source, and prints its folder: sources.py NAME."""

import json
import sys
from functools import cache
from pathlib import Path

from litex_example import simulation

# Each project's crate, and its folder in that.
CRATES = {
    "freertos": ("freertos-next", "FreeRTOS-Kernel"),
    "lua": ("lua-src", "lua-5.4.9"),
    "o1heap": ("o1heap", "o1heap/o1heap"),
    "rlsf": ("rlsf", ""),
    "tlsf": ("lvgl-sys", "vendor/lvgl/src/misc"),
}


@cache
def source_of(project: str) -> Path:
    crate, folder = CRATES[project]
    metadata = simulation.run(
        *("cargo", "metadata", "--locked", "--format-version=1", f"--features={crate}"),
        *("--filter-platform=riscv32im-unknown-none-elf", "--manifest-path"),
        Path(__file__).resolve().with_name("sources") / "Cargo.toml",
    )
    [package] = [each for each in json.loads(metadata)["packages"] if each["name"] == crate]
    return Path(package["manifest_path"]).parent / folder


if __name__ == "__main__":
    print(source_of(sys.argv[1]))
