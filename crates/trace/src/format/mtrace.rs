//! The log of glibc's `mtrace`, as its malloc/mtrace-impl.c writes it.

use super::{
    change::Change,
    columns::is_header,
    displaced::Displaced,
    doubts::{self, Doubt, Doubts},
    fault::Fault,
    fields::{self, Fields},
    heading::{Headings, is_heading},
};
use crate::{
    error::{Problem, quote},
    input::Line,
    ledger::Ledger,
};

pub(super) const SYNTAX: &str = "an mtrace log has the lines `+ ADDRESS SIZE`, `- ADDRESS`, and \
    `< ADDRESS` then `> ADDRESS SIZE`, each perhaps after `@ CALLER`";

const FORK_HELP: &str = "a child of fork writes its parent's buffer again, then its own calls; \
    `hwalloc record` leaves children out";
const RESTART: Doubt = Doubt {
    cause: "the log starts again {N time}, so calls may be counted twice; its blocks are freed there",
    help: Some(FORK_HELP),
};
const HALF_LINE: Doubt = Doubt {
    cause: "the `@` that the log starts with is missing from {N line}, so calls may be counted twice",
    help: Some(FORK_HELP),
};
const HALF_REALLOC: Doubt = Doubt { cause: "the log has lost half of {N realloc}", help: None };
const DECIMAL_SIZE: Doubt = Doubt {
    cause: "took {N size} without `0x` for decimal",
    help: Some("glibc writes sizes in hexadecimal after `0x`; if these are hexadecimal, add it"),
};

enum Entry<'a> {
    Alloc { address: u64, size: &'a [u8] },
    Free { address: u64 },
    ReallocFrom { address: u64 },
    ReallocTo { address: u64, size: &'a [u8] },
    FailedRealloc,
    Start,
    End,
}

/// Whether a line is an entry that no other text would be by chance.
pub(super) fn wrote(text: &[u8]) -> bool {
    let mut fields = after_caller(text);
    let is_marked = match (fields.next(), fields.next()) {
        (Some(b"="), Some(word)) => word.eq_ignore_ascii_case(b"start"),
        (_, address) => address.and_then(fields::after_hex_prefix).is_some(),
    };
    is_marked && entry(after_caller(text), false).is_ok()
}

/// Where a second entry starts, or what is left of one. Only the last would be read otherwise, as a
/// caller may hold anything.
pub(super) fn second_call(text: &[u8]) -> Option<usize> {
    let last = memchr::memrchr(b']', text)?;
    let first = memchr::memchr(b']', &text[..last])?;
    let open = memchr::memrchr(b'[', &text[..first])?;
    fields::after_hex_prefix(&text[open + 1..first]).filter(|_| text[first + 1] == b' ')?;
    let entry =
        text[first + 1..last].iter().take_while(|byte| b" +-<>!x0123456789abcdef".contains(byte));
    Some(first + 1 + entry.count())
}

pub(super) struct Reader {
    /// For a log that a program wrote as a table.
    headings: Headings,
    noisy: bool,
    /// Between `= Start` and `= End`.
    tracing: bool,
    /// Whether the first call had an `@`.
    has_at_signs: Option<bool>,
    sizes: Sizes,
    /// The address and line of a `<` that waits for its `>`.
    moving: Option<(u64, u64)>,
    displaced: Displaced,
}

impl Reader {
    pub fn new(noisy: bool) -> Self {
        Self {
            headings: Headings::new(noisy),
            noisy,
            tracing: false,
            has_at_signs: None,
            sizes: Sizes::default(),
            moving: None,
            displaced: Displaced::default(),
        }
    }

    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let has_at_sign = fields::trim_start(line.text).starts_with(b"@");
        let (is_first, sized_frees) = (!self.headings.are_over(), self.headings.name_sizes());
        let is_glibcs =
            has_at_sign || (line.text.iter().any(|byte| b"]=".contains(byte)) && wrote(line.text));
        let fields = if is_glibcs {
            after_caller(line.text)
        } else if is_first && !self.noisy && is_title(line.text) {
            return Ok(());
        } else {
            let Some(fields) = self.headings.fields(line, doubts)? else { return Ok(()) };
            after_caller(fields.0)
        };
        let help = if self.has_at_signs == Some(true) && !has_at_sign { FORK_HELP } else { SYNTAX };
        let entry = entry(fields, sized_frees).map_err(|problem| problem.or_help(help))?;
        let size = match entry {
            Entry::Alloc { size, .. } | Entry::ReallocTo { size, .. } => {
                self.sizes.read(size, line, doubts)?
            }
            _ => 0,
        };
        if !matches!(entry, Entry::Start | Entry::End)
            && *self.has_at_signs.get_or_insert(has_at_sign)
            && !has_at_sign
        {
            doubts.note(&HALF_LINE, line.number);
        }
        let mut moving = self.moving.take();
        if moving.is_some() != matches!(entry, Entry::ReallocTo { .. }) {
            let problem = match moving.take() {
                Some((_, start)) => {
                    Problem::new(format!("the realloc that starts on line {start} lacks its `>`"))
                }
                None => Problem::new("this `>` follows no `<`").help(help),
            };
            if !self.noisy {
                return Err(Fault::Lacking(problem));
            }
            doubts.note(&HALF_REALLOC, line.number);
        }
        let change = match entry {
            Entry::ReallocTo { address, .. } => {
                Change::realloc(moving.map_or(0, |(old, _)| old), address, size)
            }
            Entry::Alloc { address, .. } => Change::alloc(address, size),
            Entry::Free { address } => Change::free(address),
            Entry::ReallocFrom { address } => {
                self.moving = Some((address, line.number));
                Change::default()
            }
            Entry::FailedRealloc => Change::default(),
            Entry::End => {
                self.tracing = false;
                Change::default()
            }
            Entry::Start => {
                if std::mem::replace(&mut self.tracing, true) {
                    doubts.note(&RESTART, line.number);
                    self.displaced.finish(ledger, doubts)?;
                    ledger.free_all();
                }
                Change::default()
            }
        };
        self.headings.end();
        self.displaced.enter(change, line.number, ledger, doubts)
    }

    pub fn may_be_table(&self) -> bool {
        self.headings.name_sizes()
    }

    pub fn finish(&mut self, ledger: &mut Ledger, doubts: &mut Doubts) -> Result<(), Fault> {
        if let Some((_, line)) = self.moving.take().filter(|_| !doubts.has(&doubts::CUT_LINE)) {
            doubts.note(&doubts::CUT_LINE, line);
        }
        self.displaced.finish(ledger, doubts)
    }
}

