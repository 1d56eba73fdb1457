//! What each state does on the edge that leaves it.

use hwalloc_spec::{Response, Status};

use super::{
    Buddy,
    datapath::{BUSY, General, HeadPointers, NONE, alu},
    memory_controller::Field,
};
use crate::{
    decode::{Job, fitting_levels},
    fast_find::fast_find,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
pub enum State {
    Boot,
    Idle,
    BadAddress,
    OutOfMemory,
    Clear,
    Carve,
    CarveLink,
    Find,
    Pop,
    Split,
    SplitLink,
    Claim,
    Check,
    TakeSize,
    MarkFree,
    ReadBuddy,
    TestBuddy,
    TakeNext,
    TakePrev,
    UnlinkPrev,
    UnlinkNext,
    Push,
    PushLink,
}

impl Buddy {
    /// Carries out the present state, and returns the next.
    #[inline(always)]
    pub(super) fn step(&mut self, read_data: u32, job: Option<Job>) -> State {
        let General { block, other, link, limit } = self.general;
        let size = self.current.value();
        let word = self.memory.word(read_data);
        match self.state {
            State::Idle => job.map_or(State::Idle, |job| self.start(job)),
            State::BadAddress => self.finish(Status::BadAddress),
            State::OutOfMemory => self.finish(Status::OutOfMemory),

            State::Boot => {
                self.wanted.load(self.heap);
                State::Clear
            }
            State::Clear => {
                self.heads = HeadPointers::default();
                (self.general.block, self.general.limit) = (0, self.wanted.value());
                self.current.load(self.top_size);
                State::Carve
            }
            State::Carve if self.wanted.value() & self.top_size != 0 => {
                self.memory.write(block, Field::Size, size, true);
                State::CarveLink
            }
            State::Carve if size != 0 => self.carve_smaller(),
            State::Carve if self.booting => {
                self.booting = false;
                State::Idle
            }
            State::Carve => self.finish(Status::Ok),
            State::CarveLink => {
                self.memory.write(block, Field::Next, NONE, true);
                self.heads.write(size, block);
                self.general.block = alu::following(block, size);
                self.carve_smaller()
            }

            State::Find => self.find(),
            State::Pop => {
                self.heads.write(size, word);
                self.general.block = link;
                if self.fast_return {
                    self.grant();
                }
                self.split_or_claim()
            }
            State::Split => {
                self.memory.write(alu::buddy(block, size), Field::Size, size, true);
                State::SplitLink
            }
            State::SplitLink => {
                self.memory.write(alu::buddy(block, size), Field::Next, NONE, true);
                self.heads.write(size, alu::buddy(block, size));
                self.split_or_claim()
            }
            State::Claim => {
                self.memory.write(block, Field::Size, size | BUSY, true);
                if !self.fast_return {
                    self.grant();
                }
                State::Idle
            }

            State::Check => {
                self.general.block = other;
                let in_heap = alu::in_heap(other, limit);
                self.memory.read(other, Field::Size, in_heap);
                if in_heap { State::TakeSize } else { State::BadAddress }
            }
            State::TakeSize if word & BUSY == 0 => self.finish(Status::BadAddress),
            State::TakeSize => {
                self.current.load(word);
                if self.fast_return {
                    self.front.send(Status::Ok);
                }
                State::MarkFree
            }
            State::MarkFree => {
                self.memory.write(block, Field::Size, size, true);
                self.general.other = alu::buddy(block, size);
                State::ReadBuddy
            }
            State::ReadBuddy => {
                self.general.link = self.heads.read(size);
                let in_heap = alu::in_heap(other, limit);
                self.memory.read(other, Field::Size, in_heap);
                if in_heap { State::TestBuddy } else { State::Push }
            }
            State::TestBuddy => {
                let mergeable = word & size != 0 && word & BUSY == 0;
                self.memory.read(other, Field::Next, mergeable);
                if mergeable { State::TakeNext } else { State::Push }
            }
            State::TakeNext => {
                self.general.other = word;
                self.memory.read(other, Field::Prev, other != link);
                if other == link {
                    self.heads.write(size, word);
                    self.merge()
                } else {
                    State::TakePrev
                }
            }
            State::TakePrev => {
                self.general.link = word;
                State::UnlinkPrev
            }
            State::UnlinkPrev => {
                self.memory.write(link, Field::Next, other, true);
                State::UnlinkNext
            }
            State::UnlinkNext => {
                self.memory.write(other, Field::Prev, link, other & NONE == 0);
                self.merge()
            }
            State::Push => {
                self.memory.write(block, Field::Next, link, true);
                self.heads.write(size, block);
                State::PushLink
            }
            State::PushLink => {
                self.memory.write(link, Field::Prev, block, link & NONE == 0);
                if self.fast_return { State::Idle } else { self.finish(Status::Ok) }
            }
        }
    }

    #[inline(always)]
    fn start(&mut self, job: Job) -> State {
        match job {
            Job::Alloc { blocks } => {
                let fits = fitting_levels(blocks) << self.shift;
                self.wanted.load(fits);
                self.current.load(fits & !(fits << 1));
                State::Find
            }
            Job::Free { index, .. } => {
                self.general.other = index << self.shift;
                State::Check
            }
            Job::Extension(_) => unreachable!("RBS and OBS take no --ops"),
            Job::Init { blocks } => {
                self.wanted.load(blocks << self.shift);
                State::Clear
            }
        }
    }

    /// Looks at every list with Fast Find, and at one without.
    #[inline(always)]
    fn find(&mut self) -> State {
        if self.fast_find {
            self.current.load(fast_find(self.wanted.value(), self.heads.empty()));
        }
        let size = self.current.value();
        self.general.link = self.heads.read(size);
        let found = self.general.link & NONE == 0;
        self.memory.read(self.general.link, Field::Next, found);
        if found {
            State::Pop
        } else if size == 0 {
            State::OutOfMemory
        } else {
            self.current.double();
            State::Find
        }
    }

    #[inline(always)]
    fn split_or_claim(&mut self) -> State {
        if (self.current.value() >> 1) & self.wanted.value() == 0 {
            return State::Claim;
        }
        self.current.halve();
        State::Split
    }

    #[inline(always)]
    fn merge(&mut self) -> State {
        self.general.block = alu::parent(self.general.block, self.current.value());
        self.current.double();
        State::MarkFree
    }

    #[inline(always)]
    fn carve_smaller(&mut self) -> State {
        self.wanted.double();
        self.current.halve();
        State::Carve
    }

    #[inline(always)]
    fn grant(&mut self) {
        self.front.send(Response::granted(self.origin.wrapping_add(self.general.link)));
    }

    #[inline(always)]
    fn finish(&mut self, status: Status) -> State {
        self.front.send(status);
        State::Idle
    }
}
