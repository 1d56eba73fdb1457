//! Runs a mutant as a user's own bench would: random requests, with only the checker to judge them.

use hwalloc_sim::{CompiledDesign, Error};
use hwalloc_spec::{Response, Status};

use crate::traffic::Traffic;

/// The bit of the strap that lets the checker's verdict take the place of the response.
pub const CHECKED: u32 = 1 << 15;

/// What stands around the core to show that verdict.
pub const WITH_THE_CHECKER: &str = "  wire failed;\n  wire [1:0] own_status;\n  wire [31:0] own_addr;\n  \
     core core (.*, .fault(fault & 16'h7fff), .rsp_status(own_status), .rsp_addr(own_addr));\n  \
     core_checker #(.QUIET(1)) watch (.*, .rst(rst || !edges[1] || !fault[15]), .rsp_status(own_status), .rsp_addr(own_addr));\n  \
     assign {rsp_status, rsp_addr} = failed ? {2'd3, 32'hffffffff} : {own_status, own_addr};\n";

/// Whether the checker reports a fault within so many cycles.
pub fn is_noticed(design: &CompiledDesign, cycles: u64, seed: u64) -> Result<bool, Error> {
    let (mut core, mut traffic) = (design.power_up()?, Traffic::new(design.config(), seed));
    for _ in 0..cycles {
        let inputs = traffic.drive();
        let pins = core.tick(&inputs, None)?;
        if pins.rsp == Response::new(Status::BadAddress, u32::MAX) {
            return Ok(true);
        }
        // A stray access is the checker's to tell.
        _ = traffic.observe(&inputs, &pins);
    }
    Ok(false)
}
