//! The cycle bounds that the datasheets promise.

use crate::{BooksShape, Config, EftShape, Op, Structure};

/// Clock edges from the edge that accepts a request, with `rsp_ready` high.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Latency {
    /// To the first edge at which `rsp_valid` is high.
    pub answer: u64,
    /// To the first edge, no earlier than the answer, at which `req_ready` is high.
    pub busy: u64,
}

/// Bounds that no request exceeds while memory does not stall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct WorstCase {
    /// Any alloc, granted or not.
    pub alloc: Latency,
    /// Any free.
    pub free: Latency,
    /// Any init. A reset takes no longer.
    pub init: Latency,
    /// Any request for a size, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Latency>,
    /// Any resize, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resize: Option<Latency>,
    /// Any aligned alloc, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aligned: Option<Latency>,
    /// Any retain, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retain: Option<Latency>,
    /// Any mark, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mark: Option<Latency>,
    /// Any step of a sweep, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Latency>,
    /// Any request for an extent, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extent: Option<Latency>,
    /// Any request for the longest free extent, if the core serves it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub largest: Option<Latency>,
}

/// The bound of one request. One that the core does not serve is refused no slower than an alloc.
pub fn bound_of(worst: &WorstCase, op: Op) -> Latency {
    let bound = match op {
        Op::Alloc | Op::Unassigned { .. } => None,
        Op::Free => Some(worst.free),
        Op::Init => Some(worst.init),
        Op::Size => worst.size,
        Op::Resize => worst.resize,
        Op::Aligned => worst.aligned,
        Op::Retain => worst.retain,
        Op::Mark => worst.mark,
        Op::Sweep => worst.sweep,
        Op::Extent => worst.extent,
        Op::Largest => worst.largest,
    };
    bound.unwrap_or(worst.alloc)
}

const fn latency(answer: u64, busy: u64) -> Latency {
    Latency { answer, busy }
}

const fn ready_after(answer: u64) -> Latency {
    latency(answer, answer + 1)
}

impl Config {
    /// The worst case when a read takes `mem_latency` edges, which only a core with a memory port depends on.
    pub fn worst_case(&self, mem_latency: u32) -> WorstCase {
        let of = |op| match self.description().structure {
            Structure::Buddy => self.bound_in_memory(op, mem_latency.into()),
            Structure::Ema => ready_after(match op {
                Op::Alloc => u64::from(self.index_bits()) + 3,
                Op::Init => 2,
                _ => 3,
            }),
            Structure::Pbs if let Some(cycles) = self.latency() => {
                latency(cycles.into(), cycles.into())
            }
            Structure::Pbs => match op {
                Op::Alloc => latency(2, 4),
                Op::Init => ready_after(2),
                _ => ready_after(4),
            },
            // An init passes each minimum block through the pipeline.
            Structure::Pool if op == Op::Init => latency(4, (u64::from(self.blocks()) + 2).max(4)),
            Structure::Pool => latency(4, 4),
            Structure::Eft => self.bound_in_trees(op),
            Structure::CachedEft => self.bound_behind_a_cache(op, mem_latency.into()),
        };
        let mut worst = self.for_each_request(of);
        // An init's busy time also bounds the set-up after a reset or a fault.
        if self.has_parity() {
            worst.init.busy += self.scrubbing_cycles() + u64::from(self.under_way()) + 4;
        }
        worst
    }

    /// The worst case at each of several ports, from its own acceptance, whatever the others ask
    /// for. Unless `with_inits`, no port asks for an init, which can take much longer than the rest.
    pub fn port_worst_case(&self, mem_latency: u32, with_inits: bool) -> WorstCase {
        let core = self.worst_case(mem_latency);
        let ahead = || {
            self.requests().filter(|&op| with_inits || op != Op::Init).map(|op| bound_of(&core, op))
        };
        let others = u64::from(self.ports()) - 1;
        // Each other port has a turn, from the next edge or from the end of this port's last request.
        let wait = match self.interval() {
            // An init holds the pipeline up, where its busy time outlasts its answer.
            Some(_) if with_inits && core.init.busy > core.init.answer => {
                (others + 1) * core.init.busy
            }
            Some(interval) => (others + 1) * u64::from(interval),
            None => {
                let longest = |time: fn(Latency) -> u64| ahead().map(time).max().unwrap_or(0);
                others * longest(|time| time.busy)
                    + longest(|time| time.busy.saturating_sub(time.answer + 2)).max(1)
            }
        };
        self.for_each_request(|op| ready_after(wait + bound_of(&core, op).answer + 1))
    }

