//! Which proofs suit a configuration. The limits are where ABC stops finishing within minutes.

use hwalloc_sim::Source;
use hwalloc_spec::{Config, ProofReach};

use super::{induction::Invariant, modules::inner_modules};

/// The largest `eft` that has been proved word by word.
const MOST_LOCAL_BLOCKS: u32 = 1 << 13;

/// How large a core can be proved, in minimum blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// A heap that is proved within a minute.
    pub quick: u32,
    /// The largest whose proof from the ports alone is unbounded.
    pub unbounded: u32,
    /// The largest that is checked from the ports alone.
    pub bounded: u32,
    /// The largest for an induction, or 0 if the core has no invariant.
    pub inductive: u32,
    /// The cycles that a bounded check covers unless told otherwise.
    pub depth: u32,
}

impl Limits {
    /// The limits of this core with these options. Its heap plays no part.
    pub fn of(config: &Config) -> Self {
        let ProofReach { quick, unbounded, depth, inductive, .. } = config.description().proofs;
        // A pipeline does twice the work in a cycle.
        let (unbounded, depth, inductive) = match config.interval() {
            _ if config.description().has_pools() => (unbounded, depth, inductive),
            // From the ports, ABC does not finish on the deeper one.
            Some(_) if config.latency() > Some(2) => (0, depth / 2 + 2, inductive / 2),
            Some(_) => (quick, depth / 2, inductive / 2),
            None if Invariant::can_be_local(config) => (unbounded, depth, MOST_LOCAL_BLOCKS),
            None => (unbounded, depth, inductive),
        };
        Self { quick, unbounded, bounded: 8, inductive, depth }
    }
}

/// A proof that would not finish, or would say nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OutOfReach(String);

/// The proofs to carry out on one core.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// With its ports, as the core behind those can be a simpler one.
    config: Config,
    method: Method,
    depth: Option<u32>,
}

/// How the core itself is proved, after its circuits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    NotAtAll,
    Ports,
    Induction,
    /// By induction, at the ports of a free list.
    FreeList,
}

/// A module, the file of its properties, and the searches to make.
pub(super) struct Claim {
    pub subject: String,
    pub module: String,
    /// The stem of a file in `properties/`.
    pub properties: &'static str,
    pub width: u32,
    /// A circuit's ports, as those that its core does not use are left out.
    pub ports: Vec<String>,
    pub responses_wait: bool,
    pub has_covers: bool,
    pub passes: Vec<Pass>,
}

#[derive(Clone, Copy)]
pub(super) struct Pass {
    pub group: Group,
    pub depth: Option<u32>,
    /// The steps of an induction to try first.
    pub induction: Option<u32>,
}

/// Handshakes and time bounds are much easier to prove than what is said of the heap.
#[derive(Clone, Copy)]
pub(super) enum Group {
    All,
    Protocol,
    Heap,
}

/// The prefix of the labels in [`Group::Protocol`].
pub(super) const PROTOCOL: &str = "protocol__";

impl Group {
    pub fn holds(self, label: &str) -> bool {
        match self {
            Self::All => true,
            Self::Protocol => label.contains(PROTOCOL),
            Self::Heap => !Self::Protocol.holds(label),
        }
    }
}

const UNBOUNDED: Pass = Pass { group: Group::All, depth: None, induction: None };

impl Plan {
    /// The circuits and the whole core. With a `depth`, the core is checked for that many cycles only.
    pub fn whole_core(config: &Config, depth: Option<u32>) -> Result<Self, OutOfReach> {
        let (blocks, limits) = (config.blocks(), Limits::of(config));
        let refuse = |why: String| Err(OutOfReach(why));
        // The properties at the ports know only alloc, free and init.
        let has_pools = config.description().has_pools();
        let ports_suffice = !has_pools
            && !config.description().proofs.needs_invariant
            && config.extensions().count() == 0;
        let limit = limits.bounded.max(limits.inductive);
        if blocks > limit {
            return refuse(format!(
                "--heap is {blocks} minimum blocks, but the limit of prove is {limit}\n  help: leave out --heap, or use --circuits; `hwalloc verify` tests a heap of any size"
            ));
        }
        let is_never_unbounded = limits.unbounded == 0 && depth.is_none() && blocks >= 2;
        let inductive = !ports_suffice || blocks > limits.bounded || is_never_unbounded;
        if inductive && depth.is_some() {
            return refuse("this core is proved by induction, which has no --depth".to_owned());
        }
        if inductive && blocks < 2 && !has_pools {
            return refuse("an induction needs a --heap of two minimum blocks or more".to_owned());
        }
        let method = if inductive { Method::Induction } else { Method::Ports };
        Ok(Self { config: *config, method, depth })
    }

    /// A core with one pool, as `--bus free-list` builds it.
    pub fn free_list(config: &Config, depth: Option<u32>) -> Result<Self, OutOfReach> {
        Ok(Self { method: Method::FreeList, ..Self::whole_core(config, depth)? })
    }

