//! Reads a trace on a second thread, as parsing takes half as long as running the model does.

use std::{
    panic,
    sync::mpsc::{self, Receiver, SyncSender},
    thread::{self, JoinHandle},
    vec,
};

use hwalloc_sim::Ask;
use hwalloc_trace::TraceError;

const BATCH: usize = 4096;
const BATCHES_AHEAD: usize = 4;

type Batch = Result<Vec<Ask>, TraceError>;

/// The requests of a pass. An error may come a batch before its place among them.
pub struct ReadAhead {
    batch: vec::IntoIter<Ask>,
    batches: Receiver<Batch>,
    reader: Option<JoinHandle<()>>,
}

impl ReadAhead {
    pub fn start(asks: impl Iterator<Item = Result<Ask, TraceError>> + Send + 'static) -> Self {
        let (sender, batches) = mpsc::sync_channel(BATCHES_AHEAD);
        let reader = thread::spawn(move || {
            if let Err(error) = read(asks, &sender) {
                // A consumer that has left needs no error.
                let _ = sender.send(Err(error));
            }
        });
        Self { batch: Vec::new().into_iter(), batches, reader: Some(reader) }
    }

    #[cold]
    fn next_batch(&mut self) -> Option<Result<Ask, TraceError>> {
        let Ok(batch) = self.batches.recv() else {
            // A reader that died must not pass for the end of the trace.
            self.reader.take()?.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            return None;
        };
        batch
            .map(|asks| {
                self.batch = asks.into_iter();
                self.batch.next()
            })
            .transpose()
    }
}

fn read(
    asks: impl Iterator<Item = Result<Ask, TraceError>>,
    sender: &SyncSender<Batch>,
) -> Result<(), TraceError> {
    let mut asks = asks.fuse();
    loop {
        let mut batch = Vec::with_capacity(BATCH);
        for ask in asks.by_ref().take(BATCH) {
            batch.push(ask?);
        }
        if batch.is_empty() || sender.send(Ok(batch)).is_err() {
            return Ok(());
        }
    }
}

impl Iterator for ReadAhead {
    type Item = Result<Ask, TraceError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.batch.next().map(Ok).or_else(|| self.next_batch())
    }
}
