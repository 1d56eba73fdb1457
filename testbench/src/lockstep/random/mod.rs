//! Seeded random steps, aimed at the edges of a configuration.

mod aimed;
mod books;
mod extensions;
mod lists;
mod pools;
mod probes;
mod words;
mod wrong;

use hwalloc_spec::{Config, Op, Request, Status};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    Action, Step,
    layout::{Layout, Span},
    requester::Requester,
};
use aimed::Aim;

/// An endless run of phases that fill, churn or drain the heap, each with its own range of sizes.
/// Other phases are [`aimed`] at its holes.
pub struct RandomSteps {
    config: Config,
    random: Xoshiro256PlusPlus,
    /// Each step is tried here first, so that the steps depend on nothing but the seed.
    rehearsal: Requester,
    layout: Layout,
    aim: Option<Aim>,
    /// The holes within a word that have yet to have their turn.
    holes: Vec<Span>,
    live: Vec<u32>,
    spare: Vec<u32>,
    /// Steps so far. Restarts are frequent at first, so that a short run has its share.
    sent: u32,
    /// Walks over the high bits so far, as their kinds take turns.
    walks: usize,
    /// The last request was out of memory.
    failed: bool,
    left_in_phase: u32,
    alloc_chance: f64,
    /// The first and the last level, or pool, that the phase takes its sizes from.
    levels: (u32, u32),
    /// For a core with its books in memory, the steps around its inits.
    housekeeping: books::Housekeeping,
    /// Steps that come before any other, last first.
    planned: Vec<Action>,
    /// The rest of a collection, last first. Other steps come between its own.
    collection: Vec<Action>,
    /// By slot: the references that were added to its block.
    retained: Vec<u32>,
}

impl RandomSteps {
    const SLOTS: u32 = 2048;

    pub fn new(config: &Config, seed: u64) -> Self {
        let slots = (config.blocks() + 4).min(Self::SLOTS);
        Self {
            config: *config,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            rehearsal: Requester::new(config),
            layout: Layout::new(config),
            aim: None,
            holes: Vec::new(),
            live: Vec::new(),
            spare: (0..slots).collect(),
            sent: 0,
            walks: 0,
            failed: false,
            left_in_phase: 0,
            alloc_chance: 0.0,
            levels: (0, 0),
            housekeeping: books::Housekeeping::new(config),
            planned: Vec::new(),
            collection: Vec::new(),
            retained: vec![0; slots as usize],
        }
    }

    pub fn noise(&mut self) -> u64 {
        self.random.random()
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.random.random_ratio(1, odds)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.random).expect("there are choices")
    }

    /// A reset, most often while the request before it is under way.
    pub fn reset(&mut self) -> Action {
        let longest = self.pick(&[2, 6, 8 * self.config.levels()]);
        Action::Reset { after: self.random.random_range(0..=longest) }
    }

    fn init(&self, blocks: u32) -> Action {
        Action::Raw(Request::init(blocks << self.config.block_shift()))
    }

    fn begin_phase(&mut self) {
        if self.aim.take().is_some() {
            self.end_aiming();
        }
        // Buddies have few places to be, and their lists gain more from churn.
        let pools = self.config.pools();
        if pools.is_none() && self.random.random_bool(if self.buddies() { 0.6 } else { 0.85 }) {
            return self.begin_aiming();
        }
        let slots = (self.live.len() + self.spare.len()) as u32;
        // A long phase is rare on a large heap, where it would take up much of a short run.
        let long = if self.one_in(slots.div_ceil(128)) { 2 * slots } else { 128 };
        let longest = self.pick(&[16, 128, long]);
        self.left_in_phase = self.random.random_range(1..=longest);
        self.alloc_chance = self.pick(&[0.0, 0.2, 0.5, 0.5, 0.8, 1.0]);
        if self.config.serves(Op::Sweep) && self.collection.is_empty() && self.one_in(3) {
            self.plan_a_collection();
        }
        if let Some(pools) = pools {
            return self.aim_at_pools(&pools);
        }
        let [first, second] = [(); 2].map(|()| self.random.random_range(0..self.config.levels()));
        self.levels = self.pick(&[
            (0, 0),
            (0, first.min(2)),
            (0, first),
            (first.min(second), first.max(second)),
        ]);
    }

    /// Often exactly a block, or a byte either side of one.
    fn size(&mut self) -> u32 {
        if let Some(pools) = self.config.pools() {
            return self.size_in_pools(&pools);
        }
        let level = self.random.random_range(self.levels.0..=self.levels.1);
        let full = (i64::from(self.config.min_block()) << level) - i64::from(self.config.header());
        let any = self.random.random_range(full.max(1) / 2..=full.max(1));
        self.pick(&[full, full, full - 1, full + 1, any, any, any, any]).clamp(1, u32::MAX.into())
            as u32
    }

    fn action(&mut self) -> Action {
        if self.one_in(if self.walks < 12 { 300 } else { 900 }) {
            self.plan_a_walk_over_the_high_bits();
        } else if self.one_in(1500) {
            self.plan_a_walk_past_the_end();
        }
        if self.left_in_phase == 0 && self.planned.is_empty() {
            self.begin_phase();
        }
        if let Some(action) = self.planned.pop() {
            return action;
        }
        self.left_in_phase -= 1;
        let restart_odds = (8 * self.config.blocks()).clamp(100, 4000).min(200 + self.sent / 32);
        if self.one_in(restart_odds) {
            self.spare.append(&mut self.live);
            let blocks = self.random.random_range(1..=self.config.blocks());
            let blocks = self.pick(&[blocks, blocks, self.config.blocks()]);
            let blocks =
                if self.config.description().has_pools() { self.config.blocks() } else { blocks };
            let (init, reset) = (self.init(blocks), self.reset());
            self.pick(&[init, reset])
        } else if self.one_in(40) {
            self.refused()
        } else if let Some(aim) = self.aim {
            self.aimed(aim)
        } else if self.one_in(16) {
            self.near_miss()
        } else if let Some(action) = self.extension_request() {
            action
        } else if (self.live.is_empty() || self.wants_more())
            && let Some(slot) = self.spare.pop()
        {
            self.live.push(slot);
            self.retained[slot as usize] = 0;
            self.alloc(slot)
        } else {
            self.free()
        }
    }

    /// On a full heap, more allocs would only fail again.
    fn wants_more(&mut self) -> bool {
        self.random.random_bool(if self.failed { 0.2 } else { self.alloc_chance })
    }

    fn free(&mut self) -> Action {
        let any = self.random.random_range(0..self.live.len());
        let chosen = self.pick(&[any, any, self.live.len() - 1]);
        let slot = self.live[chosen];
        match &mut self.retained[slot as usize] {
            0 => self.spare.push(self.live.swap_remove(chosen)),
            references => *references -= 1,
        }
        Action::free(slot)
    }

    pub fn step(&mut self) -> Step {
        let has_books = self.config.description().books_in_memory;
        let action = if has_books { self.action_with_books() } else { self.action() };
        self.sent = self.sent.saturating_add(1);
        if let Action::Reset { .. } = action {
            self.rehearsal.reset();
            self.layout = Layout::new(&self.config);
        } else if let Some(exchange) = self.rehearsal.resolve(action) {
            let slot = match action {
                Action::Alloc { slot, .. } | Action::Aligned { slot, .. } => Some(slot),
                _ => None,
            };
            self.failed = exchange.answer.status == Status::OutOfMemory;
            self.layout.follow(exchange.request, exchange.answer, slot);
        }
        Step { action, noise: self.noise(), extra: false }
    }
}
