//! Seeded random requests over many shapes of heap.

use super::*;

fn random(options: ConfigBuilder, backend: Backend, requests: u64, mem_latency: u32) -> Outcome {
    passes(
        &design(options, backend),
        &Workload::Random { requests, seed: options.build().unwrap().heap() },
        mem_latency,
    )
}

#[test]
fn every_small_heap_passes_on_the_kernels() {
    for core in all_cores() {
        for blocks in 1..=17 {
            random(core.heap(32 * blocks).min_block(32).base(0x1f20), Backend::RustHdl, 300, 1);
        }
    }
}

#[test]
fn every_header_and_latency_passes_on_the_kernels() {
    for core in memory_cores() {
        for (header, mem_latency) in [(8, 2), (12, 1), (16, 7), (40, 3), (1024, 1)] {
            random(core.heap(3008).header(header), Backend::RustHdl, 500, mem_latency);
        }
    }
}

#[test]
fn the_extremes_of_the_options_pass_in_icarus() {
    for core in pbs_cores().into_iter().chain(ema_cores()) {
        random(core.heap(77).min_block(1).base(3), Backend::Icarus, 300, 1);
        random(core.heap(1 << 32).min_block(1 << 28), Backend::Icarus, 300, 1);
        random(core.heap(1 << 32).min_block(1 << 31), Backend::Icarus, 100, 1);
    }
    for core in [Core::Rbs, Core::Obs] {
        random(Config::builder(core).heap(1 << 31).base(1 << 31), Backend::Icarus, 100, 2);
        random(Config::builder(core).heap(1 << 31).min_block(1 << 31), Backend::Icarus, 100, 1);
    }
}

#[test]
fn the_stimulus_reaches_every_answer_and_resets() {
    for core in all_cores() {
        let outcome = random(core.heap(1600), Backend::Model, 100_000, 1);
        assert_eq!(outcome.requests, 100_000);
        assert!(
            outcome.statuses.iter().all(|&count| count > 500) && outcome.resets > 20,
            "{outcome:?}"
        );
    }
}
