//! A core that Yosys has flattened and changed, in the form that an induction takes.

use hwalloc_sim::Source;

/// Each of `netlists` takes the place of its namesake in `sound`: the top module, with all but its
/// response queue flattened into it, or that queue. In each, the wire `unknown`, of 16 bits, becomes
/// a register that holds any value.
pub fn netlists_as_source(netlists: &str, unknown: &str, sound: &Source) -> Source {
    // The probes look for what `ram.sv` would have added. A flat RAM never returns garbage.
    let held = format!(
        "reg [15:0] {unknown};\n  always @(posedge clk) {unknown} <= {unknown};\n  \
         wire \\stock.ring.spoilt = 0;"
    );
    let changed = netlists
        .replace(".words ", ".emitted.words ")
        .replace(&format!("wire [15:0] {unknown};"), &held);
    let names = changed.lines().filter_map(|line| line.strip_prefix("module ")?.split('(').next());
    let unchanged = names.fold(sound.text.clone(), |text, name| {
        text.replacen(&format!("module {name} ("), &format!("module unchanged_{name} ("), 1)
    });
    Source { text: unchanged + &changed, top: sound.top.clone() }
}
