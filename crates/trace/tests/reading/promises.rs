//! What holds for any bytes at all. The property tests and the fuzz targets share it.

use std::collections::{HashMap, HashSet};

use hwalloc_trace::{Event, Format, NativeWriter, Stats, Trace, TraceError};

/// Panics unless `bytes` give consistent events that survive conversion, or an error with a place.
pub fn check(bytes: &[u8], format: Option<Format>) {
    match read(bytes, format) {
        Err(error) => assert!(error.to_string().contains("\n  --> input"), "{error}"),
        Ok(events) => {
            check_consistent(&events);
            let stats = Stats::of(events.iter().copied().map(Ok::<_, ()>)).unwrap();
            assert_eq!(stats.sizes.iter().map(|bucket| bucket.count).sum::<u64>(), stats.allocs);

            let mut writer = NativeWriter::new(Vec::new());
            events.iter().for_each(|event| writer.write(*event).unwrap());
            assert_eq!(read(&writer.finish().unwrap(), None), Ok(events));
        }
    }
}

pub fn read(bytes: &[u8], format: Option<Format>) -> Result<Vec<Event>, TraceError> {
    Trace::from_bytes("input", bytes, format)?.events()?.collect()
}

fn check_consistent(events: &[Event]) {
    let (mut by_slot, mut ids, mut most_live) = (HashMap::new(), HashSet::new(), 0);
    for event in events {
        match *event {
            Event::Alloc { id, slot, size } => {
                assert!(ids.insert(id) && by_slot.insert(slot, (id, size)).is_none());
                most_live = most_live.max(ids.len());
                assert!((slot as usize) < most_live, "slots are dense");
            }
            Event::Free { id, slot, size } => {
                assert_eq!(by_slot.remove(&slot), Some((id, size)));
                ids.remove(&id);
            }
        }
    }
}
