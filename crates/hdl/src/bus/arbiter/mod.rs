//! Several requesters on one core.

mod requester;
mod squeezer;

use hwalloc_spec::Config;

use crate::{common::*, kit::*};
use requester::Requester;

port! {
    /// One requester's pins.
    pub struct NativePort(config: &Config) {
        /// One requester's requests.
        req: RequestPort[config],
        /// One requester's responses: one for each request, in order.
        rsp: ResponsePort[config],
    }
}

module! {
    /// Serves its ports in turn. A request is taken only when its response has a place, so the core
    /// never waits for a port, and a port that takes no responses stalls only itself.
    pub struct Arbiter(config: &Config) {
        let ports = config.ports();

        /// The requesters.
        pub p: Vec<NativePort> = (0..ports).map(|_| NativePort::new(config)).collect(),
        /// Requests to the core.
        pub req: RequestPort = RequestPort::new(config).flipped(),
        /// The core's responses.
        pub rsp: ResponsePort = ResponsePort::new(config).flipped(),
        /// The ports after the one that was served last.
        later: Reg[ports] => 0,
        /// One-hot: the port that was served last, and as many cycles back as a pipeline's answers take.
        owners: Vec<Reg> = (0..config.latency().unwrap_or(1)).map(|_| Reg::new(ports)).collect(),
        /// One-hot: the port whose response is due.
        last_owner: Param[config.latency().unwrap_or(1) - 1],
        /// The ports that hold a request after this edge.
        waiting: Local[ports],
        /// One-hot or 0: the port whose turn it is. It is chosen a cycle ahead, to keep that off the
        /// way from a port's operands into the core.
        turn: Reg[ports] => 0,
        /// It is some port's turn.
        offering: Reg<bool> => false,
        /// The ports after the one whose turn it is.
        beyond: Local[ports],
        /// By port: its req_op if it is that port's turn, else 0.
        ops: Vec<Local> = (0..ports).map(|_| Local::new(config.op_bits())).collect(),
        /// By port: its {req_addr, req_size} if it is that port's turn, else 0.
        operands: Vec<Local> = (0..ports).map(|_| Local::new(64)).collect(),
        /// The {req_addr, req_size} of the port whose turn it is.
        chosen: Local[64],
        /// Finds the first port that waits, among those after the one served last.
        in_this_round: Sklansky[ports],
        /// Finds the first port that waits, among all.
        in_the_next: Sklansky[ports],
        /// Each port's request and responses.
        requesters: Vec<Requester> = (0..ports).map(|_| Requester::new(config)).collect(),
    }
}

impl Logic for Arbiter {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.requesters.len() {
            NativePort::link(&mut self.p[i], &mut self.requesters[i].port);
            self.waiting.next =
                self.waiting.val().replace_bit(i, self.requesters[i].will_wait.val());
        }
        self.beyond.next = 0.into();
        for i in 1..self.requesters.len() {
            self.beyond.next = self.beyond.val() | self.turn.q.val() << i;
        }
        self.req.valid.next = self.offering.q.val();
        if self.req.valid.val() && self.req.ready.val() {
            self.owners[0].d.next = self.turn.q.val();
            self.later.d.next = self.beyond.val();
        }
        self.in_this_round.flags.next = !(self.waiting.val() & self.later.d.val());
        self.in_the_next.flags.next = !self.waiting.val();
        self.offering.d.next = self.waiting.val().any();
        if (self.waiting.val() & self.later.d.val()).any() {
            self.turn.d.next = self.in_this_round.first.val();
        } else {
            self.turn.d.next = self.in_the_next.first.val();
        }
        for i in 1..self.owners.len() {
            self.owners[i].d.next = self.owners[i - 1].q.val();
        }

        self.req.op.next = 0.into();
        self.chosen.next = 0.into();
        for i in 0..self.requesters.len() {
            self.ops[i].next = 0.into();
            self.operands[i].next = 0.into();
            if self.turn.q.val().get_bit(i) {
                self.ops[i].next = self.requesters[i].op.val();
                self.operands[i].next =
                    self.requesters[i].addr.val() << 32 | self.requesters[i].size.val();
            }
            self.req.op.next = self.req.op.val() | self.ops[i].val();
            self.chosen.next = self.chosen.val() | self.operands[i].val();
            self.requesters[i].served.next = self.turn.q.val().get_bit(i) && self.req.ready.val();
            self.requesters[i].answered.next =
                self.rsp.valid.val() && self.owners[self.last_owner.val()].q.val().get_bit(i);
            self.requesters[i].response.next = self.rsp.addr.val() << 2 | self.rsp.status.val();
        }
        self.req.size.next = self.chosen.val();
        self.req.addr.next = self.chosen.val() >> 32;
        self.rsp.ready.next = true;
    }
}
