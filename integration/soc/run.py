"""Times each core and each software allocator on RISC-V SoCs in Verilator.

Exit status: 0 done, 1 a replay found a fault, 2 bad usage or a tool failed.
"""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass
from itertools import product
from pathlib import Path
from typing import Any

import memory_needed
import rust_firmware
import systems
import workloads
from litex_example import simulation
from systems import SOFTWARE, Board, Cycles

CALLS = ("malloc", "free", "realloc", "pair")
BOUNDED_SOFTWARE = ("o1heap", "tlsf", "rlsf")
# How a call's cycles are summed up: over which workload, and as which figure of it.
MEASURES = {
    "warm worst": ("warm", "worst"),
    "warm mean": ("warm", "mean"),
    "cold worst": ("adversary", "worst"),
    "cold mean": ("adversary", "mean"),
    "trace mean": ("trace", "mean"),
}


@dataclass(frozen=True)
class Result:
    board: Board
    allocator: str
    workloads: dict[str, dict[str, Cycles]]

    def worst(self, call: str) -> int:
        return max(calls[call].worst for calls in self.workloads.values() if call in calls)

    def mean(self, call: str) -> float | None:
        return self.figure(call, "trace", "mean")

    def figure(self, call: str, workload: str, figure: str) -> float | None:
        # The only reallocs of software that miss no cache are those with nothing to do.
        if (call, workload) == ("realloc", "warm"):
            return None
        cycles = self.workloads.get(workload, {}).get(call)
        return getattr(cycles, figure) if cycles else None


class Bench:
    def __init__(self, options: argparse.Namespace) -> None:
        self.root: Path = options.folder.resolve()
        self.heap: int = options.heap << 10
        self.root.mkdir(parents=True, exist_ok=True)
        trace = workloads.read_trace(options.trace, options.requests, self.root / "taken.trace")
        adversary = workloads.adversary(self.heap)
        trace.write(self.root / "trace.bin")
        adversary.write(self.root / "adversary.bin")
        self.requests = len(trace.requests)
        self.flags = ["-I", str(self.root), f"-DSLOTS={max(trace.slots, adversary.slots)}"]
        self.flags.append("-DNO_LOCK")
        self.libraries = {
            counts_zeros: rust_firmware.rlsf(self.root / "rlsf", counts_zeros)
            for counts_zeros in (False, True)
            if "rlsf" in options.software
        }

    def pools(self) -> dict[str, object]:
        size = ("size", self.root / "taken.trace", "--core=pool", "--alignment=16", "--json")
        return dict(json.loads(simulation.run("hwalloc", *size)))

    def arguments(
        self, allocator: str, heap: simulation.Region, counts_zeros: bool
    ) -> list[str | Path]:
        arguments = [*systems.allocator_arguments(allocator, heap), *self.flags]
        if allocator == "rlsf":
            arguments.append(self.libraries[counts_zeros])
        return arguments + ["-DCOUNTS_ZEROS"] * counts_zeros

    def build(self, board: Board, core: str) -> simulation.System:
        print(f"building {core} on {board}", file=sys.stderr)
        pools = str(self.pools()["pools"]) if core.startswith("pool") else None
        return systems.build(self.root / str(board) / core, board, core, self.heap, pools)

    def replay(self, board: Board, allocator: str, system: simulation.System) -> Result:
        print(f"running {allocator} on {board}", file=sys.stderr)
        arguments = self.arguments(allocator, system.heap, allocator in BOUNDED_SOFTWARE)
        arguments += ["-DHAS_PROBE"] * (board.cpu == "vexriscv")
        folder = self.root / str(board) / allocator / "replay"
        program = system.link(folder, [systems.FIRMWARE / "replay.c", *arguments])
        result = Result(board, allocator, {})
        for workload, call, cycles in systems.tallies_in(systems.run_program(system, program)):
            calls = result.workloads.setdefault(workload, {})
            calls[call] = together(calls[call], cycles) if call in calls else cycles
        return result

    def memory(self, allocator: str) -> int:
        if allocator.startswith("pool"):
            return int(str(self.pools()["total_bytes"]))
        if allocator not in (*SOFTWARE, "rlsf"):
            options = systems.options_of(allocator, self.heap)
            core = allocator.partition("-")[0]
            return memory_needed.for_a_core(core, options, self.root / "taken.trace")
        arena = simulation.Region(systems.ARENA, self.heap)
        arguments = self.arguments(allocator, arena, counts_zeros=False)
        return memory_needed.for_software(self.root / "memory" / allocator, self.heap, arguments)


def together(first: Cycles, second: Cycles) -> Cycles:
    calls = first.calls + second.calls
    total = first.mean * first.calls + second.mean * second.calls
    return Cycles(calls, max(first.worst, second.worst), total / calls)


