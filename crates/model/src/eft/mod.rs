//! EFT. Nothing of a request shows at the pins but its answer and its end, so the model does all its
//! work on the accepting edge, and then goes through the controller's states.

mod maxima;
mod schedule;
mod store;

use hwalloc_spec::{Config, EftShape, Inputs, Op, Outputs, Response, Status};

use crate::{
    Clocked, Probe, Reading, Surroundings,
    counts::Counts,
    decode::{ExtensionJob, Job},
    front_end::FrontEnd,
};
use schedule::{Schedule, State::*};
use store::{Extent, Store};

pub struct Eft {
    config: Config,
    shape: EftShape,
    /// The levels of the tree of longest runs.
    depth: u32,
    /// Those of the tree of colours, or 0 without it.
    colour_depth: u32,
    store: Store,
    counts: Counts,
    /// The colour that means unmarked.
    white: bool,
    collecting: bool,
    schedule: Schedule,
    front: FrontEnd,
}

impl Eft {
    pub fn new(config: &Config) -> Self {
        let (shape, swept) = (EftShape::of(config), config.serves(Op::Sweep));
        let mut core = Self {
            config: *config,
            shape,
            depth: shape.depth(EftShape::RUN_LANE_BITS),
            colour_depth: if swept { shape.depth(EftShape::COLOUR_LANE_BITS) } else { 0 },
            store: Store::new(config.blocks(), swept),
            counts: Counts::new(config),
            white: false,
            collecting: false,
            schedule: Schedule::new(),
            front: FrontEnd::new(config, None),
        };
        core.reset();
        core
    }

    fn reset(&mut self) {
        self.schedule.begin();
        self.schedule.pass(&[Boot]);
        self.clear(self.config.blocks());
    }

    fn clear(&mut self, blocks: u32) {
        self.store.restart(blocks);
        self.collecting = false;
        self.schedule.stay(&[Clear], self.shape.clearing_cycles());
        self.seed();
    }

    fn seed(&mut self) {
        self.schedule.pass(&[Choose]).keep_a_tree_busy(self.depth).pass(&[Join, Release, Write]);
    }

    #[inline(always)]
    fn address(&self, index: u32) -> Response {
        Response::granted(self.config.base() + (index << self.config.block_shift()))
    }

    fn bytes(&self, block: &Extent) -> Response {
        Response::granted((block.end - block.start) << self.config.block_shift())
    }

    fn start(&mut self, job: Job) {
        self.schedule.begin();
        match job {
            Job::Alloc { blocks } => self.alloc(blocks, None),
            Job::Free { index, .. } => self.free(index),
            Job::Init { blocks } => {
                self.schedule.pass(&[Start]).answer(Status::Ok);
                self.clear(blocks);
            }
            Job::Extension(ExtensionJob { op, index, step, count, blocks }) => match op {
                Op::Aligned => {
                    self.schedule.pass(&[Widen]);
                    self.alloc(blocks, Some(step));
                }
                Op::Resize => self.resize(index, blocks),
                Op::Size => {
                    if let Some((_, block)) = self.look_up(index) {
                        let bytes = self.bytes(&block);
                        self.schedule.answer(bytes);
                    }
                }
                Op::Retain => {
                    if self.look_up(index).is_some() {
                        self.schedule.answer(self.counts.retain(index, count));
                    }
                }
                Op::Mark => self.mark(index),
                Op::Sweep => self.sweep(),
                Op::Extent => self.extent(index),
                Op::Largest => {
                    let bytes = self.bytes(&(0..self.store.longest_free()));
                    self.schedule.pass(&[Survey, Tell]).answer(bytes);
                }
                _ => unreachable!("the decoder passes on no other request"),
            },
        }
    }

    #[inline(always)]
    fn alloc(&mut self, blocks: u64, step: Option<u32>) {
        let slack = step.map_or(0, |step| step - 1);
        let Some(hole) = self.store.first_fit(blocks + u64::from(slack)) else {
            return self.miss(self.depth);
        };
        let base = self.config.base() >> self.config.block_shift();
        let start = hole.start + ((base + hole.start).wrapping_neg() & slack);
        let block = start..start + blocks as u32;
        self.store.replace_free(Some(&hole), block.end..hole.end);
        self.store.toggle_live(&block, self.white != self.collecting);
        self.counts.grant(start);

        let (address, descent) = (self.address(start), self.depth);
        self.schedule.stay(&[Descend], descent);
        self.schedule.pass(match step {
            Some(_) => &[Load, Scan, Pick, Locate, Align, Grant],
            None => &[Load, Scan, Pick, Locate, Grant],
        });
        self.schedule.answer(address);
        self.carve();
        if start != hole.start {
            self.store.add_free(hole.start..start);
            self.schedule.stay(&[Pad], self.depth - 1);
            self.seed();
        }
    }

    /// The root of a tree shows that nothing fits, and the next cycle answers.
    fn miss(&mut self, depth: u32) {
        self.schedule.pass(if depth == 1 { &[Descend, Load] } else { &[Descend, Descend] });
        self.schedule.answer(Status::OutOfMemory);
    }

