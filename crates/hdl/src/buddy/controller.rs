use hwalloc_spec::Config;

use super::control::*;
use crate::{
    common::{Start, Status},
    kit::*,
};

states! {
    /// What this step does.
    enum State {
        /// Takes the whole heap's size.
        Boot,
        /// Waits for a request.
        Idle,
        /// Refuses a free past the managed heap.
        BadAddress,
        /// Refuses an alloc.
        OutOfMemory,
        /// Empties every list.
        Clear,
        /// Writes the size of the heap's next block, if it has one this large.
        Carve,
        /// Makes the block just carved the only one on its list.
        CarveLink,
        /// Looks for a stocked list, and reads its head's next.
        Find,
        /// Takes the head off the list that Find chose.
        Pop,
        /// Writes the upper half's size.
        Split,
        /// Makes the upper half of the split block the only one on its list.
        SplitLink,
        /// Marks the granted block as busy.
        Claim,
        /// Reads the header of the block to free.
        Check,
        /// Takes the size of the block to free, if its header says that it is busy.
        TakeSize,
        /// Marks the freed block as free.
        MarkFree,
        /// Reads the size of the freed block's buddy.
        ReadBuddy,
        /// Reads the buddy's next, if the buddy can merge with the freed block.
        TestBuddy,
        /// Pops the buddy if it is a head, or else reads its prev.
        TakeNext,
        /// Takes the buddy's prev.
        TakePrev,
        /// Points the buddy's prev at the buddy's next.
        UnlinkPrev,
        /// Points the buddy's next at the buddy's prev.
        UnlinkNext,
        /// Makes the freed block its list's head.
        Push,
        /// Points the list's old head back at the freed block.
        PushLink,
    }
}

module! {
    /// Sequences init, alloc and free. A state's orders take effect on the edge where step is high,
    /// which is when memory has finished the access that the state before it began.
    /// The prev of a list's head is never read, so neither a push nor a pop maintains it.
    pub struct Controller(config: &Config) {
        /// Whether every list is searched at once.
        fast_find: Param<bool>[config.fast_find()],
        /// Whether the answer comes before splitting or merging.
        fast_return: Param<bool>[config.fast_return()],
        /// The front end starts each request here.
        pub start: Start = Start::new(config).flipped(),
        /// Orders to the general registers.
        pub moves: Moves = Moves::new().flipped(),
        /// Orders to the memory controller.
        pub command: Command = Command::new().flipped(),
        /// The selected list has a block.
        pub found: In<bool>,
        /// The current size has not been shifted out of its register.
        pub size_left: In<bool>,
        /// The heap has a block of the current size.
        pub carve_here: In<bool>,
        /// Half the current size holds the request.
        pub half_fits: In<bool>,
        /// The register `other` points into the managed heap.
        pub in_heap: In<bool>,
        /// The flag of the word that was read from memory.
        pub read_flag: In<bool>,
        /// The word that was read from memory is the current size.
        pub read_same_size: In<bool>,
        /// What the shift registers load.
        pub size_from: Out<SizeFrom>,
        /// What the shift register `wanted` does.
        pub wanted_shift: Out<Shift>,
        /// What the shift register `current` does.
        pub current_shift: Out<Shift>,
        /// What the current size's head pointer takes.
        pub head_from: Out<HeadFrom>,
        /// The block whose header is accessed.
        pub address: Out<Address>,
        /// The word that is written.
        pub data: Out<Data>,
        /// This step answers the request.
        pub respond: Out<bool>,
        /// The status of this step's answer.
        pub status: Out<Status>,
        /// This step's answer has the address in the register `link`.
        pub grant: Out<bool>,
        /// What this step does.
        state: Reg<State> => State::Boot,
        /// What the next step does.
        successor: Local<State>,
        /// The init under way follows a reset, and so has no answer.
        booting: Reg<bool> => true,
    }
}

