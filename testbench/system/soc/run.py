"""Replays a trace on PicoRV32 in Verilator, with each core and each software allocator.

Exit status: 0 done, 1 a replay found a fault, 2 bad usage or a tool failed.
"""

import argparse
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from itertools import product
from pathlib import Path

import build
from build import CORES, BuildError

BUSES = ("axi4-lite", "wishbone")
SOFTWARE = ("picolibc", "o1heap")


class ReplayError(Exception):
    """The program found a fault, or the SoC hung or trapped."""


@dataclass(frozen=True)
class Cycles:
    worst: int
    mean: float


@dataclass(frozen=True)
class Result:
    bus: str
    allocator: str
    malloc: Cycles
    free: Cycles


class Bench:
    def __init__(self, options: argparse.Namespace) -> None:
        self.hwalloc: Path = options.hwalloc.resolve()
        self.root: Path = options.folder.resolve()
        self.heap: int = options.heap << 10
        self.trace = build.load_trace(self.hwalloc, options.trace, options.requests)
        self.runtime = build.compile_runtime(self.folder("verilator"))

    def folder(self, *names: str) -> Path:
        folder = self.root.joinpath(*names)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def model(self, bus: str, core: str) -> Path:
        print(f"building {core} on {bus}", file=sys.stderr)
        folder = self.folder(bus, core)
        build.generate_core(self.hwalloc, folder, core, bus, self.heap)
        return build.compile_model(folder, core, bus, self.runtime)

    def replay(self, bus: str, allocator: str, model: Path) -> Result:
        print(f"running {allocator} on {bus}", file=sys.stderr)
        folder = self.folder(bus, allocator)
        build.compile_program(folder, self.heap, self.trace, sources(bus, allocator))
        done = subprocess.run([model], cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise ReplayError(f"{allocator} on {bus}: {done.stdout}{done.stderr}".strip())
        cycles = {}
        for name, *numbers in map(str.split, done.stdout.splitlines()):
            calls, worst, high, low = map(int, numbers)
            cycles[name] = Cycles(worst, (high << 32 | low) / calls)
        return Result(bus, allocator, cycles["malloc"], cycles["free"])


def sources(bus: str, allocator: str) -> list[str | Path]:
    """What an allocator adds to the compiler's command."""
    firmware = build.HERE / "firmware"
    if allocator in CORES:
        settings = [
            f"-DHEAP_REGISTERS={build.REGISTERS:#x}",
            f"-DHEAP_CROSSBAR={bus == 'axi4-lite':d}",
        ]
        return [firmware / "hardware.c", "heap.c", "-I.", *settings]
    if allocator == "o1heap":
        source = build.o1heap_source()
        return [firmware / "o1heap.c", source / "o1heap.c", "-I", source]
    return [firmware / f"{allocator}.c"]


def measure(bench: Bench, options: argparse.Namespace) -> list[Result]:
    designs = list(product(options.buses, options.cores))
    with ThreadPoolExecutor(options.jobs) as pool:
        models = dict(zip(designs, pool.map(lambda each: bench.model(*each), designs), strict=True))
        # Software runs on the first core's SoC, and leaves that core idle.
        runs = [
            (bus, allocator, models.get((bus, allocator), models[bus, options.cores[0]]))
            for bus, allocator in product(options.buses, options.software + options.cores)
        ]
        return list(pool.map(lambda each: bench.replay(*each), runs))


def pbs_ratio(results: list[Result]) -> float | None:
    """The best software's worst case over that of pbs: the least, of both calls on each bus."""
    ratios = [
        ratio
        for pbs, software in product(results, results)
        if pbs.allocator == "pbs" and software.allocator in SOFTWARE and pbs.bus == software.bus
        for ratio in (
            software.malloc.worst / pbs.malloc.worst,
            software.free.worst / pbs.free.worst,
        )
    ]
    return min(ratios, default=None)


def print_table(results: list[Result]) -> None:
    row = "{:<11}{:<11}{:>13}{:>9}{:>13}{:>9}".format
    print(row("bus", "allocator", "malloc worst", "mean", "free worst", "mean"))
    for each in results:
        cycles = [(call.worst, f"{call.mean:.1f}") for call in (each.malloc, each.free)]
        print(row(each.bus, each.allocator, *cycles[0], *cycles[1]))


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--hwalloc", type=Path, required=True, help="the hwalloc binary")
    add("--folder", type=Path, default=Path("build/soc"), help="where to build [build/soc]")
    add("--trace", default="sample:cfrac", help="any trace that hwalloc reads [sample:cfrac]")
    add("--requests", type=int, help="replay only this many [all]")
    add("--heap", type=int, default=64, metavar="KIB", help="from 4 to 1024 [64]")
    add("--buses", nargs="+", choices=BUSES, default=BUSES)
    add("--cores", nargs="+", choices=CORES, default=CORES)
    add("--software", nargs="*", choices=(*SOFTWARE, "overlapping"), default=SOFTWARE)
    add("--jobs", type=int, default=os.cpu_count(), help="builds or runs at once [one a CPU]")
    add("--json", action="store_true", help="print the results as JSON")
    options = parser.parse_args()
    if not 4 <= options.heap <= (build.TRACE - build.ARENA) >> 10:
        parser.error("--heap must be from 4 to 1024")
    for name in ("requests", "jobs"):
        if (count := getattr(options, name)) is not None and count < 1:
            parser.error(f"--{name} must be at least 1")
    # Two runs of one thing would share a folder.
    for name in ("buses", "cores", "software"):
        setattr(options, name, list(dict.fromkeys(getattr(options, name))))
    return options


def main() -> int:
    options = parse_options()
    try:
        bench = Bench(options)
        results = measure(bench, options)
    except (BuildError, ReplayError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1 if isinstance(error, ReplayError) else 2
    ratio = pbs_ratio(results)
    if options.json:
        print(json.dumps({"results": [asdict(each) for each in results], "ratio": ratio}))
        return 0
    print(f"CPU cycles a call, over {bench.trace.length} requests of {options.trace}")
    print_table(results)
    if ratio is not None:
        print(f"worst case of the best software over that of pbs (target 10): {ratio:.1f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
