//! The answers in plain words.

use hwalloc_policy::{Defrag, Profile};
use hwalloc_spec::{Bytes, Candidate, WorstCase, describe};

use super::{CoreOnHeap, Sizing, Subject, conditions::MOVABLE};
use crate::{
    Table,
    text::{describe_geometry, exact_and_rounded},
};

/// A piece of an answer, for a terminal or a page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// A paragraph.
    Sentences(Vec<String>),
    Table(Table),
    /// A sentence, and then lines to type.
    Commands(Vec<String>),
}

fn paragraph(sentences: impl IntoIterator<Item = Option<String>>) -> Option<Part> {
    let sentences: Vec<String> = sentences.into_iter().flatten().collect();
    (!sentences.is_empty()).then_some(Part::Sentences(sentences))
}

impl Sizing {
    /// The core or the policy.
    pub fn name(&self) -> String {
        match &self.subject {
            Subject::Core { config, .. } => Candidate::of(config).to_string(),
            Subject::Policy(policy, _) => policy.to_string(),
        }
    }

    /// `obs, minimum block 16 bytes, header 4 bytes`.
    pub fn describe(&self) -> String {
        let driver = self.alignment.map(|bytes| format!(", C driver aligning to {}", Bytes(bytes)));
        let geometry = describe_geometry(self.subject.caller().geometry());
        format!("{}, {geometry}{}", self.name(), driver.unwrap_or_default())
    }

    /// The guarantee from the counts comes first, where there is one.
    pub fn in_words(&self) -> Vec<Part> {
        if let Some((choice, heap)) = self.pool_choice.as_ref().zip(self.profile_heap) {
            return self.pools_in_words(choice, heap);
        }
        let by_counts = self.profile.as_ref().zip(self.profile_heap);
        let by_counts = by_counts.map(|(profile, heap)| self.by_counts(profile, heap));
        let driver = paragraph([self.about_the_driver()]);
        let rest = [driver, self.smallest(), self.by_maxlive(), self.defragmented()];
        by_counts.into_iter().flatten().chain(rest).flatten().collect()
    }

    /// What these figures leave out, or take for granted.
    pub(super) fn about_the_driver(&self) -> Option<String> {
        let largest = self.calls.largest_alignment;
        match self.alignment {
            None => self.driver_may_need_more.then(|| {
                "The C driver would need more wherever its padding or its realloc enlarges a block: add --alignment.".to_owned()
            }),
            Some(own) => (largest > own).then(|| {
                format!("For its aligned blocks, the CPU must see the heap at --base plus a multiple of {largest}.")
            }),
        }
    }

    /// `40000 bytes (39.1 KiB), 1.25 times the peak`.
    pub(super) fn amount(&self, bytes: u64) -> String {
        let ratio = self.over_peak(bytes).map(|ratio| format!(", {ratio:.2} times the peak"));
        exact_and_rounded(bytes) + &ratio.unwrap_or_default()
    }

    fn by_counts(&self, profile: &Profile, heap: u64) -> [Option<Part>; 4] {
        let promise = paragraph([
            Some(format!("A heap of {} is guaranteed.", exact_and_rounded(heap))),
            self.peak_bytes.zip(self.over_peak(heap)).map(|(peak, ratio)| {
                format!("That is {ratio:.2} times this trace's peak of {}.", exact_and_rounded(peak))
            }),
            Some("No request fails on it, in any order, if the program asks for no other sizes than these".into()),
            Some("and never has more blocks of a size live at once:".into()),
        ]);
        let source = match (self.peak_bytes, self.margin) {
            (Some(_), 0) => Some("These are this trace's own counts; --margin raises them.".into()),
            (Some(_), margin) => {
                Some(format!("These are this trace's counts, raised by {margin}%."))
            }
            (None, 0) => None,
            (None, margin) => Some(format!("These are the counts given, raised by {margin}%.")),
        };
        let hint = self.peak_bytes.map(|_| format!("To try others, edit --profile {profile}"));
        let notes = self.subject.counting_rules().into_iter().map(Some).chain([source, hint]);
        [
            promise,
            Some(Part::Table(self.counts(profile))),
            paragraph(notes),
            paragraph(self.core_on(heap)),
        ]
    }

    fn counts(&self, profile: &Profile) -> Table {
        let caller = self.subject.caller();
        let holds = |block: u64| block.saturating_sub(caller.overhead());
        let mut smaller = 0;
        let rows = profile.classes().iter().map(|class| {
            if self.policy.is_buddy() && class.block > caller.smallest_block() {
                smaller = class.block / 2;
            }
            let requests = match (holds(smaller) + 1, holds(class.block)) {
                (_, 0) => "none".to_owned(),
                (least, most) => format!("{least} to {most}"),
            };
            smaller = class.block;
            vec![requests, class.block.to_string(), class.count.to_string()]
        });
        let block = if self.policy.is_buddy() { "block" } else { "block, at most" };
        Table::new(&["bytes asked for", block, "most live"], rows)
    }

