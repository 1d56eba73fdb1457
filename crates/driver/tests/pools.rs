//! Both drivers on the core `pool`.

use std::alloc::Layout;

use hwalloc_spec::{Config, Core};

use crate::{
    exercise::{Call, exercise},
    loaded::Driver,
    machine::Machine,
    rust_driver::{heap_on, perform},
};

fn with_pools(pools: &str) -> Config {
    Config::builder(Core::Pool)
        .pools(pools.parse().unwrap())
        .base(0x4_0000)
        .build()
        .unwrap()
        .on_a_bus()
}

const POOLS: &str = "32=40,96=24,256=12,1152=12";

#[test]
fn the_c_driver_keeps_every_byte_with_and_without_the_direct_window() {
    let plain = with_pools(POOLS);
    for config in [plain, plain.to_builder().direct().build().unwrap()] {
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &[]);
        exercise(&machine, &[16], |call| driver.perform(call));
        let counters = (driver.counters)();
        assert_eq!((counters.in_use, counters.bad_frees), (0, 0));
    }
}

#[test]
fn a_realloc_keeps_a_block_only_in_the_pool_of_its_new_size() {
    let config = with_pools("32=1,48=2,1K=1");
    let machine = Machine::new(config, false);
    let driver = Driver::load(&config, &machine, &[]);
    let large = (driver.malloc)(1000);
    assert_eq!((driver.realloc)(large, 49), large);
    let middle = (driver.realloc)(large, 48);
    assert_eq!(middle.addr(), machine.start() + 32);
    let small = (driver.realloc)(middle, 32);
    assert_eq!(small.addr(), machine.start());
    // Its own pool is now empty, and shrinking must not fail.
    let other = (driver.malloc)(40);
    assert_eq!((driver.realloc)(other, 1), other);
}

#[test]
fn the_c_driver_reads_each_pools_margin() {
    let config = with_pools("32=4,1K=2");
    let machine = Machine::new(config, false);
    let driver = Driver::load(&config, &machine, &["-DPOSTS_WRITES"]);
    // SAFETY: that is its type, as the structure is four words.
    let read_pool: extern "C" fn(usize, &mut [u32; 4]) -> bool =
        unsafe { driver.function("dut_read_pool") };
    let read = |number| {
        let mut pool = [0; 4];
        read_pool(number, &mut pool).then_some(pool)
    };
    let blocks = [1, 32, 20, 33].map(|size| (driver.malloc)(size));
    (driver.free)(blocks[0]);
    assert_eq!([0, 1, 2].map(read), [Some([32, 4, 2, 1]), Some([1024, 2, 1, 1]), None]);
}

#[test]
fn the_rust_driver_keeps_every_byte_and_reads_each_pools_margin() {
    let machine = Machine::new(with_pools(POOLS), false);
    let (heap, layout) = (heap_on(&machine), Layout::new::<[u8; 33]>());
    perform(&heap, Call::Free(perform(&heap, Call::Alloc(layout)), layout));
    let level = |number| heap.pool_level(number).map(|level| (level.free, level.least_free));
    assert_eq!([0, 1, 4].map(level), [Some((40, 40)), Some((24, 23)), Some((0, 0))]);

    exercise(&machine, &[1, 8, 32, 64], |call| perform(&heap, call));
    assert_eq!(heap.counters().map(|counters| counters.in_use), Some(0));
}
