//! The pieces of a Valgrind line, as its coregrind/m_replacemalloc/vg_replace_malloc.c prints them.

use crate::{
    error::{Problem, quote},
    format::fields::{self, Fields},
};

/// A call, by what it does to the heap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Call {
    Alloc {
        size: u64,
    },
    Aligned {
        alignment: u64,
        size: u64,
    },
    Realloc {
        old: u64,
        size: u64,
    },
    Free {
        address: u64,
    },
    /// It changes nothing, but prints a result.
    Query,
    /// It changes nothing, and prints no result.
    Nothing,
}

pub(super) enum Piece {
    Call(Call),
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
            (time, Some(pid)) if time.contains(&b':') => pid,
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
            function.call(Fields(arguments)).map(|call| Some(Piece::Call(call)))
        }
        (Some(_), None) => Err(Problem::new(format!("the call of {} lacks its `)`", quote(name)))),
        (None, Some((_, rest))) if fields::trim_start(rest).starts_with(b"=") => {
            Err(Problem::new(format!("{} is not a known allocation function", quote(name))))
        }
        (None, _) => Ok(None),
    }
}

#[derive(Clone, Copy)]
enum Function {
    Malloc,
    Calloc,
    Memalign,
    Realloc,
    ReallocArray,
    Free,
    UsableSize,
}

impl Function {
    /// A `*` stands for the mangled parameters of C++'s `new` and `delete`.
    const NAMES: [(&str, Self); 25] = [
        ("malloc", Self::Malloc),
        ("free", Self::Free),
        ("_Znw*", Self::Malloc),
        ("_Zdl*", Self::Free),
        ("_Zna*", Self::Malloc),
        ("_Zda*", Self::Free),
        ("calloc", Self::Calloc),
        ("realloc", Self::Realloc),
        ("reallocf", Self::Realloc),
        ("reallocarray", Self::ReallocArray),
        ("memalign", Self::Memalign),
        ("posix_memalign", Self::Memalign),
        ("aligned_alloc", Self::Memalign),
        ("cfree", Self::Free),
        ("free_sized", Self::Free),
        ("free_aligned_sized", Self::Free),
        ("builtin_new", Self::Malloc),
        ("__builtin_new", Self::Malloc),
        ("__builtin_vec_new", Self::Malloc),
        ("builtin_delete", Self::Free),
        ("__builtin_delete", Self::Free),
        ("__builtin_vec_delete", Self::Free),
        ("malloc_usable_size", Self::UsableSize),
        ("dlmalloc_usable_size", Self::UsableSize),
        ("malloc_size", Self::UsableSize),
    ];

    fn named(name: &[u8]) -> Option<Self> {
        let matches = |pattern: &str| match pattern.as_bytes() {
            [prefix @ .., b'*'] => {
                name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
            }
            whole => name.eq_ignore_ascii_case(whole),
        };
        Self::NAMES.iter().find(|(pattern, _)| matches(pattern)).map(|(_, function)| *function)
    }

    fn call(self, mut arguments: Fields) -> Result<Call, Problem> {
        let mut next = |what| {
            let is_label = |field: &[u8]| {
                ["size", "al", "alignment"]
                    .iter()
                    .any(|label| field.eq_ignore_ascii_case(label.as_bytes()))
            };
            match arguments.expect(what)? {
                label if is_label(label) => arguments.number(what),
                field => fields::number(field, what),
            }
        };
        // Valgrind returns early, and prints no result, when a product overflows.
        Ok(match self {
            Self::Malloc => Call::Alloc { size: next("size")? },
            Self::Calloc => (next("count")?.checked_mul(next("size")?))
                .map_or(Call::Nothing, |size| Call::Alloc { size }),
            Self::Memalign => Call::Aligned { alignment: next("alignment")?, size: next("size")? },
            Self::Realloc => Call::Realloc { old: next("address")?, size: next("size")? },
            Self::ReallocArray => {
                let old = next("address")?;
                (next("count")?.checked_mul(next("size")?))
                    .map_or(Call::Nothing, |size| Call::Realloc { old, size })
            }
            Self::Free => Call::Free { address: next("address")? },
            Self::UsableSize if next("address")? == 0 => Call::Nothing,
            Self::UsableSize => Call::Query,
        })
    }
}
