DEBIAN_PACKAGES += g++ iverilog verilator

.PHONY: demo rtl diagrams regress bench

DEMO_TRACE := sample:espresso

demo: release ## Generate OBS, verify it on a real trace, and compare it with RBS; needs only Rust
	@mkdir -p build/demo
	$(HWALLOC) generate --core obs --heap 512K -o build/demo/obs.v
	$(HWALLOC) verify $(DEMO_TRACE) --core obs --heap 512K --vcd build/demo/obs.vcd --window 1..40
	$(HWALLOC) simulate $(DEMO_TRACE) --core rbs --heap 512K --beside obs,pbs
	@echo "The Verilog is build/demo/obs.v. See the waveform with: gtkwave build/demo/obs.gtkw"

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

bench: ## Measure the model, rust-hdl, Icarus and Verilator side by side
	cargo bench --locked -p hwalloc --bench backends
