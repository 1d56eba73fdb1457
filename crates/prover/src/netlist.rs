//! A core that Yosys has flattened and changed, in the form that an induction takes.

use hwalloc_sim::Source;

/// `netlist` is the top module of `sound`, with all but its response queue flattened into it.
/// Its `unknown` wire, of 16 bits, becomes a register that holds any value.
pub fn netlist_as_source(netlist: &str, unknown: &str, sound: &Source) -> Source {
    // The probes look for what `ram.sv` would have added. A flat RAM never returns garbage.
    let held = format!(
        "reg [15:0] {unknown};\n  always @(posedge clk) {unknown} <= {unknown};\n  \
         wire \\stock.ring.spoilt = 0;"
    );
    let top = netlist
        .replace(".words ", ".emitted.words ")
        .replace(&format!("wire [15:0] {unknown};"), &held);
    let modules = sound.text.replacen(&format!("module {} (", sound.top), "module unchanged (", 1);
    Source { text: modules + &top, top: sound.top.clone() }
}
