# The tests drive the buses in cocotb, prove their rules, and run C on a RISC-V CPU.
DEBIAN_PACKAGES += berkeley-abc g++ gcc gcc-riscv64-unknown-elf iverilog libpython3-dev
DEBIAN_PACKAGES += picolibc-riscv64-unknown-elf verilator yosys
PYTHON_REQUIREMENTS += testbench/system/requirements.txt
LINT_TARGETS += lint-python

.PHONY: soc registers lint-python

soc: setup release ## Time each core beside software allocators on PicoRV32 (options in SOC=…)
	@.venv/bin/python testbench/system/soc/run.py --hwalloc $(HWALLOC) $(SOC)

registers: ## Rewrite the files that are made from the register table
	HWALLOC_REWRITE=1 cargo test --locked -p hwalloc --test system made_from_the_table

lint-python: setup
	.venv/bin/ruff check
	.venv/bin/ruff format --check
	.venv/bin/mypy
