//! The README, the docs and `--help` say only what works.

#[path = "../common/mod.rs"]
mod common;
mod datasheets;
mod generated;
mod headline;

use std::{
    fs,
    path::{Path, PathBuf},
};

use common::{
    hwalloc, in_repository,
    tools::{succeed, tool},
};

fn stdout(arguments: &[&str]) -> String {
    common::stdout(hwalloc().args(arguments))
}

/// The commands that `help` lists under `heading`.
fn listed(help: &str, heading: &str) -> Vec<String> {
    let lines = help.lines().skip_while(|line| *line != heading).skip(1);
    lines
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .map(String::from)
        .collect()
}

fn commands() -> Vec<String> {
    listed(&stdout(&["--help"]), "Commands:")
}

/// The Markdown files in `folder` and below.
fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { pages_in(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .collect()
}

#[test]
fn the_commands_in_the_readme_run() {
    let folder = tempfile::tempdir().unwrap();
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    let lines: Vec<&str> =
        readme.lines().filter_map(|line| line.strip_prefix("$ hwalloc ")).collect();
    assert!(lines.len() >= 5);
    for line in lines {
        hwalloc().args(shlex::split(line).unwrap()).current_dir(&folder).assert().success();
    }
}

#[test]
fn the_demo_runs_with_no_other_tool() {
    let folder = tempfile::tempdir().unwrap();
    let binary = format!("HWALLOC=env PATH= {}", env!("CARGO_BIN_EXE_hwalloc"));
    let mut make = tool("make", folder.path());
    make.arg("-f").arg(in_repository("mk/cores.mk")).args(["-o", "release", "demo", &binary]);
    let printed = succeed(&mut make);
    assert!(
        printed.contains("0 mismatches")
            && printed.lines().any(|line| line
                .split_whitespace()
                .rev()
                .take(3)
                .eq(["obs", "pbs", "eft"]))
            && printed.contains("total over the peak"),
        "{printed}"
    );
    assert!(
        ["v", "vcd", "gtkw"].iter().all(|ending| folder
            .path()
            .join("build/demo/eft")
            .with_extension(ending)
            .exists())
    );
}

#[test]
fn every_command_has_an_example_a_completion_and_a_place_in_the_manual() {
    let (completions, manual) = (
        stdout(&["completions", "bash"]),
        fs::read_to_string(in_repository("docs/reference/commands.md")).unwrap(),
    );
    assert!(commands().len() >= 11);
    for command in commands() {
        let help = stdout(&[&command, "--help"]);
        let examples =
            help.split_once("\nExample").unwrap_or_else(|| panic!("{command} has no example")).1;
        assert!(examples.contains(&format!("hwalloc {command}")), "{command}");
        assert!(
            completions.contains(&format!("hwalloc,{command})"))
                && manual.contains(&format!("`{command}")),
            "{command}"
        );
    }
    assert_eq!(stdout(&["--version"]), format!("hwalloc {}\n", env!("CARGO_PKG_VERSION")));
}

fn anchors(page: &Path) -> Vec<String> {
    let slug = |heading: &str| {
        heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-")
            .replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    fs::read_to_string(page)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(slug)
        .collect()
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    let manual = pages_in(&in_repository("docs"));
    let others = ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "integration/litex/README.md"]
        .map(in_repository);
    for page in manual.iter().chain(&others) {
        let text = fs::read_to_string(page).unwrap();
        let name = page.strip_prefix(in_repository("")).unwrap().display();
        assert!(
            others.contains(page) || readme.contains(&format!("({name})")),
            "the README does not list {name}"
        );
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(
                target.exists()
                    && (anchor.is_empty() || anchors(&target).iter().any(|known| known == anchor)),
                "{name} links to {link}"
            );
        }
    }
}
