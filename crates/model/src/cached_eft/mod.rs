//! EFT with its books in memory. Each access shows at the pins, so this model reads and writes the
//! records as the RTL does, one state at a time. It searches a word extent by extent.

mod cache;
mod word;

use hwalloc_spec::{BooksShape, Config, EftShape, Inputs, Op, Outputs, Response, Status};

use crate::{Clocked, Probe, Reading, decode::Job, front_end::FrontEnd};
use State::*;
use cache::Cache;
use word::{Position, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
enum State {
    Idle,
    Start,
    Seed,
    Root,
    Descend,
    Miss,
    Load,
    Scan,
    Pick,
    Locate,
    Align,
    Grant,
    EndRest,
    EndBlock,
    LinkBlock,
    Measure,
    Refresh,
    Pad,
    Seek,
    Left,
    Own,
    Right,
    Choose,
    EndFree,
    Unmark,
    UnmarkLeft,
    LinkFree,
    Rise,
    Grow,
    Survey,
    Tell,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Alloc,
    Aligned,
    Free,
    Size,
    Resize,
    Extent,
    Largest,
}

/// All that the core knows of the request under way.
#[derive(Default)]
struct Work {
    kind: Kind,
    /// The block's minimum blocks, or an init's.
    wanted: u64,
    /// The most padding that the alignment can need.
    slack: u32,
    books: u32,
    cursor: Position,
    /// The position before the request's address.
    origin: Position,
    /// An extent starts at that address.
    starts_extent: bool,
    /// The block lies between `low` and `block_end`; a joined extent, between `low` and `free_end`.
    low: Position,
    block_end: Position,
    free_end: Position,
    left_joins: bool,
    right_joins: bool,
    /// The ends of an aligned block's padding.
    padding: Option<(Position, Position)>,
    /// The word that loses a free extent, and the longest that it then has.
    shrunk: (u32, u32),
    /// The lane that a climb writes next, and what with.
    entry: (usize, u32),
}

pub struct CachedEft {
    config: Config,
    shape: EftShape,
    root: usize,
    /// The last block that is managed, once there has been an init.
    last: Option<Position>,
    state: State,
    work: Work,
    cache: Cache,
    front: FrontEnd,
}

impl CachedEft {
    pub fn new(config: &Config) -> Self {
        Self {
            config: *config,
            shape: EftShape::of(config),
            root: BooksShape::of(config).root() as usize,
            last: None,
            state: Idle,
            work: Work::default(),
            cache: Cache::new(config),
            front: FrontEnd::new(config, None),
        }
    }

    fn start(&mut self, job: Job, books: u32) -> State {
        let (state, kind, index, wanted, step) = match job {
            Job::Init { blocks } => (Start, Kind::Alloc, 0, blocks.into(), 1),
            Job::Alloc { blocks } => (Root, Kind::Alloc, 0, blocks, 1),
            Job::Free { index, .. } => (Seek, Kind::Free, index, 0, 1),
            Job::Extension(job) => match job.op {
                Op::Aligned => (Root, Kind::Aligned, 0, job.blocks, job.step),
                Op::Size => (Seek, Kind::Size, job.index, 0, 1),
                Op::Resize => (Seek, Kind::Resize, job.index, job.blocks, 1),
                Op::Extent => (Seek, Kind::Extent, job.index, 0, 1),
                Op::Largest => (Root, Kind::Largest, 0, 0, 1),
                _ => unreachable!("this core serves no other request"),
            },
        };
        let origin = Position::from(index) - 1;
        self.work =
            Work { kind, wanted, slack: step - 1, books, origin, low: -1, ..Work::default() };
        state
    }

    /// Damaged books can give any position, so this is cut to the bits that the RTL has.
    fn word_of(&self, position: Position) -> u32 {
        (position >> self.shape.place_bits) as u32 & ((1 << self.shape.word_bits) - 1)
    }

    fn crosses(&self, low: Position, end: Position) -> bool {
        low >> self.shape.place_bits != end >> self.shape.place_bits
    }

    /// The cursor's word, which must be in hand.
    fn word(&self) -> Word {
        let bits = self.shape.place_bits;
        Word::new(self.work.cursor >> bits << bits, self.cache.record())
    }

    fn visit(&mut self, position: Position, state: State) -> State {
        self.work.cursor = position;
        match position {
            ..0 => self.cache.fetch_the_outside(),
            _ => self.cache.fetch(0, self.word_of(position)),
        }
        state
    }

    /// Gives the cursor's place a mark in `plane`, or none.
    fn mark(&mut self, plane: Option<usize>) {
        let spot = 1 << (self.work.cursor & ((1 << self.shape.place_bits) - 1));
        for each in [Word::LIVE, Word::FREE] {
            let others = self.cache.record()[each] & !spot;
            self.cache.amend(each, if plane == Some(each) { others | spot } else { others });
        }
    }

    /// Records the extent from `low` to the cursor, if it is its word's lead. Says whether it is.
    fn lead_from(&mut self, low: Position, is_free: bool) -> bool {
        let crosses = self.crosses(low, self.work.cursor);
        if crosses {
            let length = (self.work.cursor - low) as u32;
            self.cache.amend(Word::LEAD, length << 1 | u32::from(is_free));
        }
        crosses
    }

    fn note_shrinking(&mut self) {
        let cursor = self.work.cursor;
        self.work.shrunk = (self.word_of(cursor), self.word().longest_besides(cursor));
    }

    /// Goes to the entry that stands for record `index` of `level`, to write `length` there.
    fn climb(&mut self, level: usize, index: u32, length: u32, state: State) -> State {
        self.work.entry = (index as usize % 4, length);
        self.cache.fetch(level + 1, index / 4);
        state
    }

    /// Writes an entry if it `changes`, and climbs on. `None` if the update is over.
    fn update(&mut self, changes: fn(&u32, &u32) -> bool) -> Option<State> {
        let ((lane, length), (level, row)) = (self.work.entry, self.cache.asked());
        changes(&self.cache.record()[lane], &length).then(|| self.cache.amend(lane, length))?;
        let longest = self.cache.record().into_iter().fold(0, u32::max);
        let length = if self.state == Grow { length } else { longest };
        (level < self.root).then(|| self.climb(level, row, length, self.state))
    }

    /// The first edit that a join still needs after those up to `self.state`.
    fn next_edit(&mut self) -> State {
        let Work { low, block_end, free_end, origin, left_joins, right_joins, .. } = self.work;
        match self.state {
            EndFree if right_joins => self.visit(block_end, Unmark),
            EndFree | Unmark if left_joins => self.visit(origin, UnmarkLeft),
            _ if self.crosses(low, free_end) => self.visit(low, LinkFree),
            _ => Rise,
        }
    }

    fn answer(&mut self, response: impl Into<Response>, state: State) -> State {
        self.front.send(response);
        state
    }

    fn address_after(&self, low: Position) -> Response {
        let offset = ((low + 1) as u32) << self.config.block_shift();
        Response::granted(self.config.base().wrapping_add(offset))
    }

    /// Carries out the present state, and gives the next.
    #[inline(always)]
    fn act(&mut self) -> State {
        let Work { kind, wanted, slack, cursor, origin, low, block_end, free_end, .. } = self.work;
        let needed = wanted + u64::from(slack);
        match self.state {
            Idle => Idle,
            Start => {
                self.work.free_end = wanted as Position - 1;
                self.last = Some(self.work.free_end);
                self.cache.clear(self.work.books);
                self.answer(Status::Ok, Seed)
            }
            Seed => self.visit(free_end, EndFree),

            Root if self.last.is_none() => Miss,
            Root => {
                self.cache.fetch(self.root, 0);
                if kind == Kind::Largest { Survey } else { Descend }
            }
            Survey => Tell,
            Tell => {
                let longest = self.cache.record().into_iter().fold(0, u32::max);
                self.answer(Response::granted(longest << self.config.block_shift()), Idle)
            }
            Descend => {
                let (level, row) = self.cache.asked();
                let fits = |&entry: &u32| u64::from(entry) >= needed;
                let Some(lane) = self.cache.record().iter().position(fits) else { return Miss };
                let child = 4 * row + lane as u32;
                if level == 1 {
                    return self.visit(Position::from(child) << self.shape.place_bits, Load);
                }
                self.cache.fetch(level - 1, child);
                Descend
            }
            Miss if kind == Kind::Largest => self.answer(Status::Ok, Idle),
            Miss => self.answer(Status::OutOfMemory, Idle),
            Load => Scan,
            Scan => Pick,
            Pick => {
                let fits = |hole: &word::Extent| hole.is_free && u64::from(hole.length()) >= needed;
                if let Some(hole) = self.word().extents().find(fits) {
                    (self.work.low, self.work.cursor) = (hole.low, hole.end);
                }
                Locate
            }
            Locate => {
                self.work.free_end = cursor;
                self.note_shrinking();
                if kind == Kind::Aligned { Align } else { Grant }
            }
            Align => {
                let base = Position::from(self.config.base() >> self.config.block_shift());
                self.work.low += -(base + low + 1) & Position::from(slack);
                self.work.padding = (self.work.low != low).then_some((low, self.work.low));
                Grant
            }

            Grant => {
                self.work.block_end = low + wanted as Position;
                if kind == Kind::Resize {
                    EndRest
                } else {
                    self.answer(self.address_after(low), EndRest)
                }
            }
            EndRest => {
                self.lead_from(block_end, true);
                self.work.shrunk.1 = self.work.shrunk.1.max((free_end - block_end) as u32);
                self.visit(block_end, EndBlock)
            }
            EndBlock => {
                self.mark(Some(Word::LIVE));
                if self.crosses(block_end, free_end) {
                    self.cache.amend(Word::LINK, free_end as u32);
                }
                if self.lead_from(low, false) { self.visit(low, LinkBlock) } else { Measure }
            }
            LinkBlock => {
                self.cache.amend(Word::LINK, block_end as u32);
                Measure
            }
            Measure => self.climb(0, self.work.shrunk.0, self.work.shrunk.1, Refresh),
            Refresh => match self.update(u32::ne) {
                Some(state) => state,
                None if self.work.padding.is_some() => Pad,
                None => Idle,
            },
            Pad => {
                (self.work.low, self.work.free_end) = self.work.padding.take().unwrap_or_default();
                self.visit(self.work.free_end, EndFree)
            }

            Seek if self.last.is_none() => self.answer(Status::BadAddress, Idle),
            Seek => self.visit(origin, Left),
            Left => {
                let before = self.word().ending_at(origin);
                let joined = before.filter(|extent| extent.is_free && kind == Kind::Free);
                self.work.starts_extent =
                    (origin < 0 || before.is_some()) && self.last != Some(origin);
                self.work.left_joins = joined.is_some();
                self.work.low = joined.map_or(origin, |extent| extent.low);
                self.note_shrinking();
                self.visit(self.word().mark_after(origin), Own)
            }
            Own => {
                let is_free = self.word().ending_at(cursor).is_some_and(|extent| extent.is_free);
                if !self.work.starts_extent || (is_free && kind != Kind::Extent) {
                    return self.answer(Status::BadAddress, Idle);
                }
                self.work.block_end = cursor;
                match kind {
                    Kind::Size | Kind::Extent => {
                        let bytes = ((cursor - origin) as u32) << self.config.block_shift();
                        let says_live = u32::from(kind == Kind::Extent && !is_free);
                        return self.answer(Response::granted(bytes | says_live), Idle);
                    }
                    Kind::Free => self.front.send(Status::Ok),
                    _ => {}
                }
                self.visit(self.word().mark_after(cursor), Right)
            }
            Right => {
                let is_free = self.word().ending_at(cursor).is_some_and(|extent| extent.is_free);
                self.work.right_joins = is_free && self.last != Some(block_end);
                self.work.free_end = if self.work.right_joins { cursor } else { block_end };
                Choose
            }
            Choose if kind == Kind::Free => self.visit(free_end, EndFree),
            Choose if wanted as Position > free_end - origin => {
                self.answer(Status::OutOfMemory, Idle)
            }
            Choose => {
                self.front.send(self.address_after(origin));
                self.visit(block_end, Unmark)
            }

            EndFree => {
                self.mark(Some(Word::FREE));
                self.lead_from(low, true);
                self.next_edit()
            }
            Unmark if kind == Kind::Resize => {
                self.mark((!self.work.right_joins).then_some(Word::FREE));
                self.visit(free_end, Locate)
            }
            Unmark | UnmarkLeft => {
                self.mark(None);
                self.next_edit()
            }
            LinkFree => {
                self.cache.amend(Word::LINK, free_end as u32);
                Rise
            }
            Rise => self.climb(0, self.word_of(free_end), (free_end - low) as u32, Grow),
            Grow => match self.update(u32::lt) {
                Some(state) => state,
                None if self.work.left_joins && self.crosses(origin, free_end) => Measure,
                None => Idle,
            },
        }
    }
}

impl Clocked for CachedEft {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let (mut outputs, job) = self.front.tick(inputs, self.state == Idle, false);
        self.cache.drive(&mut outputs);
        if inputs.rst {
            (self.state, self.last) = (Idle, None);
            self.cache.reset();
        } else if let Some(job) = job {
            self.state = self.start(job, inputs.req.addr);
        } else if self.cache.is_ready() {
            self.state = self.act();
        } else {
            self.cache.step(inputs);
        }
        outputs
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(self.state.into()));
        probe("managing", Reading::Flag(self.last.is_some()));
        probe("cache.activity", Reading::State(self.cache.phase()));
    }
}
