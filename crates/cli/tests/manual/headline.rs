//! Each figure in the README's table is that of the page which holds it.

use std::{collections::HashMap, fs};

use crate::common::in_repository;

type Row = HashMap<String, String>;

/// The rows of the first table after `heading`, by column. An empty first cell repeats the one above.
fn table(page: &str, heading: &str) -> Vec<Row> {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    let lines = text.split_once(heading).unwrap().1.lines();
    let lines =
        lines.skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    let cells = |line: &str| {
        Vec::from_iter(line[1..line.len() - 1].split('|').map(|cell| cell.trim().to_owned()))
    };
    let mut lines: Vec<Vec<String>> = lines.map(cells).collect();
    for index in 3..lines.len() {
        if lines[index][0].is_empty() {
            lines[index][0] = lines[index - 1][0].clone();
        }
    }
    lines[2..]
        .iter()
        .map(|cells| lines[0].iter().cloned().zip(cells.iter().cloned()).collect())
        .collect()
}

fn find<'a>(rows: &'a [Row], wanted: [(&str, &str); 2]) -> Option<&'a Row> {
    rows.iter().find(|row| wanted.iter().all(|(column, cell)| row[*column] == *cell))
}

#[test]
fn each_figure_in_the_readme_is_that_of_its_page() {
    let headline = table("README.md", "\n## Figures");
    let fpga = table("docs/start/figures.md", "\n### On the ECP5");
    let [soc, memory] = ["# malloc", "\n## Memory"].map(|part| table("docs/start/soc.md", part));
    assert!(headline.len() >= 5 && headline.iter().any(|row| row["allocator"] == "TLSF"));
    for row in &headline {
        let (name, port) = (&row["allocator"], &row["reached by"]);
        let (bus, manner) = match port.as_str() {
            "instructions" => ("--bus cfu`", " by instructions"),
            _ => ("--bus wishbone`", ""),
        };
        let core = format!("{} --base", name.trim_end_matches('`'));
        let built =
            fpga.iter().find(|it| it["core"].starts_with(&core) && it["core"].ends_with(bus));
        let called = find(&soc, [("CPU", "VexRiscv"), ("allocator", &format!("{name}{manner}"))]);
        let sized = memory.iter().find(|it| it["allocator"] == *name);
        assert!(built.is_none_or(|built| built["heap fits too"] == "yes"), "{name}");

        let cell = |row: Option<&Row>, column: &str| row.map(|row| row[column].clone());
        let worst = |call| {
            let first = |state| {
                Some(cell(called, &format!("{call}, {state}"))?.split(' ').next()?.to_owned())
            };
            Some(format!("{} / {}", first("warm")?, first("cold")?))
        };
        let expected = [
            ("allocator", Some(name.clone())),
            ("reached by", Some(port.clone())),
            ("malloc", worst("malloc")),
            ("free", worst("free")),
            ("memory", cell(sized, "over the peak")),
            ("LUT4", cell(built, "LUT4")),
            ("block RAMs", cell(built, "block RAMs")),
            ("MHz", cell(built, "MHz")),
        ];
        let expected = expected.map(|(column, cell)| (column.to_owned(), cell.unwrap_or_default()));
        assert_eq!(*row, Row::from(expected));
    }
}

#[test]
fn each_multiple_of_the_peak_follows_from_the_bytes_beside_it() {
    let page = fs::read_to_string(in_repository("docs/start/soc.md")).unwrap();
    let number = |text: &str| text.replace(',', "").parse::<f64>().unwrap();
    let trace = in_repository("integration/soc/script.trace.gz");
    let peak =
        crate::common::json(crate::common::run("stats").arg(trace))["peak_bytes"].as_u64().unwrap();
    assert!(page.replace(',', "").contains(&format!("holds {peak} at its peak")));
    for row in table("docs/start/soc.md", "\n## Memory") {
        assert_eq!(format!("{:.2}", number(&row["memory"]) / peak as f64), row["over the peak"]);
    }
}

#[test]
fn the_readme_claims_the_least_lead_that_malloc_has() {
    let leads = table("docs/start/soc.md", "\n## The lead");
    let of_eft = leads.iter().filter(|row| row["allocator"] == "`eft` by instructions");
    let cells = of_eft.flat_map(|row| [&row["malloc, warm"], &row["malloc, cold"]]);
    let least =
        cells.flat_map(|cell| cell.split(" / ").flat_map(str::parse::<f64>)).reduce(f64::min);
    let readme = fs::read_to_string(in_repository("README.md")).unwrap();
    assert!(readme.contains(&format!("at least {} times", least.unwrap())));
}
