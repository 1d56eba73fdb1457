//! `hwalloc mutants`

use serde_json::Value;

use crate::common::{json, run};

#[test]
fn the_testbench_catches_what_one_request_lets_through() {
    let campaign = |requests| {
        json(&mut run(&format!(
            "mutants --core ema --heap 112 --base 0x1230 --faults 20 --random {requests}"
        )))
    };
    let (weak, strong) = (campaign(1), campaign(5000));
    assert_eq!(strong["planted"], 20);
    // Each version of Yosys picks other faults, and ABC may not settle every survivor in its time.
    let mut mutants = strong["mutants"].as_array().unwrap().iter();
    assert!(mutants.all(|mutant| mutant["fate"] != "differs"), "{strong}");
    assert!(strong["other_survivors"].as_u64() <= Some(1), "{strong}");

    // What more requests can catch must never be called equivalent.
    assert!(weak["other_survivors"].as_u64() > Some(1));
    assert_eq!(weak["equivalent"], strong["equivalent"]);
}

#[test]
fn a_wrapper_gets_the_faults_and_survivors_can_fail_the_run() {
    let options = "mutants --core ema --heap 112 --bus apb --faults 8";
    let report = json(&mut run(&format!("{options} --random 5000")));
    assert!(report["caught"].as_u64() >= Some(4), "{report}");
    let mut parts =
        report["mutants"].as_array().unwrap().iter().filter_map(|it| it["part"].as_str());
    assert!(parts.all(|part| !part.starts_with("core")), "{report}");
    run(&format!("{options} --random 1 --max-survivors 0")).assert().code(1);
}

#[test]
fn what_more_requests_can_catch_is_never_proved_harmless() {
    let options =
        "mutants --core pool --pools 48=6 --ops retain --count-bits 2 --bus free-list --faults 6";
    let weak = json(&mut run(&format!("{options} --random 1 --prove")));
    let strong = json(&mut run(&format!("{options} --random 5000")));
    let mutants = |report: &Value| report["mutants"].as_array().unwrap().clone();
    let mut refuted = 0;
    for (weak, strong) in mutants(&weak).iter().zip(mutants(&strong)) {
        if strong["fate"] == "caught" && weak["fate"] != "caught" {
            assert!(weak["fate"] != "harmless" && weak["breaks"].is_string(), "{weak}");
            refuted += 1;
        }
    }
    assert!(refuted >= 1, "{weak}");
}
