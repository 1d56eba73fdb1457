use super::control::{BlockFrom, LinkFrom, OtherFrom};
use crate::kit::*;

#[derive(LogicBlock)]
pub struct GeneralRegisters {
    about: About,
    pub clk: In<bool>,
    pub step: In<bool>,
    pub clear: In<bool>,
    pub block_from: In<BlockFrom>,
    pub other_from: In<OtherFrom>,
    pub link_from: In<LinkFrom>,
    pub request: In,
    pub new_limit: In,
    pub buddy: In,
    pub parent: In,
    pub following: In,
    pub head: In,
    pub read_data: In,
    pub block: Out,
    pub other: Out,
    pub link: Out,
    pub limit: Out,
    pub other_is_link: Out<bool>,
    block_register: Reg,
    other_register: Reg,
    link_register: Reg,
    limit_register: Reg,
    equal: Reg<bool>,
}

impl GeneralRegisters {
    pub fn new(levels: u32) -> Self {
        let pointer = levels + 1;
        Self {
            about: About::new(
                "general_registers",
                "block is the block in hand, and limit the end of the managed heap.\n\
                 other is the address to free, then a buddy, then the buddy's next.\n\
                 link is a list's head, then the buddy's prev. other_is_link lags by a cycle.",
            ),
            clk: In::default(),
            step: In::default(),
            clear: In::default(),
            block_from: In::default(),
            other_from: In::default(),
            link_from: In::default(),
            request: In::new(levels),
            new_limit: In::new(levels),
            buddy: In::new(levels),
            parent: In::new(levels),
            following: In::new(levels),
            head: In::new(pointer),
            read_data: In::new(pointer),
            block: Out::new(levels),
            other: Out::new(pointer),
            link: Out::new(pointer),
            limit: Out::new(levels),
            other_is_link: Out::default(),
            block_register: Reg::new(levels),
            other_register: Reg::new(pointer),
            link_register: Reg::new(pointer),
            limit_register: Reg::new(levels),
            equal: Reg::default(),
        }
    }
}

impl Logic for GeneralRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, block_register, other_register, link_register, limit_register, equal);
        self.block.next = self.block_register.q.val();
        self.other.next = self.other_register.q.val();
        self.link.next = self.link_register.q.val();
        self.limit.next = self.limit_register.q.val();
        self.other_is_link.next = self.equal.q.val();
        self.equal.d.next = self.other.val() == self.link.val();

        if self.step.val() {
            match self.block_from.val() {
                BlockFrom::Link => self.block_register.d.next = self.link.val() >> 1,
                BlockFrom::Other => self.block_register.d.next = self.other.val() >> 1,
                BlockFrom::Following => self.block_register.d.next = self.following.val(),
                BlockFrom::Parent => self.block_register.d.next = self.parent.val(),
                _ => self.block_register.d.next = self.block.val(),
            }
            match self.other_from.val() {
                OtherFrom::Request => self.other_register.d.next = self.request.val() << 1,
                OtherFrom::Buddy => self.other_register.d.next = self.buddy.val() << 1,
                OtherFrom::Memory => self.other_register.d.next = self.read_data.val(),
                _ => self.other_register.d.next = self.other.val(),
            }
            match self.link_from.val() {
                LinkFrom::Head => self.link_register.d.next = self.head.val(),
                LinkFrom::Memory => self.link_register.d.next = self.read_data.val(),
                _ => self.link_register.d.next = self.link.val(),
            }
        }
        if self.clear.val() {
            self.block_register.d.next = 0.into();
            self.limit_register.d.next = self.new_limit.val();
        }
    }
}
