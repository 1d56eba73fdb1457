use super::control::{BlockFrom, LinkFrom, Moves, OtherFrom};
use crate::kit::*;

module! {
    /// The datapath's four addresses. A pointer is {block, none}.
    pub struct GeneralRegisters(levels: u32) {
        let pointer = levels + 1;

        /// The controller's orders.
        pub moves: Moves[],
        /// The block that a request names.
        pub request: In[levels],
        /// The size that an init asks for.
        pub new_limit: In[levels],
        /// The buddy of the block in hand.
        pub buddy: In[levels],
        /// The block in hand and its buddy, merged.
        pub parent: In[levels],
        /// The block that starts where the block in hand ends.
        pub following: In[levels],
        /// The selected list's head.
        pub head: In[pointer],
        /// The word from memory.
        pub read_data: In[pointer],
        /// The block in hand.
        pub block: Out[levels],
        /// The address to free, then a buddy, then the buddy's next.
        pub other: Out[pointer],
        /// A list's head, then the buddy's prev.
        pub link: Out[pointer],
        /// The end of the managed heap.
        pub limit: Out[levels],
        /// Holds the block in hand.
        block_register: Reg[levels],
        /// Holds the address to free, then a buddy, then the buddy's next.
        other_register: Reg[pointer],
        /// Holds a list's head, then the buddy's prev.
        link_register: Reg[pointer],
        /// Holds the end of the managed heap.
        limit_register: Reg[levels],
        /// The registers of `other` and `link` were equal a cycle ago.
        equal: Reg<bool>,
    }
}

impl Logic for GeneralRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        self.block.next = self.block_register.q.val();
        self.other.next = self.other_register.q.val();
        self.link.next = self.link_register.q.val();
        self.limit.next = self.limit_register.q.val();
        self.moves.other_is_link.next = self.equal.q.val();
        self.moves.other_is_none.next = self.other.val().get_bit(0);
        self.moves.link_is_none.next = self.link.val().get_bit(0);
        self.equal.d.next = self.other.val() == self.link.val();

        if self.moves.step.val() {
            match self.moves.block_from.val() {
                BlockFrom::Link => self.block_register.d.next = self.link.val() >> 1,
                BlockFrom::Other => self.block_register.d.next = self.other.val() >> 1,
                BlockFrom::Following => self.block_register.d.next = self.following.val(),
                BlockFrom::Parent => self.block_register.d.next = self.parent.val(),
                _ => self.block_register.d.next = self.block.val(),
            }
            match self.moves.other_from.val() {
                OtherFrom::Request => self.other_register.d.next = self.request.val() << 1,
                OtherFrom::Buddy => self.other_register.d.next = self.buddy.val() << 1,
                OtherFrom::Memory => self.other_register.d.next = self.read_data.val(),
                _ => self.other_register.d.next = self.other.val(),
            }
            match self.moves.link_from.val() {
                LinkFrom::Head => self.link_register.d.next = self.head.val(),
                LinkFrom::Memory => self.link_register.d.next = self.read_data.val(),
                _ => self.link_register.d.next = self.link.val(),
            }
        }
        if self.moves.clear.val() {
            self.block_register.d.next = 0.into();
            self.limit_register.d.next = self.new_limit.val();
        }
    }
}
