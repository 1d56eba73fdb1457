//! The generated C driver: on the model as a shared library, and cross-compiled.

mod fences;
mod programs;
mod refusals;
mod sizing;

use std::ptr;

use hwalloc_spec::{Config, Core};

use crate::{
    attempt,
    cache::{CacheKind, LINE},
    common::run,
    exercise::exercise,
    generate,
    loaded::{ALIGNMENT, Driver, STRICT},
    machine::{Machine, awkward_configs},
    small, succeed, tool,
};

#[test]
fn every_core_gives_what_c_promises() {
    for config in awkward_configs() {
        println!("{}", config.arguments());
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &[]);
        assert!((driver.probe)());
        driver.check_edge_cases(&machine);
        exercise(&machine, &[ALIGNMENT], |call| driver.perform(call));
        let counters = (driver.counters)();
        assert_eq!((counters.in_use, counters.bad_frees), (0, 3));
    }
}

#[test]
fn every_core_gives_any_alignment_even_if_writes_are_posted() {
    for config in awkward_configs() {
        println!("{}", config.arguments());
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &["-DPOSTS_WRITES"]);
        driver.exercise_alignments(&machine);
        for (alignment, size) in [(64, usize::MAX), (64, usize::MAX - 70), (1 << 31, 8)] {
            assert!((driver.aligned_alloc)(alignment, size).is_null());
        }
    }
}

#[test]
fn under_the_standard_names_a_size_of_0_gets_a_block_of_its_own() {
    type One = extern "C" fn(usize) -> *mut u8;
    type Two = extern "C" fn(usize, usize) -> *mut u8;
    let every_core = hwalloc_spec::cores().map(Config::builder);
    // valloc pads its block to a page.
    let pools = Config::builder(Core::Pool).pools("16=256,128=32,12K=2".parse().unwrap());
    let every_core =
        every_core.map(|core| if core.description().has_pools() { pools } else { core });
    for config in every_core.chain([Config::builder(Core::Eft).direct()]) {
        let config = config.heap(32 << 10).base(0x4_0000).build().unwrap();
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &["-DDUT_STANDARD_NAMES=1"]);
        // SAFETY: those are their types, or passed as those are.
        let (one, two) =
            unsafe { (|name| driver.function::<One>(name), |name| driver.function::<Two>(name)) };
        let mut blocks = vec![ptr::null_mut::<u8>()];
        // SAFETY: as above.
        let posix_memalign: extern "C" fn(*mut *mut u8, usize, usize) -> i32 =
            unsafe { driver.function("posix_memalign") };
        assert_eq!(posix_memalign(blocks.as_mut_ptr(), 64, 0), 0);
        blocks.extend(["malloc", "valloc", "pvalloc"].map(|name| one(name)(0)));
        let calls = [("calloc", 0), ("calloc", 8), ("realloc", 0), ("aligned_alloc", 64)];
        blocks.extend(calls.map(|(name, first)| two(name)(first, 0)));
        for block in blocks {
            assert!(machine.owns(block, 1), "{}", config.arguments());
            assert!(two("realloc")(block.addr(), 0).is_null());
        }
        assert!((driver.malloc)(0).is_null());
        let counters = (driver.counters)();
        assert_eq!((counters.in_use, counters.bad_frees), (0, 0));
    }
}

#[test]
fn the_first_allocation_mends_what_boot_code_overwrote() {
    for core in [Core::Rbs, Core::Obs] {
        let config = small(core).heap(6000).build().unwrap();
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &[]);
        assert_eq!((driver.counters)().in_use, 0);
        machine.run_boot_code();
        exercise(&machine, &[ALIGNMENT], |call| driver.perform(call));

        // The driver of a second CPU, or of the next stage, leaves live blocks alone.
        let live = (driver.malloc)(100);
        let second = Driver::load(&config, &machine, &[]);
        assert_ne!((second.malloc)(100), live);
        assert_eq!((second.counters)().in_use, 256);
    }
}

#[test]
fn the_cache_hook_keeps_a_shared_heap_sound() {
    for (kind, line) in [(CacheKind::WriteThrough, 0), (CacheKind::WriteBack, LINE)] {
        for core in [Core::Rbs, Core::Obs] {
            let config = Config::builder(core).heap(6400).base(0x1000);
            let config = config.min_block(line.max(16) as u64).build().unwrap();
            let machine = Machine::new(config, false).behind_cache(kind);
            let hook = format!("-DDUT_CACHE_WRITE_BACK={line}");
            let driver = Driver::load(&config, &machine, &[&hook]);
            machine.run_boot_code();
            driver.exercise_alignments(&machine);
        }
    }
}

#[test]
fn without_the_cache_hook_a_header_is_stale() {
    let config = Config::builder(Core::Obs).heap(6400).base(0x1000).build().unwrap();
    let machine = Machine::new(config, false).behind_cache(CacheKind::WriteThrough);
    let driver = Driver::load(&config, &machine, &[]);
    let block = (driver.malloc)(200);
    assert!(machine.owns(block, 200) && (driver.usable_size)(block) == 0);
}

