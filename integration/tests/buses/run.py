"""Runs the cocotb tests on one generated module: run.py FOLDER.

FOLDER holds dut.v and plan.json, which `cargo test --test system` writes. The plan names the
modules of tests to run, and has the core's options, its register offsets, and requests with the
reference's answers.
"""

import json
import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner


def main(folder: Path) -> int:
    plan = folder / "plan.json"
    modules = json.loads(plan.read_text())["tests"]
    runner = get_runner("icarus")
    runner.build(
        sources=sorted(folder.glob("*.v")),
        hdl_toplevel="dut",
        build_dir=folder / "icarus",
        timescale=("1ns", "1ns"),
    )
    results = runner.test(
        hdl_toplevel="dut", test_module=modules, extra_env={"PLAN": str(plan)}, seed=1
    )
    tests, failures = get_results(results)
    return 0 if tests and not failures else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
