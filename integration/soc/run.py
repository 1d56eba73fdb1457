"""Times each core and each software allocator on RISC-V SoCs in Verilator.

Exit status: 0 done, 1 a replay found a fault, 2 bad usage or a tool failed.
"""

import argparse
import json
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass
from itertools import product
from pathlib import Path

import memory_needed
import systems
import workloads
from litex_example import simulation
from systems import CORES, SOFTWARE, Board, Cycles

CALLS = ("malloc", "free", "realloc", "pair")
BOUNDED_SOFTWARE = ("o1heap", "tlsf")


@dataclass(frozen=True)
class Result:
    board: Board
    allocator: str
    workloads: dict[str, dict[str, Cycles]]

    def worst(self, call: str) -> int:
        return max(calls[call].worst for calls in self.workloads.values() if call in calls)

    def mean(self, call: str) -> float | None:
        cycles = self.workloads["trace"].get(call)
        return cycles.mean if cycles else None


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

    def build(self, board: Board, core: str) -> simulation.System:
        print(f"building {core} on {board}", file=sys.stderr)
        return systems.build(self.root / str(board) / core, board, core, self.heap)

    def replay(self, board: Board, allocator: str, system: simulation.System) -> Result:
        print(f"running {allocator} on {board}", file=sys.stderr)
        arguments = [*systems.allocator_arguments(allocator, system.heap), *self.flags]
        folder = self.root / str(board) / allocator / "replay"
        program = system.link(folder, [systems.FIRMWARE / "replay.c", *arguments])
        result = Result(board, allocator, {})
        for workload, call, cycles in systems.tallies_in(systems.run_program(system, program)):
            calls = result.workloads.setdefault(workload, {})
            calls[call] = together(calls[call], cycles) if call in calls else cycles
        return result

    def memory(self, allocator: str) -> int:
        if allocator not in SOFTWARE:
            options = systems.options_of(allocator, self.heap)
            core = allocator.partition("-")[0]
            return memory_needed.for_a_core(core, options, self.root / "taken.trace")
        arena = simulation.Region(systems.ARENA, self.heap)
        arguments = [*systems.allocator_arguments(allocator, arena), *self.flags]
        return memory_needed.for_software(self.root / "memory" / allocator, self.heap, arguments)


def together(first: Cycles, second: Cycles) -> Cycles:
    calls = first.calls + second.calls
    total = first.mean * first.calls + second.mean * second.calls
    return Cycles(calls, max(first.worst, second.worst), total / calls)


def measure(bench: Bench, options: argparse.Namespace) -> tuple[list[Result], dict[str, int]]:
    boards = [Board("picorv32", bus) for bus in options.buses if "picorv32" in options.cpus]
    boards += [systems.LITEX] * ("vexriscv" in options.cpus)
    allocators = options.software + options.cores
    with ProcessPoolExecutor(options.jobs) as pool:
        try:
            designs = product(boards, options.cores)
            built = {design: pool.submit(bench.build, *design) for design in designs}
            # Software runs on one core's SoC, and leaves that core idle.
            host = "eft" if "eft" in options.cores else options.cores[-1]
            replays = [
                pool.submit(bench.replay, board, allocator, system.result())
                for board, allocator in product(boards, allocators)
                for system in [built.get((board, allocator), built[board, host])]
            ]
            results = [replay.result() for replay in replays]
            sized = [] if options.no_memory else allocators
            return results, dict(zip(sized, pool.map(bench.memory, sized), strict=True))
        finally:
            pool.shutdown(cancel_futures=True)


def leads(results: list[Result]) -> list[dict[str, str | float]]:
    """By core and call: the better worst case of TLSF and o1heap, over the core's."""
    return [
        asdict(core.board)
        | {"allocator": core.allocator}
        | {call: min(peer.worst(call) for peer in peers) / core.worst(call) for call in CALLS}
        for core in results
        if core.allocator in ("pbs", "eft")
        if (
            peers := [
                r for r in results if r.board == core.board and r.allocator in BOUNDED_SOFTWARE
            ]
        )
    ]


def print_json(results: list[Result], memory: dict[str, int]) -> None:
    rows = [
        asdict(each.board)
        | {"allocator": each.allocator, "memory": memory.get(each.allocator)}
        | {call: {"worst": each.worst(call), "mean": each.mean(call)} for call in CALLS}
        | {"workloads": asdict(each)["workloads"]}
        for each in results
    ]
    all_leads = leads(results)
    of_pbs = [lead for lead in all_leads if lead["allocator"] == "pbs"]
    ratio = min((lead[call] for lead in of_pbs for call in ("malloc", "free")), default=None)
    print(json.dumps({"results": rows, "leads": all_leads, "ratio": ratio}))


def print_table(results: list[Result], memory: dict[str, int]) -> None:
    row = ("{:<20}{:<10}" + "{:>9}{:>7}" * len(CALLS) + "{:>9}").format
    print(
        row("system", "allocator", *(word for call in CALLS for word in (call, "mean")), "memory")
    )
    for each in results:
        means = ["-" if (mean := each.mean(call)) is None else f"{mean:.0f}" for call in CALLS]
        cells = [cell for pair in zip(map(each.worst, CALLS), means, strict=True) for cell in pair]
        print(row(str(each.board), each.allocator, *cells, memory.get(each.allocator, "-")))
    for lead in leads(results):
        ratios = ", ".join(f"{call} {lead[call]:.1f}" for call in CALLS)
        where = f"{lead['allocator']} on {lead['cpu']}-{lead['bus']}"
        print(f"worst case of the better of TLSF and o1heap over that of {where}: {ratios}")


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
    cores = (*CORES, "pbs-direct", "eft-direct")
    add("--cores", nargs="+", choices=cores, default=cores)
    add("--software", nargs="*", choices=(*SOFTWARE, "overlapping"), default=SOFTWARE)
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
    print(f"CPU cycles a call: the worst of all, and the mean of the trace's {bench.requests}")
    print_table(results, memory)
    return 0


if __name__ == "__main__":
    sys.exit(main())
