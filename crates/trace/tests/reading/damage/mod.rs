//! Consoles lose bytes, lose lines and reboot. Each result must be right, or name the cause.
//!
//! The one excuse for silence is a damaged log that some other run would have left undamaged, such
//! as one in which a size has lost a digit. [`strict`] decides that, and what such a log means.

mod formats;
mod program;
mod strict;

use hwalloc_trace::{Event, ReadOptions, Trace};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use formats::{HEADER, Log};
use strict::Sizes;

/// `DAMAGE_SEEDS` asks for a longer run.
fn seeds() -> u64 {
    std::env::var("DAMAGE_SEEDS").map_or(100, |seeds| seeds.parse().unwrap())
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    Byte,
    Ending,
    Burst,
    Lines,
    Reboot,
}

impl Damage {
    const ALL: [Self; 5] = [Self::Byte, Self::Ending, Self::Burst, Self::Lines, Self::Reboot];

    /// Gives the damaged log, and the line where the damage is. After a reboot comes `next_run`.
    fn apply(self, log: &str, next_run: &str, random: &mut impl Rng) -> (String, usize) {
        let spared = if log.starts_with(HEADER) { HEADER.len() } else { 0 };
        let ends = log.match_indices('\n').map(|(at, _)| at + 1).filter(|end| *end > spared);
        let starts: Vec<_> = [spared].into_iter().chain(ends).collect();
        let (byte, line) =
            (random.random_range(spared..log.len()), random.random_range(1..starts.len()));
        let (start, rest) = match self {
            Self::Byte => (byte, &log[byte + 1..]),
            Self::Ending => (starts[line] - 1, &log[starts[line]..]),
            Self::Burst => (byte, &log[log.len().min(byte + random.random_range(2..=32))..]),
            Self::Lines => {
                let end = (line + random.random_range(0..3)).min(starts.len() - 1);
                (starts[line - 1], &log[starts[end]..])
            }
            Self::Reboot => (if random.random() { byte } else { starts[line] }, next_run),
        };
        (format!("{}{rest}", &log[..start]), log[..start].matches('\n').count() + 1)
    }

    /// A message that does not point at the damaged line must have one of these.
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::Reboot => &["reboot", "reset", "starts again", "further dump", "lost", "missing"],
            _ => &["lost", "missing", "damaged", "cut short"],
        }
    }
}

struct Reading {
    /// Whether each request allocates, and its size. Nothing if the log is refused.
    requests: Option<Vec<(bool, u64)>>,
    messages: Vec<String>,
}

impl Reading {
    fn of(text: &str, log: &Log, noisy: bool) -> Self {
        let patterns = log.patterns.clone();
        let read = || {
            let options = ReadOptions { format: None, noisy, patterns };
            let mut events = Trace::from_bytes("log", text, options)?.events()?;
            let request = |event| match event {
                Event::Alloc { size, .. } => (true, size),
                Event::Free { size, .. } => (false, size),
            };
            let requests =
                events.by_ref().map(|event| event.map(request)).collect::<Result<_, _>>()?;
            let messages = events.warnings().iter().map(ToString::to_string).collect();
            Ok(Self { requests: Some(requests), messages })
        };
        read().unwrap_or_else(|error: hwalloc_trace::TraceError| Self {
            requests: None,
            messages: vec![error.to_string()],
        })
    }

    fn sizes(&self) -> Option<Sizes> {
        let of = |allocates| {
            self.requests.iter().flatten().filter(move |(is_alloc, _)| *is_alloc == allocates)
        };
        let [allocs, mut frees] =
            [true, false].map(|kind| of(kind).map(|(_, size)| *size).collect::<Vec<_>>());
        frees.sort_unstable();
        self.requests.as_ref().map(|_| (allocs, frees))
    }

    /// Whether a message that `clean` lacks names the damage, or points at its line.
    fn tells_of(&self, damage: Damage, line: usize, clean: &Self) -> bool {
        let cause = |message: &String| message.lines().next().unwrap().to_owned();
        let is_new =
            |message: &&String| !clean.messages.iter().any(|old| cause(old) == cause(message));
        self.messages.iter().filter(is_new).any(|message| {
            // A row of the table has two lines.
            let is_there = |place: &str| {
                (line - 1..=line + 1).any(|near| place == format!("  --> log:{near}"))
            };
            message.lines().any(is_there)
                || damage.words().iter().any(|word| message.contains(word))
        })
    }
}

fn check(log: Log) {
    let (mut faults, mut told, mut excused) = (Vec::new(), 0, 0);
    for seed in 0..seeds() {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let [text, other] = [(); 2].map(|()| (log.print)(&program::run(random, log.has_reallocs)));
        let [clean, clean_and_noisy] = [false, true].map(|noisy| Reading::of(&text, &log, noisy));
        assert!(clean.requests.is_some(), "{text}{:?}", clean.messages);
        assert_eq!(clean.sizes(), log.grammar.read(&text), "{text}");
        assert_eq!(
            clean.messages.len(),
            usize::from(log.name.contains("dump")),
            "{text}{:?}",
            clean.messages
        );
        assert_eq!(clean.requests, clean_and_noisy.requests, "{text}");

        for damage in Damage::ALL {
            let (damaged, line) =
                damage.apply(&text, [&text, &other].choose(random).unwrap(), random);
            for (noisy, clean) in [(false, &clean), (true, &clean_and_noisy)] {
                let read = Reading::of(&damaged, &log, noisy);
                let is_right = read.requests == clean.requests;
                let fault = match read.sizes() {
                    None if noisy => "refused",
                    _ if is_right => continue,
                    _ if read.tells_of(damage, line, clean) => {
                        told += 1;
                        continue;
                    }
                    Some(sizes) if log.grammar.read(&damaged).as_ref() == Some(&sizes) => {
                        excused += 1;
                        continue;
                    }
                    _ => "no word of it",
                };
                let near: Vec<_> = damaged.lines().skip(line.saturating_sub(2)).take(3).collect();
                faults.push(format!(
                    "seed {seed}, {damage:?} on line {line}, noisy {noisy}: {fault}: {near:?} {:?}",
                    read.messages
                ));
            }
        }

        let mut battered = text.clone();
        for _ in 0..6 {
            battered = Damage::ALL.choose(random).unwrap().apply(&battered, &other, random).0;
        }
        let read = Reading::of(&battered, &log, true);
        if read.requests.is_none() {
            faults.push(format!("seed {seed}, much damage: refused: {:?}", read.messages));
        }
    }
    println!("{}: {told} told, {excused} excused", log.name);
    assert!(
        faults.is_empty(),
        "{}: {} faults\n{}",
        log.name,
        faults.len(),
        faults[..faults.len().min(8)].join("\n")
    );
    assert!(told > excused, "{}: {told} told, {excused} excused", log.name);
}

macro_rules! checks {
    ($($name:ident: $group:ident[$index:literal],)*) => {$(
        #[test]
        fn $name() {
            check(formats::$group().swap_remove($index));
        }
    )*};
}

checks! {
    native: traces[0],
    malloc_lab: traces[1],
    table: traces[2],
    mtrace: traces[3],
    valgrind: tools[0],
    ltrace: tools[1],
    mbed: boards[0],
    board: boards[1],
    esp_idf_events: esp_idf[0],
    esp_idf_dump: esp_idf[1],
    esp_idf_dump_without_stacks: esp_idf[2],
    pattern: patterns[0],
    stamped_pattern: patterns[1],
}
