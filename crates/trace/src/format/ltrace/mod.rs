//! The log of ltrace.
//!
//! A call that others interrupt is shown in two parts, `<unfinished ...>` and `resumed>`. Where one
//! allocation function calls another, as `new` calls `malloc`, only the inner call counts.

mod syntax;

use std::collections::VecDeque;

use foldhash::HashSet;

use super::{
    change::Change,
    displaced::Displaced,
    doubts::{self, Doubt, Doubts},
    fault::Fault,
    functions::{Effect, Function},
    unplaced::{self, Unplaced},
};
use crate::{input::Line, ledger::Ledger};
pub(super) use syntax::second_call;
use syntax::{Call, Callee, Entry};

pub(super) const SYNTAX: &str =
    "ltrace prints `malloc(SIZE) = ADDRESS` and `free(ADDRESS) = <void>`";

const OTHER_PROCESS: Doubt = Doubt { cause: "skipped {N call} of child processes", help: None };
const THREADS: Doubt = Doubt {
    cause: "took {N call} under other ids for those of threads, which share the heap",
    help: Some("ltrace shows a child process like a thread, unless it traces `fork` too"),
};
const NO_CALL: Doubt = Doubt { cause: "skipped {N result} whose call is lost", help: None };
const CUT_STRING: Doubt = Doubt {
    cause: "the string is cut short in {N strdup}, so the size is too small",
    help: Some("ltrace's `-s` sets how much of a string it shows"),
};

/// Few programs have this many threads in calls at once.
const MAX_OPEN: usize = 1000;

pub(super) fn wrote(text: &[u8]) -> bool {
    match syntax::entry(text) {
        Ok(Some(Entry::Whole { call, .. } | Entry::Unfinished(call))) => {
            // A free needs no result, so prose could pass for one.
            call.callee != Callee::Fork && text.iter().any(|byte| b"=<".contains(byte))
        }
        _ => false,
    }
}

/// A call that has not returned.
struct Open {
    call: Call,
    thread: u64,
    line: u64,
    /// Whether it has been entered already, itself or as a call that it made.
    is_entered: bool,
}

#[derive(Default)]
pub(super) struct Reader {
    main_thread: Option<u64>,
    children: HashSet<u64>,
    open: VecDeque<Open>,
    displaced: Displaced,
    unplaced: Unplaced,
}

impl Reader {
    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let entry = syntax::entry(line.text).map_err(|problem| problem.or_help(SYNTAX))?;
        let Some(entry) = entry else { return Ok(()) };
        let thread = syntax::thread(line.text);
        let is_main = *self.main_thread.get_or_insert(thread) == thread;
        match entry {
            Entry::Exec if is_main => {
                self.finish(ledger, doubts)?;
                ledger.free_all();
                self.unplaced = Unplaced::default();
            }
            Entry::Exit => drop(self.children.remove(&thread)),
            Entry::Exec | Entry::Resumed { callee: Callee::Fork, result: 0 } => {
                self.add_child(thread)
            }
            Entry::Resumed { callee: Callee::Fork, result }
            | Entry::Whole { call: Call { callee: Callee::Fork, .. }, result } => {
                self.add_child(result)
            }
            Entry::Unfinished(Call { callee: Callee::Fork, .. }) => {}
            Entry::Resumed { .. } if self.children.contains(&thread) => {}
            _ if self.children.contains(&thread) => doubts.note(&OTHER_PROCESS, line.number),
            Entry::Unfinished(call) => self.start(call, thread, line, ledger, doubts)?,
            Entry::Whole { call, result } => {
                self.start(call, thread, line, ledger, doubts)?;
                self.end(call.callee, result, thread, line, ledger, doubts)?;
            }
            Entry::Resumed { callee, result } => {
                self.end(callee, result, thread, line, ledger, doubts)?
            }
        }
        Ok(())
    }

    /// Without `-f` no line has an id, and a child has no lines.
    fn add_child(&mut self, id: u64) {
        if self.main_thread.is_some_and(|main| main != 0 && main != id) {
            self.children.insert(id);
        }
    }

    fn start(
        &mut self,
        call: Call,
        thread: u64,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        if self.main_thread != Some(thread) {
            doubts.note(&THREADS, line.number);
        }
        let outer = self.open.iter_mut().rev().find(|open| open.thread == thread);
        let is_repeat = outer.as_ref().is_some_and(|outer| outer.call.effect == call.effect);
        if let Some(outer) =
            outer.filter(|_| !matches!(call.effect, Effect::Query | Effect::Free { address: 0 }))
        {
            outer.is_entered = true;
        }
        // Another thread may get the address before the free returns.
        let is_free = matches!(call.effect, Effect::Free { .. });
        if is_free && !is_repeat {
            self.enter(call.effect.change(0), line, ledger, doubts)?;
        }
        self.open.push_back(Open { call, thread, line: line.number, is_entered: is_free });
        if self.open.len() > MAX_OPEN {
            self.open.pop_front().inspect(|open| open.give_up(doubts));
        }
        Ok(())
    }

    fn end(
        &mut self,
        callee: Callee,
        result: u64,
        thread: u64,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let index =
            self.open.iter().rposition(|open| (open.thread, open.call.callee) == (thread, callee));
        let open = index.and_then(|index| self.open.remove(index));
        if open.is_none() {
            doubts.note(&NO_CALL, line.number);
        }
        let Some(Open { call, is_entered: false, .. }) = open else { return Ok(()) };
        if call.is_cut {
            doubts.note(&CUT_STRING, line.number);
        }
        match call.effect {
            // Its result is a status, and the address goes to memory that ltrace does not show.
            Effect::Aligned { alignment, size }
                if callee == Callee::Heap(Function::PosixMemalign) =>
            {
                if result == 0 {
                    doubts.note(&unplaced::NO_ADDRESS, line.number);
                    self.unplaced.alloc(alignment, size, ledger)?;
                }
                Ok(())
            }
            effect => {
                doubts.check_ending(line, result != 0);
                self.enter(effect.change(result), line, ledger, doubts)
            }
        }
    }

    fn enter(
        &mut self,
        change: Change,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        self.displaced.enter(self.unplaced.place(change, ledger), line.number, ledger, doubts)
    }

    pub fn finish(&mut self, ledger: &mut Ledger, doubts: &mut Doubts) -> Result<(), Fault> {
        self.open.drain(..).for_each(|open| open.give_up(doubts));
        self.displaced.finish(ledger, doubts)
    }
}

impl Open {
    fn give_up(&self, doubts: &mut Doubts) {
        if !self.is_entered {
            doubts.note(&doubts::NO_RESULT, self.line);
        }
    }
}