    fn smallest(&self) -> Option<Part> {
        let heap = self.smallest_heap?;
        let below = match self.smallest_is_exact {
            Some(true) => "Every smaller heap fails.".to_owned(),
            _ => format!(
                "With {} less it fails, but not every smaller heap was tried.",
                Bytes(self.subject.caller().unit())
            ),
        };
        let above = if self.calls.is_monotonic {
            "Every larger heap runs it too."
        } else {
            "A larger heap places blocks differently and may fail: try the size that you choose."
        };
        let found = format!("The smallest heap found to run this trace is {}.", self.amount(heap));
        let sentences = [found, below, above.into()].into_iter().chain(self.subject.route());
        paragraph(sentences.map(Some).chain(self.core_on(heap)))
    }

    fn by_maxlive(&self) -> Option<Part> {
        let guarantee = match self.guaranteed_heap {
            Some(heap) => format!(
                "Any program within those two figures is guaranteed to run in {}.",
                self.amount(heap)
            ),
            None => format!("No heap is guaranteed, as no bound is proved for {}.", self.policy),
        };
        let sentences = [
            format!("At most {} are live at once.", exact_and_rounded(self.peaks.maxlive)),
            format!("The largest block is {}.", Bytes(self.peaks.max_block)),
            "Both figures count whole blocks, with any header and rounding.".to_owned(),
            guarantee,
        ];
        let core = self.guaranteed_heap.into_iter().flat_map(|heap| self.core_on(heap));
        let rules = self.guaranteed_heap.into_iter().flat_map(|_| {
            ["That holds only on these conditions:".to_owned()]
                .into_iter()
                .chain(self.subject.counting_rules())
        });
        paragraph(sentences.into_iter().chain(rules).map(Some).chain(core))
    }

    fn defragmented(&self) -> Option<Part> {
        let (Some(defrag), Some(bytes)) = (self.defragmenter, self.defragmented_heap) else {
            let policy = self.policy;
            return paragraph([Some(format!(
                "No heap is proved enough for {policy} with a defragmenter."
            ))]);
        };
        let enough =
            format!("With {defrag} defragmentation, {} are enough.", exact_and_rounded(bytes));
        let twice = (defrag == Defrag::Greedy).then(|| {
            let twice = exact_and_rounded(2 * bytes);
            format!("With {twice}, it moves fewer bytes for a request than its block holds.")
        });
        let core =
            self.core.map(|core| format!("That takes software: {core} never moves a block."));
        let terms = match self.guaranteed_heap {
            Some(_) => {
                vec!["That is for the same two figures, on the same conditions.".to_owned()]
            }
            None => self.subject.counting_rules(),
        };
        let terms = terms.into_iter().chain([MOVABLE.to_owned()]).map(Some);
        paragraph([Some(enough), twice].into_iter().chain(terms).chain([core]))
    }

    /// The core's memory, its cycles and the limit that it passes.
    pub(super) fn core_on(&self, heap: u64) -> [Option<String>; 3] {
        let Some((core, built)) = self.core.zip(self.on_heap(Some(heap))) else {
            return [None, None, None];
        };
        let CoreOnHeap { worst_case, past_limit, ram_bits, books_bytes, total_bytes, .. } = built;
        let flip_flops = describe(core).limits.flip_flops_a_block > 0;
        let memory = ram_bits.zip(*total_bytes).and_then(|(bits, total)| match bits {
            0 => flip_flops.then(|| format!("{core} has no RAM, but flip-flops for every block.")),
            _ if *books_bytes > 0 => Some(format!(
                "That heap, {books_bytes} bytes of books and {core}'s {bits} bits of RAM make {}.",
                self.amount(total)
            )),
            _ => Some(format!(
                "That heap and {core}'s {bits} bits of RAM make {}.",
                self.amount(total)
            )),
        });
        let cycles = worst_case.map(|WorstCase { alloc, free, .. }| {
            format!(
                "On {heap} bytes, {core} answers an alloc within {} cycles (busy {}) and a free \
                 within {} (busy {}).",
                alloc.answer, alloc.busy, free.answer, free.busy
            )
        });
        [
            memory,
            cycles,
            past_limit.as_ref().map(|why| format!("{heap} bytes cannot be built: {why}.")),
        ]
    }
}
