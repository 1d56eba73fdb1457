"""Runs other people's programs with the C driver, on eft's Verilated RTL, as their malloc.

Exit status: 0 all passed, 1 a case failed, 2 bad usage or a tool failed.
"""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "soc"))

import systems
from litex_example import hwalloc_litex, simulation
from suites import HERE, SUITES, Case

BOOKS = ("chip", "memory")
SECONDS = 900


def build_malloc(folder: Path, books: str, heap: str) -> Path:
    options = f"--core=eft --books={books} --heap={heap} --base=0x40000000 --bus=wishbone"
    hwalloc_litex.generate(
        *options.split(), "--name=heap", f"-o{folder}/heap.v", f"--driver={folder}"
    )
    flags = ("-O2", "-Wall", "-Wextra", "-Werror", "-fPIC", "-fno-builtin", f"-I{HERE}")
    simulation.run("cc", *flags, "-c", "heap.c", folder=folder)
    main = folder / "main.cpp"
    parts = (folder / "heap_regs.h", systems.HERE / "core_on_a_bus.cpp", HERE / "preload.cpp")
    main.write_text("".join(part.read_text() for part in parts))
    model = simulation.verilate(folder / "model", "heap", [folder / "heap.v"], main, library=True)
    objects = (folder / "heap.o", model.with_name("runtime.o"), model.with_name("design.o"))
    # The program must get the allocator from it, and no other name.
    exports = folder / "exports"
    exports.write_text("{ global: *alloc; free; cfree; *memalign; malloc_*; local: *; };")
    library = folder / "malloc.so"
    link = ("-shared", "-static-libstdc++", "-static-libgcc", f"-Wl,--version-script={exports}")
    simulation.run(*simulation.COMPILE_CPP, *link, *objects, "-o", library)
    return library


def outcome(case: Case, **environment: str) -> tuple[int, bytes]:
    try:
        done = subprocess.run(
            case.command,
            cwd=case.folder,
            env=os.environ | case.environment | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=SECONDS,
            check=False,
        )
    except FileNotFoundError as error:
        raise simulation.ToolError(f"cannot run {case.command[0]}: is it installed?") from error
    except subprocess.TimeoutExpired:
        return -1, f"no end in {SECONDS} seconds".encode()
    return done.returncode, done.stdout if case.compares_output else done.stdout + done.stderr


def run_suite(suite: str, cases: list[Case], library: Path) -> bool:
    tally = library.with_name("tally")
    tally.write_text("")
    passed = 0
    for case in cases:
        status, printed = outcome(case, LD_PRELOAD=str(library), HEAP_TALLY=str(tally))
        if case.compares_output:
            passes = printed != b"" and (status, printed) == outcome(case)
        else:
            passes = status == 0
        passed += passes
        if not passes:
            tail = printed[-600:].decode(errors="replace")
            print(
                f"{library.parent.name}: {suite}/{case.name} fails with {status}\n{tail}",
                file=sys.stderr,
            )
    transfers = sum(map(int, tally.read_text().split()))
    print(
        f"{library.parent.name:<8}{suite:<9}{passed:>7}{len(cases):>7}{transfers:>12}", flush=True
    )
    return passed == len(cases) and transfers != 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--hwalloc", type=Path, required=True, help="the hwalloc binary")
    add("--folder", type=Path, default=Path("build/hosted"), help="where to build [build/hosted]")
    add("--suites", nargs="+", choices=SUITES, default=list(SUITES))
    add("--books", nargs="+", choices=BOOKS, default=BOOKS)
    add("--heap", default="64M", help="as for generate [64M]")
    options = parser.parse_args()
    root, is_sound = options.folder.resolve(), True
    try:
        systems.use(options.hwalloc)
        with ThreadPoolExecutor() as pool:
            places = dict.fromkeys(options.books)
            libraries = list(pool.map(lambda at: build_malloc(root / at, at, options.heap), places))
        print(f"{'books':<8}{'suite':<9}{'passed':>7}{'cases':>7}{'transfers':>12}")
        for suite in options.suites:
            (root / suite).mkdir(exist_ok=True)
            cases = list(SUITES[suite](root / suite))
            for library in libraries:
                is_sound &= run_suite(suite, cases, library)
    except systems.FAILURES as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0 if is_sound else 1


if __name__ == "__main__":
    sys.exit(main())
