//! The lines of ltrace that concern the heap.

use crate::{
    error::{Problem, quote},
    format::{
        fields::{self, Fields},
        functions::{Effect, Function},
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Heap(Function),
    Strdup,
    /// Its result is a process with a heap of its own.
    Fork,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub callee: Callee,
    pub effect: Effect,
    /// Whether the size is of a string that ltrace cut short.
    pub is_cut: bool,
}

pub(super) enum Entry {
    Whole { call: Call, result: u64 },
    Unfinished(Call),
    Resumed { callee: Callee, result: u64 },
    Exec,
    Exit,
}

/// The thread or process that `-f` puts first, as `[pid 7]` or `7`. Without one, 0.
pub(super) fn thread(text: &[u8]) -> u64 {
    let mut fields = Fields(text);
    let id = match fields.next() {
        Some(word) if word.eq_ignore_ascii_case(b"[pid") => {
            fields.next().and_then(|id| id.strip_suffix(b"]"))
        }
        first => first,
    };
    id.and_then(|id| fields::value(id, 10)).unwrap_or(0)
}

/// Whatever stands before a call is passed over: an id, times, a caller or the program's output.
pub(super) fn entry(text: &[u8]) -> Result<Option<Entry>, Problem> {
    let Some(parenthesis) = memchr::memchr2(b'(', b')', text) else { return Ok(None) };
    let (before, rest) = text.split_at(parenthesis);
    if before.contains(&b'#') {
        return Ok(None);
    }
    if let Some(start) = memchr::memmem::find(before, b"<...") {
        return resumed(&text[start + "<...".len()..]);
    }
    let mut words = before.rsplit(|byte| !is_in_symbol(*byte)).filter(|word| !word.is_empty());
    let (last, second_last) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let is = |word: &[u8], expected: &str| word.eq_ignore_ascii_case(expected.as_bytes());
    if is(second_last, "called") && is(last, "exec") {
        return Ok(Some(Entry::Exec));
    } else if is(second_last, "+++") {
        return Ok(Some(Entry::Exit));
    }
    let (callee, rest) = if is(second_last, "operator") {
        // With `-C` the parameters' types come first, in parentheses of their own.
        let Some(close) = memchr::memchr(b')', rest) else { return Ok(None) };
        let open = memchr::memchr(b'(', &rest[close..]).map_or(rest.len(), |open| close + open);
        (operator(last, &rest[..close]), &rest[open..])
    } else {
        (callee(last).filter(|_| before.ends_with(last)), rest)
    };
    match (callee, rest) {
        // glibc's own complaints look like "free(): invalid pointer".
        (Some(callee), [b'(', rest @ ..])
            if callee == Callee::Fork
                || !rest.starts_with(b")")
                || rest.starts_with(b") ") && rest.contains(&b'=') =>
        {
            call(callee, rest).map(Some)
        }
        _ => Ok(None),
    }
}

/// Where a call of the heap starts after another call, or after a part of one.
pub(in crate::format) fn second_call(text: &[u8]) -> Option<usize> {
    const LONGEST_SYMBOL: usize = 64;
    /// Each may search the rest of the line.
    const MOST_TRIES: usize = 16;
    let mut at = memchr::memchr2(b'(', b')', text)? + 1;
    // A comment holds no call, and a caller's name may have parentheses of its own.
    if text[..at].contains(&b'#') || memchr::memmem::find(text, b")->").is_some() {
        return None;
    }
    for _ in 0..MOST_TRIES {
        at += memchr::memchr2(b'(', b'"', &text[at..])?;
        if text[at] == b'"' {
            let (length, rest) = string(&text[at..]);
            at = if length.is_some() { text.len() - rest.len() } else { at + 1 };
            continue;
        }
        let symbol =
            text[..at].iter().rev().take(LONGEST_SYMBOL).take_while(|byte| is_in_symbol(**byte));
        let start = (at - symbol.count()..at).find(|start| callee(&text[*start..at]).is_some());
        if let Some(start) = start.filter(|start| super::wrote(&text[*start..])) {
            return Some(start);
        }
        at += 1;
    }
    None
}

/// The `>` of `caller->malloc` is not, and the `@libc.so.6` after a name is.
fn is_in_symbol(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_@.+-[]".contains(&byte)
}

fn callee(symbol: &[u8]) -> Option<Callee> {
    let name = symbol.split(|byte| *byte == b'@').next()?;
    let name = name.rsplit(|byte| b".+-[]".contains(byte)).next()?;
    let is_any =
        |names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known.as_bytes()));
    match Function::named(name) {
        Some(function) => Some(Callee::Heap(function)),
        None if is_any(&["strdup", "__strdup"]) => Some(Callee::Strdup),
        None => is_any(&["fork", "vfork"]).then_some(Callee::Fork),
    }
}

