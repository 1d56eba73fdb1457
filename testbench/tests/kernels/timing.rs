//! The datasheets' cycle counts: never exceeded, and reached.

use hwalloc_spec::{Inputs, Latency, Request};

use super::*;

fn worst(rows: &[Row], op: Op) -> Latency {
    let of_op = || rows.iter().filter(|row| row.op == op);
    Latency {
        answer: of_op().map(|row| row.answer).max().unwrap(),
        busy: of_op().map(|row| row.busy).max().unwrap(),
    }
}

/// Splits a power of two from the top level to the bottom, and merges it back.
const ONE_SMALL_BLOCK: &str = "1 0 1\n0 0\n";

/// On a heap of 2^levels - 1 blocks, makes the last free unlink from behind the head on every level.
fn worst_free(levels: u32) -> Trace {
    let lower = 0..levels - 1;
    let spares = lower.clone().map(|level| format!("1 {} {}\n", level + 1, (16 << level) - 4));
    let released = lower.map(|level| format!("0 {}\n", level + 1));
    native(
        &spares
            .chain(["1 0 1\n".into()])
            .chain(released)
            .chain(["0 0\n".into()])
            .collect::<String>(),
    )
}

#[test]
fn rbs_and_obs_reach_their_bounds_exactly() {
    for core in header_cores() {
        for (levels, mem_latency) in [(2, 1), (5, 1), (13, 4), (21, 1), (27, 2)] {
            let pace = Pace { mem_latency, gap: None };
            let even = design(core.heap(16 << (levels - 1)), Backend::RustHdl);
            let bound = even.config().worst_case(mem_latency);
            assert_eq!(
                worst(&time(&even, &native(ONE_SMALL_BLOCK), pace).1, Op::Alloc),
                bound.alloc
            );

            let odd = design(core.heap((16 << levels) - 16), Backend::RustHdl);
            assert_eq!(odd.config().worst_case(mem_latency), bound);
            assert_eq!(worst(&time(&odd, &worst_free(levels), pace).1, Op::Free), bound.free);
        }
    }
}

#[test]
fn obs_grants_in_four_cycles_whatever_the_heap_while_rbs_grows() {
    let trace = Trace::sample("espresso").unwrap();
    let mut slowest_rbs = 0;
    for heap in [1 << 10, 40_000, 1 << 20, 1 << 31] {
        let rows = |core| {
            time(&design(Config::builder(core).heap(heap), Backend::Model), &trace, Pace::default())
                .1
        };
        assert!(
            rows(Core::Obs)
                .iter()
                .filter(|row| row.op == Op::Alloc && row.status == Status::Ok)
                .all(|row| row.answer == 4)
        );
        let slowest = worst(&rows(Core::Rbs), Op::Alloc).answer;
        assert!(slowest > slowest_rbs, "{heap}");
        slowest_rbs = slowest;
    }
}

#[test]
fn pbs_and_ema_always_take_their_worst_case() {
    let up_to = |core, largest| variants(core).into_iter().map(move |core| (core, largest));
    let cases = up_to(Core::Pbs, 20).chain(up_to(Core::Ema, 12));
    for (core, largest) in cases {
        for blocks in (0..=largest).map(|bits| 1 << bits).chain([3, 10, 100]) {
            let design = design(core.heap(16 * blocks), Backend::RustHdl);
            let (bound, rows) = (
                design.config().worst_case(1),
                time(&design, &native(ONE_SMALL_BLOCK), Pace::default()).1,
            );
            assert_eq!(
                (worst(&rows, Op::Alloc), worst(&rows, Op::Free)),
                (bound.alloc, bound.free),
                "{}",
                design.config().arguments()
            );
        }
    }
}

#[test]
fn no_request_of_a_real_trace_exceeds_a_bound() {
    for core in all_variants() {
        for (name, heap) in [("bc", 40_000), ("cfrac", 1 << 14), ("sqlite3", 1 << 20)] {
            let model = design(core.heap(heap), Backend::Model);
            let (bound, rows) = (
                model.config().worst_case(2),
                time(&model, &Trace::sample(name).unwrap(), Pace { mem_latency: 2, gap: None }).1,
            );
            for (seen, bound) in
                [(worst(&rows, Op::Alloc), bound.alloc), (worst(&rows, Op::Free), bound.free)]
            {
                assert!(
                    seen.answer <= bound.answer && seen.busy <= bound.busy,
                    "{}: {seen:?}",
                    model.config().arguments()
                );
            }
        }
    }
}

#[test]
fn init_reaches_its_bound_and_reset_takes_no_longer() {
    for core in on_chip(all_variants().collect()) {
        for blocks in [1, 127, 4095] {
            let config = core.heap(16 * blocks).build().unwrap();
            let mut rtl = hwalloc_hdl::Simulator::new(&config).unwrap();
            let idle = Inputs { rsp_ready: true, mem_ready: true, ..Inputs::default() };
            (0..2).for_each(|_| _ = rtl.tick(&Inputs { rst: true, ..idle }));
            let init = Inputs { req_valid: true, req: Request::init(config.heap() as u32), ..idle };
            let bound = config.worst_case(1).init;
            assert!((0..=bound.busy).any(|_| rtl.tick(&init).req_ready));

            let after: Vec<_> = (0..bound.busy).map(|_| rtl.tick(&idle)).collect();
            let answer = after.iter().position(|pins| pins.rsp_valid).unwrap();
            let busy = answer + after[answer..].iter().position(|pins| pins.req_ready).unwrap();
            assert_eq!(
                Latency { answer: answer as u64 + 1, busy: busy as u64 + 1 },
                bound,
                "{}",
                config.arguments()
            );
        }
    }
}

#[test]
fn a_request_waits_only_if_the_gap_is_shorter_than_the_block_before_it() {
    let obs = design(Config::builder(Core::Obs).heap(256), Backend::Model);
    let run = |gap| time(&obs, &native(ONE_SMALL_BLOCK), Pace { mem_latency: 1, gap: Some(gap) }).0;
    // Four splits of two cycles each follow the answer.
    assert_eq!((run(7).waited, run(8).waited), (Some(0.5), Some(0.0)));
    let report = run(0);
    assert_eq!(
        (report.find.max(), report.block.max(), report.memory_reads, report.memory_writes),
        (3, 10, 10, 15)
    );
}