/// Any number of these may stand above the log.
fn is_title(text: &[u8]) -> bool {
    let is_row = || {
        Fields(text).any(|field| matches!(field, b"+" | b"-"))
            && Fields(text).any(|field| fields::after_hex_prefix(field).is_some())
    };
    is_heading(&Fields(text)) && !is_header(text) && !is_row()
}

/// glibc writes every size but 0 after `0x`. A program that imitates it may write either base bare.
#[derive(Default)]
struct Sizes {
    seen_bare_hex: bool,
}

impl Sizes {
    fn read(&mut self, field: &[u8], line: Line, doubts: &mut Doubts) -> Result<u64, Fault> {
        let decimal = fields::value(field, 10).filter(|_| !self.seen_bare_hex);
        let size = decimal.map_or_else(|| fields::hex(field, "size"), Ok)?;
        if decimal.is_some_and(|size| size > 9) {
            doubts.note(&DECIMAL_SIZE, line.number);
        } else if decimal.is_none() && fields::after_hex_prefix(field).is_none() {
            if doubts.has(&DECIMAL_SIZE) {
                let cause = format!(
                    "the size {} is hexadecimal, but those before it were taken for decimal",
                    quote(field)
                );
                return Err(Problem::new(cause).help("write `0x` before each size").into());
            }
            self.seen_bare_hex = true;
        }
        doubts.check_ending(line, true);
        Ok(size)
    }
}

fn entry(mut fields: Fields<'_>, sized_frees: bool) -> Result<Entry<'_>, Problem> {
    let operation = fields.expect("operation")?;
    let entry = match operation {
        b"=" if fields.next().is_some_and(|word| word.eq_ignore_ascii_case(b"start")) => {
            return Ok(Entry::Start);
        }
        b"=" => return Ok(Entry::End),
        b"+" => Entry::Alloc { address: fields.hex("address")?, size: fields.expect("size")? },
        b">" => Entry::ReallocTo { address: fields.hex("address")?, size: fields.expect("size")? },
        b"-" => Entry::Free { address: fields.hex("address")? },
        b"<" => Entry::ReallocFrom { address: fields.hex("address")? },
        b"!" => fields.hex("address").and(fields.hex("size")).and(Ok(Entry::FailedRealloc))?,
        _ => return Err(Problem::new(format!("{} is not an operation", quote(operation)))),
    };
    match operation {
        b"-" | b"<" if sized_frees => fields.end_free(true),
        b"-" | b"<" => fields.end("address"),
        _ => fields.end("size"),
    }?;
    Ok(entry)
}

/// A caller holds a path, which may hold anything, but it ends with an address in brackets.
/// Some logs have no `@` before it.
fn after_caller(text: &[u8]) -> Fields<'_> {
    let starts_entry =
        |text| matches!(Fields(text).next(), Some(b"+" | b"-" | b"<" | b">" | b"!" | b"="));
    let marked = fields::trim_start(text).strip_prefix(b"@");
    if marked.is_none() && starts_entry(text) {
        return Fields(text);
    }
    match (memchr::memrchr(b']', text), marked) {
        (Some(bracket), _) => Fields(&text[bracket + 1..]),
        (None, None) => Fields(text),
        (None, Some(caller)) if starts_entry(caller) => Fields(caller),
        (None, Some(caller)) => {
            let mut after_word = Fields(caller);
            after_word.next();
            after_word
        }
    }
}
