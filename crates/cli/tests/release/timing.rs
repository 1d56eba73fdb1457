//! Worst cases, and the cycles and addresses that a trace gets.

use hwalloc::{Config, Core};
use sha2::{Digest, Sha256};

use crate::{
    Folder,
    common::{json, run},
    facts,
    json::values,
};

#[test]
fn every_worst_case_stands() {
    facts::still_hold("worst-cases", |options| {
        let report = json(&mut run(&format!("generate {options}")));
        let mut facts = Vec::new();
        for (key, prefix) in [
            ("worst_case", ""),
            ("port_worst_case", "port-"),
            ("port_worst_case_without_inits", "port-without-inits-"),
        ] {
            for (op, times) in report[key].as_object().into_iter().flatten() {
                facts.push(format!(
                    "{prefix}{op} answer {} busy {}",
                    times["answer"], times["busy"]
                ));
            }
        }
        facts
    });
}

#[test]
fn worst_cases_grow_with_memory_latency_as_they_did() {
    facts::still_hold("worst-cases-by-latency", |core| {
        let config = Config::builder(core.parse::<Core>().unwrap()).build().unwrap();
        let describe = |latency| {
            let worst = config.worst_case(latency);
            let times = [worst.alloc, worst.free, worst.init].map(|op| (op.answer, op.busy));
            format!("latency-{latency} gives (answer, busy) of {times:?} for alloc, free and init")
        };
        [1, 2, 7, 100].map(describe).into()
    });
}

/// A digest of the named columns of `--log`, so that others may be added.
fn digest(log: &str, columns: &[&str]) -> String {
    let mut reader = csv::Reader::from_reader(log.as_bytes());
    let header = reader.headers().unwrap().clone();
    let place = |column: &&str| header.iter().position(|name| name == *column).expect(column);
    let places: Vec<usize> = columns.iter().map(place).collect();
    let mut digest = Sha256::new();
    for row in reader.records().map(Result::unwrap) {
        places.iter().for_each(|&place| digest.update(format!("{},", &row[place])));
    }
    format!("log({}) has the digest {:.16x}", columns.join(","), digest.finalize())
}

/// A heading that names no trace means `short.trace`.
#[test]
fn a_trace_gets_the_same_cycles_and_addresses_on_every_core() {
    let folder = Folder::new();
    facts::still_hold("cycles", |options| {
        let trace = if options.starts_with("--") { "short.trace" } else { "" };
        let report = json(&mut folder.run(&format!("simulate {trace} {options} --log log.csv")));
        let log = folder.read("log.csv");
        let mut facts = values(&report);
        // The digest of the times covers the rest.
        let totals =
            [".heap ", ".cycles ", ".failed ", ".memory_", ".waited ", ".find.max", ".block.max"];
        facts.retain(|fact| totals.iter().any(|key| fact.starts_with(key)));
        facts.push(digest(&log, &["op", "id", "size", "status", "address"]));
        facts.push(digest(&log, &["answer", "busy"]));
        facts
    });
}
