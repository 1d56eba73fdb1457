//! The pages, as Chromium shows them.

use std::{fs, os::unix::fs::MetadataExt, path::Path};

use hwalloc_host::Tool;
use predicates::str::contains;
use serde_json::Value;

use crate::run;

const CHROMIUM: Tool = Tool { program: "chromium", install: "apt-get install chromium" };

/// A name that would add elements to a page that did not escape it.
const NAME: &str = "<img src=x><script>document.title=1<\\script> &amp; \"q\" 'é'.trace";

/// What `inspect.html` finds in each of the `pages` in `folder`.
fn inspect(folder: &Path, pages: &[&str]) -> Vec<Value> {
    let inspector = folder.join("inspect.html");
    fs::write(&inspector, include_str!("inspect.html")).unwrap();
    let mut chromium = CHROMIUM.command().unwrap_or_else(|error| panic!("{error}"));
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .args(["--allow-file-access-from-files", "--dump-dom"])
        .args((fs::metadata(folder).unwrap().uid() == 0).then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.join("profile").display()))
        .arg(format!("file://{}#{}", inspector.display(), pages.join(",")));
    let dom = String::from_utf8(hwalloc_host::run(&mut chromium).unwrap().stdout).unwrap();
    let found = dom.split_once("id=\"found\">").and_then(|(_, rest)| rest.split_once("</script>"));
    serde_json::from_str(found.expect("the inspector ran").0).unwrap()
}

#[test]
fn each_page_draws_its_plots_offline_and_keeps_a_file_name_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    run("workload adversary --maxlive 4K -o").arg(NAME).current_dir(folder).assert().success();
    // Each command, its heap maps, and its other plots.
    let commands = [
        ("compare --heap 8K", 14, 17),
        ("size --core pbs", 1, 16),
        ("simulate --core pool", 1, 14),
        ("size --core pool", 0, 2),
    ];
    let pages = ["compare.html", "size.html", "simulate.html", "pools.html"];
    for ((command, ..), page) in commands.iter().zip(pages) {
        run(command).args([NAME, "--html", page]).current_dir(folder).assert().success();
    }

    let found = inspect(folder, &pages);
    assert_eq!(found.len(), pages.len());
    for ((command, maps, others), page) in commands.into_iter().zip(found) {
        for text in [&page["title"], &page["heading"]] {
            assert!(text.as_str().unwrap().ends_with(NAME), "{command}: {text}");
        }
        assert_eq!(page["activeElements"], 0, "{command}");
        assert_eq!(page["fitsAPhone"], true, "{command}");
        let plots = page["plots"].as_array().unwrap();
        assert_eq!(plots.len(), maps + others, "{command}");
        for caption in ["rbs: allocs", "obs: frees", "ema: allocs", "pbs: frees"] {
            let is_drawn = plots.iter().any(|plot| plot["caption"] == caption);
            assert_eq!(is_drawn, maps > 0, "{command}: {caption}");
        }
        for plot in plots {
            assert!(plot["width"].as_f64().unwrap() > 400.0, "{command}: {plot}");
            assert_ne!(plot["marks"], 0, "{command}: {plot}");
            assert_eq!(plot["clippedLabels"], 0, "{command}: {plot}");
        }
        let colours: Vec<_> = plots.iter().filter_map(|plot| plot["mapColours"].as_u64()).collect();
        assert_eq!(colours.len(), maps, "{command}");
        let shows_fragments = colours.iter().any(|&colours| colours > 1);
        assert_eq!(shows_fragments, maps > 0, "{command}");
    }
}

#[test]
fn the_smallest_and_strangest_runs_still_give_a_page() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    for (command, trace) in [
        ("compare -", "1 1 0\n"),
        ("compare - --heap 16", "1 1 99\n0 1\n"),
        ("compare - --defrag greedy", "1 1 18446744073709551615\n1 2 99999999999\n"),
        ("simulate - --heap 16", "1 1 99\n"),
        ("compare - --min-block 2G", "1 1 1\n"),
        ("size -", "1 1 1\n"),
        ("size - --core pool", "1 1 0\n"),
        ("size --profile 32=1,2G=1 --core pool", ""),
        ("size - --core pool --beside eft --alignment 8", "a 1 8\nr 1 999\nr 1 1\n"),
        ("simulate - --core pool --alignment 8", "a 1 8\nr 1 999\nr 1 1\n"),
        ("size - --beside eft,pbs,ema --alignment 64", "a 1 0\nr 1 999\nr 1 1\n"),
        ("size - --core eft --alignment 8", "a 1 8\nr 1 999\nr 1 1\n"),
        ("size --profile 32=1 --core eft", ""),
        ("simulate - --core eft --alignment 8 --heap 64", "a 1 8\nr 1 999\nr 1 1\n"),
        ("simulate - --core eft --alignment 8", "1 1 8 #align=9223372036854775808\n"),
        ("simulate - --alignment 8", "1 1 18446744073709551615 #align=4294967296\n"),
        ("size - --policy ema", "1 1 281474976710656\n"),
        ("size --maxlive 16 --max-block 16", ""),
    ] {
        run(command).arg("--html").arg(&page).write_stdin(trace).assert().success();
        let html = fs::read_to_string(&page).unwrap();
        assert!(html.contains("<svg") && html.ends_with("</html>\n"), "{command}");
        assert!(!html.contains("NaN"), "{command}");
    }
}

#[test]
fn a_page_that_cannot_be_written_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("missing/page.html");
    for command in
        ["compare sample:bc --html", "size sample:bc --html", "simulate sample:bc --html"]
    {
        run(command).arg(&page).assert().code(2).stdout("").stderr(contains("cannot write"));
    }
}
