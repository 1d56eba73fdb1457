//! Each formula in a datasheet is read from its page, and held against the bound that the RTL is tested to reach.

use std::{collections::BTreeSet, fs};

use evalexpr::{ContextWithMutableVariables, HashMapContext, Value};
use hwalloc_spec::{ConfigBuilder, Op, all_variants};
use regex::Regex;

use crate::common::{in_repository, json, run};

fn page(core: &str) -> String {
    fs::read_to_string(in_repository(&format!("docs/cores/{core}.md"))).unwrap()
}

/// The letters that the datasheets define in words.
fn letters(blocks: u32, collects: bool) -> HashMapContext {
    let bits = |count: u32| count.next_power_of_two().ilog2();
    let (words, mut letters) = (blocks.div_ceil(32), HashMapContext::new());
    let b = bits(words).max(3);
    // With its books in memory, and the default cache of a heap of 1 MiB or more.
    let rows = |level: u32| 1 << b.saturating_sub(2 * level);
    let in_memory = (1..=b.div_ceil(2)).filter(|&level| rows(level) > 256).count() as u32;
    let records = (0..=in_memory).map(|level| words.div_ceil(1 << (2 * level))).sum();
    let cached = [128, 16, 8, 8, 2, 2, 2].into_iter().take(in_memory as usize + 1).sum::<u32>();
    let lines = cached + (in_memory + 1..=b.div_ceil(2)).map(rows).sum::<u32>() + 1;
    let colours = if collects { b.div_ceil(3) } else { 0 };
    for (letter, value) in [
        ("s", blocks.ilog2()),
        ("r", 1),
        ("n", bits(blocks)),
        ("W", words),
        ("B", blocks),
        ("D", b.div_ceil(2)),
        ("C", colours),
        ("K", in_memory),
        ("R", records),
        ("N", lines),
        ("G", 9),
        ("S", 13),
    ] {
        letters.set_value(letter.into(), Value::Int(value.into())).unwrap();
    }
    letters
}

fn evaluate(formula: &str, letters: &HashMapContext) -> i64 {
    let rbs = page("rbs");
    let long_free = rbs.split_once("\nF = ").unwrap().1.split_once('.').unwrap().0;
    let formula = formula.replace('F', &format!("({long_free})"));
    let products = Regex::new(r"([\d)])([A-Za-z])|\b(s)(\()").unwrap();
    let formula = products.replace_all(&formula, "$1$3*$2$4");
    evalexpr::eval_int_with_context(&formula, letters).unwrap()
}

#[test]
fn the_formulas_in_the_datasheets_are_the_bounds() {
    let page_of = |core: &ConfigBuilder| core.name().replace(" --books ", "-books-in-");
    for core in BTreeSet::from_iter(all_variants().map(|core| page_of(&core))) {
        let (text, mut seen) = (page(&core), BTreeSet::new());
        let table = text.split_once("| core | request | answer | busy |\n").unwrap().1;
        for row in table.lines().skip(1).take_while(|line| line.starts_with('|')) {
            let cells: Vec<&str> =
                row.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect();
            let [_, options, requests, answer, busy, _] = cells[..] else { panic!("{row}") };
            let large = [1 << 16, 100_000, 1 << 21, 1 << 23];
            for blocks in if options.contains("--books") { large } else { [1, 100, 300, 4096] } {
                // The collector's tree is in some formulas of other requests.
                let with_collect = core == "eft" && !options.contains("retain") && blocks == 300;
                let more = if with_collect { "--ops collect" } else { "" };
                let extent = match core.as_str() {
                    "pool" => format!("--pools 16={blocks}"),
                    _ => format!("--heap {}", 16 * blocks),
                };
                let generate = format!("generate --core {options} {more} {extent}");
                let worst = &json(&mut run(&generate))["worst_case"];
                let letters = letters(blocks, with_collect || options.contains("collect"));
                for request in requests.split(", ") {
                    let stated = [answer, busy].map(|formula| Some(evaluate(formula, &letters)));
                    let bound = ["answer", "busy"].map(|time| worst[request][time].as_i64());
                    assert_eq!(stated, bound, "{row} on {blocks} blocks");
                    seen.insert(request.to_owned());
                }
            }
        }
        let variants = all_variants().filter(|variant| page_of(variant) == core);
        let served = variants.flat_map(|variant| variant.build().unwrap().requests());
        assert_eq!(seen, served.map(|op: Op| op.to_string()).collect(), "{core}");
    }
}
