use hwalloc_spec::{Config, Op};

use crate::kit::*;

module! {
    /// Makes a request's size and address from the word that is written, and from the second operand
    /// that an earlier write has left.
    pub struct Operands(config: &Config) {
        let code = |op: Op| Const::new(op.code(), config.op_bits());

        /// Whether a free must give its block's size.
        sized_free: Param<bool>[config.free_needs_size()],
        /// Whether an init takes the books' address.
        places_books: Param<bool>[config.description().books_in_memory],
        /// The code of a free.
        op_free: Const = code(Op::Free),
        /// The code of an init.
        op_init: Const = code(Op::Init),
        /// The code of a resize.
        op_resize: Const = code(Op::Resize),
        /// The code of an aligned alloc.
        op_aligned: Const = code(Op::Aligned),
        /// The code of a retain.
        op_retain: Const = code(Op::Retain),
        /// The code of the request that the write makes.
        pub op: In[config.op_bits()],
        /// The word that is written.
        pub value: In[32],
        /// Keeps that word as the second operand of later requests.
        pub keep: In<bool>,
        /// The request's req_size.
        pub size: Out[32],
        /// The request's req_addr.
        pub addr: Out[32],
        /// The register FREE_SIZE, or OPERAND.
        second: Reg[32] => 0,
        /// The request is a resize.
        is_resize: Local<bool> = Local::when(config.serves(Op::Resize)),
        /// The request is an aligned alloc.
        is_aligned: Local<bool> = Local::when(config.serves(Op::Aligned)),
        /// The request is a retain.
        is_retain: Local<bool> = Local::when(config.serves(Op::Retain)),
    }
}

impl Logic for Operands {
    #[hdl_gen]
    fn update(&mut self) {
        if self.keep.val() {
            self.second.d.next = self.value.val();
        }
        self.is_resize.next = self.op.val() == self.op_resize.val();
        self.is_aligned.next = self.op.val() == self.op_aligned.val();
        self.is_retain.next = self.op.val() == self.op_retain.val();
        if (self.sized_free.val() && self.op.val() == self.op_free.val())
            || self.is_resize.val()
            || self.is_retain.val()
        {
            self.size.next = self.second.q.val();
        } else {
            self.size.next = self.value.val();
        }
        if self.is_aligned.val() || (self.places_books.val() && self.op.val() == self.op_init.val())
        {
            self.addr.next = self.second.q.val();
        } else {
            self.addr.next = self.value.val();
        }
    }
}