    #[inline(always)]
    fn carve(&mut self) {
        self.schedule.pass(&[LinkBlock]).keep_a_tree_busy(self.depth + 1).pass(&[LinkRest, Mark]);
        self.schedule.keep_a_tree_busy(self.colour_depth).pass(&[Write]);
    }

    /// Refuses the request unless a live block starts at `index`.
    #[inline(always)]
    fn look_up(&mut self, index: u32) -> Option<(bool, Extent)> {
        self.schedule.pass(&[Left, Own]).answer(Status::BadAddress);
        self.store.live_at(index)
    }

    #[inline(always)]
    fn free(&mut self, index: u32) {
        let Some((colour, block)) = self.look_up(index) else { return };
        let left = self.counts.release(index);
        self.schedule.answer(Response::granted(left));
        if left == 0 {
            self.join(block, colour);
        }
    }

    #[inline(always)]
    fn join(&mut self, block: Extent, colour: bool) {
        let (before, after) = (self.store.free_before(&block), self.store.free_after(&block));
        let joined = before.as_ref().unwrap_or(&block).start..after.as_ref().unwrap_or(&block).end;
        let word = |extent: &Extent| (extent.end - 1) >> self.shape.place_bits;
        let two_paths = before.as_ref().is_some_and(|before| word(before) != word(&joined));
        self.store.toggle_live(&block, colour);
        before.inspect(|before| self.store.remove_free(before));
        self.store.replace_free(after.as_ref(), joined);

        let climbs = if two_paths { 2 * self.depth + 1 } else { self.depth };
        self.schedule.pass(&[Right, Choose]).keep_a_tree_busy(climbs);
        self.schedule.pass(&[Join, Release, Write]);
        self.schedule.keep_a_tree_busy(self.colour_depth.saturating_sub(1));
    }

    fn resize(&mut self, index: u32, blocks: u64) {
        let Some((colour, block)) = self.look_up(index) else { return };
        let after = self.store.free_after(&block);
        let end = after.as_ref().unwrap_or(&block).end;
        self.schedule.pass(&[Right, Choose]).answer(Status::OutOfMemory);
        if blocks <= u64::from(end - index) {
            let resized = index..index + blocks as u32;
            self.store.toggle_live(&block, colour);
            self.store.replace_free(after.as_ref(), resized.end..end);
            self.store.toggle_live(&resized, colour);
            let address = self.address(index);
            self.schedule.answer(address).pass(&[Unmark, Settle, Locate, Align, Grant]);
            self.carve();
        }
    }

    fn extent(&mut self, index: u32) {
        let live = self.look_up(index).map(|(_, block)| (block, 1));
        if let Some((extent, is_live)) = live.or_else(|| Some((self.store.free_at(index)?, 0))) {
            let bytes = self.bytes(&extent).addr;
            self.schedule.answer(Response::granted(bytes | is_live));
        }
    }

    fn mark(&mut self, index: u32) {
        let Some((colour, block)) = self.look_up(index) else { return };
        self.collecting = true;
        if colour != self.white {
            self.schedule.answer(Status::Ok);
            return;
        }
        self.store.toggle_live(&block, colour);
        self.store.toggle_live(&block, !colour);
        let bytes = self.bytes(&block);
        self.schedule.answer(bytes).pass(&[Mark, Write]).keep_a_tree_busy(self.colour_depth - 1);
    }

    fn sweep(&mut self) {
        let garbage = self.store.first_of_colour(self.white);
        self.collecting = garbage.is_some();
        let Some(block) = garbage else {
            self.white = !self.white;
            return self.miss(self.colour_depth);
        };
        let address = self.address(block.start);
        self.schedule.stay(&[Descend], self.colour_depth);
        self.schedule.pass(&[Load, Scan, Pick, Locate, Retreat]).answer(address).pass(&[Left, Own]);
        self.join(block, self.white);
    }
}

impl Clocked for Eft {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let idle = self.schedule.is_over();
        let (outputs, job) = self.front.tick(inputs, idle, false);
        if inputs.rst {
            self.reset();
        } else if let Some(job) = job {
            self.start(job);
        } else if !idle && let Some(response) = self.schedule.step() {
            self.front.send(response);
        }
        outputs
    }

    #[inline(always)]
    fn coast(&mut self, surroundings: &mut impl Surroundings) {
        if self.front.is_quiet() {
            surroundings.pass(self.schedule.skip_silence());
        }
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(self.schedule.state().into()));
        // The model does a request's work at once, so these change when it is accepted.
        probe("managed_blocks", Reading::Word(self.store.managed()));
        probe("longest_free_run", Reading::Word(self.store.longest_free()));
        let lowest = self.store.first_fit(1).unwrap_or(0..0);
        probe("lowest_free.start", Reading::Word(lowest.start));
        probe("lowest_free.end", Reading::Word(lowest.end));
        if self.config.serves(Op::Sweep) {
            probe("collecting", Reading::Flag(self.collecting));
        }
    }
}
