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
    let (fpga, soc) =
        (table("docs/start/figures.md", "\n## ECP5"), table("docs/start/soc.md", "# malloc"));
    assert!(headline.len() >= 5 && headline.iter().any(|row| row["allocator"] == "TLSF"));
    for row in &headline {
        let name = &row["allocator"];
        let built = find(&fpga, [("core", name), ("heap", "256 KiB")]);
        let called = find(&soc, [("CPU", "VexRiscv"), ("allocator", name)]);
        let sized = find(&soc, [("CPU", "PicoRV32"), ("allocator", name)]);
        assert!(built.is_none_or(|built| built["heap fits too"] == "yes"), "{name}");

        let cell = |row: Option<&Row>, column: &str| row.map(|row| row[column].clone());
        let worst =
            |call| cell(called, call).map(|both| both.split(' ').next().unwrap().to_owned());
        let expected = [
            ("allocator", Some(name.clone())),
            ("alloc", cell(built, "alloc, cycles")),
            ("free", cell(built, "free, cycles")),
            ("malloc from C", worst("malloc")),
            ("free from C", worst("free")),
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
    for row in table("docs/start/soc.md", "# malloc").iter().filter(|row| row["CPU"] == "PicoRV32")
    {
        if !row["memory"].is_empty() {
            assert_eq!(
                format!("{:.2}", number(&row["memory"]) / peak as f64),
                row["over the peak"]
            );
        }
    }
}
