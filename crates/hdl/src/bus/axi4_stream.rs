//! AXI4-Stream.

use hwalloc_spec::Config;

use super::arbiter::{Arbiter, NativePort};
use crate::{AnyCore, common::*, kit::*};

port! {
    /// A stream of requests, as its slave has it.
    pub struct RequestStream(config: &Config) {
        /// A request is offered.
        tvalid: In<bool>,
        /// The request is taken.
        tready: Out<bool>,
        /// The request's size in the low half, and its address in the high.
        tdata: In[64],
        /// The request's op.
        tuser: In[config.op_bits()],
    }
}

port! {
    /// A stream of responses, as its master has it.
    pub struct ResponseStream() {
        /// A response is offered.
        tvalid: Out<bool>,
        /// The response is taken.
        tready: In<bool>,
        /// The response's address, size or count.
        tdata: Out[32],
        /// The response's status.
        tuser: Out[2],
    }
}

port! {
    /// One requester's streams.
    pub struct Streams(config: &Config) {
        /// One requester's requests.
        s_axis: RequestStream[config],
        /// One requester's responses: one for each request, in order.
        m_axis: ResponseStream[],
    }
}

module! {
    /// Gives a requester's streams the core's own names.
    struct Unpacker(config: &Config) {
        /// The requester's streams.
        pub bus: Streams[config],
        /// The requester's port, as the core names its pins.
        pub port: NativePort = NativePort::new(config).flipped(),
    }
}

impl Logic for Unpacker {
    #[hdl_gen]
    fn update(&mut self) {
        self.port.req.valid.next = self.bus.s_axis.tvalid.val();
        self.bus.s_axis.tready.next = self.port.req.ready.val();
        self.port.req.op.next = self.bus.s_axis.tuser.val();
        self.port.req.size.next = self.bus.s_axis.tdata.val();
        self.port.req.addr.next = self.bus.s_axis.tdata.val() >> 32;
        self.bus.m_axis.tvalid.next = self.port.rsp.valid.val();
        self.port.rsp.ready.next = self.bus.m_axis.tready.val();
        self.bus.m_axis.tdata.next = self.port.rsp.addr.val();
        self.bus.m_axis.tuser.next = self.port.rsp.status.val();
    }
}

module! {
    /// The core on AXI4-Stream. No input reaches an output within a cycle.
    pub struct Axi4Stream(config: &Config) {
        let (ports, shared) = (config.ports(), config.ports() > 1);

        /// The only requester's streams.
        pins: Maybe<Streams> = Maybe::when(!shared, || Streams::new(config)),
        /// A requester. Each has its own responses, in its own order.
        pub p: Vec<Streams> = (0..ports).filter(|_| shared).map(|_| Streams::new(config)).collect(),
        /// The core's accesses to the heap.
        pub mem: Maybe<MemoryPort> = Maybe::when(config.has_memory_port(), || MemoryPort::new(config)),
        /// Turn each requester's streams into its port.
        unpackers: Vec<Unpacker> = (0..ports).map(|_| Unpacker::new(config)).collect(),
        /// Serves the requesters in turn.
        arbiter: Maybe<Arbiter> = Maybe::when(shared, || Arbiter::new(config)),
        /// What `--parity` has found.
        pub alarm: Maybe<AlarmPort> = Maybe::when(config.has_parity(), || AlarmPort::new(config)),
        /// The allocator.
        core: AnyCore[config],
    }
}

impl Logic for Axi4Stream {
    #[hdl_gen]
    fn update(&mut self) {
        if self.arbiter.any() {
            for i in 0..self.p.len() {
                Streams::link(&mut self.p[i], &mut self.unpackers[i].bus);
                NativePort::join(&mut self.unpackers[i].port, &mut self.arbiter.p[i]);
            }
            RequestPort::join(&mut self.arbiter.req, &mut self.core.req);
            ResponsePort::join(&mut self.arbiter.rsp, &mut self.core.rsp);
        } else {
            Streams::link(&mut self.pins, &mut self.unpackers[0].bus);
            RequestPort::join(&mut self.unpackers[0].port.req, &mut self.core.req);
            ResponsePort::join(&mut self.unpackers[0].port.rsp, &mut self.core.rsp);
        }
        if self.mem.any() {
            MemoryPort::link(&mut self.mem, &mut self.core.mem);
        }
        if self.alarm.any() {
            AlarmPort::link(&mut self.alarm, &mut self.core.alarm);
        }
    }
}
