//! Random runs of a program, as each format's own tool would log them.

use std::collections::BTreeMap;

use rand::{Rng, seq::IteratorRandom};

/// The block at `old` is given up, and `size` bytes are granted at `new`. Either may be 0.
#[derive(Clone, Copy)]
pub struct Step {
    pub old: u64,
    pub new: u64,
    pub size: u64,
}

/// Its allocator is a first fit, so that addresses come back as they do on a board.
pub fn run(random: &mut impl Rng, reallocs: bool) -> Vec<Step> {
    let mut live = BTreeMap::new();
    let step = |_| {
        let old = live.keys().copied().choose(random).filter(|_| random.random_bool(0.45));
        let bits = random.random_range(4..12);
        let (mut new, size) = (0u64, random.random_range(1..1u64 << bits));
        if old.is_none() || (reallocs && random.random_bool(0.3)) {
            new = 0x2000_1000;
            for (&start, &end) in &live {
                new = if new + size <= start { break } else { end };
            }
            live.insert(new, (new + size).next_multiple_of(8));
        }
        old.inspect(|old| _ = live.remove(old));
        Step { old: old.unwrap_or(0), new, size }
    };
    (0..24).map(step).collect()
}

/// Prints each step by one of the templates for an alloc, a free and a realloc.
pub fn print(steps: &[Step], templates: [&str; 3]) -> String {
    let line = |(count, &Step { old, new, size }): (usize, &Step)| {
        let template = templates[if old == 0 { 0 } else { 1 + usize::from(new != 0) }];
        let fields = [
            ("{count}", count.to_string()),
            ("{time}", format!("{:03}", count * 7)),
            ("{old}", format!("{old:#x}")),
            ("{new}", format!("{new:#x}")),
            ("{old id}", (old % 0x1_0000 / 8).to_string()),
            ("{new id}", (new % 0x1_0000 / 8).to_string()),
            ("{size}", size.to_string()),
            ("{hex size}", format!("{size:#x}")),
        ];
        fields.iter().fold(format!("{template}\n"), |text, (name, value)| text.replace(name, value))
    };
    steps.iter().enumerate().map(line).collect()
}

pub fn valgrind_summary(steps: &[Step]) -> String {
    let allocs = steps.iter().filter(|step| step.new != 0);
    let (bytes, allocs) = (allocs.clone().map(|step| step.size).sum::<u64>(), allocs.count());
    let frees = steps.iter().filter(|step| step.old != 0).count();
    format!(
        "==4897==   total heap usage: {allocs} allocs, {frees} frees, {bytes} bytes allocated\n"
    )
}

/// ESP-IDF's dump of `HEAP_TRACE_ALL`, in which `freed` follows each block that was.
pub fn dump(steps: &[Step], freed: &str) -> String {
    let (mut records, mut count, mut alive) = (String::new(), 0, 0);
    for (index, Step { new, size, .. }) in
        steps.iter().enumerate().filter(|(_, step)| step.new != 0)
    {
        let is_freed = steps[index..].iter().any(|later| later.old == *new);
        let mark = if is_freed { freed } else { "" };
        records += &format!(
            "{size:6} bytes (@ {new:#x}, Internal) allocated CPU 0 ccount 0x1000aaa8{mark}\n"
        );
        (count, alive) = (count + 1, alive + if is_freed { 0 } else { *size });
    }
    format!(
        "====== Heap Trace: {count} records (100 capacity) ======\n{records}{alive} bytes alive in trace\n"
    )
}