    /// An induction, on a heap of up to twice the usual limit unless the core is a pipeline.
    pub fn long_induction(config: &Config, is_a_free_list: bool) -> Option<Self> {
        let method = if is_a_free_list { Method::FreeList } else { Method::Induction };
        let stretch = if config.interval().is_some() { 1 } else { 2 };
        let within_reach = 2..=Limits::of(config).inductive.saturating_mul(stretch);
        within_reach.contains(&config.blocks()).then_some(Self {
            config: *config,
            method,
            depth: None,
        })
    }

    /// The Sklansky detectors, the OR-prefix circuit and the countdown alone.
    pub fn circuits(config: &Config) -> Result<Self, OutOfReach> {
        let limit = config.description().proofs.circuits;
        if config.blocks() > limit {
            return Err(OutOfReach(format!(
                "--heap is {} chunks, but the limit of prove --circuits is {limit}",
                config.blocks()
            )));
        }
        Ok(Self { config: *config, method: Method::NotAtAll, depth: None })
    }

    pub(super) fn claims(&self, source: &Source) -> Vec<Claim> {
        let mut claims: Vec<Claim> = circuits(source, &SEARCHES).collect();
        // A pipeline's induction leaves its queue to these, and that of PBS its handshakes too.
        let pipelined = self.method == Method::Induction && self.config.interval().is_some();
        if pipelined {
            claims.extend(circuits(source, &[("slot_ring", "pushed", "response queue")]));
        }
        if self.method == Method::Ports || pipelined && !self.config.description().has_pools() {
            claims.extend(self.core_claims(source));
        }
        claims
    }

    pub(super) fn invariant(&self, source: &Source) -> Option<Invariant> {
        // It may name every word of RAM, so it is built only for a heap within the limit.
        match self.method {
            Method::Induction => Invariant::of(&self.config, source),
            Method::FreeList => Some(Invariant::of_free_list(&self.config)),
            Method::NotAtAll | Method::Ports => None,
        }
    }

    fn core_claims(&self, source: &Source) -> Vec<Claim> {
        let limits = Limits::of(&self.config);
        let claim = |responses_wait, passes: &[Pass]| Claim {
            subject: format!(
                "the core{}",
                if responses_wait { "" } else { ", while rsp_ready stays high" }
            ),
            module: source.top.to_string(),
            properties: "core",
            width: self.config.blocks(),
            ports: Vec::new(),
            responses_wait,
            has_covers: responses_wait && self.method == Method::Ports,
            passes: passes.to_vec(),
        };
        let depth = Some(self.depth.unwrap_or(limits.depth));
        let split = [
            Pass { group: Group::Protocol, ..UNBOUNDED },
            Pass { group: Group::Heap, depth, ..UNBOUNDED },
        ];
        let small = self.depth.is_none() && self.config.blocks() <= limits.unbounded;
        let responses_wait = self.config.lets_responses_wait();
        match (small, self.config.interval()) {
            _ if self.method == Method::Induction => vec![claim(responses_wait, &split[..1])],
            _ if !responses_wait => vec![claim(false, &split)],
            (true, None) => vec![claim(true, &[UNBOUNDED])],
            // With responses queued up, the core runs too far ahead of what its ports have shown.
            (true, Some(_)) => {
                vec![claim(true, &split), claim(false, &[Pass { group: Group::Heap, ..UNBOUNDED }])]
            }
            // Their time bounds depend on what the heap holds.
            _ if self.config.has_memory_port() => {
                vec![claim(true, &[Pass { depth, ..UNBOUNDED }])]
            }
            _ => vec![claim(true, &split)],
        }
    }
}

/// A kind of module with properties of its own, the input that gives its width, and its name.
type Circuit = (&'static str, &'static str, &'static str);

const SEARCHES: [Circuit; 3] = [
    ("sklansky", "flags", "Sklansky detector"),
    ("or_prefix", "used", "OR-prefix circuit"),
    ("countdown", "candidates", "countdown"),
];

/// The modules of `source` that are of these `kinds`.
fn circuits(source: &Source, kinds: &[Circuit]) -> impl Iterator<Item = Claim> {
    inner_modules(source).filter_map(|module| {
        let &(properties, input, name) = kinds.iter().find(|known| known.0 == module.kind)?;
        let width = module.width_of(input)?;
        let steps = (width - 1).max(1).ilog2() + 5;
        Some(Claim {
            subject: format!("{name}, {width} wide"),
            module: module.name.to_owned(),
            properties,
            width,
            ports: module.ports.iter().map(|port| port.0.to_owned()).collect(),
            responses_wait: true,
            has_covers: true,
            // The countdown forgets everything within one search.
            passes: vec![Pass {
                induction: (properties == "countdown").then_some(steps),
                ..UNBOUNDED
            }],
        })
    })
}
