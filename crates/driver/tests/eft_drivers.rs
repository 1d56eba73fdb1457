//! What both drivers do with the requests of eft, and without them.

use std::{alloc::Layout, fs};

use hwalloc_driver::{Bus, Heap, registers};
use hwalloc_spec::{Config, Core, Extension};

use crate::{
    common::{dut::ON_A_BUS, in_repository},
    exercise::{Call, exercise},
    loaded::{ALIGNMENT, Driver},
    machine::Machine,
    released_geometry::Geometry,
    rust_driver::{heap_on, perform},
    small, succeed, tool,
};

fn eft(ops: &[Extension]) -> Config {
    small(Core::Eft).heap(6000).ops(ops).build().unwrap()
}

fn layout(size: usize, align: usize) -> Layout {
    Layout::from_size_align(size, align).unwrap()
}

fn resizes_and_aligns_without_waste(machine: &Machine, call: impl Fn(Call) -> *mut u8) {
    let in_use = || machine.read(registers::IN_USE);
    let block = call(Call::Alloc(layout(100, 16)));
    assert_eq!((call(Call::Realloc(block, layout(100, 16), 3000)), in_use()), (block, 3008));
    assert_eq!((call(Call::Realloc(block, layout(3000, 16), 2990)), in_use()), (block, 2992));
    assert_eq!((call(Call::Realloc(block, layout(2990, 16), 20)), in_use()), (block, 32));

    let aligned = call(Call::Alloc(layout(40, 256)));
    assert_eq!((aligned.addr(), in_use()), (block.addr().next_multiple_of(256), 32 + 48));
    let moved = call(Call::Realloc(block, layout(20, 16), 500));
    assert_eq!((moved, in_use()), (aligned.wrapping_add(48), 48 + 512));
}

#[test]
fn c_has_the_core_resize_and_align() {
    let machine = Machine::new(eft(&ON_A_BUS), false);
    let driver = Driver::load(&eft(&ON_A_BUS), &machine, &[]);
    resizes_and_aligns_without_waste(&machine, |call| match call {
        Call::Alloc(layout) => (driver.aligned_alloc)(layout.align(), layout.size()),
        other => driver.perform(other),
    });
}

#[test]
fn rust_has_the_core_resize_and_align() {
    let machine = Machine::new(eft(&ON_A_BUS), false);
    let heap = heap_on(&machine);
    resizes_and_aligns_without_waste(&machine, |call| perform(&heap, call));
}

#[test]
fn both_align_by_themselves_where_the_cpu_sees_other_addresses() {
    let machine = Machine::new(eft(&ON_A_BUS), false).seen_further_up(48);
    Driver::load(&eft(&ON_A_BUS), &machine, &[]).exercise_alignments(&machine);
    let heap: Heap<_> = heap_on(&machine);
    exercise(&machine, &[8, 16, 32, 128], |call| perform(&heap, call));
}

#[test]
fn both_work_with_no_way_to_learn_a_size() {
    for ops in [&[][..], &[Extension::Resize], &[Extension::Aligned]] {
        let machine = Machine::new(eft(ops), false);
        let driver = Driver::load(&eft(ops), &machine, &[]);
        assert!((driver.probe)());
        exercise(&machine, &[ALIGNMENT], |call| match call {
            Call::Alloc(layout) => {
                let block = (driver.aligned_alloc)(64, layout.size());
                assert_eq!((block.addr() % 64, (driver.usable_size)(block)), (0, 0));
                block
            }
            // It may fail to shrink.
            Call::Realloc(block, _, size) if !ops.contains(&Extension::Resize) => {
                (driver.realloc)(block, size)
            }
            other => driver.perform(other),
        });
        let heap = heap_on(&machine);
        exercise(&machine, &[1, 16, 128], |call| perform(&heap, call));
        assert_eq!(heap.counters().map(|all| (all.in_use, all.bad_frees)), Some((0, 0)));
    }
}

#[test]
fn the_probe_notices_other_requests() {
    let machine = Machine::new(eft(&[Extension::Size]), false);
    assert!(!(Driver::load(&eft(&ON_A_BUS), &machine, &[]).probe)());
}

#[test]
fn the_released_drivers_refuse_it() {
    let like_the_stored_pbs = |core| Config::builder(core).heap(2048).build().unwrap();
    for (core, known) in [(Core::Pbs, true), (Core::Eft, false)] {
        let machine = Machine::new(like_the_stored_pbs(core), false);
        assert_eq!(Geometry::read(&&machine, Some(machine.start())).is_some(), known);

        let words = (0x40..0x50).step_by(4).map(|offset| format!("{}u,", (&machine).read(offset)));
        let program = format!(
            "static const unsigned constants[] = {{{}}};
             #define HEAP_READ(offset) constants[((offset) - 0x40) / 4 % 4]
             #define HEAP_WRITE(offset, value) __builtin_trap()
             #include \"heap.c\"
             int main(void) {{ return heap_probe() != {}; }}",
            words.collect::<String>(),
            u8::from(known)
        );
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("probe.c"), program).unwrap();
        let stored = in_repository("crates/cli/tests/release/stored/driver/e304ccd");
        let mut compiler = tool("cc", folder.path());
        succeed(compiler.arg("-I").arg(&stored).arg("-I").arg(stored.join("pbs")).arg("probe.c"));
        succeed(&mut tool(folder.path().join("a.out").to_str().unwrap(), folder.path()));
    }
}