    fn for_each_request(&self, of: impl Fn(Op) -> Latency) -> WorstCase {
        let if_served = |op| self.serves(op).then(|| of(op));
        WorstCase {
            alloc: of(Op::Alloc),
            free: of(Op::Free),
            init: of(Op::Init),
            size: if_served(Op::Size),
            resize: if_served(Op::Resize),
            aligned: if_served(Op::Aligned),
            retain: if_served(Op::Retain),
            mark: if_served(Op::Mark),
            sweep: if_served(Op::Sweep),
            extent: if_served(Op::Extent),
            largest: if_served(Op::Largest),
        }
    }

    fn bound_in_trees(&self, op: Op) -> Latency {
        let shape = EftShape::of(self);
        let runs = u64::from(shape.depth(EftShape::RUN_LANE_BITS));
        let colours = u64::from(shape.depth(EftShape::COLOUR_LANE_BITS));
        // A new block ends with a climb of each tree, of which that of colours starts later.
        let carve = if self.serves(Op::Mark) { runs.max(colours + 1) } else { runs };
        let free = 2 * runs + 6;
        // A new free extent takes a climb, or three cycles of writes if that is longer.
        let seed = runs.max(3) + 2;
        match op {
            Op::Alloc => latency(runs + 6, runs + 8 + carve),
            Op::Free => latency(3, free),
            Op::Init => latency(2, u64::from(shape.clearing_cycles()) + 1 + seed),
            Op::Resize => latency(5, 12 + carve),
            Op::Aligned => latency(runs + 8, 2 * runs + 10 + seed),
            Op::Mark => latency(3, colours + 4),
            Op::Sweep => latency(colours + 6, colours + 5 + free),
            Op::Size | Op::Retain | Op::Extent | Op::Largest | Op::Unassigned { .. } => {
                ready_after(3)
            }
        }
    }

    fn bound_behind_a_cache(&self, op: Op, read: u64) -> Latency {
        let books = BooksShape::of(self);
        // A walk over the whole height of the tree, and the records on it that can miss.
        let (walk, rows) = (2 * u64::from(books.root()), u64::from(books.tree_levels_in_memory()));
        // A miss reads four words, and first writes four if its victim has changed.
        let fill = 1 + 4 * (1 + read);
        let swap = fill + 4;
        // A free or a resize reads three words and then edits them. To miss both times they must
        // share a line, where two of them evict an unchanged one.
        let lookup = swap + 2 * fill;
        match op {
            Op::Alloc => latency(walk + 8 + (rows + 1) * swap, 2 * walk + 14 + (rows + 3) * swap),
            Op::Free => latency(6 + 2 * swap, 2 * walk + 19 + lookup + (2 * rows + 3) * swap),
            Op::Init => {
                let clearing = u64::from(books.lines()) + 4 * u64::from(books.records());
                latency(2, clearing + walk + 8 + (rows + 1) * fill)
            }
            Op::Resize => latency(9 + 3 * swap, walk + 20 + lookup + fill + (rows + 3) * swap),
            Op::Aligned => {
                latency(walk + 9 + (rows + 1) * swap, 3 * walk + 21 + (2 * rows + 4) * swap)
            }
            // The root never leaves the cache.
            Op::Largest => ready_after(5),
            _ => ready_after(6 + 2 * swap),
        }
    }

    fn bound_in_memory(&self, op: Op, read: u64) -> Latency {
        let steps = u64::from(self.levels()) - 1;
        let find = if self.fast_find() { 0 } else { steps };
        let popped = 2 + find + read;
        let split = popped + 2 * steps + 1;
        let checked = 2 + read;
        let merged = checked + steps * (7 + 3 * read) + 5 + read;
        let finish = |early: u64, done: u64| {
            if self.fast_return() { latency(early + 1, done + 1) } else { ready_after(done + 1) }
        };
        match op {
            Op::Alloc => finish(popped, split),
            Op::Free => finish(checked, merged),
            _ => ready_after(2 * steps + 5),
        }
    }
}
