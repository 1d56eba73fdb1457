//! Reads a trace on a second thread, as parsing takes half as long as running the model does.

use std::{
    panic,
    sync::mpsc::{self, Receiver, SyncSender},
    thread::{self, JoinHandle},
    vec,
};

use hwalloc_trace::{Event, Trace, TraceError};

use crate::progress;

const BATCH: usize = 4096;
const BATCHES_AHEAD: usize = 4;

type Batch = Result<Vec<Event>, TraceError>;

/// The events of [`progress::events`]. An error may come a batch before its place among them.
pub struct ReadAhead {
    batch: vec::IntoIter<Event>,
    batches: Receiver<Batch>,
    reader: Option<JoinHandle<()>>,
}

impl ReadAhead {
    pub fn start(trace: &Trace) -> Self {
        let (sender, batches) = mpsc::sync_channel(BATCHES_AHEAD);
        let trace = trace.clone();
        let reader = thread::spawn(move || {
            if let Err(error) = read(&trace, &sender) {
                // A consumer that has left needs no error.
                let _ = sender.send(Err(error));
            }
        });
        Self { batch: Vec::new().into_iter(), batches, reader: Some(reader) }
    }

    #[cold]
    fn next_batch(&mut self) -> Option<Result<Event, TraceError>> {
        let Ok(batch) = self.batches.recv() else {
            // A reader that died must not pass for the end of the trace.
            self.reader.take()?.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            return None;
        };
        batch
            .map(|events| {
                self.batch = events.into_iter();
                self.batch.next()
            })
            .transpose()
    }
}

fn read(trace: &Trace, sender: &SyncSender<Batch>) -> Result<(), TraceError> {
    let mut events = progress::events(trace)?.fuse();
    loop {
        let mut batch = Vec::with_capacity(BATCH);
        for event in events.by_ref().take(BATCH) {
            batch.push(event?);
        }
        if batch.is_empty() || sender.send(Ok(batch)).is_err() {
            return Ok(());
        }
    }
}

impl Iterator for ReadAhead {
    type Item = Result<Event, TraceError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.batch.next().map(Ok).or_else(|| self.next_batch())
    }
}
