//! GTKWave's saved layout: the signals in groups, each in a fitting radix.

use std::path::{Path, PathBuf};

use super::{TOP, signal::Signal};

/// GTKWave's trace flags.
mod flag {
    pub const HEX: u32 = 0x22;
    pub const DECIMAL: u32 = 0x24;
    pub const BINARY: u32 = 0x28;
    pub const GROUP_START: u32 = 0x80_0200;
    pub const GROUP_END: u32 = 0x100_0200;
    pub const CLOSED: u32 = 0x40_0000;
}

/// In the order in which they are shown, each with whether it starts closed.
const GROUPS: [(&str, bool); 10] = [
    ("clock", false),
    ("bus", false),
    ("request", false),
    ("response", false),
    ("memory", false),
    ("registers", false),
    ("RAMs", true),
    ("inner registers", true),
    ("wrapper", true),
    ("model", false),
];

pub fn path_beside(vcd: &Path) -> PathBuf {
    vcd.with_extension("gtkw")
}

fn group(signal: &Signal, rams: &[&str]) -> &'static str {
    let scopes: Vec<&str> = signal.path.split('.').collect();
    match scopes[..] {
        ["model", ..] => "model",
        _ if signal.path.rsplit_once('.').is_some_and(|(scope, _)| rams.contains(&scope)) => "RAMs",
        [pin] | ["core", pin] if pin.starts_with("req_") => "request",
        [pin] | ["core", pin] if pin.starts_with("rsp_") => "response",
        // Numbered registers come one a level, and would push the rest off the screen.
        ["core", ..]
            if scopes.len() > 3 || signal.path.ends_with(|last: char| last.is_ascii_digit()) =>
        {
            "inner registers"
        }
        ["core", ..] => "registers",
        [_, _, ..] => "wrapper",
        [pin] if pin.starts_with("mem") => "memory",
        [pin] if pin.contains('_') => "bus",
        _ => "clock",
    }
}

fn trace(signal: &Signal) -> String {
    let path = signal.path.as_str();
    let (radix, range) = match signal.width {
        None | Some(1) => (flag::BINARY, String::new()),
        Some(width) if path == "request" || path.ends_with("req_size") => {
            (flag::DECIMAL, format!("[{}:0]", width - 1))
        }
        Some(width) => (flag::HEX, format!("[{}:0]", width - 1)),
    };
    // Without an alias GTKWave shows only the last name, which several registers share.
    let alias = path.strip_prefix("core.").unwrap_or(path).replace('.', "/");
    format!("@{radix:x}\n+{{{alias}}} {TOP}.{path}{range}\n")
}

/// A layout for the file `vcd`, zoomed to some sixteen cycles from the time `start`.
pub fn layout(vcd: &Path, signals: &[Signal], start: u64) -> String {
    let mut text = String::new();
    // GTKWave compares the two to find the waveform after both have moved. The format has no escapes.
    let vcd = std::path::absolute(vcd).unwrap_or_else(|_| vcd.to_owned());
    for (key, path) in [("dumpfile", &vcd), ("savefile", &path_beside(&vcd))] {
        if let Some(path) = path.to_str().filter(|path| !path.contains(char::is_control)) {
            text += &format!("[{key}] \"{path}\"\n");
        }
    }
    text += &format!(
        "[timestart] {start}\n[size] 1600 1000\n*-5.0 -1\n[treeopen] {TOP}.\n[sst_width] 200\n[signals_width] 260\n"
    );
    let rams = Vec::from_iter(signals.iter().filter_map(|it| it.path.strip_suffix(".write_data")));
    for (name, is_closed) in GROUPS {
        let mut members: Vec<&Signal> =
            signals.iter().filter(|signal| group(signal, &rams) == name).collect();
        // A state says the most, and the name of an op stays beside its number.
        members.sort_by_key(|signal| signal.width.is_some() || signal.path.ends_with("_name"));
        if !members.is_empty() {
            let closed = if is_closed { flag::CLOSED } else { 0 };
            let traces: String = members.into_iter().map(trace).collect();
            text += &format!(
                "@{:x}\n-{name}\n{traces}@{:x}\n-{name}\n",
                flag::GROUP_START | closed,
                flag::GROUP_END | closed
            );
        }
    }
    text
}
