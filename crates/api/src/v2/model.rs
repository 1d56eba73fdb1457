//! A core, one clock cycle at a time.

use super::{Config, Request, Response};

/// A cycle-exact model of a core. It starts as if just reset.
pub struct Model(hwalloc_model::Model);

/// What a core samples on a rising edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Inputs(pub(crate) hwalloc_spec::Inputs);

/// What a core drives just before a rising edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outputs(pub(crate) hwalloc_spec::Outputs);

/// A core's access to a word of the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// The word's byte address.
    pub addr: u32,
    /// What to write there. With none, answer on a later edge by [`Inputs::read_data`].
    pub write: Option<u32>,
}

impl Model {
    /// Builds the core that `config` describes.
    pub fn new(config: &Config) -> Self {
        Self(hwalloc_model::Model::new(&config.0))
    }

    /// Returns the outputs just before a rising edge, and then takes that edge with `inputs`.
    ///
    /// No output depends on the same cycle's inputs.
    #[inline]
    pub fn tick(&mut self, inputs: &Inputs) -> Outputs {
        Outputs(self.0.tick(&inputs.0))
    }
}

impl Inputs {
    /// No request is offered, a response would be taken, and memory would accept an access.
    #[inline]
    pub fn idle() -> Self {
        Self(hwalloc_spec::Inputs { rsp_ready: true, mem_ready: true, ..Default::default() })
    }

    /// Offers a request. The edge accepts it if [`Outputs::ready`].
    #[inline]
    pub fn offer(mut self, request: Request) -> Self {
        (self.0.req_valid, self.0.req) = (true, request);
        self
    }

    /// Leaves a response where it is.
    #[inline]
    pub fn hold_response(mut self) -> Self {
        self.0.rsp_ready = false;
        self
    }

    /// Leaves an access where it is.
    #[inline]
    pub fn stall_memory(mut self) -> Self {
        self.0.mem_ready = false;
        self
    }

    /// Answers the read that an earlier edge accepted.
    #[inline]
    pub fn read_data(mut self, word: u32) -> Self {
        (self.0.mem_rvalid, self.0.mem_rdata) = (true, word);
        self
    }

    /// Resets the core. Two cycles of it suffice.
    #[inline]
    pub fn reset(mut self) -> Self {
        self.0.rst = true;
        self
    }
}

impl Outputs {
    /// Whether the edge accepts a request on offer.
    #[inline]
    pub fn ready(&self) -> bool {
        self.0.req_ready
    }

    /// The response on offer.
    #[inline]
    pub fn response(&self) -> Option<Response> {
        self.0.rsp_valid.then_some(self.0.rsp)
    }

    /// The access on offer.
    #[inline]
    pub fn access(&self) -> Option<Access> {
        let pins = &self.0;
        let write = pins.mem_we.then_some(pins.mem_wdata);
        pins.mem_valid.then_some(Access { addr: pins.mem_addr, write })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::v2::Core;

    #[test]
    fn a_core_with_a_memory_port_waits_for_each_pin_that_holds_it_up() {
        let mut core = Model::new(&Config::builder(Core::Obs).heap(64).build().unwrap());
        let (mut heap, mut read) = ([0; 16], None);
        let mut run = |inputs: Inputs, serving: bool| {
            let pins = core.tick(&read.take().map_or(inputs, |word| inputs.read_data(word)));
            match pins.access().filter(|_| serving) {
                Some(Access { addr, write: Some(word) }) => heap[addr as usize / 4] = word,
                Some(Access { addr, write: None }) => read = Some(heap[addr as usize / 4]),
                None => {}
            }
            pins
        };
        assert!((0..50).all(|_| !run(Inputs::idle().stall_memory(), false).ready()));
        while !run(Inputs::idle().offer(Request::alloc(12)), true).ready() {}
        let held = (0..50).map(|_| run(Inputs::idle().hold_response(), true)).last().unwrap();
        assert_eq!(held.response(), Some(Response::granted(4)));
        run(Inputs::idle().hold_response().reset(), true);
        assert_eq!(run(Inputs::idle(), true).response(), None);
    }
}
