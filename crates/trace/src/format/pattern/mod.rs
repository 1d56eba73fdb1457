//! Any log with a request on a line, by the user's regular expressions.

mod joined;

use regex::bytes::{CaptureLocations, Regex, RegexBuilder};

use super::{
    change::Change,
    doubts::{Doubt, Doubts},
    extents::Extents,
    fault::Fault,
    fields,
};
use crate::{
    error::Problem,
    input::{Line, terminal},
    ledger::Ledger,
};

/// A search takes at most the line's length times the pattern's size, so this bounds the slope.
const MAX_COMPILED_BYTES: usize = 32 << 10;
/// A search carries every group's place along with each of the pattern's states.
const MAX_GROUPS: usize = 32;

const NEVER_FREED: Doubt = Doubt { cause: "no line matches the free pattern", help: None };
const ADDRESS_ZERO: Doubt =
    Doubt { cause: "took the address 0 for a failure in {N allocation}", help: None };

/// What an allocation and a free look like in a log.
#[derive(Clone, Debug)]
pub struct Patterns {
    alloc: Regex,
    free: Option<Regex>,
}

/// A pattern that cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the {kind} pattern {cause}")]
pub struct PatternError {
    kind: &'static str,
    cause: String,
}

impl Patterns {
    /// `alloc` needs the groups `addr` and `size`, and `free` needs `addr`.
    pub fn new(alloc: &str, free: Option<&str>) -> Result<Self, PatternError> {
        Ok(Self {
            alloc: compile("alloc", alloc, &["addr", "size"])?,
            free: free.map(|free| compile("free", free, &["addr"])).transpose()?,
        })
    }
}

fn compile(kind: &'static str, pattern: &str, groups: &[&str]) -> Result<Regex, PatternError> {
    let refuse = |cause| PatternError { kind, cause };
    let too_large = || {
        refuse("is too large\n  help: use `+` or `*` in place of a long repeat, and `(?:…)` for groups that need no name".into())
    };
    // A serial log need not be UTF-8, and `.` must match its stray bytes.
    let built = RegexBuilder::new(pattern).unicode(false).size_limit(MAX_COMPILED_BYTES).build();
    let regex = built.map_err(|error| match error {
        regex::Error::CompiledTooBig(_) => too_large(),
        error => refuse(format!("is not valid: {error}")),
    })?;
    match groups.iter().find(|group| group_index(&regex, group).is_none()) {
        Some(group) => Err(refuse(format!(
            "has no group named `{group}`\n  help: write it as in `(?<{group}>\\w+)`"
        ))),
        None if regex.captures_len() > MAX_GROUPS => Err(too_large()),
        None => Ok(regex),
    }
}

fn group_index(regex: &Regex, group: &str) -> Option<usize> {
    regex.capture_names().position(|name| name == Some(group))
}

/// A pattern, and where its groups last matched.
struct Matcher {
    regex: Regex,
    places: CaptureLocations,
}

impl Matcher {
    fn new(regex: &Regex) -> Self {
        Self { regex: regex.clone(), places: regex.capture_locations() }
    }

    fn matches(&mut self, text: &[u8]) -> bool {
        self.regex.captures_read(&mut self.places, text).is_some()
    }

    fn place(&self, group: &str) -> Option<(usize, usize)> {
        self.places.get(group_index(&self.regex, group)?)
    }

    fn field<'a>(&self, group: &str, text: &'a [u8]) -> Result<&'a [u8], Problem> {
        let field = self.place(group).map(|(start, end)| text[start..end].trim_ascii());
        (field.filter(|field| !field.is_empty())).ok_or_else(|| {
            Problem::new(format!("the group `{group}` matches nothing on this line"))
        })
    }

    /// An address only names a block, so one in decimal may as well be read as hexadecimal.
    fn address(&self, text: &[u8]) -> Result<u64, Problem> {
        let field = self.field("addr", text)?;
        fields::hex(field, "address").or_else(|problem| fields::whole(field).ok_or(problem))
    }
}

pub(super) struct Reader {
    alloc: Matcher,
    free: Option<Matcher>,
    seen_free: bool,
    first_line: Option<u64>,
    extents: Extents,
    /// Whether an `addr` has had `0x` or eight digits. Otherwise they may be ids.
    has_pointers: bool,
}

impl Reader {
    pub fn new(patterns: &Patterns) -> Self {
        let (alloc, free) =
            (Matcher::new(&patterns.alloc), patterns.free.as_ref().map(Matcher::new));
        Self {
            alloc,
            free,
            seen_free: false,
            first_line: None,
            extents: Extents::default(),
            has_pointers: false,
        }
    }

    /// A pattern may match the line's time stamp, or start with `^` after it.
    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<bool, Fault> {
        let bare = terminal::after_stamps(line.text);
        let change = match self.change(line, doubts)? {
            None if bare.len() < line.text.len() => {
                self.change(Line { text: bare, ..line }, doubts)?
            }
            change => change,
        };
        let Some(change) = change else { return Ok(false) };
        self.first_line.get_or_insert(line.number);
        doubts.check_ending(line, change.new != 0);
        if self.has_pointers {
            self.extents.enter(change, line.number, ledger, doubts)?;
        } else {
            change.enter(ledger)?;
        }
        Ok(true)
    }

    fn change(&mut self, line: Line, doubts: &mut Doubts) -> Result<Option<Change>, Fault> {
        let text = line.text;
        let free = self.free.as_mut().and_then(|free| free.matches(text).then_some(&*free));
        self.seen_free |= free.is_some();
        let old = free.map(|free| free.address(text)).transpose()?;
        if !self.alloc.matches(text) {
            return Ok(old.map(Change::free));
        }
        if free.is_some_and(|free| free.place("addr") == self.alloc.place("addr")) {
            let problem = Problem::new("both patterns match this line, and find the same address");
            return Err(Fault::Refused(
                problem.help("add to each a word that only its own lines have"),
            ));
        }
        let new = self.alloc.address(text)?;
        let size = fields::number(self.alloc.field("size", text)?, "size")?;
        let address = self.alloc.field("addr", text)?;
        self.has_pointers |= address.len() >= 8 || fields::after_hex_prefix(address).is_some();
        if address == b"0" {
            doubts.note(&ADDRESS_ZERO, line.number);
        }
        Ok(Some(Change::realloc(old.unwrap_or(0), new, size)))
    }

    pub fn finish(&self, doubts: &mut Doubts) {
        if let Some(line) = self.first_line.filter(|_| self.free.is_some() && !self.seen_free) {
            doubts.note(&NEVER_FREED, line);
        }
    }
}
