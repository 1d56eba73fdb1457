//! Tells a trace's format from its first lines.

use strum::VariantArray;

use super::{
    Format, board,
    columns::{Columns, is_header},
    esp_idf,
    fields::{Fields, after_hex_prefix, is_numeric},
    heading::is_heading,
    ltrace, malloc_lab, mbed, mtrace, native,
    operation::Operation,
    valgrind,
};
use crate::{
    ReadOptions, TraceError,
    error::Problem,
    input::{Lines, terminal},
};

/// A program's own output can look like any format, so this much is read after the first request.
const LOOK_AHEAD: usize = 1 << 16;
/// Text with no request this far in is no trace.
const GIVE_UP: usize = 1 << 22;

/// The format to read `lines` in. Empty and binary files are refused, even if one is given.
pub(crate) fn choose(
    name: &str,
    mut lines: Lines,
    options: &ReadOptions,
) -> Result<Format, TraceError> {
    let given = match (&options.patterns, options.format) {
        (Some(_), _) => Some(Format::Pattern),
        (None, Some(Format::Pattern)) => {
            let problem = Problem::new("the format `pattern` needs patterns");
            return Err(problem.help("give `--alloc-pattern` and `--free-pattern`").in_file(name));
        }
        (None, given) => given,
    };
    let skips_any_line = given.is_some_and(Format::shares_its_file);
    let (mut signs, mut uncoloured) = (Signs::default(), Vec::new());
    let (mut bytes, mut limit) = (0, GIVE_UP);
    while bytes < limit {
        let is_row = bytes == 0 || signs.columns.is_some();
        let line = match if is_row { lines.next_row() } else { lines.next() } {
            Ok(Some(line)) => line,
            Err(problem) if signs.are_none() => return Err(problem.on_line(name, lines.number())),
            // A pass will meet the same error, in its turn.
            Ok(None) | Err(_) => break,
        };
        bytes += line.text.len() + 1;
        if signs.are_none() && !options.noisy && !skips_any_line && is_binary(line.text) {
            return Err(Problem::new("this is a binary file, and a trace is text")
                .help("to trace a program, run `hwalloc record -o FILE -- PROGRAM`")
                .help("if it is a serial log with stray bytes, add `--noisy`")
                .in_file(name));
        }
        let text = terminal::after_stamps(terminal::without_codes(line.text, &mut uncoloured));
        let is_blank = Fields(text).next().is_none();
        match given {
            Some(format) if skips_any_line || !is_blank => return Ok(format),
            Some(_) => {}
            None if !is_blank && valgrind::wrote(text) => return Ok(Format::Valgrind),
            None if signs.add(text, line.number) => limit = limit.min(bytes + LOOK_AHEAD),
            None => {}
        }
    }
    if let Some(format) = signs.format(options.noisy) {
        return Ok(format);
    }
    Err(match (signs.bad_table, signs.first_text) {
        (Some((line, problem)), _) => problem.on_line(name, line),
        (None, None) if bytes == 0 => Problem::new("the file is empty").in_file(name),
        (None, None) => Problem::new("the file is empty but for blank lines, comments or a header")
            .in_file(name),
        (None, Some(line)) => Problem::new("this is not a trace in any known format")
            .help(
                "a request looks like `1 ID SIZE` (native) or `a ID SIZE` (malloc-lab); logs of \
                 mtrace, Valgrind, ltrace, Mbed, ESP-IDF and `hwalloc logger` are known too",
            )
            .help("`--alloc-pattern` and `--free-pattern` read any other log")
            .on_line(name, line),
    })
}

/// What the lines so far say of the format.
#[derive(Default)]
struct Signs {
    /// For each format, the lines that are whole requests in it.
    requests: [u32; Format::VARIANTS.len()],
    /// The format of the first line that starts like a request.
    first: Option<Format>,
    first_text: Option<u64>,
    columns: Option<Columns>,
    /// What is wrong with the header row, or with the first row that does not fit it.
    bad_table: Option<(u64, Problem)>,
}

impl Signs {
    fn are_none(&self) -> bool {
        self.first.is_none() && self.requests.iter().all(|count| *count == 0)
    }

    /// Gives whether the line is a whole request.
    fn add(&mut self, text: &[u8], line: u64) -> bool {
        if self.first.is_none() && is_header(text) {
            (self.columns, self.bad_table) = match Columns::of(text) {
                Ok(columns) => (columns, None),
                Err(problem) => (self.columns.take(), Some((line, problem))),
            };
            return false;
        }
        if Fields(text).next().is_some() {
            self.first_text.get_or_insert(line);
        }
        let row = self.columns.as_mut().map_or(Ok(text), |columns| columns.request(text));
        if let (Err(problem), None) = (&row, &self.bad_table)
            && Fields(text).any(is_numeric)
        {
            self.bad_table = Some((line, problem.clone()));
        }
        let started = row.as_ref().ok().and_then(|row| format_begun(row));
        self.first = self.first.or(started);
        let whole = match (started, row) {
            (Some(Format::Native), Ok(row)) if native::is_request(Fields(row)) => started,
            (Some(Format::MallocLab), Ok(row)) if malloc_lab::is_request(Fields(row)) => started,
            (Some(Format::Mtrace), Ok(row)) if mtrace::wrote(row) => started,
            _ => tool_that_wrote(text),
        };
        whole.inspect(|format| self.requests[*format as usize] += 1).is_some()
    }

    /// Where lines may be skipped, most of the requests decide. Elsewhere the first line does, so
    /// that the reader can say what is wrong with it.
    fn format(&self, noisy: bool) -> Option<Format> {
        let count = |format: &Format| self.requests[*format as usize];
        let commonest =
            Format::VARIANTS.iter().copied().filter(|format| count(format) > 0).max_by_key(count);
        commonest.filter(|format| noisy || format.shares_its_file()).or(self.first).or(commonest)
    }
}

/// Text has no control codes but for layout, colour and DOS's end of file.
fn is_binary(text: &[u8]) -> bool {
    text.iter().any(|byte| matches!(byte, 0..=6 | 0x0e..=0x19 | 0x1c..=0x1f))
}

/// Goes by the operation alone.
fn format_begun(text: &[u8]) -> Option<Format> {
    let mut fields = Fields(text);
    let is_request = || !is_heading(&Fields(text));
    match (fields.next()?, fields.next()?) {
        ([b'0' | b'1'] | [b'0' | b'1', b'.' | b'E', ..], _) if is_request() => Some(Format::Native),
        (word, _) if Operation::named(word).is_some() && is_request() => Some(Format::MallocLab),
        (b"@", _) => Some(Format::Mtrace),
        (b"=", word) if word.eq_ignore_ascii_case(b"start") => Some(Format::Mtrace),
        (b"+" | b"-" | b"<" | b">" | b"!", address) => {
            after_hex_prefix(address).map(|_| Format::Mtrace)
        }
        _ => (text.contains(&b']') && mtrace::wrote(text)).then_some(Format::Mtrace),
    }
}

fn tool_that_wrote(text: &[u8]) -> Option<Format> {
    text.iter().find(|byte| b"~#@(".contains(byte))?;
    let tools = [
        (Format::Board, board::wrote as fn(&[u8]) -> bool),
        (Format::Mbed, mbed::wrote),
        (Format::EspIdf, esp_idf::wrote),
        (Format::Ltrace, ltrace::wrote),
    ];
    tools.into_iter().find_map(|(format, wrote)| wrote(text).then_some(format))
}
