//! What both drivers say of a heap's free and live extents.

use std::{
    alloc::Layout,
    cell::RefCell,
    collections::BTreeMap,
    ffi::{CStr, c_char},
    iter, ptr,
};

use hwalloc_spec::{Books, Config, Core, Extension::*};
use rand::{Rng, SeedableRng, seq::IteratorRandom};
use rand_chacha::ChaCha8Rng;

use crate::{
    common::{json, run},
    exercise::Call,
    loaded::Driver,
    machine::Machine,
    rust_driver::{heap_on, perform},
};

/// `struct dut_extent`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Extent {
    start: usize,
    bytes: usize,
    live: bool,
}

type Walk<'a> = Box<dyn Iterator<Item = Extent> + 'a>;

fn layout(bytes: usize) -> Layout {
    Layout::from_size_align(bytes, 4).unwrap()
}

/// Allocates or frees at random. `blocks` has the bytes of each live block, by its address.
fn churn(
    blocks: &mut BTreeMap<usize, usize>,
    random: &mut impl Rng,
    call: &dyn Fn(Call) -> *mut u8,
) {
    if random.random_bool(if blocks.len() < 25 { 0.7 } else { 0.4 }) {
        let bytes = 16 * random.random_range(1..24);
        let block = call(Call::Alloc(layout(bytes))).addr();
        blocks.extend((block != 0).then_some((block, bytes)));
    } else if let Some((&block, &bytes)) = blocks.iter().choose(random) {
        blocks.remove(&block);
        call(Call::Free(block as *mut u8, layout(bytes)));
    }
}

fn tells_the_truth<'a>(
    call: &dyn Fn(Call) -> *mut u8,
    largest: &dyn Fn() -> usize,
    walk: &dyn Fn() -> Walk<'a>,
) {
    let [whole] = Vec::from_iter(walk())[..] else { panic!("an empty heap is one extent") };
    let (mut blocks, mut random) = (BTreeMap::new(), ChaCha8Rng::seed_from_u64(1));
    let mut most_blocks = 0;
    for _ in 0..60 {
        // A walk over a heap that changes under it.
        let (mut throughout, mut seen) = (blocks.clone(), Vec::<Extent>::new());
        for extent in walk() {
            assert_eq!(extent.live, blocks.get(&extent.start) == Some(&extent.bytes));
            assert!(seen.last().is_none_or(|last| last.start + last.bytes <= extent.start));
            seen.push(extent);
            churn(&mut blocks, &mut random, call);
            throughout.retain(|start, bytes| blocks.get(start) == Some(bytes));
        }
        assert!(throughout.keys().all(|&start| seen.iter().any(|it| it.start == start)));

        let (mut expected, mut end) = (Vec::new(), whole.start);
        for (&start, &bytes) in blocks.iter().chain([(&(whole.start + whole.bytes), &0)]) {
            expected.push(Extent { start: end, bytes: start - end, live: false });
            expected.push(Extent { start, bytes, live: true });
            end = start + bytes;
        }
        expected.retain(|extent| extent.bytes != 0);
        assert_eq!(Vec::from_iter(walk()), expected);
        most_blocks = blocks.len().max(most_blocks);
        let holes = expected.iter().filter(|extent| !extent.live);
        assert_eq!(largest(), holes.map(|hole| hole.bytes).max().unwrap_or(0));
    }
    assert!(most_blocks > 20);
}

