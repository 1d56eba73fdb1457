//! Each guarantee of `size` is printed with its conditions, and is true under them.

use std::{fmt::Write, fs};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use crate::{
    common::{run, stdout},
    json, json_of, number,
};

const LARGEST_IT_HAS_BEEN: &str = "counts as the largest that it has been";

fn conditions(sizing: &Value, heap: &str) -> Vec<String> {
    serde_json::from_value(sizing["conditions"][heap].clone()).unwrap()
}

#[test]
fn text_json_and_html_give_each_guarantee_its_conditions() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    for (limits, heap, promise) in [
        ("--maxlive 4K --max-block 256", "guaranteed_heap", "is guaranteed to run in"),
        ("sample:lifo-bound", "guaranteed_heap", "is guaranteed to run in"),
        ("--profile 16=4,256=2", "profile_heap", "is guaranteed."),
        ("sample:lifo-bound --beside pbs", "profile_heap", "The guarantee holds"),
    ] {
        let command = format!("size {limits} --core eft --alignment 16");
        let given = conditions(&json(&command), heap);
        let text = stdout(run(&command).arg("--html").arg(&page));
        for output in [given.join("\n"), text, fs::read_to_string(&page).unwrap()] {
            let after = output.split_once(promise).map_or(&*output, |(_, after)| after);
            let own = after.split("smallest heap found to").next().unwrap();
            for rule in [LARGEST_IT_HAS_BEEN, "both live", "aligned to more than 16", "--base plus"]
            {
                assert!(own.contains(rule), "{command}: no `{rule}` in {own}");
            }
        }
    }
    for (ops, own) in [("retain", "last reference"), ("collect", "sweep")] {
        let bare = json(&format!("size --maxlive 4K --max-block 256 --core eft --ops {ops}"));
        let all = conditions(&bare, "defragmented_heap").join(" ");
        for rule in ["not through the C driver", "resized in place", "moved", own] {
            assert!(all.contains(rule), "no `{rule}` in {all}");
        }
        assert_eq!(conditions(&bare, "smallest_heap"), [""; 0]);
    }
}

const MAXLIVE: u64 = 4096;
const MAX_BLOCK: u64 = 256;

/// Counts blocks as the printed conditions say, and as nothing else does.
struct Rules {
    counts_the_largest: bool,
    aligns: bool,
    header: u64,
    is_buddy: bool,
}

impl Rules {
    fn block(&self, size: u64) -> u64 {
        let bytes = (size + self.header).next_multiple_of(16);
        if self.is_buddy { bytes.next_power_of_two() } else { bytes }
    }

    /// A program that stays within the two figures. It shrinks each block once the next lies behind
    /// it, which leaves holes that are just too small, and `by_chance` it also frees, grows and aligns.
    fn program(&self, random: &mut impl Rng, by_chance: f64) -> String {
        // Each block's id, what it counts as, and the room for its alignment.
        let (mut text, mut live) = (String::new(), Vec::<(u64, u64, u64)>::new());
        for id in 1..1500 {
            let is_random = random.random_bool(by_chance);
            let (size, old) = match live.len() {
                count if is_random => (
                    random.random_range(1..=160),
                    (count > 0 && random.random()).then(|| random.random_range(0..count)),
                ),
                count @ 2.. if id % 2 == 0 => (1, Some(count - 2)),
                _ => (MAX_BLOCK - self.header, None),
            };
            let alignment =
                if old.is_none() && is_random && self.aligns && random.random() { 64 } else { 0 };
            let room = old.map_or(alignment, |old| live[old].2);
            let before = old.filter(|_| self.counts_the_largest).map_or(0, |old| live[old].1);
            let counted = self.block(size + room).max(before);
            if live.iter().map(|block| block.1).sum::<u64>() + counted > MAXLIVE {
                if by_chance > 0.0 {
                    writeln!(text, "0 {}", live.remove(random.random_range(0..live.len())).0)
                        .unwrap();
                }
            } else if let Some(old) = old {
                writeln!(text, "1 {id} {size} #realloc={0}\n0 {0}", live[old].0).unwrap();
                live[old] = (id, counted, room);
            } else {
                let note = if alignment > 0 { " #align=64" } else { "" };
                writeln!(text, "1 {id} {size}{note}").unwrap();
                live.push((id, counted, room));
            }
        }
        text
    }
}

#[test]
fn a_program_that_keeps_to_the_printed_conditions_never_fails() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for (core, header, is_buddy) in [
        ("eft --alignment 16", 0, false),
        ("eft --ops resize,aligned", 0, false),
        ("eft", 0, false),
        ("ema --alignment 16", 0, false),
        ("pbs --alignment 16", 0, true),
        ("obs --alignment 16", 16, true),
        ("rbs", 4, true),
    ] {
        let core = format!("--core {core} --min-block 16");
        let sizing = json(&format!("size --maxlive {MAXLIVE} --max-block {MAX_BLOCK} {core}"));
        let says = |rule| conditions(&sizing, "guaranteed_heap").concat().contains(rule);
        let aligns = !says("No call asks for an alignment");
        let rules =
            Rules { counts_the_largest: says(LARGEST_IT_HAS_BEEN), aligns, header, is_buddy };
        let failures = |program: &str, heap: &Value| {
            number(&json_of(program, &format!("simulate - --heap {heap} {core}"))["failed"])
        };
        for by_chance in [0.0, 0.2, 0.9] {
            let program = rules.program(random, by_chance);
            assert_eq!(failures(&program, &sizing["guaranteed_heap"]), 0, "{core}");
            let by_counts = &json_of(&*program, &format!("size - {core}"))["profile_heap"];
            assert_eq!(failures(&program, by_counts), 0, "{core}");
        }
        // The condition is needed, and these programs can tell.
        if says("shrinks") {
            let careless = Rules { counts_the_largest: false, ..rules }.program(random, 0.0);
            assert!(failures(&careless, &sizing["guaranteed_heap"]) > 0, "{core}");
        }
    }
}
