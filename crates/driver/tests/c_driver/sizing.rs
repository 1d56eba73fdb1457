//! The heaps that `size --alignment` names, held against the real driver on the model.

use std::collections::HashMap;

use hwalloc_spec::{Config, ConfigBuilder, Core, Extension, Fit, Pools, cores};
use hwalloc_trace::{Call, Trace};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Driver;
use crate::{
    common::{json, run},
    machine::Machine,
};

/// Allocs, some aligned and some of 0 bytes; frees; and reallocs that grow and shrink, by a little and by a lot.
fn program(seed: u64) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (mut text, mut live) = (String::new(), Vec::<(u32, u32)>::new());
    for id in 1..300 {
        let mut size = 1 + (random.random_range(0..300) >> random.random_range(0..6));
        let choice = if live.len() < 12 { 0 } else { random.random_range(0..10) };
        if choice < 3 {
            let alignment = 1 << random.random_range(0..8);
            size *= u32::from(id % 8 != 0);
            text += &format!("1 {id} {size} #align={alignment}\n");
        } else {
            let (old, old_size) = live.swap_remove(random.random_range(0..live.len()));
            if choice < 5 {
                text += &format!("0 {old}\n");
                continue;
            } else if choice < 8 {
                size = 1 + old_size * random.random_range(40..130) / 100;
            }
            text += &format!("1 {id} {size} #realloc={old}\n0 {old}\n");
        }
        live.push((id, size));
    }
    text
}

/// Whether every call succeeds.
fn runs(program: &str, options: ConfigBuilder, alignment: u64) -> bool {
    let config = options.build().unwrap().on_a_bus();
    let machine = Machine::new(config, false);
    let settings = [&format!("-DDUT_ALIGNMENT={alignment}"), "-DDUT_STANDARD_NAMES=1"];
    let driver = Driver::load(&config, &machine, &settings);
    // SAFETY: that is its type.
    let aligned_alloc: extern "C" fn(usize, usize) -> *mut u8 =
        unsafe { driver.function("aligned_alloc") };
    let mut pointers = HashMap::new();
    let mut calls = Trace::from_bytes("program", program, None).unwrap().calls().unwrap();
    calls.all(|call| {
        let (block, pointer) = match call.unwrap() {
            Call::Alloc { block, alignment } => {
                (block, aligned_alloc(alignment.unwrap_or(1) as usize, block.size as usize))
            }
            Call::Realloc { old, new } => {
                (new, (driver.realloc)(pointers[&old.id], new.size as usize))
            }
            Call::Free { block } => {
                (driver.free)(pointers[&block.id]);
                return true;
            }
        };
        pointers.insert(block.id, pointer);
        !pointer.is_null()
    })
}

#[test]
fn the_driver_runs_on_the_heaps_that_size_names_and_fails_on_one_block_less() {
    let every_core =
        cores().filter(|&core| core != Core::Pool).map(|core| (Config::builder(core), 16));
    let awkward = [
        (Config::builder(Core::Obs).header(24).base(0x1040), 8),
        (Config::builder(Core::Obs), 64),
        (Config::builder(Core::Pbs).min_block(4).base(0x1020), 16),
        (Config::builder(Core::Ema).fit(Fit::Exact).min_block(8), 16),
        (Config::builder(Core::Ema).fit(Fit::Exact).min_block(32), 4),
        (Config::builder(Core::Eft).min_block(4).base(0x1010), 16),
        (Config::builder(Core::Eft).min_block(32).base(0x1020), 8),
        (Config::builder(Core::Eft).ops(&[Extension::Size, Extension::Resize]), 8),
        (Config::builder(Core::Eft).ops(&[Extension::Size, Extension::Aligned]), 16),
        (Config::builder(Core::Eft).ops(&[]), 16),
    ];
    for (seed, (options, alignment)) in (1..).zip(every_core.chain(awkward)) {
        let (config, program) = (options.build().unwrap(), program(seed));
        let options =
            format!("{} --alignment {alignment}", config.arguments().replace(" --heap 64K", ""));
        let answer =
            |command: &str| json(run(&format!("{command} - {options}")).write_stdin(&*program));
        let sizing = answer("size");
        let [smallest, guaranteed] =
            ["smallest_heap", "profile_heap"].map(|key| sizing[key].as_u64().unwrap());
        let less = smallest - alignment.max(config.min_block().into());
        for (heap, is_enough) in [(guaranteed, true), (smallest, true), (less, false)] {
            assert_eq!(
                runs(&program, config.to_builder().heap(heap), alignment),
                is_enough,
                "{options}: {heap}"
            );
            let simulated = answer(&format!("simulate --heap {heap}"));
            assert_eq!(simulated["failed"] == 0, is_enough, "simulate {options}: {heap}");
        }
    }
}

#[test]
fn the_driver_runs_on_the_pools_that_size_chooses_and_simulate_knows_when_fewer_blocks_fail() {
    let mut failures = 0;
    for (seed, (most, alignment)) in (1..).zip([(1, 16), (3, 4), (8, 8), (16, 16), (32, 64)]) {
        let program = program(seed);
        let answer = |command: &str| {
            let command = format!("{command} - --core pool --alignment {alignment}");
            json(run(&command).write_stdin(&*program))
        };
        let chosen = answer(&format!("size --max-pools {most}"))["pools"].clone();
        let chosen: Pools = chosen.as_str().unwrap().parse().unwrap();
        let with = |pools| Config::builder(Core::Pool).pools(pools);
        assert!(runs(&program, with(chosen), alignment), "{chosen}");

        let fewer = chosen.iter().map(|(size, count)| (size.into(), (count - 1).max(1).into()));
        let fewer = Pools::new(fewer).unwrap();
        let is_enough = answer(&format!("simulate --pools {fewer}"))["failed"] == 0;
        assert_eq!(runs(&program, with(fewer), alignment), is_enough, "{fewer}");
        failures += u32::from(!is_enough);
    }
    assert!(failures >= 4);
}
