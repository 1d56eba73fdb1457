//! What EFT promises, on the emitted Verilog.

use hwalloc_spec::{Request, Status::*};

use super::*;

fn every_eft() -> impl Iterator<Item = ConfigBuilder> {
    [variants(Core::Eft), extended_variants(Core::Eft)].concat().into_iter()
}

#[test]
fn heaps_around_a_word_pass_in_icarus() {
    for (core, icarus) in with_icarus(every_eft()) {
        for blocks in [1, 31, 32, 33] {
            random(core.heap(16 * blocks).base(0x1230), icarus, 400, 1);
        }
    }
}

#[test]
fn a_million_random_requests_pass_in_verilator() {
    for core in on_chip(every_eft().collect()) {
        let outcome = random(core.heap(16 * 2500).base(0x1230), Backend::Verilator, 340_000, 1);
        assert!(outcome.resets > 20);
    }
}

#[test]
fn the_largest_heap_runs_as_verilog() {
    let core = extended_variants(Core::Eft)[1].heap(16 << 24);
    random(core, Backend::Verilator, 8_000, 1);
}

#[test]
fn every_trace_passes_on_a_roomy_and_a_tight_heap() {
    traces::passes_every_trace(Config::builder(Core::Eft));
}

#[test]
fn books_in_memory_pass_in_verilator_behind_any_cache() {
    for (cache, blocks, mem_latency) in [(1, 700, 1), (4, 20_000, 3)] {
        let core = in_memory().cache(cache).heap(16 * blocks).base(0x1230);
        let outcome = random(core, Backend::Verilator, 60_000, mem_latency);
        assert!(outcome.resets > 5, "{outcome:?}");
    }
}

#[test]
fn real_traces_pass_on_32_mib_of_books_in_memory() {
    let design = design(in_memory().heap(32 << 20).base(0x4000_0000), Backend::Verilator);
    for name in ["gs", "lua"] {
        assert_eq!(passes_sample(&design, name).statuses[1..], [0; 3]);
    }
    passes(&design, &Workload::Random { requests: 10_000, seed: 1 }, 2);
}

/// Three blocks end on, before and after the edges of words, and are freed in every order.
#[test]
fn blocks_at_the_edges_of_words_join_in_every_order() {
    let design =
        design(Config::builder(Core::Eft).heap(16 * 2500).base(0x1230), Backend::Verilator);
    let lengths = [1, 31, 32, 33, 64, 700];
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let mut script = Vec::new();
    for (choice, order) in (0..6 * 6 * 6).flat_map(|choice| orders.map(|order| (choice, order))) {
        let length = |slot: u32| lengths[choice / 6usize.pow(slot) % 6];
        script.extend((0..3).map(|slot| (alloc(slot, 16 * length(slot)), Ok)));
        script.extend(order.map(|slot| (Action::free(slot), Ok)));
        script.extend([
            (alloc(0, 16 * 2500), Ok),
            (alloc(1, 1), OutOfMemory),
            (Action::free(0), Ok),
        ]);
    }
    answers(&design, &script);
}

#[test]
fn every_wrong_address_is_refused_and_changes_nothing() {
    for (core, icarus) in with_icarus(extended_variants(Core::Eft)) {
        let design = design(core.heap(16 * 80).base(0x4000), icarus);
        let mut script = vec![(Action::Raw(Request::init(16 * 72)), Ok)];
        script.extend(
            (0..).zip([2, 30, 1, 35, 4]).map(|(slot, blocks)| (alloc(slot, 16 * blocks), Ok)),
        );
        script.extend([1, 4].map(|slot| (Action::free(slot), Ok)));
        let wrong = (-1..82).filter(|block| ![0, 32, 33].contains(block));
        let addresses = wrong.map(|block| (0x4000 + 16 * block) as u32).chain([0x4001, 0]);
        let ops = [Op::Free, Op::Size, Op::Resize, Op::Retain, Op::Mark];
        for op in ops.into_iter().filter(|&op| design.config().serves(op)) {
            let refusal = |address| (Action::Raw(Request::new(op, 1, address)), BadAddress);
            script.extend(addresses.clone().map(refusal));
        }
        // Only an unharmed heap joins into one extent again.
        script.extend([0, 2, 3].map(|slot| (Action::free(slot), Ok)));
        script.push((alloc(0, 16 * 72), Ok));
        answers(&design, &script);
    }
}
