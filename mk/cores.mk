DEBIAN_PACKAGES += g++ iverilog verilator

.PHONY: demo rtl diagrams regress verify-large bench

DEMO_TRACE := sample:bc

demo: release ## Generate EFT, verify it on a real trace, and set its cycles and memory beside others'; needs only Rust
	@mkdir -p build/demo
	$(HWALLOC) generate --core eft --heap 128K -o build/demo/eft.v
	$(HWALLOC) verify $(DEMO_TRACE) --core eft --heap 128K --vcd build/demo/eft.vcd --window 1..40
	$(HWALLOC) simulate $(DEMO_TRACE) --core eft --beside pbs,obs
	$(HWALLOC) size $(DEMO_TRACE) --core eft --beside pbs,obs
	@echo "The Verilog is build/demo/eft.v. See the waveform with: gtkwave build/demo/eft.gtkw"

rtl: release ## Regenerate rtl/ from the command in each file's first line
	@set -e; for file in rtl/*.v; do $(HWALLOC) $$(sed -n '1s|// Made by: hwalloc ||p' $$file) -o $$file; done

diagrams: ## Redraw the datasheets' timing diagrams
	REDRAW=1 cargo test --locked --workspace --test cores diagrams

SEEDS ?= 1..3
SHARD ?= 1/1
REQUESTS ?= 100000
regress: release ## Sweep cores, options and SEEDS, or one SHARD of them, into build/regress.{json,xml}
	@mkdir -p build
	$(HWALLOC) regress --seeds $(SEEDS) --shard $(SHARD) --requests $(REQUESTS) \
		--junit build/regress.xml --json > build/regress.json
	@sed -n 2,5p build/regress.json

VERIFY_LARGE = $(HWALLOC) verify --core eft --books memory --backend verilator
verify-large: release ## Verify eft --books memory on 256 MiB and 2 GiB
	$(VERIFY_LARGE) --heap 256M --base 0x40000000 --random 200000 --bus wishbone
	$(VERIFY_LARGE) --heap 256M --random 200000 --mem-latency 3
	$(VERIFY_LARGE) --heap 2G --base 0x80000000 --random 200000 --ops size,resize,aligned

bench: ## Measure the model, rust-hdl, Icarus and Verilator side by side
	cargo bench --locked -p hwalloc --bench backends
