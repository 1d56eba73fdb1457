//! The rare cases that a run should reach, each with a name.

mod buddy_lists;
mod watch;

use hwalloc_hdl::{Addressing, Interface};
use hwalloc_spec::{AddressRule, Config, Fit, Op};
use strum::VariantArray;

pub(super) use watch::Watch;

/// Something that a core can get wrong only if it happens. Its text is its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each name says it")]
pub enum Situation {
    #[strum(to_string = "the heap is full")]
    Full,
    #[strum(to_string = "an alloc fails though enough is free in all")]
    Fragmented,
    #[strum(to_string = "a block is freed twice")]
    DoubleFree,
    #[strum(to_string = "an alloc fails after an init of part of the heap")]
    ShortHeap,
    #[strum(to_string = "a reset cuts a request short")]
    ResetUnderWay,
    #[strum(to_string = "a response waits")]
    ResponseWaits,

    #[strum(to_string = "an alloc splits on every level")]
    SplitAll,
    #[strum(to_string = "a free merges on every level")]
    MergeAll,
    #[strum(to_string = "a buddy leaves the middle of its list")]
    UnlinkMiddle,
    #[strum(to_string = "a buddy leaves the end of its list")]
    UnlinkLast,
    #[strum(to_string = "memory stalls an access")]
    MemoryStalls,
    #[strum(to_string = "the pipeline is full")]
    PipelineFull,
    #[strum(to_string = "a block is granted right behind its free")]
    PromptReuse,

    #[strum(to_string = "an alloc takes all of a free run between two blocks")]
    ExactFit,
    #[strum(to_string = "an alloc fails by one minimum block")]
    OneShort,
    #[strum(to_string = "a free joins both neighbours")]
    JoinBoth,
    #[strum(to_string = "a block covers a whole word and part of two others")]
    AcrossWords,
    #[strum(to_string = "a free joins a run that ends in an earlier word")]
    JoinAcrossWords,
    #[strum(to_string = "an alloc fails only for its window's rounding")]
    WindowTooLong,
    #[strum(to_string = "a free is refused for one free chunk inside it")]
    FreeOverAHole,
    #[strum(to_string = "a part of a block is freed")]
    PartialFree,

    #[strum(to_string = "a pool is empty while another is not")]
    PoolEmpty,
    #[strum(to_string = "a block is freed right behind its grant")]
    PromptFree,
    #[strum(to_string = "one edge grants a block and frees another")]
    GrantMeetsFree,
    #[strum(to_string = "a block is freed on the edge that grants it")]
    FreeTooEarly,

    #[strum(to_string = "a size is asked inside a block")]
    SizeInside,
    #[strum(to_string = "a resize takes all of the next free run")]
    GrowExactly,
    #[strum(to_string = "a resize fails by one minimum block")]
    GrowOneTooFar,
    #[strum(to_string = "a shrink joins the next free run")]
    ShrinkJoins,
    #[strum(to_string = "an aligned block leaves free runs on both sides")]
    AlignedInside,
    #[strum(to_string = "an aligned alloc fails by one minimum block")]
    AlignedOneShort,
    #[strum(to_string = "a count reaches its highest")]
    CountFull,
    #[strum(to_string = "a count would overflow by one")]
    CountOverflows,
    #[strum(to_string = "a free leaves its block live")]
    StillReferenced,
    #[strum(to_string = "a block is marked twice")]
    MarkedTwice,
    #[strum(to_string = "a block is granted during a collection")]
    BornMarked,
    #[strum(to_string = "a sweep joins both neighbours")]
    SweepJoinsBoth,
    #[strum(to_string = "a block survives one collection and is swept by the next")]
    SurvivorSwept,
    #[strum(to_string = "a free extent is looked up")]
    HoleInspected,
    #[strum(to_string = "the longest free extent is asked for, and is not the first")]
    LargestIsLater,

    #[strum(to_string = "every port waits at once")]
    AllPortsWait,
    #[strum(to_string = "a port is served while another holds back its response")]
    ServedPastAStall,
    #[strum(to_string = "an owner waits for the heap's RAM")]
    OwnerWaits,
    #[strum(to_string = "an access to the registers waits")]
    AccessWaits,
    #[strum(to_string = "an access to the registers is refused")]
    AccessRefused,
    #[strum(to_string = "memory answers with an error")]
    MemoryFails,
    #[strum(to_string = "an alloc is one read, or one instruction")]
    DirectAlloc,
    #[strum(to_string = "the master drops such a read")]
    DirectDropped,
    #[strum(to_string = "a direct request interrupts one through the registers")]
    DirectInterrupts,
    #[strum(to_string = "a read is offered before the last one has its data")]
    ReadsOverlap,
    #[strum(to_string = "a block is granted during a SWEEP_ALL")]
    GrantInSweep,
}

