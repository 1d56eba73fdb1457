//! The tables that `make manual` writes from the code are current.

use std::{collections::BTreeSet, env, fs};

use hwalloc_spec::{Bytes, Candidate};

use crate::{commands, common::in_repository, listed, stdout};

/// An option that this many commands take in the same words is listed once.
const SHARED_BY: usize = 3;

/// Holds all that follows `<!-- name -->` in `page`, up to `<!-- end -->`, to `text`.
fn is_current(page: &str, name: &str, text: &str) {
    let (path, marker) = (in_repository(page), format!("<!-- {name} -->\n"));
    let old = fs::read_to_string(&path).unwrap();
    let (before, rest) = old.split_once(&marker).unwrap();
    let new = format!("{before}{marker}{text}\n{}", &rest[rest.find("<!-- end -->").unwrap()..]);
    if env::var_os("HWALLOC_REWRITE").is_some() {
        fs::write(&path, &new).unwrap();
    }
    assert!(fs::read_to_string(&path).unwrap() == new, "{page} is stale: run `make manual`");
}

/// The short help of a command such as `workload random`.
fn help(command: &str) -> String {
    stdout(&Vec::from_iter(command.split(' ').chain(["-h"])))
}

/// Each argument of `command`, as two cells of a table: its usage and its meaning.
fn arguments(command: &str) -> Vec<String> {
    let mut rows: Vec<(String, String)> = Vec::new();
    let help = help(command);
    let starts_a_row =
        |line: &str| ["  -", "      --", "  <", "  ["].iter().any(|it| line.starts_with(it));
    let sections = help.split("\n\n").filter(|it| it.lines().nth(1).is_some_and(starts_a_row));
    for line in sections.flat_map(|section| section.lines().skip(1)) {
        if starts_a_row(line) {
            let (usage, meaning) = line.trim().split_once("  ").unwrap_or((line.trim(), ""));
            rows.push((usage.to_owned(), meaning.trim().to_owned()));
        } else {
            rows.last_mut().unwrap().1 += &format!(" {}", line.trim());
        }
    }
    rows.retain(|(usage, _)| usage != "-h, --help");
    let cells = |(usage, meaning): &(String, String)| {
        format!("`{usage}` | {}", meaning.trim().replace('|', "\\|"))
    };
    rows.iter().map(cells).collect()
}

#[test]
fn the_options_are_those_of_the_help() {
    let with_kinds = commands().into_iter().flat_map(|command| {
        let kinds = listed(&help(&command), "Kinds:");
        let kinds = Vec::from_iter(kinds.iter().map(|kind| format!("{command} {kind}")));
        [command].into_iter().chain(kinds)
    });
    let all = Vec::from_iter(with_kinds.map(|command| (arguments(&command), command)));
    let takers = |row: &String| {
        Vec::from_iter(all.iter().filter(|(rows, _)| rows.contains(row)).map(|it| it.1.as_str()))
    };

    let mut text = "## Shared\n\n| option | meaning | commands |\n|---|---|---|\n".to_owned();
    let mut seen = BTreeSet::new();
    for row in all.iter().flat_map(|(rows, _)| rows) {
        if takers(row).len() >= SHARED_BY && seen.insert(row) {
            text += &format!("| {row} | {} |\n", takers(row).join(", "));
        }
    }
    for (rows, command) in &all {
        let own = rows.iter().filter(|row| !seen.contains(row));
        let own: String = own.map(|row| format!("| {row} |\n")).collect();
        if !own.is_empty() {
            text += &format!("\n## {command}\n\n| option | meaning |\n|---|---|\n{own}");
        }
    }
    is_current("docs/reference/options.md", "options", &text);
}

#[test]
fn the_limits_are_those_of_the_descriptions() {
    let mut text =
        "| core | least `--min-block` | largest heap | most minimum blocks | the same, as RTL |\n\
                    |---|--:|--:|--:|--:|\n"
            .to_owned();
    for core in Candidate::all().map(|candidate| candidate.builder()) {
        let (name, limits) = (core.name(), core.description().limits);
        let [blocks, as_rtl] = [limits.blocks, limits.rtl_blocks].map(u64::ilog2);
        let (least, heap) = (limits.min_block, Bytes(limits.heap));
        text += &format!("| `{name}` | {least} | {heap} | 2^{blocks} | 2^{as_rtl} |\n");
    }
    is_current("docs/start/limits.md", "limits", &text);
}
