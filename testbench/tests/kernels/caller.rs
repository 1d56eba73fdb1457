//! A core's kernels, asked one thing at a time, before a memory that never stalls.

use std::collections::HashMap;

use hwalloc_hdl::Simulator;
use hwalloc_spec::{Inputs, Latency, Outputs, Request, Response};

use super::*;

pub struct Caller {
    core: Simulator,
    /// The words that are not 0.
    memory: HashMap<u32, u32>,
    /// Edges from a read's acceptance to its data.
    pub mem_latency: u32,
    /// The read under way: its data, and the edges until that is due.
    read: Option<(u32, u32)>,
    pub accesses: u64,
}

impl Caller {
    /// The core just after reset.
    pub fn after_reset(config: &Config) -> Self {
        let mut core = Simulator::new(config).unwrap();
        (0..2).for_each(|_| _ = core.tick(&Inputs { rst: true, ..Inputs::default() }));
        Self { core, memory: HashMap::new(), mem_latency: 1, read: None, accesses: 0 }
    }

    /// The core with its whole heap free.
    pub fn new(options: ConfigBuilder) -> Self {
        let config = options.build().unwrap();
        let mut caller = Self::after_reset(&config);
        if config.description().books_in_memory {
            caller.timed(config.whole_init(0));
        }
        caller
    }

    fn tick(&mut self, request: Option<Request>) -> Outputs {
        self.read = self.read.map(|(data, edges)| (data, edges - 1));
        let due = self.read.take_if(|(_, edges)| *edges == 0);
        let pins = self.core.tick(&Inputs {
            rst: false,
            req_valid: request.is_some(),
            req: request.unwrap_or_default(),
            rsp_ready: true,
            mem_ready: true,
            mem_rvalid: due.is_some(),
            mem_rdata: due.map_or(0, |(data, _)| data),
        });
        self.accesses += u64::from(pins.mem_valid);
        match (pins.mem_valid, pins.mem_we, pins.mem_wdata) {
            (false, ..) => {}
            (_, true, 0) => drop(self.memory.remove(&pins.mem_addr)),
            (_, true, word) => drop(self.memory.insert(pins.mem_addr, word)),
            _ => {
                self.read = Some((*self.memory.get(&pins.mem_addr).unwrap_or(&0), self.mem_latency))
            }
        }
        pins
    }

    pub fn timed(&mut self, request: Request) -> (Response, Latency) {
        while !self.tick(Some(request)).req_ready {}
        let mut answered = None;
        for edge in 1.. {
            let pins = self.tick(None);
            answered = answered.or(pins.rsp_valid.then_some((pins.rsp, edge)));
            if let Some((response, answer)) = answered.filter(|_| pins.req_ready) {
                return (response, Latency { answer, busy: edge });
            }
        }
        unreachable!()
    }

    /// Each request with its `rsp_addr`, or its refusal.
    #[track_caller]
    pub fn expects(&mut self, script: &[(Request, Result<u32, Status>)]) {
        for (step, &(request, expected)) in script.iter().enumerate() {
            let expected = expected.map_or_else(Response::from, Response::granted);
            assert_eq!(self.timed(request).0, expected, "step {step}, {request}");
        }
    }
}
