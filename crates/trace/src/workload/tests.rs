use strum::VariantArray;

use super::*;
use crate::{NativeWriter, Trace};

const ENVELOPE: Envelope = Envelope { maxlive: 16, min_block: 1, max_block: 4 };

/// The running total of `weight` over the live blocks.
fn live(events: &[Event], weight: impl Fn(u64) -> u64) -> impl Iterator<Item = u64> {
    events.iter().scan(0, move |live, event| {
        match *event {
            Event::Alloc { size, .. } => *live += weight(size),
            Event::Free { size, .. } => *live -= weight(size),
        }
        Some(*live)
    })
}

fn freed_ids(events: &[Event]) -> Vec<u64> {
    let id = |event: &Event| if let Event::Free { id, .. } = event { Some(*id) } else { None };
    events.iter().filter_map(id).collect()
}

#[test]
fn every_workload_reads_back_as_a_sound_trace() {
    let workloads: [&dyn Workload; 4] = [
        &Adversary(ENVELOPE),
        &Kaufman::default(),
        &Random { envelope: ENVELOPE, allocs: 200, seed: 1 },
        &WorstList { objects: 9, size: 16 },
    ];
    for workload in workloads {
        let events = workload.events().unwrap();
        let mut writer = NativeWriter::new(Vec::new());
        events.iter().for_each(|&event| writer.write(event).unwrap());
        let trace = Trace::from_bytes("workload", writer.finish().unwrap(), None).unwrap();
        assert_eq!(trace.events().unwrap().collect::<Result<Vec<_>, _>>(), Ok(events));
    }
}

#[test]
fn the_adversary_frees_the_blocks_of_the_thesis_example() {
    let events = Adversary(ENVELOPE).events().unwrap();
    assert_eq!(freed_ids(&events), [2, 4, 6, 8, 10, 12, 14, 16, 3, 7, 11, 15, 18, 20]);
    assert_eq!(live(&events, |size| size).max(), Some(16));
}

#[test]
fn the_worst_list_keeps_its_last_object() {
    assert_eq!(freed_ids(&WorstList { objects: 5, size: 16 }.events().unwrap()), [1, 3]);
}

#[test]
fn a_random_program_peaks_at_exactly_its_maxlive() {
    let envelope = Envelope { maxlive: 4800, min_block: 16, max_block: 512 };
    let program = |allocs, seed| Random { envelope, allocs, seed }.events().unwrap();
    for (allocs, seed) in [(0, 1), (1000, 2), (1000, 3)] {
        assert_eq!(live(&program(allocs, seed), |size| size).max(), Some(4800));
    }
    assert_eq!(program(1000, 2).len(), 2000);
    assert_eq!(program(1000, 2), program(1000, 2));
    assert_ne!(program(1000, 2), program(1000, 3));
}

#[test]
fn kaufman_keeps_its_mean_size_and_its_load() {
    for &distribution in Distribution::VARIANTS {
        let workload =
            Kaufman { distribution, max_size: 4096, allocs: 40_000, ..Kaufman::default() };
        let events = workload.events().unwrap();
        let (mut bytes, mut found_live) = (0, 0);
        for (event, blocks) in events.iter().zip(live(&events, |_| 1)) {
            if let Event::Alloc { size, .. } = event {
                bytes += size;
                found_live += blocks - 1;
            }
        }
        assert!((bytes as f64 / 40_000.0 - 100.5).abs() < 1.5, "{distribution}: {bytes}");
        assert!((found_live as f64 / 40_000.0 - 6.0).abs() < 0.2, "{distribution}: {found_live}");
    }
}

#[test]
fn senseless_options_are_named() {
    let workloads: [(&dyn Workload, &str); 6] = [
        (&Adversary(Envelope { maxlive: 12, ..ENVELOPE }), "--maxlive"),
        (&Adversary(Envelope { max_block: 3, ..ENVELOPE }), "--max-block"),
        (&Adversary(Envelope { maxlive: 1 << 40, ..ENVELOPE }), "--maxlive"),
        (&Kaufman { load: f64::NAN, ..Kaufman::default() }, "--load"),
        (&Kaufman { mean: 513, ..Kaufman::default() }, "--mean"),
        (&WorstList { objects: 1, size: 16 }, "--objects"),
    ];
    for (workload, option) in workloads {
        assert!(workload.events().unwrap_err().to_string().starts_with(option), "{option}");
    }
}
