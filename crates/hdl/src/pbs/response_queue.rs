use hwalloc_spec::Config;

use crate::{
    common::{ResponsePort, Status},
    kit::*,
};

#[derive(LogicBlock)]
pub struct ResponseQueue {
    about: About,
    shift: Param,
    last: Param,
    base: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub room: Out<bool>,
    pub reserve: In<bool>,
    pub send: In<bool>,
    pub status: In<Status>,
    pub allocating: In<bool>,
    pub index: In,
    pub rsp: ResponsePort,
    reserved: Reg,
    filled: Reg,
    newest: Reg,
    oldest: Reg,
    /// `{index, allocating, status}`.
    slots: Vec<Reg>,
    taken: Local<bool>,
    front: Local,
}

impl ResponseQueue {
    pub fn new(config: &Config, depth: u32) -> Self {
        let slot_bits = config.index_bits() + 3;
        Self {
            about: About::new(
                "response_queue",
                "A ring of responses. A request reserves its slot when accepted, so the pipeline never stalls\n\
                 and req_ready does not depend on rsp_ready. reserved counts in unary; the pointers are one-hot.",
            ),
            shift: config.block_shift().into(),
            last: (depth - 1).into(),
            base: Const::new(config.base(), 32),
            clk: In::default(),
            rst: In::default(),
            room: Out::default(),
            reserve: In::default(),
            send: In::default(),
            status: In::default(),
            allocating: In::default(),
            index: In::new(config.index_bits()),
            rsp: ResponsePort::default(),
            reserved: Reg::new(depth),
            filled: Reg::new(depth),
            newest: Reg::new(depth),
            oldest: Reg::new(depth),
            slots: (0..depth).map(|_| Reg::new(slot_bits)).collect(),
            taken: Local::default(),
            front: Local::new(slot_bits),
        }
    }
}

impl Logic for ResponseQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, reserved, filled, newest, oldest);
        self.room.next = !self.reserved.q.val().get_bit(self.last.val());
        self.rsp.valid.next = self.filled.q.val().any();
        self.taken.next = self.rsp.valid.val() && self.rsp.ready.val();

        if self.reserve.val() && !self.taken.val() {
            self.reserved.d.next = self.reserved.q.val() << 1 | 1;
        } else if self.taken.val() && !self.reserve.val() {
            self.reserved.d.next = self.reserved.q.val() >> 1;
        }
        if self.taken.val() {
            self.filled.d.next = self.filled.d.val() & !self.oldest.q.val();
            self.oldest.d.next =
                self.oldest.q.val() << 1 | self.oldest.q.val().get_bit(self.last.val());
        }
        if self.send.val() {
            self.filled.d.next = self.filled.d.val() | self.newest.q.val();
            self.newest.d.next =
                self.newest.q.val() << 1 | self.newest.q.val().get_bit(self.last.val());
        }
        if self.rst.val() {
            self.reserved.d.next = 0.into();
            self.filled.d.next = 0.into();
            self.newest.d.next = 1.into();
            self.oldest.d.next = 1.into();
        }

        self.front.next = 0.into();
        for i in 0..self.slots.len() {
            self.slots[i].clock.next = self.clk.val();
            if self.filled.q.val().get_bit(i) {
                self.slots[i].d.next = self.slots[i].q.val();
            } else {
                self.slots[i].d.next =
                    (self.index.val() << 1 | self.allocating.val()) << 2 | self.status.val();
            }
            if (self.filled.q.val() & self.oldest.q.val()).get_bit(i) {
                self.front.next = self.front.val() | self.slots[i].q.val();
            }
        }
        self.rsp.status.next = self.front.val();
        if self.front.val().get_bit(2) && self.rsp.status.val() == Status::Ok {
            self.rsp.addr.next = self.base.val() + ((self.front.val() >> 3) << self.shift.val());
        } else {
            self.rsp.addr.next = 0.into();
        }
    }
}
