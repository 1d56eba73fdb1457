//! One run of a program, in which the next request may depend on the last answer.

use std::{collections::VecDeque, iter};

use hwalloc_policy::{Demand, Heap, Setup};
use hwalloc_spec::Config;
use hwalloc_trace::{Block, Call, TraceError};

use super::{Aligner, Caller};
use crate::{Ask, AskKind, StudyError, replay::answer};

impl Caller {
    /// The requests that `calls` become on the core `config`. Where one depends on an earlier
    /// answer, the policy that has the core's addresses gives that answer.
    pub fn asks<I: Iterator<Item = Result<Call, TraceError>>>(
        self,
        config: &Config,
        mut calls: I,
    ) -> Result<impl Iterator<Item = Result<Ask, TraceError>> + use<I>, StudyError> {
        let setup = Setup::of_core(config);
        let mut heap = Heap::new(&setup, config.heap(), &Demand::new(self.geometry))?;
        let (mut calling, mut made) = (Calling::new(self), VecDeque::new());
        Ok(iter::from_fn(move || {
            while made.is_empty() {
                let call = match calls.next()? {
                    Ok(call) => call,
                    Err(error) => return Some(Err(error)),
                };
                calling.perform(call, &mut |ask| {
                    made.push_back(ask);
                    answer(&mut heap, ask).map(|block| block.start)
                });
            }
            made.pop_front().map(Ok)
        }))
    }
}

/// The heap's block behind one of the trace's.
#[derive(Clone, Copy)]
struct Held {
    /// The heap knows a block by the slot and id that it was granted to, though a realloc that keeps
    /// it gives it others in the trace. So these are the trace's slots, in another order.
    slot: u32,
    id: u64,
    request: u64,
    shift: u64,
    is_granted: bool,
}

/// Makes the requests of each call.
pub(crate) struct Calling {
    caller: Caller,
    /// By the trace's slot.
    blocks: Vec<Held>,
}

impl Calling {
    pub fn new(caller: Caller) -> Self {
        Self { caller, blocks: Vec::new() }
    }

    /// Says whether the call succeeded. `heap` answers a request with its block's offset.
    ///
    /// A realloc that fails frees its old block even so, as the trace will not.
    #[inline]
    pub fn perform(&mut self, call: Call, heap: &mut impl FnMut(Ask) -> Option<u64>) -> bool {
        match call {
            Call::Alloc { block, alignment } => self.alloc(AskKind::Alloc, block, alignment, heap),
            Call::Realloc { old, new } => self.realloc(old, new, heap),
            Call::Free { block } => {
                self.free(block, heap);
                true
            }
        }
    }

    fn held(&mut self, block: Block) -> &mut Held {
        let vacant = |slot| Held { slot, id: 0, request: 0, shift: 0, is_granted: false };
        let known = self.blocks.len() as u32;
        self.blocks.extend((known..=block.slot).map(vacant));
        &mut self.blocks[block.slot as usize]
    }

    fn alloc(
        &mut self,
        kind: AskKind,
        block: Block,
        alignment: Option<u64>,
        heap: &mut impl FnMut(Ask) -> Option<u64>,
    ) -> bool {
        let (opening, slot) = (self.caller.opening(block.size, alignment), self.held(block).slot);
        let kind = match opening.aligner {
            Some(Aligner::Heap(alignment)) => AskKind::Aligned(alignment.ilog2() as u8),
            _ => kind,
        };
        let offset = heap(Ask { kind, id: block.id, slot, size: opening.request });
        let shift = match (offset, opening.aligner) {
            (Some(offset), Some(Aligner::Driver(alignment))) => {
                self.caller.shift(offset, alignment)
            }
            _ => 0,
        };
        let is_granted = offset.is_some();
        *self.held(block) =
            Held { slot, id: block.id, request: opening.request, shift, is_granted };
        is_granted
    }

    fn free(&mut self, block: Block, heap: &mut impl FnMut(Ask) -> Option<u64>) {
        let Held { slot, id, request, .. } = *self.held(block);
        heap(Ask { kind: AskKind::Free, id, slot, size: request });
    }

    fn realloc(
        &mut self,
        old: Block,
        new: Block,
        heap: &mut impl FnMut(Ask) -> Option<u64>,
    ) -> bool {
        let (caller, Held { slot, id, request, shift, is_granted }) =
            (self.caller, *self.held(old));
        if is_granted && caller.resizes {
            let size = caller.request(new.size.saturating_add(shift));
            if heap(Ask { kind: AskKind::Resize, id, slot, size }).is_some() {
                self.held(old).request = size;
                return self.keep(old, new);
            }
        }
        if is_granted && caller.keeps(new.size, request, shift) {
            return self.keep(old, new);
        }
        let would_do = is_granted && caller.room_for(new.size, request, shift).is_some();
        let kind = if would_do { AskKind::Smaller } else { AskKind::Alloc };
        let has_moved = self.alloc(kind, new, None, heap);
        if would_do && !has_moved {
            return self.keep(old, new);
        }
        self.free(old, heap);
        has_moved
    }

    fn keep(&mut self, old: Block, new: Block) -> bool {
        self.held(new);
        self.blocks.swap(old.slot as usize, new.slot as usize);
        true
    }
}
