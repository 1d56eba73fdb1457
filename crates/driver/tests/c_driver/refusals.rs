//! What the C driver does with a core, a heap or a pointer that it cannot serve.

use std::{iter, ptr};

use hwalloc_spec::{Config, Core, Extension::*};

use crate::{
    attempt,
    common::dut::ON_A_BUS,
    generate,
    loaded::Driver,
    machine::{Machine, awkward_configs},
    small, tool,
};

#[test]
fn a_realloc_of_no_live_block_gives_null_and_changes_no_block() {
    let eft = [&[][..], &[Resize]].map(|ops| small(Core::Eft).ops(ops).build().unwrap());
    for config in awkward_configs().chain(eft) {
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &[]);
        let [stale, live] = [200, 64].map(|size| (driver.calloc)(1, size));
        (driver.free)(stale);
        let before = (driver.counters)().in_use;
        let outside = [1 << 20, 1 << 32].map(|far| live.wrapping_add(far));
        for wrong in [stale, live.wrapping_add(1), live.wrapping_add(16), outside[0], outside[1]] {
            // The first would be granted the stale block's own address.
            for size in [100, 300] {
                let case = format!("{}: {wrong:?} beside {live:?}, {size}", config.arguments());
                assert!((driver.realloc)(wrong, size).is_null(), "{case}");
                assert_eq!((driver.counters)().in_use, before, "{case}");
            }
        }
        assert!(machine.owns(live, 64));
    }
}

#[test]
fn each_pointer_that_a_free_or_a_realloc_refuses_is_told_once() {
    let counting = small(Core::Eft).ops(&[Retain]).build().unwrap();
    for config in awkward_configs().chain([counting]) {
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &["-DTELL_REFUSALS", "-DPOSTS_WRITES"]);
        // SAFETY: that is its type in dut_config.h.
        let last: extern "C" fn() -> *mut u8 = unsafe { driver.function("last_refused") };
        let told = || Vec::from_iter(iter::repeat_with(|| last()).take_while(|it| !it.is_null()));
        let [stale, live, padded] = [16, 16, 256].map(|to| (driver.aligned_alloc)(to, 64));
        [padded, stale, ptr::null_mut()].into_iter().for_each(|block| (driver.free)(block));
        assert_eq!(told(), [], "{}", config.arguments());
        for wrong in [stale, live.wrapping_add(1), live.wrapping_add(1 << 20)] {
            (driver.free)(wrong);
            assert!([300, 0].map(|size| (driver.realloc)(wrong, size)) == [ptr::null_mut(); 2]);
            assert_eq!(told(), [wrong; 3], "{}", config.arguments());
        }
        assert!((driver.realloc)(live, 1 << 20).is_null() && told().is_empty());
    }
}

#[test]
fn the_probe_notices_a_core_without_the_window() {
    for core in [small(Core::Pbs), small(Core::Eft).ops(&ON_A_BUS)] {
        let [plain, direct] = [core, core.direct()].map(|core| core.build().unwrap());
        for (config, serves) in [(plain, false), (direct, true)] {
            let machine = Machine::new(config, false);
            assert_eq!((Driver::load(&direct, &machine, &[]).probe)(), serves);
            // SAFETY: nothing is allocated.
            let on = |heap| unsafe { hwalloc_driver::DirectHeap::on(&machine, heap, 16, 0) };
            assert_eq!([on(1504).probe(), on(1024).probe()], [serves, false]);
        }
    }
}

#[test]
fn a_misaligned_heap_is_refused() {
    let config = Config::builder(Core::Eft).heap(1024).build().unwrap();
    let machine = Machine::new(config, false).seen_further_up(4);
    let driver = Driver::load(&config, &machine, &[]);
    assert!(!(driver.probe)());
    assert!((driver.malloc)(8).is_null() && (driver.aligned_alloc)(64, 8).is_null());

    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), "--core eft --bus wishbone --driver .");
    for compiler in ["gcc", "clang-19"] {
        for level in ["-O0", "-O2"] {
            let flags = [level, "-DDUT_REGISTERS=1<<20", "-DDUT_HEAP=0x20004", "-c", "dut.c"];
            let output = attempt(tool(compiler, folder.path()).args(flags));
            let complaint = String::from_utf8_lossy(&output.stderr);
            assert!(!output.status.success() && complaint.contains("DUT_HEAP must be a multiple"));
        }
    }
}
