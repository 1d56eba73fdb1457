//! Runs a core's kernels in this process.

use std::{cell::OnceCell, collections::BTreeSet};

use hwalloc_spec::{Config, ConfigError, Inputs, Outputs};

use crate::{
    AnyCore, Signal,
    kit::{Edge, Flip, Garbage, Node, Part, settle},
    probe,
};

/// The rust-hdl modules of a core, one clock cycle at a time.
pub struct Simulator {
    core: AnyCore,
    last_edge: Edge,
    /// What happens to a RAM on the next edge.
    pub flip: Option<Flip>,
    /// The paths of the signals that the Verilog has.
    printed: OnceCell<BTreeSet<Vec<String>>>,
}

/// One RAM of a core that runs.
#[derive(Clone, Debug)]
pub struct RamInUse {
    /// The instances that lead to it, joined by dots.
    pub path: String,
    /// Words.
    pub depth: usize,
    /// Bits in a word, with any parity bit.
    pub width: usize,
    /// Its module promises that no edge both reads and writes it.
    pub promises_one_port: bool,
    /// One has, since the last reset.
    pub has_used_both: bool,
}

fn list_rams(node: &Node, path: &str, rams: &mut Vec<RamInUse>) {
    let field = |name| node.fields.iter().find(|field| field.name == name);
    if let Some((depth, width)) = field("DEPTH").zip(field("WIDTH")) {
        rams.push(RamInUse {
            path: path.trim_start_matches('.').into(),
            depth: depth.number() as usize,
            width: width.number() as usize + usize::from(field("wrong").is_some()),
            promises_one_port: node.ports_used.promises_one,
            has_used_both: node.ports_used.has_used_both,
        });
    }
    node.children.iter().for_each(|it| list_rams(it, &format!("{path}.{}", it.instance), rams));
}

impl Simulator {
    /// Powers the core up, with garbage in its registers and RAMs. The options decide which garbage.
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        config.check_rtl_limits()?;
        let mut core = AnyCore::new(config);
        let mix = |seed: u64, byte| Garbage::scramble(seed ^ u64::from(byte));
        core.power_up(&mut Garbage(config.arguments().bytes().fold(0, mix)));
        Ok(Self { core, last_edge: Edge::default(), flip: None, printed: OnceCell::new() })
    }

    /// Returns the outputs just before a rising edge, and then takes that edge.
    pub fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let outputs = self.settle(inputs);
        self.last_edge = Edge { reset: inputs.rst, flip: self.flip.take(), ..Edge::default() };
        self.core.edge(&mut self.last_edge);
        outputs
    }

    /// As [`Self::tick`], without the edge.
    pub fn settle(&mut self, inputs: &Inputs) -> Outputs {
        self.core.exchange(inputs);
        settle(&mut self.core);
        self.core.exchange(inputs)
    }

    /// The RAMs that were read on the last edge, and those that were written.
    pub fn ram_accesses(&self) -> [u32; 2] {
        [self.last_edge.reads, self.last_edge.writes]
    }

    /// Its RAMs, in the order in which a [`Flip`] counts them.
    pub fn rams(&self) -> Vec<RamInUse> {
        let mut rams = Vec::new();
        list_rams(&Node::of(&self.core), "", &mut rams);
        rams
    }

    /// Every register and RAM pin that the Verilog has, always in the same order.
    pub fn signals(&self) -> Vec<Signal> {
        let core = Node::of(&self.core).without("meter");
        probe::signals(&core, self.printed.get_or_init(|| probe::printed(&core)))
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
                    .signals()
            };
            let runs: Vec<_> = (0..24).map(on).collect();
            for (index, register) in runs[0].iter().enumerate().filter(|it| it.1.is_register) {
                assert!(runs.iter().any(|run| run[index].hex != register.hex), "{register:?}");
            }
        }
    }
}
