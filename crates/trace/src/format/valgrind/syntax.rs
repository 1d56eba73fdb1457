//! The pieces of a Valgrind line, as its coregrind/m_replacemalloc/vg_replace_malloc.c prints them.

use crate::{
    error::{Problem, quote},
    format::{
        fields::{self, Fields},
        functions::{Effect, Function},
    },
};

pub(super) enum Piece {
    Call(Effect),
    /// What follows `=`.
    Result(u64),
}

/// Finds `--PID--` or `==PID==`, by its `fence`, perhaps with a time stamp before the PID.
/// It need not start the line, as the program's own output may lack a newline.
/// Gives the PID and the text after it.
pub(super) fn after_prefix(text: &[u8], fence: u8) -> Option<(u64, &[u8])> {
    const LONGEST: usize = "00:00:00:00.000 4294967295 ".len();
    memchr::memchr_iter(fence, text).find_map(|start| {
        let inside = text[start..].strip_prefix(&[fence; 2])?;
        let length = inside.iter().take(LONGEST).position(|&byte| byte == fence)?;
        let (inside, rest) = inside.split_at(length);
        let rest = rest.strip_prefix(&[fence; 2])?;
        let mut words = Fields(inside);
        let pid = match (words.next()?, words.next()) {
            (pid, None) if pid.len() == inside.len() => pid,
            (time, Some(pid)) if time.contains(&b':') && fields::is_numeric(time) => pid,
            _ => return None,
        };
        Some((fields::value(pid, 10)?, rest))
    })
}

/// Takes the next piece from `text`. Whatever else Valgrind says ends the pieces of a line.
pub(super) fn next_piece(text: &mut &[u8]) -> Result<Option<Piece>, Problem> {
    let start = fields::trim_start(text);
    if let Some(result) = start.strip_prefix(b"=").filter(|rest| !rest.starts_with(b"=")) {
        *text = &[];
        return Ok(Some(Piece::Result(Fields(result).number("result")?)));
    }
    let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let (name, rest) = start.split_at(start.iter().take_while(in_name).count());
    let Some(rest) = rest.strip_prefix(b"(") else { return Ok(None) };
    let parts = memchr::memchr(b')', rest).map(|close| (&rest[..close], &rest[close + 1..]));
    match (Function::named(name), parts) {
        // An error report can follow a call on its line: "realloc() with size 0".
        (Some(_), Some((b"", _))) => Ok(None),
        (Some(function), Some((arguments, rest))) => {
            *text = rest;
            effect(function, Fields(arguments)).map(|effect| Some(Piece::Call(effect)))
        }
        (Some(_), None) => Err(Problem::new(format!("the call of {} lacks its `)`", quote(name)))),
        (None, Some((_, rest))) if fields::trim_start(rest).starts_with(b"=") => {
            Err(Problem::new(format!("{} is not a known allocation function", quote(name))))
        }
        (None, _) => Ok(None),
    }
}

/// Versions differ in which arguments they print, so one that is left over is an error.
fn effect(function: Function, mut arguments: Fields) -> Result<Effect, Problem> {
    let is_label = |field: &[u8], labels: &[&str]| {
        labels.iter().any(|label| field.eq_ignore_ascii_case(label.as_bytes()))
    };
    if matches!(function, Function::Memalign | Function::PosixMemalign | Function::AlignedNew) {
        let labelled =
            |labels| arguments.clone().skip_while(|field| !is_label(field, labels)).nth(1);
        if let (Some(alignment), Some(size)) = (labelled(&["al", "alignment"]), labelled(&["size"]))
        {
            let alignment = fields::number(alignment, "alignment")?;
            return Ok(Effect::Aligned { alignment, size: fields::number(size, "size")? });
        }
    }
    let function = match function {
        Function::PosixMemalign if arguments.clone().count() == 2 => Function::Memalign,
        Function::AlignedNew if arguments.clone().count() == 1 => Function::Malloc,
        _ => function,
    };
    let effect = function.effect(|what| match arguments.expect(what)? {
        label if is_label(label, &["size"]) => arguments.number(what),
        field => fields::number(field, what),
    })?;
    // What follows a free's address, such as its size, cannot change what it does.
    if function != Function::Free {
        arguments.end("last argument that is known")?;
    }
    Ok(effect)
}

/// The allocs, frees and bytes of "total heap usage: 8 allocs, 7 frees, 1,405 bytes allocated".
pub(super) fn heap_usage(message: &[u8]) -> Option<[u128; 3]> {
    let mut fields = Fields(message);
    let mut starts_with =
        |word: &str| fields.next().is_some_and(|field| field.eq_ignore_ascii_case(word.as_bytes()));
    ["total", "heap", "usage:"].into_iter().all(&mut starts_with).then_some(())?;
    // The commas between thousands separate fields, so a figure runs up to the next word.
    let mut figure = || {
        let mut groups = fields.by_ref().map_while(|group| fields::value(group, 10));
        groups.try_fold(0u128, |sum, group| sum.checked_mul(1000)?.checked_add(group.into()))
    };
    Some([figure()?, figure()?, figure()?])
}
