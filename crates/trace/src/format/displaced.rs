//! Addresses that a log shows granted before it shows them given up.

use std::collections::VecDeque;

use super::{
    change::Change,
    doubts::{self, Doubt, Doubts},
    fault::Fault,
};
use crate::{
    Block,
    ledger::{Conflict, Ledger},
};

const RACE: Doubt = Doubt {
    cause: "{N allocation} took an address that the log gives up only later",
    help: Some(
        "this is normal when threads call realloc, and otherwise a free is lost; the peak may be a little high",
    ),
};

/// Each waits for a thread of its own, and few programs have this many.
const MAX_WAITING: usize = 4096;

/// A realloc is logged when it returns, and another thread may have logged the address that it gave
/// up by then. The block that lost its address waits here for its realloc.
#[derive(Default)]
pub(super) struct Displaced(VecDeque<Waiting>);

struct Waiting {
    address: u64,
    block: Block,
    line: u64,
}

impl Displaced {
    pub fn enter(
        &mut self,
        change: Change,
        line: u64,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let Change { old, new, size, .. } = change;
        let given_up = match old {
            0 => None,
            _ if new != 0 && new != old => self.take(old).or_else(|| ledger.detach(old)),
            _ => ledger.detach(old).or_else(|| self.take(old)),
        };
        if let Some(block) = ledger.detach(new) {
            doubts.note(&RACE, line);
            self.0.push_back(Waiting { address: new, block, line });
        }
        match given_up {
            Some(block) if new == 0 => ledger.release(block),
            Some(block) => ledger.replace(block, new, size)?,
            None => {
                Change { old: 0, ..change }.enter(ledger)?;
                if old != 0 {
                    doubts.note(&doubts::UNKNOWN_FREE, line);
                }
            }
        }
        self.give_up_all_but(MAX_WAITING, ledger, doubts)
    }

    fn take(&mut self, address: u64) -> Option<Block> {
        let index = self.0.iter().position(|waiting| waiting.address == address)?;
        self.0.remove(index).map(|waiting| waiting.block)
    }

    /// A block that still waits was no race, unless the log is cut short.
    pub fn finish(&mut self, ledger: &mut Ledger, doubts: &mut Doubts) -> Result<(), Fault> {
        if doubts.has(&doubts::CUT_LINE) {
            self.0.drain(..).for_each(|waiting| ledger.release(waiting.block));
        }
        self.give_up_all_but(0, ledger, doubts)
    }

    fn give_up_all_but(
        &mut self,
        most: usize,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        for Waiting { address, block, line } in self.0.drain(..self.0.len().saturating_sub(most)) {
            if !ledger.evicts() {
                return Err(Fault::Unexplained { conflict: Conflict::Live(address), line });
            }
            doubts.note(&doubts::LOST_FREE, line);
            ledger.release(block);
        }
        Ok(())
    }
}
