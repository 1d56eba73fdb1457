//! The datasheet's pictures of one alloc and one free on EFT, drawn from the emitted Verilog in Icarus.

use std::{collections::BTreeMap, fmt::Write};

use regex::Regex;

use super::{
    common::{in_repository, run, tools::printed},
    diagrams::check_image,
};

const WORDS: u64 = 5;
/// The pixels of a minimum block, and of a cycle.
const CELL: u64 = 4;
const ROW: u64 = 54;
/// Where the heap and the tree start.
const HEAP_X: u64 = 150;
const TREE_X: u64 = HEAP_X + 32 * WORDS * CELL + 24;

/// What the bench prints in one cycle. A word of RAM that was never written is missing.
type Cycle = BTreeMap<String, u64>;

struct Picture<'a> {
    svg: String,
    verilog: &'a str,
}

impl Picture<'_> {
    fn text(&mut self, x: u64, y: u64, class: &str, text: impl std::fmt::Display) {
        writeln!(self.svg, r#"<text x="{x}" y="{y}" class="{class}">{text}</text>"#).unwrap();
    }

    fn rectangle(&mut self, [x, y, width, height]: [u64; 4], class: &str) {
        let place = format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#);
        writeln!(self.svg, r#"<rect {place} class="{class}"/>"#).unwrap();
    }

    /// `LinkBlock`, for the number that the Verilog calls `STATE_LINK_BLOCK`.
    fn name(&self, kind: &str, number: u64) -> String {
        let constant = Regex::new(&format!(r"{kind}_(\w+) = \d+'d{number};")).unwrap();
        let words = constant.captures(self.verilog).unwrap()[1].to_owned();
        words.split('_').map(|word| word[..1].to_owned() + &word[1..].to_lowercase()).collect()
    }

    fn extents(&mut self, y: u64, now: &Cycle) {
        let mut start = 0;
        for position in 0..32 * WORDS {
            let planes = now[&format!("marks{}", position / 32)] >> (position % 32);
            let class = match (planes & 1, planes >> 32 & 1) {
                (0, 0) => continue,
                (1, _) => "live",
                _ => "free",
            };
            let (x, length) = (HEAP_X + start * CELL, position + 1 - start);
            self.rectangle([x, y + 12, length * CELL, 18], class);
            self.rectangle([HEAP_X + position * CELL, y + 12, CELL, 18], "mark");
            self.text(x + (length - 1) * CELL / 2, y + 25, "centred", length);
            start = position + 1;
        }
        if now["cursor"] < 32 * WORDS {
            self.text(HEAP_X + now["cursor"] * CELL + CELL / 2, y + 10, "centred cursor", "▼");
        }
    }

    fn cycle(&mut self, number: u64, before: &Cycle, now: &Cycle) {
        let y = ROW * number - 24;
        let class = |keys: &[&String]| match keys.iter().any(|&key| before.get(key) != now.get(key))
        {
            true => "centred changed",
            false => "centred",
        };
        self.text(4, y + 25, "state", format!("{number} {}", self.name("STATE", now["state"])));
        let phase = Some(self.name("PHASE", now["phase"])).filter(|phase| phase != "Rest");
        let answer = (now["answers"] == 1).then(|| match now["op"] {
            0 => format!("answer: {}", now["answer"]),
            _ => "answer: ok".to_owned(),
        });
        let notes = [answer, phase.map(|phase| format!("tree: {phase}"))];
        self.text(4, y + 42, "", Vec::from_iter(notes.into_iter().flatten()).join(", "));

        self.extents(y, now);
        for word in 0..WORDS {
            let [link, lead] = ["link", "lead"].map(|name| format!("{name}{word}"));
            let x = HEAP_X + 32 * word * CELL;
            self.rectangle([x, y + 30, 1, 14], "mark");
            if now[&format!("marks{word}")] != 0 {
                self.text(x + 8 * CELL, y + 42, class(&[&lead]), format!("lead {}", now[&lead]));
                self.text(x + 24 * CELL, y + 42, class(&[&link]), format!("link {}", now[&link]));
            }
        }
        // Entries 0 to 7 stand for the words, and 8 and 9 for the two rows of those.
        let places = (0..8)
            .map(|word| (word, 24 * word + 8 * (word / 4), 26))
            .chain([(8, 36, 8), (9, 140, 8)]);
        for (entry, x, down) in places {
            let key = format!("entry{entry}");
            self.rectangle([TREE_X + x, y + down, 24, 16], "entry");
            self.text(TREE_X + x + 12, y + down + 12, class(&[&key]), now[&key]);
        }
    }
}

fn draw(verilog: &str, cycles: &[&Cycle]) -> String {
    let (width, height) = (TREE_X + 208, ROW * cycles.len() as u64 + 30);
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">
<style>.centred{{text-anchor:middle}} .state{{font-size:13px;font-weight:bold}} .changed{{fill:#c00;font-weight:bold}} .cursor{{fill:#c00}}
.live{{fill:#a9c8ee}} .free{{fill:#eee}} .mark{{fill:#444}} .entry{{fill:none;stroke:#999}} .page{{fill:#fff}}</style>
"#
    );
    let mut picture = Picture { svg, verilog };
    picture.rectangle([0, 0, width, height], "page");
    picture.text(4, 18, "", "cycle and state");
    for word in 0..WORDS {
        let label = format!("word {word}: {} to {}", 32 * word, 32 * word + 31);
        picture.text(HEAP_X + (32 * word + 16) * CELL, 18, "centred", label);
    }
    picture.text(TREE_X + 100, 18, "centred", "the root, and the entries of the words");
    for (index, now) in cycles.iter().enumerate() {
        picture.cycle(index as u64 + 1, cycles[index.saturating_sub(1)], now);
    }
    picture.svg + "</svg>\n"
}

#[test]
fn the_pictures_of_an_alloc_and_a_free_are_what_the_verilog_does() {
    let folder = tempfile::tempdir().unwrap();
    let generate = format!("generate --core eft --heap {} --name heap -o heap.v", 512 * WORDS);
    run(&generate).current_dir(&folder).assert().success();
    let verilog = std::fs::read_to_string(folder.path().join("heap.v")).unwrap();
    let bench = in_repository("crates/cli/tests/cores/masters/eft_walk.v");
    printed(folder.path(), "iverilog", &["-o", "bench", bench.to_str().unwrap(), "heap.v"]);

    let cycle = |line: &str| -> Cycle {
        let pairs = line.split(' ').filter_map(|pair| pair.split_once('='));
        pairs.filter_map(|(key, value)| Some((key.to_owned(), value.parse().ok()?))).collect()
    };
    let cycles = Vec::from_iter(printed(folder.path(), "vvp", &["bench"]).lines().map(cycle));
    for (op, name) in [(0, "eft-alloc"), (1, "eft-free")] {
        let own = Vec::from_iter(cycles.iter().filter(|cycle| cycle.get("op") == Some(&op)));
        check_image(name, draw(&verilog, &own).as_bytes());
    }
}
