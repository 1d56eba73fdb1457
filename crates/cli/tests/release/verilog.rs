//! Verilog that a release generated, which users may still hand to `verify` and `prove`.

use std::fs;

use crate::{
    Folder,
    common::{json, stdout},
    facts, made_by,
};

const OBS: &str = "--core obs --heap 32 --name heap --verilog obs.v";
const PBS: &str = "--core pbs --heap 32 --name heap --verilog pbs.v";

#[test]
fn released_verilog_verifies() {
    for options in [OBS, PBS] {
        let outcome = json(&mut Folder::new().run(&format!("verify {options} --random 300")));
        assert_eq!((&outcome["requests"], &outcome["mismatches"]), (&300.into(), &0.into()));
    }
}

/// A heading names only the file, so its first line must still give its options.
#[test]
fn released_verilog_verifies_by_its_first_line() {
    let folder = Folder::new();
    facts::still_hold("first-lines", |file| {
        let outcome = json(&mut folder.run(&format!("verify --verilog {file} --random 300")));
        assert_eq!((&outcome["requests"], &outcome["mismatches"]), (&300.into(), &0.into()));

        let first_line = folder.read(file).lines().next().unwrap().to_owned();
        let today = stdout(&mut folder.run(made_by(&first_line)));
        vec![today.lines().next().unwrap().to_owned()]
    });
}

/// Each property is pinned, as a prover that no longer found a circuit in the file would still pass.
#[test]
fn released_verilog_is_proved() {
    facts::still_hold("proofs", |options| {
        let proof = json(&mut Folder::new().run(&format!("prove {options}")));
        let checks = proof["checks"].as_array().unwrap().iter();
        let properties = checks.filter(|check| check["result"] != "reached");
        properties.map(|check| format!("{} is {}", check["property"], check["result"])).collect()
    });
}

#[test]
fn a_fault_in_released_verilog_is_found() {
    let folder = Folder::new();
    let faulty = folder.read("pbs.v").replace(".rsp_ready(rsp_ready)", ".rsp_ready(1'b1)");
    fs::write(folder.path().join("pbs.v"), faulty).unwrap();
    for (command, evidence) in [("verify", "mismatch.case"), ("prove", "counterexample.vcd")] {
        folder.run(&format!("{command} {PBS}")).assert().code(1);
        assert!(!folder.read(evidence).is_empty());
    }
}
