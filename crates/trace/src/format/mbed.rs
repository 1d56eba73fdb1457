//! The log of Mbed OS's memory tracer, as its platform/source/mbed_mem_trace.cpp prints it.

use super::{
    change::Change,
    doubts::Doubts,
    extents::Extents,
    fault::Fault,
    fields::{self, Fields},
    functions::Function,
};
use crate::{error::Problem, input::Line, ledger::Ledger};

pub(super) const SYNTAX: &str = "Mbed's tracer prints `#m:RESULT;CALLER-SIZE`, and likewise \
    `#c:` with `COUNT;SIZE`, `#r:` with `ADDRESS;SIZE` and `#f:` with `ADDRESS`";

pub(super) fn wrote(text: &[u8]) -> bool {
    marker(text).is_some_and(|(_, function, rest)| call(function, rest).is_ok())
}

/// Where a second call starts.
pub(super) fn second_call(text: &[u8]) -> Option<usize> {
    let (_, _, rest) = marker(text)?;
    marker(rest).map(|(at, ..)| text.len() - rest.len() + at)
}

#[derive(Default)]
pub(super) struct Reader {
    /// The last two calls, the newer first.
    recent: [Option<(Function, Change)>; 2],
    extents: Extents,
}

impl Reader {
    /// Gives whether the line is the tracer's.
    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<bool, Fault> {
        let Some((at, function, rest)) = marker(line.text) else {
            return check_holds_no_call(line.text).map(|()| false);
        };
        check_holds_no_call(&line.text[..at])?;
        let change = call(function, rest).map_err(|problem| problem.or_help(SYNTAX))?;
        doubts.check_ending(line, change.new != 0);
        if self.repeats_its_inner_calls(function, change) {
            self.recent = [None; 2];
            return Ok(true);
        }
        self.recent = [Some((function, change)), self.recent[0]];
        self.extents.enter(change, line.number, ledger, doubts)?;
        Ok(true)
    }

    /// A tracer may log the malloc and free inside a calloc or realloc, and then that call too.
    fn repeats_its_inner_calls(
        &self,
        function: Function,
        Change { old, new, size, .. }: Change,
    ) -> bool {
        let malloc = Some((Function::Malloc, Change::alloc(new, size)));
        let free = Some((Function::Free, Change::free(old)));
        match (function, old, new) {
            (Function::Calloc | Function::Realloc, 0, _) => self.recent[0] == malloc,
            (Function::Realloc, _, 0) => self.recent[0] == free,
            (Function::Realloc, ..) => self.recent == [free, malloc],
            _ => false,
        }
    }
}

/// The place of the first call, its function and what follows. A call need not start its line, as
/// the program's own output may lack a newline.
fn marker(text: &[u8]) -> Option<(usize, Function, &[u8])> {
    memchr::memchr_iter(b'#', text).find_map(|hash| {
        let [letter, b':', rest @ ..] = &text[hash + 1..] else { return None };
        let function = match letter.to_ascii_lowercase() {
            b'm' => Function::Malloc,
            b'c' => Function::Calloc,
            b'r' => Function::Realloc,
            b'f' => Function::Free,
            _ => return None,
        };
        Some((hash, function, rest))
    })
}

/// No other output is likely to hold `;0xCALLER-` and a digit.
fn check_holds_no_call(text: &[u8]) -> Result<(), Fault> {
    let is_caller = |semicolon: usize| {
        let digits = fields::after_hex_prefix(&text[semicolon + 1..]).unwrap_or_default();
        let length = digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
        length > 0 && matches!(digits[length..], [b'-', b'0'..=b'9', ..])
    };
    if memchr::memchr_iter(b';', text).any(is_caller) {
        return Err(Problem::new("this call has lost its start").help(SYNTAX).into());
    }
    Ok(())
}

fn call(function: Function, text: &[u8]) -> Result<Change, Problem> {
    let dash = memchr::memchr(b'-', text).ok_or_else(|| Problem::new("the call lacks its `-`"))?;
    let (mut before, mut arguments) = (Fields(&text[..dash]), Fields(&text[dash + 1..]));
    let result = before.hex("result")?;
    before.hex("caller")?;
    before.end("caller")?;
    let effect = function.effect(|what| match what {
        "address" => arguments.hex(what),
        _ => fields::number(arguments.expect(what)?, what),
    })?;
    // A comment would hide a second call that has run into this one.
    if arguments.0.contains(&b'#') {
        return Err(Problem::new("two calls share this line"));
    }
    arguments.end("last argument")?;
    Ok(effect.change(result))
}
