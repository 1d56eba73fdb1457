use hwalloc_spec::{Config, Op};

use crate::{common::Start, kit::*};

port! {
    /// Which request is under way. In a request without an address, freeing is high too, and nothing reads it.
    pub struct RequestKind(config: &Config) {
        /// The request frees a block: it is a free, or a step of a sweep.
        freeing: Out<bool>,
        /// The request asks for the size of a block or of an extent.
        sizing: Out<bool> = Out::when(config.serves(Op::Size) || config.serves(Op::Extent)),
        /// The request is for an extent, which may be free.
        inspecting: Out<bool> = Out::when(config.serves(Op::Extent)),
        /// The request is for the longest free extent.
        surveying: Out<bool> = Out::when(config.serves(Op::Largest)),
        /// The request is a resize.
        resizing: Out<bool> = Out::when(config.serves(Op::Resize)),
        /// The request is an aligned alloc.
        aligning: Out<bool> = Out::when(config.serves(Op::Aligned)),
        /// The request is a retain.
        retaining: Out<bool> = Out::when(config.serves(Op::Retain)),
        /// The request marks a block for the collector.
        marking: Out<bool> = Out::when(config.serves(Op::Mark)),
        /// The request is a step of a sweep.
        sweeping: Out<bool> = Out::when(config.serves(Op::Sweep)),
    }
}

module! {
    /// Takes a request from the front end, and remembers which kind it is.
    pub struct HeldRequest(config: &Config) {
        let held = |op| Reg::when(config.serves(op));

        /// The request that this edge accepts, from the front end.
        pub start: Start = Start::new(config).flipped(),
        /// The controller is idle, so the last request may be forgotten.
        pub waiting: In<bool>,
        /// The books are up to date, so an idle controller may take a request.
        pub books_rest: In<bool>,
        /// This edge accepts a request that begins with a search: an alloc, or a step of a sweep.
        pub searches: Out<bool>,
        /// This edge accepts a request that begins by looking up an address.
        pub looks_up: Out<bool>,
        /// The request that is under way.
        pub kind: RequestKind[config],
        /// The request asks for a block's size.
        is_size: Reg<bool> = held(Op::Size),
        /// The request is a resize.
        is_resize: Reg<bool> = held(Op::Resize) => false,
        /// The request is an aligned alloc.
        is_aligned: Reg<bool> = held(Op::Aligned),
        /// The request is a retain.
        is_retain: Reg<bool> = held(Op::Retain),
        /// The request marks a block for the collector.
        is_mark: Reg<bool> = held(Op::Mark),
        /// The request is a step of a sweep.
        is_sweep: Reg<bool> = held(Op::Sweep),
        /// The request is for an extent.
        is_extent: Reg<bool> = held(Op::Extent),
        /// The request is for the longest free extent.
        is_largest: Reg<bool> = held(Op::Largest),
    }
}

impl Logic for HeldRequest {
    #[hdl_gen]
    fn update(&mut self) {
        self.start.idle.next = self.waiting.val() && self.books_rest.val();
        self.searches.next = self.start.alloc.val() || self.start.sweep.val();
        self.looks_up.next = self.start.free.val()
            || self.start.size.val()
            || self.start.resize.val()
            || self.start.retain.val()
            || self.start.mark.val()
            || self.start.extent.val();

        if self.waiting.val() {
            self.is_size.d.next = self.start.size.val();
            self.is_resize.d.next = self.start.resize.val();
            self.is_aligned.d.next = self.start.aligned.val();
            self.is_retain.d.next = self.start.retain.val();
            self.is_mark.d.next = self.start.mark.val();
            self.is_sweep.d.next = self.start.sweep.val();
            self.is_extent.d.next = self.start.extent.val();
            self.is_largest.d.next = self.start.largest.val();
        }
        self.kind.sizing.next = self.is_size.q.val() || self.is_extent.q.val();
        self.kind.inspecting.next = self.is_extent.q.val();
        self.kind.surveying.next = self.is_largest.q.val();
        self.kind.resizing.next = self.is_resize.q.val();
        self.kind.aligning.next = self.is_aligned.q.val();
        self.kind.retaining.next = self.is_retain.q.val();
        self.kind.marking.next = self.is_mark.q.val();
        self.kind.sweeping.next = self.is_sweep.q.val();
        self.kind.freeing.next = !(self.is_size.q.val()
            || self.is_resize.q.val()
            || self.is_retain.q.val()
            || self.is_mark.q.val()
            || self.is_extent.q.val());
    }
}
