//! Runs the program, and empties the ring until it has ended.

mod preload;
mod signals;

use std::{io, process::Command, sync::atomic::Ordering::Relaxed, thread, time::Duration};

use hwalloc_trace::{Conflict, Event, Ledger};

use crate::{RecordError, Recording, ring::Call};
use preload::Preload;
use signals::Signals;

/// Short enough that the fastest program does not fill the ring meanwhile.
const IDLE: Duration = Duration::from_millis(1);

pub fn record(
    mut program: Command,
    write: &mut dyn FnMut(&[Event]),
) -> Result<Recording, RecordError> {
    let preload = Preload::add_to(&mut program).map_err(RecordError::System)?;
    let signals = Signals::catch();
    let mut child = program.spawn().map_err(|cause| RecordError::Start {
        program: program.get_program().display().to_string(),
        cause,
    })?;

    let (mut heap, mut full) = (Heap::default(), false);
    let status = loop {
        signals.pass_on(&child);
        // Asking first means that the last drain comes after the last call.
        let status = child.try_wait().map_err(RecordError::System)?;
        let calls = preload.ring().drain(|call| full |= heap.enter(call).is_err());
        write(&heap.take_events());
        match status {
            Some(status) => break status,
            None if calls < 1024 => thread::sleep(IDLE),
            None => {}
        }
    };
    if full {
        return Err(RecordError::System(io::ErrorKind::OutOfMemory.into()));
    }
    Ok(Recording {
        status,
        interrupted: signals.caught(),
        children: preload.ring().saw_children.load(Relaxed),
        other_allocator: preload.ring().saw_other_allocator.load(Relaxed),
        ..heap.counts
    })
}

/// The program's live blocks, by address.
#[derive(Default)]
struct Heap {
    ledger: Ledger,
    counts: Recording,
}

impl Heap {
    fn enter(&mut self, call: Call) -> Result<(), Conflict> {
        let [old, new, size] = [call.old, call.new, call.size].map(|word| word as u64);
        if call == Call::START {
            self.counts.programs += 1;
            self.ledger.free_all();
            return Ok(());
        }
        // An address that is given out again must have been freed, if not through the library.
        if new != old && self.ledger.free(new).is_ok() {
            self.counts.half_seen += 1;
        }
        let entered = match (old, new) {
            (0, _) => self.ledger.alloc(new, size),
            (_, 0) => self.ledger.free(old),
            _ => self.ledger.realloc(old, new, size),
        };
        if let Err(Conflict::NotLive(_)) = entered {
            self.counts.half_seen += 1;
            return Ok(());
        }
        entered
    }

    fn take_events(&mut self) -> Vec<Event> {
        let events = std::mem::take(&mut self.ledger.events);
        let allocs = events.iter().filter(|event| matches!(event, Event::Alloc { .. })).count();
        self.counts.allocs += allocs as u64;
        self.counts.frees += (events.len() - allocs) as u64;
        events
    }
}
