use hwalloc_spec::Config;

use super::control::*;
use crate::{common::Status, kit::*};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Boot,
    Idle,
    BadRequest,
    BadAddress,
    OutOfMemory,
    Clear,
    Carve,
    CarveLink,
    Find,
    Pop,
    Split,
    SplitLink,
    Claim,
    Check,
    TakeSize,
    MarkFree,
    ReadBuddy,
    TestBuddy,
    TakeNext,
    TakePrev,
    UnlinkPrev,
    UnlinkNext,
    Push,
    PushLink,
}

#[derive(LogicBlock)]
pub struct Controller {
    about: About,
    fast_find: Param<bool>,
    fast_return: Param<bool>,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub req_valid: In<bool>,
    pub is_alloc: In<bool>,
    pub is_free: In<bool>,
    pub is_init: In<bool>,
    pub is_bad_request: In<bool>,
    pub responding: In<bool>,
    pub memory_done: In<bool>,
    pub found: In<bool>,
    pub size_left: In<bool>,
    pub carve_here: In<bool>,
    pub half_fits: In<bool>,
    pub in_heap: In<bool>,
    pub read_flag: In<bool>,
    pub read_same_size: In<bool>,
    pub other_is_link: In<bool>,
    pub other_is_none: In<bool>,
    pub link_is_none: In<bool>,
    pub req_ready: Out<bool>,
    pub step: Out<bool>,
    pub clear: Out<bool>,
    pub size_from: Out<SizeFrom>,
    pub wanted_shift: Out<Shift>,
    pub current_shift: Out<Shift>,
    pub block_from: Out<BlockFrom>,
    pub other_from: Out<OtherFrom>,
    pub link_from: Out<LinkFrom>,
    pub head_from: Out<HeadFrom>,
    pub access: Out<Access>,
    pub cancel: Out<bool>,
    pub address: Out<Address>,
    pub field: Out<Field>,
    pub data: Out<Data>,
    pub respond: Out<bool>,
    pub status: Out<Status>,
    pub grant: Out<bool>,
    state: Reg<State>,
    successor: Local<State>,
    booting: Reg<bool>,
}

impl Controller {
    pub fn new(config: &Config) -> Self {
        Self {
            about: About::new(
                "controller",
                "Sequences init, alloc and free. A state's orders take effect on the edge where step is high,\n\
                 which is when memory has finished the access that the state before it began.\n\
                 The prev of a list's head is never read, so neither a push nor a pop maintains it.",
            ),
            fast_find: config.fast_find().into(),
            fast_return: config.fast_return().into(),
            clk: In::default(),
            rst: In::default(),
            req_valid: In::default(),
            is_alloc: In::default(),
            is_free: In::default(),
            is_init: In::default(),
            is_bad_request: In::default(),
            responding: In::default(),
            memory_done: In::default(),
            found: In::default(),
            size_left: In::default(),
            carve_here: In::default(),
            half_fits: In::default(),
            in_heap: In::default(),
            read_flag: In::default(),
            read_same_size: In::default(),
            other_is_link: In::default(),
            other_is_none: In::default(),
            link_is_none: In::default(),
            req_ready: Out::default(),
            step: Out::default(),
            clear: Out::default(),
            size_from: Out::default(),
            wanted_shift: Out::default(),
            current_shift: Out::default(),
            block_from: Out::default(),
            other_from: Out::default(),
            link_from: Out::default(),
            head_from: Out::default(),
            access: Out::default(),
            cancel: Out::default(),
            address: Out::default(),
            field: Out::default(),
            data: Out::default(),
            respond: Out::default(),
            status: Out::default(),
            grant: Out::default(),
            state: Reg::default(),
            successor: Local::default(),
            booting: Reg::default(),
        }
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, booting);
        self.req_ready.next = self.state.q.val() == State::Idle && !self.responding.val();
        self.step.next = self.state.q.val() == State::Idle || self.memory_done.val();

        self.successor.next = self.state.q.val();
        self.clear.next = false;
        self.size_from.next = SizeFrom::Request;
        self.wanted_shift.next = Shift::Hold;
        self.current_shift.next = Shift::Hold;
        self.block_from.next = BlockFrom::Hold;
        self.other_from.next = OtherFrom::Hold;
        self.link_from.next = LinkFrom::Hold;
        self.head_from.next = HeadFrom::Hold;
        self.access.next = Access::None;
        self.cancel.next = false;
        self.address.next = Address::Block;
        self.field.next = Field::Size;
        self.data.next = Data::NoBlock;
        self.respond.next = false;
        self.status.next = Status::Ok;
        self.grant.next = false;