impl Situation {
    /// Whether this design has the logic for it, and a heap with room to set it up.
    fn applies(self, config: &Config, interface: Interface) -> bool {
        let rule = config.description().addresses;
        let (buddy, runs) = (rule == AddressRule::Buddy, rule == AddressRule::LowestRun);
        let windows = rule == AddressRule::HighestWindow;
        let lone_port = config.ports() == 1 && !interface.has_registers();
        let pipelined = config.interval().is_some() && lone_port;
        let wishbone = [Addressing::Word, Addressing::Byte].map(Interface::Wishbone);
        let has_ram = interface == Interface::NativeWithRam;
        let counts = config.serves(Op::Retain) && config.highest_count() > 1;
        // A header may leave no payload in a minimum block.
        let smallest = config.block_for(1);
        let pools = config.pools().map(|pools| Vec::from_iter(pools.iter())).unwrap_or_default();
        let (has_pools, is_a_list) = (!pools.is_empty(), interface == Interface::FreeList);
        let (has_logic, least_blocks) = match self {
            // Each block takes a request, so a run fills no more than so many.
            Self::Full if has_pools => (pools.iter().map(|it| it.1).sum::<u32>() <= 256, 0),
            Self::DoubleFree | Self::ResetUnderWay if has_pools => (true, 0),
            Self::PromptFree => {
                (is_a_list || has_pools && hwalloc_sim::is_bare(config, interface), 0)
            }
            Self::GrantMeetsFree => (is_a_list, 2),
            Self::FreeTooEarly => (is_a_list, 0),
            Self::StillReferenced if is_a_list => (counts, 0),
            _ if is_a_list => (false, 0),
            Self::PoolEmpty => (pools.len() > 1, 0),
            Self::SizeInside if has_pools => {
                (config.serves(Op::Size) && pools.iter().any(|it| it.0 > config.min_block()), 0)
            }
            Self::Full => (config.heap().is_multiple_of(smallest), 1),
            Self::DoubleFree | Self::ResetUnderWay => (true, 1),
            Self::Fragmented => (!has_pools, 4),
            Self::ShortHeap => (!has_pools, 2),
            Self::ResponseWaits => (!interface.has_registers(), 1),
            Self::SplitAll | Self::MergeAll => (buddy, 2),
            Self::UnlinkMiddle => (buddy, 8),
            Self::UnlinkLast => (buddy, 4),
            Self::MemoryStalls => (config.has_memory_port() && !has_ram, 1),
            Self::PipelineFull | Self::PromptReuse => (pipelined && !has_ram, 1),
            Self::ExactFit | Self::JoinBoth => (runs || windows, 3),
            Self::OneShort => (runs || windows, 2),
            Self::AcrossWords => (runs, 66),
            Self::JoinAcrossWords => (runs, 34),
            Self::WindowTooLong => (windows && config.fit() == Fit::Pow2, 4),
            Self::FreeOverAHole | Self::PartialFree => (config.free_needs_size(), 3),
            Self::SizeInside => (config.serves(Op::Size), 2),
            Self::GrowExactly | Self::GrowOneTooFar | Self::ShrinkJoins => {
                (config.serves(Op::Resize), 3)
            }
            Self::AlignedInside | Self::AlignedOneShort => (config.serves(Op::Aligned), 8),
            Self::CountFull | Self::StillReferenced => (counts, 1),
            Self::CountOverflows => (config.serves(Op::Retain), 1),
            Self::MarkedTwice | Self::BornMarked | Self::SweepJoinsBoth | Self::SurvivorSwept => {
                (config.serves(Op::Mark), 3)
            }
            Self::HoleInspected => (config.serves(Op::Extent), 1),
            Self::LargestIsLater => (config.serves(Op::Largest), 8),
            Self::AllPortsWait | Self::ServedPastAStall => (config.ports() > 1, 1),
            Self::OwnerWaits => (has_ram, 1),
            Self::AccessWaits | Self::AccessRefused => (interface.has_registers(), 1),
            Self::MemoryFails => (interface.has_registers() && config.has_memory_port(), 1),
            Self::ReadsOverlap => (interface == Interface::Axi4Lite, 1),
            Self::GrantInSweep => (interface.has_registers() && config.serves(Op::Sweep), 8),
            Self::DirectAlloc | Self::DirectInterrupts => {
                (config.is_direct() || interface.has_instructions(), 1)
            }
            Self::DirectDropped => (config.is_direct() && wishbone.contains(&interface), 1),
        };
        has_logic && config.heap() / smallest >= least_blocks
    }

    fn bit(self) -> u64 {
        1 << self as u32
    }
}

/// The situations of one design, and which of them a run has reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    wanted: u64,
    missing: u64,
}

impl Coverage {
    pub(crate) fn new(config: &Config, interface: Interface) -> Self {
        let own = Situation::VARIANTS.iter().filter(|each| each.applies(config, interface));
        let wanted = own.map(|each| each.bit()).sum();
        Self { wanted, missing: wanted }
    }

    /// Those that the run reached.
    pub fn reached(&self) -> impl Iterator<Item = Situation> + use<> {
        members(self.wanted & !self.missing)
    }

    /// Those that it never did.
    pub fn unreached(&self) -> impl Iterator<Item = Situation> + use<> {
        members(self.missing)
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.missing == 0
    }

    /// Notes `situation` if it `happens`, which is asked only until it first does.
    #[inline]
    pub(crate) fn note(&mut self, situation: Situation, happens: impl FnOnce() -> bool) {
        if self.missing & situation.bit() != 0 && happens() {
            self.missing &= !situation.bit();
        }
    }
}

fn members(set: u64) -> impl Iterator<Item = Situation> {
    Situation::VARIANTS.iter().copied().filter(move |each| set & each.bit() != 0)
}
