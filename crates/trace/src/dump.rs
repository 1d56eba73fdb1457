//! The walks of a heap that the C driver's `heap_dump` prints, among any other output of a console.

use std::{borrow::Cow, collections::HashSet, path::Path, sync::Arc};

use crate::{
    TraceError, Warning,
    error::{Problem, quote},
    input::{Lines, Source, terminal},
};

const MARKER: &[u8] = b"~map1 ";

/// A live block, or all the free bytes between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Extent {
    pub start: u64,
    pub bytes: u32,
    pub live: bool,
}

impl Extent {
    pub fn end(&self) -> u64 {
        self.start + u64::from(self.bytes)
    }
}

/// One walk that arrived whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dump {
    /// The line on which it begins.
    pub line: u64,
    /// By rising address, within 4 GiB. They leave a gap only where the heap changed under the walk.
    pub extents: Vec<Extent>,
}

impl Dump {
    /// The live blocks that `earlier` does not have at the same address and size.
    pub fn blocks_since(&self, earlier: &Self) -> Vec<Extent> {
        let old = HashSet::<_>::from_iter(&earlier.extents);
        self.extents.iter().filter(|it| it.live && !old.contains(it)).copied().collect()
    }
}

/// All the dumps in a log. There is at least one.
#[derive(Clone, Debug)]
pub struct Dumps {
    pub whole: Vec<Dump>,
    /// One for each dump that the console damaged, and that is left out.
    pub warnings: Vec<Warning>,
}

impl Dumps {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, TraceError> {
        let (name, source) = Source::named(path);
        let source = source.map_err(|problem| problem.in_file(&name))?;
        source.limit_copy(0);
        Self::read(&name, source)
    }

    /// Reads `bytes` as it would a file called `name`.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self, TraceError> {
        Self::read(name, Source::Memory(Cow::Owned(bytes.into())))
    }

    fn read(name: &str, source: Source) -> Result<Self, TraceError> {
        let mut lines = Lines::new(&Arc::new(source)).map_err(|problem| problem.in_file(name))?;
        let (mut reader, mut buffer) = (Reader::default(), Vec::new());
        loop {
            match lines.next() {
                Ok(Some(line)) => {
                    reader.take(line.number, terminal::without_codes(line.text, &mut buffer))
                }
                Ok(None) => break,
                Err(problem) => return Err(problem.on_line(name, lines.number())),
            }
        }
        reader.abandon("it has no end");

        let Reader { whole, losses, .. } = reader;
        let explain = |what: &str, (line, cause): (u64, String)| {
            Problem::new(format!("{what}: {cause}")).on_line(name, line)
        };
        let mut losses = losses.into_iter();
        if whole.is_empty() {
            let none = Problem::new("there is no dump of a heap in this log")
                .help("call heap_dump in the firmware, on a core with --ops inspect");
            return Err(losses
                .next()
                .map_or(none.in_file(name), |it| explain("no dump is whole", it)));
        }
        let warnings = losses.map(|loss| Warning(explain("a dump is left out", loss))).collect();
        Ok(Self { whole, warnings })
    }
}

#[derive(Default)]
enum State {
    #[default]
    Between,
    Within(Dump),
    /// In a dump that is known to be damaged.
    Skipping,
}

#[derive(Default)]
struct Reader {
    state: State,
    whole: Vec<Dump>,
    /// The line and the cause, for each dump that is left out.
    losses: Vec<(u64, String)>,
}

impl Reader {
    fn take(&mut self, line: u64, text: &[u8]) {
        let Some(at) = memchr::memmem::rfind(text, MARKER) else { return };
        let record = String::from_utf8_lossy(&text[at + MARKER.len()..]);
        let words = Vec::from_iter(record.split_ascii_whitespace());
        if words == ["begin"] {
            self.abandon("it has no end");
            self.state = State::Within(Dump { line, extents: Vec::new() });
            return;
        }
        let damage = match (&mut self.state, &words[..]) {
            (State::Skipping, _) => None,
            (State::Between, _) => Some("it has no beginning".to_owned()),
            (State::Within(dump), ["end", check]) if hex(check) == Some(check_of(dump).into()) => {
                self.whole.push(Dump { extents: std::mem::take(&mut dump.extents), ..*dump });
                None
            }
            (State::Within(_), ["end", ..]) => {
                Some("some of its lines were lost or changed".into())
            }
            (State::Within(dump), words) => match next_extent(dump, words) {
                Some(extent) => return dump.extents.push(extent),
                None => Some(format!("{} is not its next extent", quote(&text[at..]))),
            },
        };
        self.losses.extend(damage.map(|cause| (line, cause)));
        self.state = if words.first() == Some(&"end") { State::Between } else { State::Skipping };
    }

    fn abandon(&mut self, cause: &str) {
        if let State::Within(dump) = std::mem::take(&mut self.state) {
            self.losses.push((dump.line, cause.to_owned()));
        }
    }
}

fn hex(word: &str) -> Option<u64> {
    u64::from_str_radix(word.strip_prefix("0x")?, 16).ok()
}

fn next_extent(dump: &Dump, words: &[&str]) -> Option<Extent> {
    let [kind @ ("live" | "free"), start, bytes] = *words else { return None };
    let (start, bytes) = (hex(start)?, u32::try_from(hex(bytes)?).ok()?);
    let end = start.checked_add(bytes.into())?;
    let follows = dump.extents.last().is_none_or(|last| last.end() <= start);
    let origin = dump.extents.first().map_or(start, |first| first.start);
    (bytes != 0 && follows && end - origin <= 1 << 32).then_some(Extent {
        start,
        bytes,
        live: kind == "live",
    })
}

fn check_of(dump: &Dump) -> u32 {
    let parts = |it: &Extent| [it.start as u32, it.bytes.wrapping_add(it.live.into())];
    dump.extents.iter().flat_map(parts).fold(0, |sum, part| sum.wrapping_mul(33).wrapping_add(part))
}