#[test]
fn blocks_that_share_a_write_back_line_do_not_compile() {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), "--core obs --base 0x1000 --bus wishbone --driver .");
    let hook = ["-DDUT_CACHE_FLUSH(start,bytes)=(void)0", "-DDUT_CACHE_WRITE_BACK=32"];
    let mut compiler = tool("cc", folder.path());
    let output = attempt(compiler.args(hook).args(["-DDUT_REGISTERS=64", "-c", "dut.c"]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("must be multiples of its line"));
}

#[test]
fn a_driver_may_have_the_name_of_a_standard_header() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["malloc", "errno", "stdlib"] {
        let generate = format!("generate --core pbs --bus wishbone --driver {name} --name {name}");
        run(&generate).current_dir(&folder).assert().success();
        let upper = name.to_uppercase();
        let mut compiler = tool("riscv64-unknown-elf-gcc", &folder.path().join(name));
        compiler.args(STRICT).args(["--specs=picolibc.specs", "-I.", "-c", &format!("{name}.c")]);
        succeed(
            compiler
                .args([format!("-D{upper}_STANDARD_NAMES"), format!("-D{upper}_REGISTERS=1<<20")]),
        );
    }
}

#[test]
fn on_armv7_a_the_fences_order_against_devices() {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), "--core obs --base 0x1000 --bus wishbone --driver .");
    let mut preprocessor = tool("riscv64-unknown-elf-gcc", folder.path());
    preprocessor.args(["-E", "-ffreestanding", "-U__riscv", "-D__arm__", "-D__ARM_ARCH=7"]);
    let source = succeed(preprocessor.args(["-DDUT_REGISTERS=64", "dut.c"]));
    assert!(source.contains("dsb sy") && !source.contains("__sync_synchronize"));
}

#[test]
fn an_alignment_above_the_minimum_block_wastes_no_more_than_it_must() {
    let config = Config::builder(Core::Obs).heap(8192).base(0x1000).build().unwrap();
    let machine = Machine::new(config, false);
    let driver = Driver::load(&config, &machine, &["-DDUT_ALIGNMENT=64"]);
    let block = (driver.malloc)(64);
    assert_eq!((driver.counters)().in_use, 128);
    (driver.free)(block);
    exercise(&machine, &[64], |call| driver.perform(call));
}

#[test]
fn on_a_crossbar_a_call_takes_one_or_two_accesses() {
    for (core, to_free) in [(Core::Obs, 1), (Core::Ema, 2), (Core::Pbs, 1)] {
        let config = small(core).build().unwrap();
        let machine = Machine::new(config, true);
        let driver = Driver::load(&config, &machine, &["-DDUT_CROSSBAR=1", "-DDUT_ALIGNMENT=4"]);
        (driver.free)((driver.malloc)(20));
        let before = machine.accesses();
        let block = (driver.malloc)(20);
        assert_eq!(machine.accesses() - before, 2);
        (driver.free)(block);
        assert_eq!(machine.accesses() - before, 2 + to_free);
        exercise(&machine, &[4], |call| driver.perform(call));
    }
}

#[test]
fn without_a_base_the_heap_is_an_array_in_the_driver() {
    let config = Config::builder(Core::Pbs).heap(64).build().unwrap();
    let machine = Machine::new(config, false);
    let driver = Driver::load(&config, &machine, &["-DOWN_HEAP"]);
    let [first, second, third] = [32; 3].map(|size| (driver.calloc)(1, size));
    assert!(!first.is_null() && first.addr().is_multiple_of(ALIGNMENT));
    assert_eq!([second, third], [first.wrapping_add(32), ptr::null_mut()]);
    (driver.free)(first);
    assert_eq!((driver.counters)().in_use, 32);
}

#[test]
fn the_probe_notices_another_core() {
    let machine = Machine::new(small(Core::Obs).header(8).build().unwrap(), false);
    assert!(!(Driver::load(&small(Core::Obs).build().unwrap(), &machine, &[]).probe)());
}

#[test]
fn it_links_for_risc_v_without_any_library() {
    let folder = tempfile::tempdir().unwrap();
    for options in [
        "--core obs --base 0x10000",
        "--core ema",
        "--core pbs",
        "--core pbs --base 1M",
        "--core eft",
        "--core eft --ops none",
    ] {
        generate(folder.path(), &format!("{options} --heap 1K --bus axi4-lite --driver ."));
        let mut compiler = tool("riscv64-unknown-elf-gcc", folder.path());
        compiler.args(STRICT).args(["-march=rv32im", "-mabi=ilp32", "-ffreestanding", "-nostdlib"]);
        compiler.args(["-Wpedantic", "-Wl,--entry=realloc", "-DDUT_STANDARD_NAMES=1", "dut.c"]);
        let unplaced = attempt(&mut compiler);
        assert!(String::from_utf8_lossy(&unplaced.stderr).contains("define DUT_REGISTERS"));
        succeed(compiler.arg("-DDUT_REGISTERS=0x40000000"));
        assert!(
            succeed(tool("riscv64-unknown-elf-nm", folder.path()).arg("a.out"))
                .contains(" T calloc")
        );
    }
}
