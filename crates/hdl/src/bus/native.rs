use hwalloc_spec::Config;

use super::{
    arbiter::{Arbiter, NativePort},
    heap_ram::{HeapPort, HeapRam},
};
use crate::{AnyCore, common::*, kit::*};

module! {
    /// The core with several requesters, or its heap RAM, or both.
    pub struct Native(config: &Config, has_ram: bool) {
        let shared = config.ports() > 1;
        let has_port = config.has_memory_port() && !has_ram;

        /// Requests to the core.
        pub req: Maybe<RequestPort> = Maybe::when(!shared, || RequestPort::new(config)),
        /// The core's responses: one for each request, in order.
        pub rsp: Maybe<ResponsePort> = Maybe::when(!shared, || ResponsePort::new(config)),
        /// A requester. Each has its own responses, in its own order.
        pub p: Vec<NativePort> = (0..config.ports()).filter(|_| shared).map(|_| NativePort::new(config)).collect(),
        /// The core's accesses to the heap.
        pub mem: Maybe<MemoryPort> = Maybe::when(has_port, || MemoryPort::new(config)),
        /// The owners' way to their payloads.
        pub heap: Maybe<HeapPort> = Maybe::when(has_ram, HeapPort::new),
        /// Serves the requesters in turn.
        arbiter: Maybe<Arbiter> = Maybe::when(shared, || Arbiter::new(config)),
        /// What `--parity` has found.
        pub alarm: Maybe<AlarmPort> = Maybe::when(config.has_parity(), || AlarmPort::new(config)),
        /// The allocator.
        core: AnyCore[config],
        /// The RAM that holds the heap.
        memory: Maybe<HeapRam> = Maybe::when(has_ram, || HeapRam::new(config)),
    }
}

impl Logic for Native {
    #[hdl_gen]
    fn update(&mut self) {
        if self.arbiter.any() {
            for i in 0..self.p.len() {
                NativePort::link(&mut self.p[i], &mut self.arbiter.p[i]);
            }
            RequestPort::join(&mut self.arbiter.req, &mut self.core.req);
            ResponsePort::join(&mut self.arbiter.rsp, &mut self.core.rsp);
        } else {
            RequestPort::link(&mut self.req, &mut self.core.req);
            ResponsePort::link(&mut self.rsp, &mut self.core.rsp);
        }
        if self.mem.any() {
            MemoryPort::link(&mut self.mem, &mut self.core.mem);
        }
        if self.memory.any() {
            MemoryPort::join(&mut self.memory.mem, &mut self.core.mem);
            HeapPort::link(&mut self.heap, &mut self.memory.heap);
        }
        if self.alarm.any() {
            AlarmPort::link(&mut self.alarm, &mut self.core.alarm);
        }
    }
}