#[test]
fn walks_and_the_largest_block_are_true_with_the_books_in_either_place() {
    let eft = Config::builder(Core::Eft).heap(8 << 10).ops(&[Inspect]);
    for (core, from) in [
        (eft, 0),
        (eft.min_block(4).base(0xffff_e000).direct(), 1024),
        (eft.books(Books::Memory).cache(1).base(0x4000_0000), 1024),
    ] {
        let config = core.build().unwrap();
        let machine = Machine::new(config, false);
        let (ram, bytes) = (machine.start() + from, (8 << 10) - from);
        let driver = Driver::load(&config, &machine, &["-DPOSTS_WRITES"]);
        // SAFETY: those are their types in dut.h.
        let (largest, step): (extern "C" fn() -> usize, extern "C" fn(&mut Extent) -> bool) =
            unsafe { (driver.function("dut_largest_free"), driver.function("dut_walk")) };
        let walk = || -> Walk {
            let mut extent = Extent::default();
            Box::new(iter::from_fn(move || step(&mut extent).then_some(extent)))
        };
        if config.description().books_in_memory {
            assert_eq!((largest(), walk().count()), (0, 0));
        }
        assert!(from == 0 || (driver.start)(ram, bytes));
        assert_eq!(walk().next().unwrap().start, ram);
        tells_the_truth(&|call| driver.perform(call), &|| largest(), &walk);

        let heap = heap_on(&machine);
        // SAFETY: the blocks of the other driver are forgotten.
        assert!(unsafe { heap.start(ptr::with_exposed_provenance_mut(ram), bytes) });
        let as_in_c = |it: hwalloc_driver::Extent| Extent {
            start: it.start.addr(),
            bytes: it.bytes,
            live: it.live,
        };
        let walk = || -> Walk { Box::new(heap.extents().unwrap().map(as_in_c)) };
        tells_the_truth(&|call| perform(&heap, call), &|| heap.largest_free().unwrap(), &walk);
    }
}

#[test]
fn rust_says_that_another_core_cannot_tell() {
    let machine = Machine::new(Config::builder(Core::Eft).heap(1024).build().unwrap(), false);
    let heap = heap_on(&machine);
    assert!(heap.largest_free().is_none() && heap.extents().is_none());
}

#[test]
fn the_largest_block_of_pools_and_buddies_can_be_had_and_no_larger() {
    let pools = Config::builder(Core::Pool).pools("16=1,64=2,256=1".parse().unwrap());
    for (core, sizes) in [
        (pools, &[256, 64, 64, 16][..]),
        (Config::builder(Core::Pbs).heap(336), &[256, 64, 16]),
        (Config::builder(Core::Obs).heap(336), &[240, 48]),
    ] {
        let config = core.base(0x1000).build().unwrap();
        let empty_it = |largest: &dyn Fn() -> usize, call: &dyn Fn(Call) -> *mut u8| {
            let aligned = |bytes| Call::Alloc(Layout::from_size_align(bytes, 16).unwrap());
            for &bytes in sizes {
                assert_eq!(largest(), bytes);
                assert!(call(aligned(bytes + 1)).is_null() && !call(aligned(bytes)).is_null());
            }
            assert_eq!(largest(), 0);
        };
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &[]);
        // SAFETY: that is its type in dut.h.
        let largest: extern "C" fn() -> usize = unsafe { driver.function("dut_largest_free") };
        empty_it(&|| largest(), &|call| driver.perform(call));
        let machine = Machine::new(config, false);
        let heap = heap_on(&machine);
        empty_it(&|| heap.largest_free().unwrap(), &|call| perform(&heap, call));
    }
}

#[test]
fn map_reads_what_the_driver_dumps_and_finds_the_leak() {
    thread_local!(static CONSOLE: RefCell<Vec<u8>> = RefCell::default());
    extern "C" fn print(line: *const c_char) {
        // SAFETY: the driver passes a string.
        CONSOLE.with_borrow_mut(|text| text.extend(unsafe { CStr::from_ptr(line) }.to_bytes()));
    }
    let config =
        Config::builder(Core::Eft).heap(4096).base(0x1000).ops(&[Inspect]).build().unwrap();
    let machine = Machine::new(config, false);
    let driver = Driver::load(&config, &machine, &[]);
    // SAFETY: that is its type in dut.h.
    let dump: extern "C" fn(extern "C" fn(*const c_char)) = unsafe { driver.function("dut_dump") };
    let [_, passing, _] = [100, 1000, 16].map(|size| (driver.malloc)(size));
    dump(print);
    (driver.free)(passing);
    let leaked = (driver.malloc)(40).addr();
    dump(print);

    let report = json(run("map -").write_stdin(CONSOLE.take()));
    assert_eq!(
        report["new_blocks"],
        serde_json::json!([{"start": leaked, "bytes": 48, "live": true}])
    );
    let figures = ["live_bytes", "free_extents", "largest_free"].map(|key| report[key].as_u64());
    assert_eq!(figures, [176, 2, 2960].map(Some));
}
