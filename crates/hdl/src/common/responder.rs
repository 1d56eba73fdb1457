use hwalloc_spec::Config;

use super::{ResponsePort, Status};
use crate::kit::*;

#[derive(LogicBlock)]
pub struct Responder {
    about: About,
    shift: Param,
    origin: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub send: In<bool>,
    pub status: In<Status>,
    pub allocating: In<bool>,
    pub index: In,
    pub rsp: ResponsePort,
    valid: Reg<bool>,
    held_status: Reg<Status>,
    held_alloc: Reg<bool>,
    held_index: Reg,
}

impl Responder {
    pub fn new(config: &Config) -> Self {
        Self {
            about: About::new(
                "responder",
                "Holds one response until it is taken, and shows zeros otherwise.\n\
                 send may be high only while it holds none, or on the edge that takes the one it holds.",
            ),
            shift: config.block_shift().into(),
            origin: Const::new(config.base().wrapping_add(config.header()), 32),
            clk: In::default(),
            rst: In::default(),
            send: In::default(),
            status: In::default(),
            allocating: In::default(),
            index: In::new(config.index_bits()),
            rsp: ResponsePort::default(),
            valid: Reg::default(),
            held_status: Reg::default(),
            held_alloc: Reg::default(),
            held_index: Reg::new(config.index_bits()),
        }
    }
}

impl Logic for Responder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, valid, held_status, held_alloc, held_index);
        // The registers follow their inputs while empty, which keeps `send` off their enables.
        if !self.valid.q.val() || self.rsp.ready.val() {
            self.valid.d.next = self.send.val();
            self.held_status.d.next = self.status.val();
            self.held_alloc.d.next = self.allocating.val();
            self.held_index.d.next = self.index.val();
        }
        if self.rst.val() {
            self.valid.d.next = false;
        }

        self.rsp.valid.next = self.valid.q.val();
        self.rsp.status.next = 0.into();
        self.rsp.addr.next = 0.into();
        if self.valid.q.val() {
            self.rsp.status.next = self.held_status.q.val().into();
            if self.held_alloc.q.val() && self.held_status.q.val() == Status::Ok {
                self.rsp.addr.next =
                    self.origin.val() + (self.held_index.q.val() << self.shift.val());
            }
        }
    }
}
