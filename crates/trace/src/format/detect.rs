//! Tells a trace's format from its first lines.

use super::{
    Format,
    columns::{Columns, is_header},
    fields::{Fields, after_hex_prefix},
    heading::is_heading,
    valgrind,
};
use crate::{TraceError, error::Problem, input::Lines};

/// A program's own output in a Valgrind log can look like any format, so this much is always read.
const LOOK_AHEAD: usize = 1 << 16;
/// Text with no request this far in is no trace.
const GIVE_UP: usize = 1 << 22;

/// The format to read `lines` in. Empty and binary files are refused, even if one is `given`.
pub(crate) fn choose(
    name: &str,
    mut lines: Lines,
    given: Option<Format>,
) -> Result<Format, TraceError> {
    let (mut found, mut first_text, mut bytes) = (None, None, 0);
    let mut columns = Ok(None);
    while bytes < if found.is_some() { LOOK_AHEAD } else { GIVE_UP } {
        let line = match lines.next() {
            Ok(Some(line)) => line,
            Err(problem) if found.is_none() => return Err(problem.on_line(name, lines.number())),
            // A pass will meet the same error, in its turn.
            Ok(None) | Err(_) => break,
        };
        bytes += line.text.len() + 1;
        if found.is_none() && given != Some(Format::Valgrind) && is_binary(line.text) {
            return Err(Problem::new("this is a binary file, and a trace is text")
                .help("to trace a program, run `hwalloc record -o FILE -- PROGRAM`")
                .in_file(name));
        }
        if Fields(line.text).next().is_none() {
            continue;
        }
        if let Some(format) = given.or(valgrind::wrote(line.text).then_some(Format::Valgrind)) {
            return Ok(format);
        }
        if found.is_none() && is_header(&Fields(line.text)) {
            columns = Columns::of(line.text).map_err(|problem| problem.on_line(name, line.number));
        } else if found.is_none() {
            first_text = first_text.or(Some(line.number));
            found = match &mut columns {
                Ok(Some(columns)) => columns.request(line.text).ok().and_then(format_of),
                _ => format_of(line.text),
            };
        }
    }
    if found.is_none() {
        columns?;
    }
    found.ok_or_else(|| match first_text {
        None if bytes == 0 => Problem::new("the file is empty").in_file(name),
        None => Problem::new("the file is empty but for blank lines, comments or a header")
            .in_file(name),
        Some(line) => Problem::new("this is not a trace in any known format")
            .help(
                "a request looks like `1 ID SIZE` (native), `a ID SIZE` (malloc-lab), \
                 `+ 0xADDRESS SIZE` (mtrace) or `--PID-- malloc(SIZE) = ADDRESS` (valgrind)",
            )
            .on_line(name, line),
    })
}

/// Text has no control codes but for layout, colour and DOS's end of file.
fn is_binary(text: &[u8]) -> bool {
    text.iter().any(|byte| matches!(byte, 0..=6 | 0x0e..=0x19 | 0x1c..=0x1f))
}

/// Goes by the operation alone, so that the reader can say what is wrong with the rest.
fn format_of(text: &[u8]) -> Option<Format> {
    let mut fields = Fields(text);
    let request = !is_heading(&fields);
    match (fields.next()?, fields.next()?) {
        ([b'0' | b'1'] | [b'0' | b'1', b'.' | b'E', ..], _) if request => Some(Format::Native),
        (b"a" | b"A" | b"r" | b"R" | b"f" | b"F", _) if request => Some(Format::MallocLab),
        (b"@", _) => Some(Format::Mtrace),
        (b"=", word) if word.eq_ignore_ascii_case(b"start") => Some(Format::Mtrace),
        (b"+" | b"-" | b"<" | b">" | b"!", address) => {
            after_hex_prefix(address).map(|_| Format::Mtrace)
        }
        _ => None,
    }
}
