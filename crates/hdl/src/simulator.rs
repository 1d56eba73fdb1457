//! Runs a core's kernels in this process.

use std::{cell::OnceCell, collections::BTreeSet};

use hwalloc_spec::{Config, ConfigError, Inputs, Outputs};

use crate::{
    AnyCore,
    kit::{Garbage, Node, Part, settle},
    print::{Instance, snake_case},
};

/// A register inside a core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    /// The instances that lead to it, then its name; Verilog adds `_q` to the latter.
    pub path: Vec<String>,
    /// Its width in bits.
    pub width: usize,
    /// The names of its values, if it holds a state.
    pub states: Vec<String>,
    /// Its present value, in hexadecimal.
    pub hex: String,
}

impl Register {
    /// Its states as constants for Verilog: `LinkBlock` in the register `state` is `STATE_LINK_BLOCK`.
    pub fn state_constants(&self) -> impl Iterator<Item = String> {
        let kind = self.path.last().map_or("", String::as_str);
        self.states.iter().map(move |state| format!("{kind}_{}", snake_case(state)).to_uppercase())
    }
}

/// The rust-hdl modules of a core, one clock cycle at a time.
pub struct Simulator {
    core: AnyCore,
    /// The paths of the registers that the Verilog has.
    printed: OnceCell<BTreeSet<Vec<String>>>,
}

impl Simulator {
    /// Powers the core up, with garbage in its registers and RAMs. The options decide which garbage.
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        config.check_rtl_limits()?;
        let mut core = AnyCore::new(config);
        let mix = |seed: u64, byte| Garbage::scramble(seed ^ u64::from(byte));
        core.power_up(&mut Garbage(config.arguments().bytes().fold(0, mix)));
        Ok(Self { core, printed: OnceCell::new() })
    }

    /// Returns the outputs just before a rising edge, and then takes that edge.
    pub fn tick(&mut self, inputs: &Inputs) -> Outputs {
        self.core.exchange(inputs);
        settle(&mut self.core);
        let outputs = self.core.exchange(inputs);
        self.core.edge(inputs.rst);
        outputs
    }

    /// Every register that the Verilog has, always in the same order.
    pub fn registers(&self) -> Vec<Register> {
        let core = Node::of(&self.core).without("meter");
        let printed = self.printed.get_or_init(|| {
            let mut paths = BTreeSet::new();
            Instance::top(&core).walk(&[], &mut |scope, instance| {
                paths.extend(instance.registers().map(|register| path(scope, &register.name)));
            });
            paths
        });
        let mut registers = Vec::new();
        collect(&core, &[], &mut registers);
        registers.retain(|register| printed.contains(&register.path));
        registers
    }
}

fn path(scope: &[&str], name: &str) -> Vec<String> {
    scope.iter().chain([&name]).map(|&part| part.to_owned()).collect()
}

fn collect(node: &Node, scope: &[&str], registers: &mut Vec<Register>) {
    registers.extend(node.registers().map(|register| {
        let name = |(variant, _): &(&str, &str)| Some(variant.split_once("::")?.1.to_owned());
        Register {
            path: path(scope, &register.name),
            width: register.width,
            states: register.variants.iter().filter_map(name).collect(),
            hex: register.hex.clone(),
        }
    }));
    for child in &node.children {
        collect(child, &[scope, &[&child.instance]].concat(), registers);
    }
}

#[cfg(test)]
mod tests {
    use hwalloc_spec::all_variants;

    use super::*;

    #[test]
    fn every_flag_and_state_powers_up_with_more_than_one_value() {
        for core in all_variants() {
            let on = |blocks: u64| {
                Simulator::new(&core.heap(256).base(16 * blocks).build().unwrap())
                    .unwrap()
                    .registers()
            };
            let runs: Vec<_> = (0..24).map(on).collect();
            for (index, register) in runs[0].iter().enumerate() {
                assert!(runs.iter().any(|run| run[index].hex != register.hex), "{register:?}");
            }
        }
    }
}
