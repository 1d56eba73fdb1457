//! Each finding that `reproduce` states in words, held against its figures.

use std::{fs, sync::LazyLock};

use predicates::str::{contains, is_match};
use serde_json::Value;

use crate::{common::in_repository, json, refused, run};

static FIGURES: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let members = |value: &Value| value.as_array().unwrap().clone();
    let experiments =
        members(&json("reproduce")).into_iter().flat_map(|p| members(&p["experiments"]));
    let lists =
        experiments.flat_map(|each| ["figures", "own_figures"].map(|key| members(&each[key])));
    lists.flatten().collect()
});

fn figure(name: &str) -> &'static Value {
    let figure = FIGURES.iter().find(|figure| figure["name"] == name);
    figure.unwrap_or_else(|| panic!("no figure is called {name}"))
}

fn ours(name: &str) -> f64 {
    figure(name)["ours"].as_f64().unwrap()
}

fn difference(name: &str) -> f64 {
    figure(name)["difference"].as_f64().unwrap()
}

#[test]
fn kaufman() {
    for system in ["revised", "tailored"] {
        assert!((1.5..3.0).contains(&ours(&format!("speed-up of {system}, all steps"))));
        assert!(difference(&format!("speed-up of {system}, beyond the first search")).abs() < 1.5);
        assert!(difference(&format!("external, {system}, %")) > 4.0);
        assert!(difference(&format!("external, {system}, clamped and by overflow, %")).abs() < 1.0);
    }
    assert!(difference("internal, original, %").abs() < 0.5);
    let external = ["original", "tailored", "revised"].map(|s| ours(&format!("external, {s}, %")));
    assert!(external.is_sorted());
}

#[test]
fn the_estranged_buddy() {
    assert!(ours("list over buddy, 10,000 objects") > 72.0);
    assert!(difference("estranged, as recorded, %").abs() < 2.0);
    assert!(difference("knuth, as recorded, %") > 15.0);
    assert!(difference("knuth, collected, %").abs() < 5.0);
    assert!(difference("estranged, collected, %") < -5.0);
}

#[test]
fn rbs_and_obs() {
    assert!(ours("rbs, mean over worst") < 0.25);
    assert_eq!(ours("obs, mean over worst"), 1.0);
    assert!(ours("obs, mean Find, cycles") <= ours("rbs, mean Find, cycles"));
}

#[test]
fn the_manual_gives_the_figures_of_today() {
    let manual = fs::read_to_string(in_repository("docs/trust/papers.md")).unwrap();
    let mut rows = 0;
    for line in manual.lines() {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        let ["", name, published, measured, ""] = cells[..] else { continue };
        if measured.parse::<f64>().is_err() {
            continue;
        }
        let decimals = measured.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        for (key, written) in [("published", published), ("ours", measured)] {
            let value = figure(name)[key].as_f64();
            let value = value.map_or("none".to_owned(), |value| format!("{value:.decimals$}"));
            assert_eq!(value, written, "docs/trust/papers.md: {name}");
        }
        rows += 1;
    }
    assert!(rows > 30, "only {rows} figures were found");
}

#[test]
fn the_thesis() {
    assert_eq!(difference("adversary under first-fit, M = 65536, n = 2048"), 0.0);
    assert_eq!(ours("lifo-bound under first-fit, failures on the bound"), 0.0);
    assert_eq!(ours("lifo-bound under knuth, failures on the bound"), 1.0);
    assert_eq!(ours("bytes moved on 2M"), 0.0);
    assert_eq!(ours("of those, greedy moves less than right-first, %"), 80.0);
    assert!(ours("programs where greedy moves fewer bytes, %") > 50.0);
    assert!(ours("programs where greedy moves more bytes, %") > 0.0);
}

#[test]
fn ema() {
    assert_eq!(ours("whole heaps where ema grants more requests than cgma, %"), 0.0);
    assert!(ours("other heaps where ema grants more requests than cgma, %") > 50.0);
    for kind in ["whole", "other"] {
        let name = format!("{kind} heaps where ema-exact grants more requests than cgma, %");
        assert!(ours(&name) == 100.0 && figure(&name).get("published").is_none());
    }
}

#[test]
fn the_text_sets_published_and_ours_side_by_side() {
    run("reproduce 2001")
        .assert()
        .success()
        .stdout(is_match("published +ours +difference").unwrap())
        .stdout(is_match(r"knuth, collected, % +50\.0 +5\d\.\d +\+\d\.\d").unwrap())
        .stdout(contains("traces are lost"));
    refused(&[("reproduce 1999", "kaufman")]);
}
