# From hwalloc's options to a bitstream. Load it with `iceprog build/top.bin`.
HWALLOC ?= hwalloc
BUILD ?= build

.DELETE_ON_ERROR:
.PHONY: simulate

$(BUILD)/top.bin: $(BUILD)/top.asc
	icepack $< $@

$(BUILD)/top.asc: $(BUILD)/top.json breakout.pcf
	nextpnr-ice40 --quiet --hx8k --package ct256 --freq 12 --pcf breakout.pcf --json $< --asc $@

$(BUILD)/top.json: top.v $(BUILD)/heap.v
	yosys -q -p 'synth_ice40 -top top; delete t:$$scopeinfo' -o $@ $^

$(BUILD)/heap.v: Makefile
	mkdir -p $(BUILD)
	"$(HWALLOC)" generate --core pbs --heap 2K --name heap -o $@

simulate: bench.v top.v $(BUILD)/heap.v
	iverilog -o $(BUILD)/bench $^
	vvp $(BUILD)/bench
