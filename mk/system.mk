# The tests drive the buses in cocotb, prove their rules, compile the C driver with GCC and Clang,
# and run it on a RISC-V CPU.
DEBIAN_PACKAGES += berkeley-abc g++ gcc gcc-riscv64-unknown-elf iverilog libpython3-dev
DEBIAN_PACKAGES += clang-19 gcc-arm-none-eabi libnewlib-arm-none-eabi lld-19
DEBIAN_PACKAGES += jq picolibc-riscv64-unknown-elf sqlite3 verilator yosys
PYTHON_REQUIREMENTS += integration/tests/requirements.txt
LINT_TARGETS += lint-python

.PHONY: soc soc-gc soc-lua soc-newlib soc-rust soc-sdram soc-placed hosted ulx3s emulator manual registers lint-python

ON_A_SOC := .venv/bin/python integration/soc

emulator: setup
	.venv/bin/pip install --quiet --disable-pip-version-check -r integration/soc/requirements.txt

soc: emulator release ## Time each core beside software allocators on two CPUs (options in SOC=…)
	@$(ON_A_SOC)/run.py --hwalloc $(HWALLOC) $(SOC)

soc-gc: setup release ## Time the collector beside one in software, on VexRiscv (options in SOC=…)
	@$(ON_A_SOC)/collect.py --hwalloc $(HWALLOC) $(SOC)

soc-lua: setup release ## Run Lua on VexRiscv under eft, TLSF and picolibc (options in SOC=…)
	@$(ON_A_SOC)/lua.py --hwalloc $(HWALLOC) $(SOC)

soc-sdram: setup release ## Time eft --books memory beside TLSF on a SoC with SDRAM (options in SOC=…)
	@$(ON_A_SOC)/in_sdram.py --hwalloc $(HWALLOC) $(SOC)

soc-placed: setup release ## Place a VexRiscv SoC on an ECP5 without a core and with one, and compare their clock rates
	.venv/bin/pip install --quiet --disable-pip-version-check -r synth/requirements.txt
	@$(ON_A_SOC)/placed.py $(HWALLOC) build/soc-placed

hosted: setup release ## Run glibc's malloc tests, SQLite, bash and more with eft's RTL as their malloc (options in HOSTED=…)
	@mk/install-debian-packages libsqlite3-dev
	@.venv/bin/python integration/hosted/host.py --hwalloc $(HWALLOC) $(HOSTED)

ulx3s: setup release ## Build build/ulx3s/gateware/top.bit: VexRiscv, SDRAM, the core and a test of the heap
	.venv/bin/pip install --quiet --disable-pip-version-check -r integration/litex/ulx3s-requirements.txt
	PATH="$(CURDIR)/$(dir $(HWALLOC)):$$PATH" .venv/bin/python integration/litex/ulx3s.py --compare

soc-newlib: emulator release ## Run C and C++ with newlib on an emulated Cortex-M3, on every core
	@mk/install-debian-packages libstdc++-arm-none-eabi-newlib
	@$(ON_A_SOC)/newlib.py $(HWALLOC) build/soc-newlib

soc-rust: setup release ## Cross-compile the Rust driver and run it on VexRiscv, on every core
	@$(ON_A_SOC)/rust.py $(HWALLOC) build/soc-rust

manual: ## Rewrite the manual's tables of options and limits
	HWALLOC_REWRITE=1 cargo test --locked -p hwalloc --test manual generated

registers: ## Rewrite the files that are made from the register table
	HWALLOC_REWRITE=1 cargo test --locked -p hwalloc --test cores made_from_the_table

lint-python: setup
	.venv/bin/ruff check
	.venv/bin/ruff format --check
	.venv/bin/mypy
