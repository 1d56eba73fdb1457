//! Placing and routing.

use hwalloc_host::run;
use serde_json::Value;

use crate::{Error, Netlist, Timing, YOSYS, netlist::NETLIST, pins};

impl Netlist<'_> {
    /// Runs nextpnr with `seed`, and lets it put each port on any pin.
    pub fn place(&self, seed: u32) -> Result<Timing, Error> {
        self.device.check_area(self.area())?;
        let family = self.device.family();
        let [script, log, report] =
            ["sh", "log", "json"].map(|ending| format!("place-{seed}.{ending}"));
        let seed = seed.to_string();
        let files = ["--json", self.fit_pins()?, "--log", &log, "--report", &report];
        let options =
            [family.options, &files, &["--seed", &seed, "--timing-allow-fail", "--quiet"]].concat();
        self.workspace
            .write(&script, format!("{} {}\n", family.nextpnr.program, options.join(" ")))?;
        self.workspace.write(&log, "")?;

        if let Err(failure) = run(self.workspace.command(family.nextpnr)?.args(options)) {
            for (resource, needed, available) in
                utilisation(&self.workspace.read(family.nextpnr, &log)?)
            {
                self.device.require(resource, needed, available)?;
            }
            return Err(failure.into());
        }
        Timing::from_report(&self.workspace.read(family.nextpnr, &report)?)
    }

    /// The file of a netlist that has no more ports than the package has pins.
    fn fit_pins(&self) -> Result<&'static str, Error> {
        const TRIMMED: &str = "netlist-fewer-pins.json";
        let unreadable = |cause: String| Error::unreadable("Yosys's netlist", cause);
        let mut design: Value = serde_json::from_str(&self.workspace.read(YOSYS, NETLIST)?)
            .map_err(|cause| unreadable(cause.to_string()))?;
        let module = design
            .pointer_mut(&format!("/modules/{}", self.top))
            .ok_or_else(|| unreadable(format!("it has no module {}", self.top)))?;
        let available = self.device.family().pins;
        if pins::count(module) <= available {
            return Ok(NETLIST);
        }
        pins::drop_idle(module);
        self.device.require("pins", pins::count(module), available)?;
        self.workspace.write(TRIMMED, design.to_string())?;
        Ok(TRIMMED)
    }
}

/// The lines of nextpnr's log that read like `Info: ICESTORM_LC: 1010/ 7680 13%`.
fn utilisation(log: &str) -> impl Iterator<Item = (&str, u64, u64)> {
    log.lines().filter_map(|line| {
        let (cell, counts) = line.strip_prefix("Info:")?.split_once(':')?;
        let (used, rest) = counts.split_once('/')?;
        let resource = match cell.trim() {
            "ICESTORM_LC" => "logic cells",
            "TRELLIS_COMB" => "LUTs",
            other => other,
        };
        Some((resource, used.trim().parse().ok()?, rest.split_whitespace().next()?.parse().ok()?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_tells_what_is_used() {
        let log =
            "Info: Device utilisation:\nInfo: \t ICESTORM_LC:  8010/ 7680   104%\nInfo: at: a/b\n";
        assert_eq!(utilisation(log).collect::<Vec<_>>(), [("logic cells", 8010, 7680)]);
    }
}
