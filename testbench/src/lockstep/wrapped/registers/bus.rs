//! What the two ends of any bus with registers do, a cycle at a time.

use hwalloc_sim::{Fault, Memory};

use crate::lockstep::wrapped::Board;

/// An access of the CPU's.
#[derive(Clone, Copy)]
pub struct Access {
    /// In bytes.
    pub offset: u32,
    /// Its data and its byte strobes.
    pub write: Option<(u32, u32)>,
    /// It must be refused.
    pub refused: bool,
    /// The CPU does not wait for its end. On AXI that posts it, and on Wishbone it drops the cycle.
    pub hasty: bool,
    /// For a posted read: what it reads, in words, and the value that it must give.
    pub must_give: Option<(&'static str, u32)>,
    /// It is the instruction with this `funct3` and `funct7`, on the offset and the data as operands.
    pub function: Option<(u32, u32)>,
}

impl Access {
    pub fn read(offset: u32) -> Self {
        Self { offset, write: None, refused: false, hasty: false, must_give: None, function: None }
    }

    pub fn write(offset: u32, data: u32) -> Self {
        Self { write: Some((data, 15)), ..Self::read(offset) }
    }
}

/// How an access ended.
#[derive(Clone, Copy, Default)]
pub struct Reply {
    pub data: u32,
    /// The cycles by which it came later than one that need not wait.
    pub waits: u32,
}

/// The CPU's end of the bus to the registers.
pub trait Master {
    fn begin(&mut self, access: Access);

    /// Sets the inputs for a cycle.
    fn drive(&mut self, board: &mut Board);

    /// Checks that cycle's outputs. Returns the reply once the access is over.
    fn check(&mut self, board: &mut Board) -> Result<Option<Reply>, Fault>;
}

/// The heap's end of the core's own bus.
pub trait Slave {
    /// Sets the inputs for a cycle.
    fn drive(&mut self, board: &mut Board, heap: &mut Heap) -> Result<(), Fault>;

    /// Checks that cycle's outputs.
    fn check(&mut self, board: &mut Board, heap: &mut Heap) -> Result<(), Fault>;
}

/// What lies behind a [`Slave`].
pub struct Heap {
    pub memory: Memory,
    pub latency: u64,
    /// It has answered with an error. It still did the access, so the heap stays sound.
    pub failed: bool,
}

impl Heap {
    /// The cycle in which an access that starts now ends.
    pub fn due(&self, board: &mut Board) -> u64 {
        board.outcome.cycles + self.latency + board.noise.next().extra_latency
    }

    pub fn fails(&mut self, board: &mut Board) -> bool {
        let fails = board.noise.chance(200);
        board.outcome.situations.note(crate::Situation::MemoryFails, || fails);
        self.failed |= fails;
        fails
    }
}
