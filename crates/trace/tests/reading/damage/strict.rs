//! Says whether some program could have left a log undamaged. If so, no reader can tell that it is
//! damaged, and must take it at its word. This shares no code with the readers.

use std::collections::BTreeMap;

use regex::{Captures, Regex};

/// The sizes allocated, in order, and those freed, sorted.
pub type Sizes = (Vec<u64>, Vec<u64>);

/// What an undamaged log of one format looks like.
pub struct Grammar {
    /// Sets the format's lines apart from a program's own output. Without one, all lines are its own.
    mark: Option<Regex>,
    lines: Vec<Regex>,
    quoted_cell: Regex,
    rules: &'static [Rule],
}

#[derive(PartialEq)]
pub enum Rule {
    /// Its blocks have ids, so 0 is no null pointer.
    Ids,
    /// Its blocks cannot overlap. In other logs they have ids, or lie in one another, or race.
    Disjoint,
    /// A realloc may name a block that is not live.
    Lab,
    /// A list of blocks, in which an address that comes back has been freed.
    Dump,
}

impl Grammar {
    /// The groups of `lines` are those that [`Heap::enter`] asks for.
    pub fn new(mark: Option<&str>, lines: &[&str], rules: &'static [Rule]) -> Self {
        let compile = |line: &&str| {
            let line = line.replace("HEX", "(?:0x)?[0-9a-f]+").replace("NUM", "[0-9]+");
            Regex::new(&line).unwrap()
        };
        let quoted_cell = Regex::new(",\"[^\"]*\"\n").unwrap();
        Self {
            quoted_cell,
            mark: mark.as_ref().map(compile),
            lines: lines.iter().map(compile).collect(),
            rules,
        }
    }

    pub fn read(&self, log: &str) -> Option<Sizes> {
        let mut heap = Heap::default();
        let log = self.quoted_cell.replace_all(log, ",\n");
        for line in log.lines().filter(|line| !line.trim().is_empty()) {
            match self.mark.as_ref().map_or(1, |mark| mark.find_iter(line).count()) {
                0 => {}
                1 => {
                    heap.enter(&self.lines.iter().find_map(|it| it.captures(line))?, self.rules)?
                }
                _ => return None,
            }
        }
        heap.sizes.1.sort_unstable();
        let is_whole = heap.records.is_none_or(|count| count == heap.sizes.0.len() as u64);
        (is_whole && heap.moving.is_none()).then_some(heap.sizes)
    }
}

#[derive(Default)]
struct Heap {
    live: BTreeMap<u64, u64>,
    sizes: Sizes,
    count: u64,
    seen_banner: bool,
    /// The blocks of programs that `exec` has replaced.
    before_exec: usize,
    last: Option<u64>,
    moving: Option<u64>,
    records: Option<u64>,
}

impl Heap {
    /// Gives nothing if the line contradicts those before it.
    fn enter(&mut self, line: &Captures, rules: &[Rule]) -> Option<()> {
        let number = |name| {
            let text = line.name(name)?.as_str();
            text.strip_prefix("0x").map_or(text.parse(), |hex| u64::from_str_radix(hex, 16)).ok()
        };
        let address =
            |name| u64::from_str_radix(line.name(name)?.as_str().trim_start_matches("0x"), 16).ok();
        let require = |holds: bool| holds.then_some(());
        let agrees = |name, value: u64| require(number(name).is_none_or(|given| given == value));
        agrees("count", self.count)?;
        if line.name("exec").is_some() {
            self.sizes.1.extend(std::mem::take(&mut self.live).into_values());
            self.before_exec = self.sizes.0.len();
        }
        let (allocs, frees) =
            (&self.sizes.0[self.before_exec..], &self.sizes.1[self.before_exec..]);
        agrees("allocs", allocs.len() as u64)?;
        agrees("frees", frees.len() as u64)?;
        agrees("bytes", allocs.iter().sum())?;
        agrees("alive", self.live.values().sum())?;
        self.count += 1;
        self.seen_banner &= line.name("end").is_none();
        if line.name("banner").is_some() {
            require(!std::mem::replace(&mut self.seen_banner, true) || self.sizes.0.is_empty())?;
        }
        require(line.name("to").is_some() == self.moving.is_some())?;
        self.records = number("records").or(self.records);

        let (old, new) = (address("old").or(self.moving), address("new"));
        self.moving = address("from");
        if (new == Some(0) || (old, new) == (Some(0), None)) && !rules.contains(&Rule::Ids) {
            return Some(());
        }
        if let Some(old) = old.filter(|old| *old != 0 || rules.contains(&Rule::Ids)) {
            match self.live.remove(&old) {
                Some(size) => self.sizes.1.push(size),
                None => require(rules.contains(&Rule::Lab) && new.is_some())?,
            }
        }
        if let Some((new, size)) = new.zip(number("size")) {
            let overlaps =
                |(&start, &bytes): (&u64, &u64)| start < new + size && new < start + bytes;
            require(!(rules.contains(&Rule::Disjoint) && self.live.iter().any(overlaps)))?;
            if let Some(size) = self.live.insert(new, size) {
                require(rules.contains(&Rule::Dump))?;
                self.sizes.1.push(size);
            }
            self.sizes.0.push(size);
            self.last = Some(new);
        }
        if line.name("freed").is_some() {
            self.sizes.1.extend(self.last.take().and_then(|last| self.live.remove(&last)));
        }
        Some(())
    }
}
