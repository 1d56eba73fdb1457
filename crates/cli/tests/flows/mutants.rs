//! `hwalloc mutants`

use crate::common::{json, run};

#[test]
fn the_testbench_catches_what_one_request_lets_through() {
    let campaign = |requests| {
        json(&mut run(&format!("mutants --core ema --heap 112 --faults 20 --random {requests}")))
    };
    let (weak, strong) = (campaign(1), campaign(5000));
    assert_eq!((&strong["planted"], &strong["other_survivors"]), (&20.into(), &0.into()));

    // What more requests can catch must never be called equivalent.
    assert!(weak["other_survivors"].as_u64() > Some(0));
    assert_eq!(weak["equivalent"], strong["equivalent"]);
}