        match self.state.q.val() {
            State::Idle => {
                self.wanted_shift.next = Shift::Load;
                self.other_from.next = OtherFrom::Request;
                if !self.fast_find.val() {
                    self.current_shift.next = Shift::Load;
                }
                if self.req_valid.val() && self.req_ready.val() {
                    if self.is_alloc.val() {
                        self.successor.next = State::Find;
                    } else if self.is_free.val() {
                        self.successor.next = State::Check;
                    } else if self.is_init.val() {
                        self.successor.next = State::Clear;
                    } else if self.is_bad_request.val() {
                        self.successor.next = State::BadRequest;
                    } else {
                        self.successor.next = State::BadAddress;
                    }
                }
            }
            State::BadRequest => {
                self.respond.next = true;
                self.status.next = Status::BadRequest;
                self.successor.next = State::Idle;
            }
            State::BadAddress => {
                self.respond.next = true;
                self.status.next = Status::BadAddress;
                self.successor.next = State::Idle;
            }
            State::OutOfMemory => {
                self.respond.next = true;
                self.status.next = Status::OutOfMemory;
                self.successor.next = State::Idle;
            }

            // Init: `wanted` shifts the heap's size out at the top, and each 1 becomes a block.
            State::Boot => {
                self.size_from.next = SizeFrom::Heap;
                self.wanted_shift.next = Shift::Load;
                self.successor.next = State::Clear;
            }
            State::Clear => {
                self.clear.next = true;
                self.size_from.next = SizeFrom::Heap;
                self.current_shift.next = Shift::Load;
                self.successor.next = State::Carve;
            }
            State::Carve => {
                if self.carve_here.val() {
                    self.access.next = Access::Write;
                    self.data.next = Data::FreeSize;
                    self.successor.next = State::CarveLink;
                } else {
                    self.wanted_shift.next = Shift::Up;
                    self.current_shift.next = Shift::Down;
                    if !self.size_left.val() {
                        self.respond.next = !self.booting.q.val();
                        self.successor.next = State::Idle;
                    }
                }
            }
            State::CarveLink => {
                self.access.next = Access::Write;
                self.field.next = Field::Next;
                self.head_from.next = HeadFrom::Block;
                self.block_from.next = BlockFrom::Following;
                self.wanted_shift.next = Shift::Up;
                self.current_shift.next = Shift::Down;
                self.successor.next = State::Carve;
            }

            // Alloc: `wanted` has a 1 for each size that fits.
            State::Find => {
                self.link_from.next = LinkFrom::Head;
                self.access.next = Access::Read;
                self.address.next = Address::Head;
                self.field.next = Field::Next;
                self.cancel.next = !self.found.val();
                if self.fast_find.val() {
                    self.current_shift.next = Shift::Load;
                } else if !self.found.val() {
                    self.current_shift.next = Shift::Up;
                }
                if self.found.val() {
                    self.successor.next = State::Pop;
                } else if self.fast_find.val() || !self.size_left.val() {
                    self.successor.next = State::OutOfMemory;
                }
            }
            // The block's next may lie in the payload, so Fast Return answers no sooner than this.
            State::Pop => {
                self.head_from.next = HeadFrom::Memory;
                self.block_from.next = BlockFrom::Link;
                self.respond.next = self.fast_return.val();
                self.grant.next = true;
                self.successor.next = State::Claim;
                if self.half_fits.val() {
                    self.current_shift.next = Shift::Down;
                    self.successor.next = State::Split;
                }
            }
            State::Split => {
                self.access.next = Access::Write;
                self.address.next = Address::Buddy;
                self.data.next = Data::FreeSize;
                self.successor.next = State::SplitLink;
            }
            // Find passed over this list, so it is empty.
            State::SplitLink => {
                self.access.next = Access::Write;
                self.address.next = Address::Buddy;
                self.field.next = Field::Next;
                self.head_from.next = HeadFrom::Buddy;
                self.successor.next = State::Claim;
                if self.half_fits.val() {
                    self.current_shift.next = Shift::Down;
                    self.successor.next = State::Split;
                }
            }
            State::Claim => {
                self.access.next = Access::Write;
                self.data.next = Data::BusySize;
                self.respond.next = !self.fast_return.val();
                self.grant.next = true;
                self.successor.next = State::Idle;
            }

            // Free.
            State::Check => {
                self.block_from.next = BlockFrom::Other;
                self.access.next = Access::Read;
                self.address.next = Address::Other;
                self.cancel.next = !self.in_heap.val();
                if self.in_heap.val() {
                    self.successor.next = State::TakeSize;
                } else {
                    self.successor.next = State::BadAddress;
                }
            }
            State::TakeSize => {
                self.size_from.next = SizeFrom::Memory;
                self.wanted_shift.next = Shift::Load;
                self.current_shift.next = Shift::Load;
                if self.read_flag.val() {
                    self.respond.next = self.fast_return.val();
                    self.successor.next = State::MarkFree;
                } else {
                    self.respond.next = true;
                    self.status.next = Status::BadAddress;
                    self.successor.next = State::Idle;
                }
            }
            // Written before merging, so that a second free of an upper half finds it.
            State::MarkFree => {
                self.access.next = Access::Write;
                self.data.next = Data::FreeSize;
                self.other_from.next = OtherFrom::Buddy;
                self.successor.next = State::ReadBuddy;
            }
            State::ReadBuddy => {
                self.link_from.next = LinkFrom::Head;
                self.access.next = Access::Read;
                self.address.next = Address::Other;
                self.cancel.next = !self.in_heap.val();
                if self.in_heap.val() {
                    self.successor.next = State::TestBuddy;
                } else {
                    self.successor.next = State::Push;
                }
            }
            State::TestBuddy => {
                self.access.next = Access::Read;
                self.address.next = Address::Other;
                self.field.next = Field::Next;
                if self.read_same_size.val() && !self.read_flag.val() {
                    self.successor.next = State::TakeNext;
                } else {
                    self.cancel.next = true;
                    self.successor.next = State::Push;
                }
            }
            State::TakeNext => {
                self.other_from.next = OtherFrom::Memory;
                self.access.next = Access::Read;
                self.address.next = Address::Other;
                self.field.next = Field::Prev;
                self.successor.next = State::TakePrev;
                if self.other_is_link.val() {
                    self.cancel.next = true;
                    self.head_from.next = HeadFrom::Memory;
                    self.block_from.next = BlockFrom::Parent;
                    self.wanted_shift.next = Shift::Up;
                    self.current_shift.next = Shift::Up;
                    self.successor.next = State::MarkFree;
                }
            }
            State::TakePrev => {
                self.link_from.next = LinkFrom::Memory;
                self.successor.next = State::UnlinkPrev;
            }
            State::UnlinkPrev => {
                self.access.next = Access::Write;
                self.address.next = Address::Link;
                self.field.next = Field::Next;
                self.data.next = Data::Other;
                self.successor.next = State::UnlinkNext;
            }
            State::UnlinkNext => {
                self.access.next = Access::Write;
                self.address.next = Address::Other;
                self.field.next = Field::Prev;
                self.data.next = Data::Link;
                self.cancel.next = self.other_is_none.val();
                self.block_from.next = BlockFrom::Parent;
                self.wanted_shift.next = Shift::Up;
                self.current_shift.next = Shift::Up;
                self.successor.next = State::MarkFree;
            }
            State::Push => {
                self.access.next = Access::Write;
                self.field.next = Field::Next;
                self.data.next = Data::Link;
                self.head_from.next = HeadFrom::Block;
                self.successor.next = State::PushLink;
            }
            State::PushLink => {
                self.access.next = Access::Write;
                self.address.next = Address::Link;
                self.field.next = Field::Prev;
                self.data.next = Data::Block;
                self.cancel.next = self.link_is_none.val();
                self.respond.next = !self.fast_return.val();
                self.successor.next = State::Idle;
            }
        }

        if self.step.val() {
            self.state.d.next = self.successor.val();
        }
        if self.state.q.val() == State::Idle {
            self.booting.d.next = false;
        }
        if self.rst.val() {
            self.state.d.next = State::Boot;
            self.booting.d.next = true;
        }
    }
}
