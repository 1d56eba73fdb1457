//! Seeded random requests over many shapes of heap.

use hwalloc_hdl::Simulator;
use hwalloc_model::Model;
use hwalloc_spec::{Inputs, Outputs, Request};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

#[test]
fn every_small_heap_passes_on_the_kernels() {
    for core in all_variants() {
        for blocks in 1..=17 {
            random(core.heap(32 * blocks).min_block(32).base(0x1f20), Backend::RustHdl, 300, 1);
        }
    }
}

#[test]
fn every_header_and_latency_passes_on_the_kernels() {
    for core in header_cores() {
        for (header, mem_latency) in [(8, 2), (12, 1), (16, 7), (40, 3), (1024, 1)] {
            random(core.heap(3008).header(header), Backend::RustHdl, 500, mem_latency);
        }
    }
}

#[test]
fn the_stimulus_reaches_every_answer_and_resets() {
    for core in all_variants() {
        let outcome = random(core.heap(1600), Backend::Model, 100_000, 1);
        assert_eq!(outcome.requests, 100_000);
        assert!(
            outcome.statuses.iter().all(|&count| count > 500) && outcome.resets > 20,
            "{outcome:?}"
        );
    }
}

#[test]
fn a_run_of_the_default_length_reaches_every_situation_and_a_short_one_does_not() {
    for core in all_variants() {
        for blocks in [1, 2, 3, 8, 23, 100, 256, 4096] {
            let situations = random(core.heap(16 * blocks), Backend::Model, 10_000, 1).situations;
            assert_eq!(Vec::from_iter(situations.unreached()), [], "{blocks} blocks of {core:?}");
        }
        let situations = random(core, Backend::Model, 3, 1).situations;
        assert!(situations.unreached().count() > situations.reached().count(), "{core:?}");
    }
}

#[test]
fn a_corrupt_heap_neither_hangs_a_core_nor_sends_it_outside() {
    for core in header_cores() {
        let config = core.heap(224).base(0x1000).build().unwrap();
        let longest = config.worst_case(1).free.busy;
        let (mut rtl, mut model) = (Simulator::new(&config).unwrap(), Model::new(&config));
        let ticks: [&mut dyn FnMut(&Inputs) -> Outputs; 2] =
            [&mut |inputs| rtl.tick(inputs), &mut |inputs| model.tick(inputs)];
        for tick in ticks {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
            let mut inputs = Inputs {
                rst: true,
                req_valid: true,
                rsp_ready: true,
                mem_ready: true,
                ..Inputs::default()
            };
            (0..2).for_each(|_| _ = tick(&inputs));
            inputs.rst = false;
            let mut last_ready = 0;
            for cycle in 0..50_000 {
                let anywhere = Request::free(0x1004 + 16 * random.random_range(0..14), 0);
                inputs.req = if random.random() {
                    anywhere
                } else {
                    Request::alloc(random.random_range(1..100))
                };
                let pins = tick(&inputs);
                (inputs.mem_rvalid, inputs.mem_rdata) =
                    (pins.mem_valid && !pins.mem_we, random.random());
                last_ready = if pins.req_ready { cycle } else { last_ready };
                // A size word of several bits can merge once more than a true one.
                assert!(
                    cycle - last_ready < 2 * longest
                        && (0x1000..0x1000 + 224).contains(&pins.mem_addr),
                    "{pins:?}"
                );
            }
        }
    }
}