fn operator(name: &[u8], parameters: &[u8]) -> Option<Callee> {
    let new = fields::after_word(name, "new").map(|_| Function::Malloc.with_parameters(parameters));
    new.or_else(|| fields::after_word(name, "delete").map(|_| Function::Free)).map(Callee::Heap)
}

/// `text` follows `<...`.
fn resumed(text: &[u8]) -> Result<Option<Entry>, Problem> {
    let mut words = Fields(text);
    let callee = match words.next() {
        Some(word) if word.eq_ignore_ascii_case(b"operator") => {
            operator(fields::trim_start(words.0), text)
        }
        word => word.and_then(callee),
    };
    let Some(callee) = callee else { return Ok(None) };
    Ok(Some(Entry::Resumed { callee, result: result(callee, text)? }))
}

/// `text` follows the `(`. For a function that it has no prototype of, ltrace shows extra arguments.
fn call(callee: Callee, text: &[u8]) -> Result<Entry, Problem> {
    let (string, rest) = if callee == Callee::Strdup { string(text) } else { (None, text) };
    let end =
        memchr::memchr2(b')', b'<', rest).ok_or_else(|| Problem::new("the call lacks its `)`"))?;
    let mut arguments = Fields(&rest[..end]);
    let (effect, is_cut) = match callee {
        Callee::Heap(function) => {
            (function.effect(|what| number(arguments.expect(what)?, what))?, false)
        }
        Callee::Strdup => (
            Effect::Alloc { size: string.unwrap_or(0) + 1 },
            string.is_none() || rest.starts_with(b"..."),
        ),
        Callee::Fork => (Effect::Query, false),
    };
    let call = Call { callee, effect, is_cut };
    Ok(match rest[end] {
        b'<' if rest[end..].starts_with(b"<void>") => {
            return Err(Problem::new("the call lacks its `)`"));
        }
        b'<' => Entry::Unfinished(call),
        _ => {
            let stray = rest[end + 1..].split(|byte| *byte == b'=').next().unwrap_or_default();
            let result = result(callee, &rest[end..])?;
            // The result of a free is not read, so it cannot be another call's.
            if callee != Callee::Heap(Function::Free) {
                Fields(stray).end("arguments")?;
            }
            Entry::Whole { call, result }
        }
    })
}

/// The length of the quoted string that starts `text`, and the text after it.
fn string(text: &[u8]) -> (Option<u64>, &[u8]) {
    let Some(mut rest) = text.strip_prefix(b"\"") else { return (None, text) };
    for length in 0.. {
        rest = match rest {
            [] => break,
            [b'"', after @ ..] => return (Some(length), after),
            [b'\\', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', after @ ..]
            | [b'\\', _, after @ ..]
            | [_, after @ ..] => after,
        };
    }
    (None, rest)
}

/// A free gives `<void>`, or whatever a register held.
fn result(callee: Callee, text: &[u8]) -> Result<u64, Problem> {
    if callee == Callee::Heap(Function::Free) {
        return Ok(0);
    }
    let after_sign = memchr::memchr(b'=', text).map_or(&[][..], |sign| &text[sign + 1..]);
    if callee == Callee::Strdup && after_sign.starts_with(b" \"") {
        let cause = format!("the result {} is a string, not an address", quote(after_sign));
        return Err(
            Problem::new(cause).help("give ltrace the prototype `addr strdup(string);` with `-F`")
        );
    }
    if after_sign.contains(&b'=') {
        return Err(Problem::new("the call has two results"));
    }
    number(Fields(after_sign).expect("result")?, "result")
}

/// A huge size may be shown as a negative number.
fn number(field: &[u8], what: &str) -> Result<u64, Problem> {
    match field.strip_prefix(b"-").and_then(fields::whole) {
        Some(magnitude) => Ok(magnitude.wrapping_neg()),
        None if fields::is_null(field) => Ok(0),
        None => fields::number(field, what),
    }
}