impl Logic for Controller {
    #[hdl_gen]
    fn update(&mut self) {
        self.start.idle.next = self.state.q.val() == State::Idle;
        self.moves.step.next = self.state.q.val() == State::Idle || self.command.done.val();

        self.successor.next = self.state.q.val();
        self.moves.clear.next = false;
        self.size_from.next = SizeFrom::Request;
        self.wanted_shift.next = Shift::Hold;
        self.current_shift.next = Shift::Hold;
        self.moves.block_from.next = BlockFrom::Hold;
        self.moves.other_from.next = OtherFrom::Hold;
        self.moves.link_from.next = LinkFrom::Hold;
        self.head_from.next = HeadFrom::Hold;
        self.command.access.next = Access::None;
        self.command.cancel.next = false;
        self.address.next = Address::Block;
        self.command.field.next = HeaderWord::Size;
        self.data.next = Data::NoBlock;
        self.respond.next = false;
        self.status.next = Status::Ok;
        self.grant.next = false;

        match self.state.q.val() {
            State::Idle => {
                self.wanted_shift.next = Shift::Load;
                self.moves.other_from.next = OtherFrom::Request;
                if !self.fast_find.val() {
                    self.current_shift.next = Shift::Load;
                }
                if self.start.alloc.val() {
                    self.successor.next = State::Find;
                } else if self.start.free.val() {
                    self.successor.next = State::Check;
                } else if self.start.init.val() {
                    self.successor.next = State::Clear;
                }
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
                self.moves.clear.next = true;
                self.size_from.next = SizeFrom::Heap;
                self.current_shift.next = Shift::Load;
                self.successor.next = State::Carve;
            }
            State::Carve => {
                if self.carve_here.val() {
                    self.command.access.next = Access::Write;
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
                self.command.access.next = Access::Write;
                self.command.field.next = HeaderWord::Next;
                self.head_from.next = HeadFrom::Block;
                self.moves.block_from.next = BlockFrom::Following;
                self.wanted_shift.next = Shift::Up;
                self.current_shift.next = Shift::Down;
                self.successor.next = State::Carve;
            }

            // Alloc: `wanted` has a 1 for each size that fits.
            State::Find => {
                self.moves.link_from.next = LinkFrom::Head;
                self.command.access.next = Access::Read;
                self.address.next = Address::Head;
                self.command.field.next = HeaderWord::Next;
                self.command.cancel.next = !self.found.val();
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
                self.moves.block_from.next = BlockFrom::Link;
                self.respond.next = self.fast_return.val();
                self.grant.next = true;
                self.successor.next = State::Claim;
                if self.half_fits.val() {
                    self.current_shift.next = Shift::Down;
                    self.successor.next = State::Split;
                }
            }
            State::Split => {
                self.command.access.next = Access::Write;
                self.address.next = Address::Buddy;
                self.data.next = Data::FreeSize;
                self.successor.next = State::SplitLink;
            }
            // Find passed over this list, so it is empty.
            State::SplitLink => {
                self.command.access.next = Access::Write;
                self.address.next = Address::Buddy;
                self.command.field.next = HeaderWord::Next;
                self.head_from.next = HeadFrom::Buddy;
                self.successor.next = State::Claim;
                if self.half_fits.val() {
                    self.current_shift.next = Shift::Down;
                    self.successor.next = State::Split;
                }
            }
            State::Claim => {
                self.command.access.next = Access::Write;
                self.data.next = Data::BusySize;
                self.respond.next = !self.fast_return.val();
                self.grant.next = true;
                self.successor.next = State::Idle;
            }

            // Free.
            State::Check => {
                self.moves.block_from.next = BlockFrom::Other;
                self.command.access.next = Access::Read;
                self.address.next = Address::Other;
                self.command.cancel.next = !self.in_heap.val();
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
                self.command.access.next = Access::Write;
                self.data.next = Data::FreeSize;
                self.moves.other_from.next = OtherFrom::Buddy;
                self.successor.next = State::ReadBuddy;
            }
            State::ReadBuddy => {
                self.moves.link_from.next = LinkFrom::Head;
                self.command.access.next = Access::Read;
                self.address.next = Address::Other;
                self.command.cancel.next = !self.in_heap.val();
                if self.in_heap.val() {
                    self.successor.next = State::TestBuddy;
                } else {
                    self.successor.next = State::Push;
                }
            }
            State::TestBuddy => {
                self.command.access.next = Access::Read;
                self.address.next = Address::Other;
                self.command.field.next = HeaderWord::Next;
                if self.read_same_size.val() && !self.read_flag.val() {
                    self.successor.next = State::TakeNext;
                } else {
                    self.command.cancel.next = true;
                    self.successor.next = State::Push;
                }
            }
            State::TakeNext => {
                self.moves.other_from.next = OtherFrom::Memory;
                self.command.access.next = Access::Read;
                self.address.next = Address::Other;
                self.command.field.next = HeaderWord::Prev;
                self.successor.next = State::TakePrev;
                if self.moves.other_is_link.val() {
                    self.command.cancel.next = true;
                    self.head_from.next = HeadFrom::Memory;
                    self.moves.block_from.next = BlockFrom::Parent;
                    self.wanted_shift.next = Shift::Up;
                    self.current_shift.next = Shift::Up;
                    self.successor.next = State::MarkFree;
                }
            }
            State::TakePrev => {
                self.moves.link_from.next = LinkFrom::Memory;
                self.successor.next = State::UnlinkPrev;
            }
            State::UnlinkPrev => {
                self.command.access.next = Access::Write;
                self.address.next = Address::Link;
                self.command.field.next = HeaderWord::Next;
                self.data.next = Data::Other;
                self.successor.next = State::UnlinkNext;
            }
            State::UnlinkNext => {
                self.command.access.next = Access::Write;
                self.address.next = Address::Other;
                self.command.field.next = HeaderWord::Prev;
                self.data.next = Data::Link;
                self.command.cancel.next = self.moves.other_is_none.val();
                self.moves.block_from.next = BlockFrom::Parent;
                self.wanted_shift.next = Shift::Up;
                self.current_shift.next = Shift::Up;
                self.successor.next = State::MarkFree;
            }
            State::Push => {
                self.command.access.next = Access::Write;
                self.command.field.next = HeaderWord::Next;
                self.data.next = Data::Link;
                self.head_from.next = HeadFrom::Block;
                self.successor.next = State::PushLink;
            }
            State::PushLink => {
                self.command.access.next = Access::Write;
                self.address.next = Address::Link;
                self.command.field.next = HeaderWord::Prev;
                self.data.next = Data::Block;
                self.command.cancel.next = self.moves.link_is_none.val();
                self.respond.next = !self.fast_return.val();
                self.successor.next = State::Idle;
            }
        }

        if self.moves.step.val() {
            self.state.d.next = self.successor.val();
        }
        if self.state.q.val() == State::Idle {
            self.booting.d.next = false;
        }
    }
}