def measure(bench: Bench, options: argparse.Namespace) -> tuple[list[Result], dict[str, int]]:
    boards = [Board("picorv32", bus) for bus in options.buses if "picorv32" in options.cpus]
    boards += [systems.LITEX_WITH_CFU] * ("vexriscv" in options.cpus)
    allocators = options.software + options.cores
    with ProcessPoolExecutor(options.jobs) as pool:
        try:
            # Software runs on the SoC of a core that leaves it the port for instructions.
            host = next((core for core in options.cores if "insn" not in core), "pbs")
            designs = product(
                boards, dict.fromkeys(options.cores + [host] * bool(options.software))
            )
            built = {design: pool.submit(bench.build, *design) for design in designs}
            replays = [
                pool.submit(bench.replay, board, allocator, system.result())
                for board, allocator in product(boards, allocators)
                for system in [built.get((board, allocator)) or built[board, host]]
            ]
            results = [replay.result() for replay in replays]
            sized = [] if options.no_memory else allocators
            return results, dict(zip(sized, pool.map(bench.memory, sized), strict=True))
        finally:
            pool.shutdown(cancel_futures=True)


def least_lead(core: Result, peers: list[Result], call: str) -> dict[str, float]:
    """For each measure, the best bounded allocator's cycles over the core's."""
    return {
        measure: min(theirs) / ours
        for measure, how in MEASURES.items()
        if (ours := core.figure(call, *how))
        if (theirs := [figure for peer in peers if (figure := peer.figure(call, *how))])
    }


def leads(results: list[Result]) -> Iterator[tuple[Result, list[Result]]]:
    """Each core that is meant to beat software, with its peers."""
    for core in results:
        peers = [r for r in results if r.board == core.board and r.allocator in BOUNDED_SOFTWARE]
        if peers and core.allocator.startswith(("pbs", "eft", "pool")):
            yield core, peers


def print_json(results: list[Result], memory: dict[str, int]) -> None:
    rows = [
        asdict(each.board)
        | {"allocator": each.allocator, "memory": memory.get(each.allocator)}
        | {call: {"worst": each.worst(call), "mean": each.mean(call)} for call in CALLS}
        | {"workloads": asdict(each)["workloads"]}
        for each in results
    ]
    all_leads: list[dict[str, Any]] = [
        asdict(core.board)
        | {"allocator": core.allocator}
        | {call: min(peer.worst(call) for peer in peers) / core.worst(call) for call in CALLS}
        | {"measures": {call: least_lead(core, peers, call) for call in CALLS}}
        for core, peers in leads(results)
    ]
    of_pbs = [lead for lead in all_leads if lead["allocator"] == "pbs"]
    ratio = min((lead[call] for lead in of_pbs for call in ("malloc", "free")), default=None)
    print(json.dumps({"results": rows, "leads": all_leads, "ratio": ratio}))


def print_table(results: list[Result], memory: dict[str, int]) -> None:
    row = ("{:<20}{:<12}" + "{:>12}" * (len(MEASURES) + 1)).format
    for call in CALLS:
        print("\n" + row(call, "", *MEASURES, "memory"))
        for each in results:
            figures = (each.figure(call, *how) for how in MEASURES.values())
            cells = ("-" if figure is None else f"{figure:.0f}" for figure in figures)
            print(row(str(each.board), each.allocator, *cells, memory.get(each.allocator, "-")))
        print("the best bounded software over:")
        for core, peers in leads(results):
            lead = least_lead(core, peers, call)
            cells = (f"{lead[measure]:.1f}" if measure in lead else "-" for measure in MEASURES)
            print(row(str(core.board), core.allocator, *cells, ""))


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    cpus, trace = ("picorv32", "vexriscv"), str(systems.HERE / "script.trace.gz")
    add("--hwalloc", type=Path, required=True, help="the hwalloc binary")
    add("--folder", type=Path, default=Path("build/soc"), help="where to build [build/soc]")
    add("--trace", default=trace, help="any trace that hwalloc reads [that of the Lua script]")
    add("--requests", type=int, help="replay only this many [all]")
    add("--heap", type=int, default=256, metavar="KIB", help="from 4 to 1024 [256]")
    add("--cpus", nargs="+", choices=cpus, default=cpus)
    buses = ("axi4-lite", "wishbone")
    add("--buses", nargs="+", choices=buses, default=buses[:1], help="PicoRV32's [axi4-lite]")
    cores = ("eft", "eft-insn", "eft-direct", "pool-insn", "pbs", "pbs-insn", "ema", "obs", "rbs")
    add("--cores", nargs="+", choices=(*cores, "pbs-direct"), default=cores)
    software = (*SOFTWARE, "rlsf")
    add("--software", nargs="*", choices=(*software, "overlapping"), default=software)
    add("--no-memory", action="store_true", help="do not search for the least memory")
    add("--jobs", type=int, default=os.cpu_count(), help="builds or runs at once [one a CPU]")
    add("--json", action="store_true", help="print the results as JSON")
    options = parser.parse_args()
    if not 4 <= options.heap <= systems.LARGEST_HEAP >> 10:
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
        systems.use(options.hwalloc)
        bench = Bench(options)
        results, memory = measure(bench, options)
    except systems.FAILURES as error:
        print(f"error: {error}", file=sys.stderr)
        return 1 if isinstance(error, systems.ProgramError) else 2
    if options.json:
        print_json(results, memory)
        return 0
    print(f"CPU cycles a call, on an adversary and a trace of {bench.requests} requests")
    print_table(results, memory)
    return 0


if __name__ == "__main__":
    sys.exit(main())
