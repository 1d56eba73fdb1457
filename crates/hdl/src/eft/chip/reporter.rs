use hwalloc_spec::{Config, Op};

use super::state::State;
use crate::{
    common::{Answer, MeterPort, Status},
    eft::{
        Widths,
        parts::{Findings, RequestKind},
    },
    kit::*,
};

module! {
    /// Answers each request, and tells the counters on a bus how much it granted or freed.
    pub struct Reporter(config: &Config) {
        let Widths { position, length, .. } = Widths::of(config);
        let served = |op| In::when(config.serves(op));

        /// Whether blocks have counts of references.
        counted: Param<bool>[config.serves(Op::Retain)],
        /// The controller's state.
        pub state: In<State>,
        /// The request that is under way.
        pub kind: RequestKind = RequestKind::new(config).flipped(),
        /// What the lookup has learnt about the block.
        pub block: Findings = Findings::new(config).flipped(),
        /// The search found nothing.
        pub missed: In<bool>,
        /// The first position of the block that is granted, resized or swept.
        pub start: In[position],
        /// At the block's own mark: its length.
        pub span: In[length],
        /// The length of the block that is granted, or the new length of one that is resized.
        pub wanted: In[length],
        /// The length of the heap's longest free extent.
        pub largest: In[length],
        /// The resized block fits where it is.
        pub resize_fits: In<bool> = served(Op::Resize),
        /// The block's count of references after this request.
        pub count: In[config.count_bits()],
        /// A retain would overflow the block's count.
        pub overflows: In<bool> = served(Op::Retain),
        /// The collector has not marked the block yet.
        pub unmarked: In<bool> = served(Op::Mark),
        /// To the front end.
        pub answer: Answer = Answer::new(config).flipped(),
        /// To the counters on a bus.
        pub meter: MeterPort[config],
    }
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        self.answer.valid.next = self.missed.val();
        self.answer.status.next = Status::Ok;
        if self.missed.val() {
            self.answer.status.next = Status::OutOfMemory;
        }
        self.answer.has_address.next = false;
        self.answer.has_bytes.next = false;
        self.answer.has_count.next = false;
        self.answer.says_live.next = false;
        self.answer.number.next = self.start.val();
        match self.state.val() {
            State::Start => self.answer.valid.next = true,
            // A resize has answered already, in Choose.
            State::Grant => {
                self.answer.valid.next = !self.kind.resizing.val();
                self.answer.has_address.next = true;
            }
            State::Retreat => {
                if self.kind.sweeping.val() {
                    self.answer.valid.next = true;
                    self.answer.has_address.next = true;
                }
            }
            // A sweep has answered already, and a resize of a live block has yet to see its neighbour.
            State::Own => {
                self.answer.valid.next = !(self.kind.sweeping.val()
                    || (self.kind.resizing.val() && self.block.live.val()));
                if !(self.block.live.val() || self.block.vacant.val()) {
                    self.answer.status.next = Status::BadAddress;
                } else if self.kind.retaining.val() && self.overflows.val() {
                    self.answer.status.next = Status::BadRequest;
                }
                self.answer.has_bytes.next =
                    self.kind.sizing.val() || (self.kind.marking.val() && self.unmarked.val());
                self.answer.says_live.next = self.kind.inspecting.val() && self.block.live.val();
                self.answer.has_count.next = true;
                if self.kind.sizing.val() || self.kind.marking.val() {
                    self.answer.number.next = self.span.val();
                } else if self.counted.val() {
                    self.answer.number.next = self.count.val();
                }
            }
            State::Choose => {
                if self.kind.resizing.val() {
                    self.answer.valid.next = true;
                    self.answer.has_address.next = true;
                    if !self.resize_fits.val() {
                        self.answer.status.next = Status::OutOfMemory;
                    }
                }
            }
            State::Tell => {
                if self.kind.surveying.val() {
                    self.answer.valid.next = true;
                    self.answer.has_bytes.next = true;
                    self.answer.number.next = self.largest.val();
                }
            }
            _ => {}
        }

        self.meter.valid.next = self.state.val() == State::Grant
            || (self.state.val() == State::Right && self.kind.freeing.val());
        if self.state.val() == State::Right {
            self.meter.blocks.next = self.block.old_length.val();
        } else if self.kind.resizing.val() {
            self.meter.blocks.next = self.wanted.val() - self.block.old_length.val();
        } else {
            self.meter.blocks.next = self.wanted.val();
        }
    }
}
