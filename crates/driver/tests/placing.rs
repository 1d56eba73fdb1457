//! Both drivers on a heap where the program says which RAM is the heap.

use std::{alloc::Layout, ptr, slice};

use hwalloc_spec::{Books, Config, Core, Extension::*};

use crate::{
    cache::CacheKind,
    exercise::{Call, exercise},
    loaded::{ALIGNMENT, Driver},
    machine::Machine,
    rust_driver::{heap_on, perform},
};

const RANGE: usize = 8 << 10;

fn config(min_block: u64, base: u64) -> Config {
    let core = Config::builder(Core::Eft).books(Books::Memory).cache(1).min_block(min_block);
    core.heap(RANGE as u64).base(base).build().unwrap().on_a_bus()
}

/// What the tests need of either driver.
struct Calls<'a> {
    start: &'a dyn Fn(usize, usize) -> bool,
    call: &'a dyn Fn(Call) -> *mut u8,
    free_all: &'a dyn Fn(),
    /// The bytes in use, and their peak.
    counts: &'a dyn Fn() -> (u32, u32),
}

fn with_c(config: &Config, machine: &Machine, defines: &[&str], test: impl Fn(&Calls)) {
    let driver = Driver::load(config, machine, defines);
    assert!((driver.probe)());
    test(&Calls {
        start: &|ram, bytes| (driver.start)(ram, bytes),
        call: &|call| driver.perform(call),
        free_all: &|| (driver.free_all)(),
        counts: &|| ((driver.counters)().in_use, (driver.counters)().peak),
    });
}

fn with_rust(machine: &Machine, test: impl Fn(&Calls)) {
    let heap = heap_on(machine);
    test(&Calls {
        // SAFETY: the tests give only the machine's RAM, and forget their blocks.
        start: &|ram, bytes| unsafe { heap.start(ptr::with_exposed_provenance_mut(ram), bytes) },
        call: &|call| perform(&heap, call),
        // SAFETY: as above.
        free_all: &|| unsafe { heap.free_all() },
        counts: &|| heap.counters().map(|it| (it.in_use, it.peak)).unwrap(),
    });
}

/// Takes blocks of 16 bytes until none is left, and overwrites each.
fn fill(calls: &Calls) -> Vec<usize> {
    let take = || (calls.call)(Call::Alloc(Layout::from_size_align(16, ALIGNMENT).unwrap()));
    let blocks = std::iter::repeat_with(take).take_while(|block| !block.is_null());
    // SAFETY: each block has 16 bytes.
    blocks
        .inspect(|block| unsafe { block.write_bytes(0xff, 16) })
        .map(|block| block.addr())
        .collect()
}

fn keeps_to_its_ram(config: &Config, machine: &Machine, calls: &Calls) {
    let (origin, books) = (machine.start(), config.books_bytes() as usize);
    if books != 0 {
        (calls.free_all)();
        assert_eq!((fill(calls), (calls.counts)()), (vec![], (0, 0)));
    }

    // These start and end in one power of two of a buddy heap, and in different ones.
    for (from, to) in
        [(1001, RANGE - 1003), (0, RANGE), (0, 5000), (4400, RANGE - 16), (2048, 6144)]
    {
        if from != 0 && config.description().has_headers() {
            assert!(!(calls.start)(origin + from, to - from));
            continue;
        }
        machine.run_boot_code();
        assert!((calls.start)(origin + from, to - from));
        assert_eq!((calls.counts)(), (0, 0));
        let blocks = fill(calls);
        assert!((origin + from..=origin + from + 64).contains(blocks.iter().min().unwrap()));
        // Only the books and the rounding at both ends are missing.
        let step = config.block_for(16).max(16) as usize;
        assert!(blocks.len() * step + books + 3 * 64 >= to - from);
        assert_eq!((calls.counts)().0 as usize, blocks.len() * step);

        let beyond = [(origin - 16, 4096), (origin + 64, RANGE), (origin + 64, usize::MAX)];
        for (ram, bytes) in beyond.into_iter().chain([(origin + 64, books), (origin, 0)]) {
            assert!(!(calls.start)(ram, bytes), "{bytes} bytes");
        }
        assert_eq!(fill(calls), [0; 0]);
        (calls.free_all)();
        assert_eq!(fill(calls), blocks);
        (calls.free_all)();
        exercise(machine, &[ALIGNMENT], calls.call);

        // SAFETY: these are the machine's bytes.
        let all = unsafe { slice::from_raw_parts(origin as *const u8, RANGE) };
        assert!(all[..from].iter().chain(&all[to..]).all(|&byte| byte == 0xaa));
    }
}

#[test]
fn both_manage_only_the_ram_that_they_are_given_on_a_shared_bus() {
    for config in [config(16, 0x4000_0430), config(4, 0), config(64, 0xffff_e000)] {
        let machine = Machine::new(config, false);
        with_c(&config, &machine, &[], |calls| keeps_to_its_ram(&config, &machine, calls));
    }
    for config in [config(16, 0), config(64, 0xffff_e000)] {
        let machine = Machine::new(config, false);
        with_rust(&machine, |calls| keeps_to_its_ram(&config, &machine, calls));
    }
}

