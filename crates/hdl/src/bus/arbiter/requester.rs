use hwalloc_spec::Config;

use super::{NativePort, squeezer::Squeezer};
use crate::{common::*, kit::*};

module! {
    /// One port's request until its turn comes, and its responses until they are taken.
    pub struct Requester(config: &Config) {
        // With these, any two ports keep a pipeline full.
        let pipeline = config.latency().zip(config.interval());
        let slots = pipeline.map_or(1, |(latency, interval)| (latency + 3).div_ceil(2 * interval));

        /// The requester's pins.
        pub port: NativePort[config],
        /// The port holds a request after this edge.
        pub will_wait: Out<bool>,
        /// The core accepts the port's request on this edge.
        pub served: In<bool>,
        /// The held request's req_op.
        pub op: Out[config.op_bits()],
        /// The held request's req_size.
        pub size: Out[32],
        /// The held request's req_addr.
        pub addr: Out[32],
        /// The core's response is for this port.
        pub answered: In<bool>,
        /// The core's response, as {address, status}.
        pub response: In[34],
        /// A request is held.
        held: Reg<bool> => false,
        /// Holds the request's req_op.
        held_op: Reg[config.op_bits()],
        /// Holds the request's req_size.
        held_size: Reg[32],
        /// Holds the request's req_addr.
        held_addr: Reg[32],
        /// The port's registers can take a request on this edge.
        vacant: Local<bool>,
        /// Makes the operands cheaper to hold.
        squeezer: Squeezer[config],
        /// Keeps the responses.
        ring: SlotRing[34, slots],
    }
}

impl Logic for Requester {
    #[hdl_gen]
    fn update(&mut self) {
        self.squeezer.size.next = self.port.req.size.val();
        self.squeezer.addr.next = self.port.req.addr.val();
        self.vacant.next = !self.held.q.val() || self.served.val();
        self.port.req.ready.next = self.vacant.val() && self.ring.room.val();
        self.ring.reserve.next = self.port.req.valid.val() && self.port.req.ready.val();
        if self.vacant.val() {
            self.held.d.next = self.ring.reserve.val();
            self.held_op.d.next = self.port.req.op.val();
            self.held_size.d.next = self.squeezer.squeezed_size.val();
            self.held_addr.d.next = self.squeezer.squeezed_addr.val();
        }
        self.will_wait.next = self.held.d.val();
        self.op.next = self.held_op.q.val();
        self.size.next = self.held_size.q.val();
        self.addr.next = self.held_addr.q.val();

        self.ring.push.next = self.answered.val();
        self.ring.pushed.next = self.response.val();
        self.ring.ready.next = self.port.rsp.ready.val();
        self.port.rsp.valid.next = self.ring.valid.val();
        self.port.rsp.status.next = self.ring.front.val();
        self.port.rsp.addr.next = self.ring.front.val() >> 2;
    }
}
