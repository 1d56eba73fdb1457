//! Several cores on one trace, in one table.

use hwalloc_spec::{Latency, WorstCase};

use super::{CoreOnHeap, OnDevice, Part, Sizing, devices::DEVICES};
use crate::{Table, text::exact_and_rounded};

const ABSENT: &str = "-";

fn cell(value: Option<impl ToString>) -> String {
    value.map_or_else(|| ABSENT.to_owned(), |value| value.to_string())
}

/// A core with no RAM gets no "yes", which would pass for a verdict on its logic.
fn verdict(core: &CoreOnHeap, device: &OnDevice) -> String {
    let word = if device.fits { "yes" } else { "no" };
    match device.block_rams {
        0 if device.fits && core.ram_bits == Some(0) => "needs none".to_owned(),
        0 => word.to_owned(),
        taken => format!("{word}, {taken} of {}", device.available),
    }
}

impl Sizing {
    fn each(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.beside)
    }

    fn row(&self, name: &str, cell: impl Fn(&Self) -> String) -> Vec<String> {
        [name.to_owned()].into_iter().chain(self.each().map(cell)).collect()
    }

    /// A heap, and under it what each core costs there.
    fn rows(&self, name: &str, heap: fn(&Self) -> Option<u64>) -> Vec<Vec<String>> {
        let under = |name: &str, value: &dyn Fn(&Self, &CoreOnHeap) -> Option<String>| {
            let value = |core: &Self| cell(core.on_heap(heap(core)).and_then(|on| value(core, on)));
            self.row(&format!("  {name}"), value)
        };
        let cycles = |name, of: fn(WorstCase) -> Latency| {
            under(name, &|_, on| {
                on.worst_case.map(of).map(|worst| format!("{} / {}", worst.answer, worst.busy))
            })
        };
        let mut rows = vec![
            self.row(name, |core| cell(heap(core))),
            under("the core's RAM", &|_, on| Some(on.ram_bits?.div_ceil(8).to_string())),
            under("its books in memory", &|_, on| Some(on.books_bytes.to_string())),
            under("total", &|_, on| Some(on.total_bytes?.to_string())),
            under("total over the peak", &|core, on| {
                Some(format!("{:.2}", core.over_peak(on.total_bytes?)?))
            }),
            cycles("worst alloc", |worst| worst.alloc),
            cycles("worst free", |worst| worst.free),
        ];
        if self.each().flat_map(|core| &core.cycles).all(|on| on.books_bytes == 0) {
            rows.remove(2);
        }
        rows.extend(DEVICES.iter().enumerate().map(|(index, device)| {
            under(&format!("RAM fits {device}"), &|_, on| {
                Some(
                    on.devices
                        .get(index)
                        .map_or_else(|| "no".to_owned(), |device| verdict(on, device)),
                )
            })
        }));
        rows
    }

    /// Each rule once, and with the names of its cores unless it is one of all.
    fn counting_rules_of_each(&self) -> Vec<String> {
        let mut rules: Vec<(String, Vec<String>)> = Vec::new();
        for core in self.each() {
            for rule in core.subject.counting_rules() {
                match rules.iter_mut().find(|(known, _)| *known == rule) {
                    Some((_, cores)) => cores.push(core.name()),
                    None => rules.push((rule, vec![core.name()])),
                }
            }
        }
        let name = |(rule, cores): (String, Vec<String>)| {
            if cores.len() > self.beside.len() {
                rule
            } else {
                format!("On {}: {rule}", cores.join(", "))
            }
        };
        rules.into_iter().map(name).collect()
    }

    /// This core and those beside it, a column each.
    pub fn side_by_side(&self) -> Vec<Part> {
        let mut rows = vec![
            self.row("minimum block", |core| core.peaks.min_block.to_string()),
            self.row("header", |core| core.header.to_string()),
        ];
        rows.extend(
            self.alignment.map(|_| self.row("C driver's alignment", |core| cell(core.alignment))),
        );
        rows.extend(self.rows("smallest heap found", |core| core.smallest_heap));
        rows.extend(self.rows("guaranteed heap", Self::leading_guarantee));

        let margin = match self.margin {
            0 => String::new(),
            percent => format!(" plus {percent}%"),
        };
        let peak = self.peak_bytes.map(exact_and_rounded);
        let mut notes = Vec::from_iter(peak.map(|peak| format!("The trace's peak is {peak}.")));
        notes.push(format!("The guarantee holds within the trace's sizes and counts of live blocks{margin}, which size lists for each core alone."));
        let choices = self.each().filter_map(|core| core.pool_choice.as_ref());
        notes.extend(choices.map(|choice| format!("The pools are {}.", choice.pools)));
        notes.extend(self.counting_rules_of_each());
        notes.extend([
            "The worst cases are in cycles, to the answer / until the core is ready again.".into(),
            "A device's row counts block RAMs, and not logic: synth measures both.".into(),
        ]);
        notes.extend(self.each().filter_map(|core| {
            let heaps = [core.smallest_heap, core.leading_guarantee()];
            let past = |heap| Some((heap?, core.on_heap(heap)?.past_limit.as_ref()?));
            let (heap, why) = heaps.into_iter().find_map(past)?;
            Some(format!("{} cannot be built for {heap} bytes: {why}.", core.name()))
        }));
        notes.extend(self.each().find_map(Self::about_the_driver));
        vec![Part::Table(Table::new(&self.row("bytes", Self::name), rows)), Part::Sentences(notes)]
    }
}
