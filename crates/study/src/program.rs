//! A trace that is replayed many times.

use hwalloc_policy::{Demand, Geometry};
use hwalloc_trace::{Event, Trace, TraceError};

use crate::StudyError;

/// Requests kept in memory, at 24 bytes each. A longer trace is read again for each replay.
const KEPT: usize = 1 << 19;

type Pass<'a> = Box<dyn Iterator<Item = Result<Event, TraceError>> + 'a>;
type Opener = dyn Fn() -> Result<Pass<'static>, TraceError> + Send + Sync;

enum Requests {
    Kept(Vec<Event>),
    Reread(Box<Opener>),
}

/// A program's requests, which threads can replay at once.
pub struct Program {
    name: String,
    length: u64,
    requests: Requests,
}

impl Program {
    /// Reads a trace to its end. `open` starts each pass, and may wrap it in a progress bar.
    pub fn read<I>(
        name: &str,
        open: impl Fn() -> Result<I, TraceError> + Send + Sync + 'static,
    ) -> Result<Self, StudyError>
    where
        I: Iterator<Item = Result<Event, TraceError>> + 'static,
    {
        let open: Box<Opener> = Box::new(move || Ok(Box::new(open()?)));
        let mut pass = open()?.fuse();
        let kept: Vec<Event> = pass.by_ref().take(KEPT).collect::<Result<_, _>>()?;
        let more = pass.try_fold(0, |count, event| event.map(|_| count + 1))?;
        let length = kept.len() as u64 + more;
        let requests = if more == 0 { Requests::Kept(kept) } else { Requests::Reread(open) };
        Ok(Self { name: name.to_owned(), length, requests })
    }

    /// Reads `trace` with no progress bar.
    pub fn from_trace(trace: Trace) -> Result<Self, StudyError> {
        let name = trace.name().to_owned();
        Self::read(&name, move || trace.events())
    }

    /// Takes requests as a workload gives them.
    pub fn from_events(name: &str, events: Vec<Event>) -> Self {
        Self {
            name: name.to_owned(),
            length: events.len() as u64,
            requests: Requests::Kept(events),
        }
    }

    /// The trace's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many allocs and frees it makes.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// Starts a pass from the first request.
    pub fn events(&self) -> Result<Pass<'_>, StudyError> {
        match &self.requests {
            Requests::Kept(events) => Ok(Box::new(events.iter().copied().map(Ok))),
            Requests::Reread(open) => Ok(open()?),
        }
    }

    /// Its peaks in blocks of `geometry`.
    pub fn demand(&self, geometry: Geometry) -> Result<Demand, StudyError> {
        let mut demand = Demand::new(geometry);
        self.for_each(|event| match event {
            Event::Alloc { size, .. } => demand.alloc(size),
            Event::Free { size, .. } => demand.free(size),
        })?;
        Ok(demand)
    }

    pub(crate) fn for_each(&self, mut visit: impl FnMut(Event)) -> Result<(), StudyError> {
        let visit = |event| {
            visit(event);
            true
        };
        self.all(visit).map(drop)
    }

    /// Visits requests while `visit` returns true, and says whether it always did.
    pub(crate) fn all(&self, mut visit: impl FnMut(Event) -> bool) -> Result<bool, StudyError> {
        if let Requests::Kept(events) = &self.requests {
            return Ok(events.iter().copied().all(visit));
        }
        for event in self.events()? {
            if !visit(event?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use hwalloc_policy::Policy;

    use super::*;

    #[test]
    fn a_long_trace_is_read_again_and_not_kept() {
        let text = "1 1 24\n0 1\n".repeat(KEPT / 2) + "1 1 1000\n";
        let program = Program::from_trace(Trace::from_bytes("long", text, None).unwrap()).unwrap();
        assert!(matches!(program.requests, Requests::Reread(_)));
        assert_eq!(program.length(), KEPT as u64 + 1);
        let demand = program.demand(Geometry::new(16, 0).unwrap()).unwrap();
        assert_eq!(demand.maxlive(Policy::Knuth), 1024);
    }
}