#[test]
fn both_do_so_on_every_core_whose_blocks_may_lie_anywhere() {
    let on = |core| Config::builder(core).heap(RANGE as u64).base(0x4000_0430);
    for core in [
        on(Core::Eft),
        on(Core::Eft).ops(&[Size, Retain]).direct(),
        on(Core::Pbs),
        on(Core::Pbs).ops(&[Size]).interval(1).base(0xffff_e000),
        on(Core::Ema),
        on(Core::Obs),
        on(Core::Rbs).header(16),
    ] {
        let config = core.build().unwrap().on_a_bus();
        println!("{}", config.arguments());
        let machine = Machine::new(config, false);
        with_c(&config, &machine, &["-DPOSTS_WRITES"], |calls| {
            keeps_to_its_ram(&config, &machine, calls)
        });
        let machine = Machine::new(config, false);
        with_rust(&machine, |calls| keeps_to_its_ram(&config, &machine, calls));
    }
}

#[test]
fn pools_start_on_their_whole_range_alone() {
    let config = Config::builder(Core::Pool).pools("16=8,64=2".parse().unwrap()).base(0x1000);
    let config = config.build().unwrap();
    let machine = Machine::new(config, false);
    let test = |calls: &Calls| {
        let starts = |(from, bytes)| (calls.start)(machine.start() + from, bytes);
        assert_eq!([(16, 240), (0, 128), (0, 256)].map(starts), [false, false, true]);
        assert_eq!(fill(calls).len(), 8);
    };
    with_c(&config, &machine, &[], test);
    with_rust(&machine, test);
}

#[test]
fn neither_collects_what_lies_before_the_heap_and_c_finds_its_roots_there() {
    let config = Config::builder(Core::Eft).heap(RANGE as u64).base(0x4000).ops(&[Size, Collect]);
    let config = config.build().unwrap();
    let machine = Machine::new(config, false);
    let (origin, driver) = (machine.start(), Driver::load(&config, &machine, &[]));
    // SAFETY: those are their types in dut.h.
    let (mark, sweep): (extern "C" fn(&[usize; 2], usize, usize), extern "C" fn(usize) -> bool) =
        unsafe { (driver.function("dut_mark"), driver.function("dut_sweep")) };
    assert!((driver.start)(origin + 1024, 4096));
    let [rooted, lost] = [48, 64].map(|size| (driver.calloc)(1, size).addr());
    // The root holds the address of the RAM's first byte too, and outside it lies a stale pointer.
    // SAFETY: these are the machine's bytes, before the heap.
    unsafe { (origin as *mut [usize; 4]).write([lost, 0, rooted, origin]) };
    mark(&[origin + 16, origin + RANGE], 1, 0);
    assert!(sweep(usize::MAX));
    assert_eq!([(driver.counters)().in_use as usize, (driver.malloc)(64).addr()], [48, lost]);

    let heap = heap_on(&machine);
    // SAFETY: no block is used afterwards.
    unsafe {
        assert!(heap.start(ptr::with_exposed_provenance_mut(origin + 1024), 4096));
        let block = perform(&heap, Call::Alloc(Layout::new::<u64>()));
        assert_eq!(heap.mark(origin as *const u8), None);
        assert_eq!([heap.sweep(), heap.sweep()], [Some(block), None]);
    }
}

#[test]
fn c_never_frees_or_resizes_what_lies_before_the_heap() {
    let on_chip = |core| Config::builder(core).heap(RANGE as u64).base(0x4000).ops(&[Size]);
    never_frees_what_lies_before(config(16, 0x4000_0000), &[]);
    for core in [Core::Eft, Core::Pbs] {
        never_frees_what_lies_before(on_chip(core).build().unwrap(), &["-DTELL_REFUSALS"]);
    }
}

fn never_frees_what_lies_before(config: Config, defines: &[&str]) {
    let machine = Machine::new(config, false);
    let driver = Driver::load(&config, &machine, defines);
    assert!((driver.start)(machine.start() + 1024, 7000));
    driver.exercise_alignments(&machine);
    let firmware = machine.start() as *mut u8;
    (driver.free)(firmware);
    assert_eq!(
        ((driver.realloc)(firmware, 16), (driver.usable_size)(firmware)),
        (ptr::null_mut(), 0)
    );
    assert_eq!(((driver.counters)().bad_frees, (driver.counters)().in_use), (1, 0));
}

#[test]
fn c_flushes_what_boot_code_left_in_a_write_back_cache() {
    let config = config(16, 0x4000_0000);
    let machine = Machine::new(config, false).behind_cache(CacheKind::WriteBack);
    with_c(&config, &machine, &["-DDUT_CACHE_WRITE_BACK=32"], |calls| {
        machine.run_boot_code();
        assert!((calls.start)(machine.start(), RANGE));
        exercise(&machine, &[ALIGNMENT], calls.call);
    });
}
