//! What a board says of its own console, among the lines that are no request.

use memchr::memmem;

use super::doubts::{Doubt, Doubts};
use crate::{input::Line, ledger::Ledger};

const DROPPED: Doubt = Doubt {
    cause: "the console says {N time} that it dropped messages, so calls may be missing",
    help: Some("give the board's log a larger buffer, or let it wait"),
};
const REBOOT: Doubt =
    Doubt { cause: "the board reboots {N time}, which frees every block", help: None };

#[derive(Default)]
pub(super) struct Console {
    seen_banner: bool,
}

impl Console {
    pub fn read(&mut self, line: Line, ledger: &mut Ledger, doubts: &mut Doubts) {
        // Each of the phrases has one of these, and few other lines do.
        if memchr::memchr3(b'-', b'*', b'(', line.text).is_none() {
            return;
        }
        let has = |phrase: &str| memmem::find(line.text, phrase.as_bytes()).is_some();
        if has(" messages dropped ---") {
            doubts.note(&DROPPED, line.number);
        }
        // An ESP32's ROM prints before all else. Zephyr's drivers may allocate before its banner.
        let has_rebooted = (has("rst:0x") && has("boot:0x"))
            || (has("*** Booting") && std::mem::replace(&mut self.seen_banner, true));
        if has_rebooted && ledger.has_allocated() {
            doubts.note(&REBOOT, line.number);
            ledger.free_all();
        }
    }
}
