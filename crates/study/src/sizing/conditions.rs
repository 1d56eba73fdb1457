//! What a program must keep to, for each heap to be enough. Text, JSON and HTML all print these.

use hwalloc_spec::Op;

use super::{Sizing, Subject};
use crate::text::exact_and_rounded;

/// Sentences for each heap of a [`Sizing`], under that heap's name. A heap that is not given has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Conditions {
    pub profile_heap: Vec<String>,
    pub smallest_heap: Vec<String>,
    pub guaranteed_heap: Vec<String>,
    pub defragmented_heap: Vec<String>,
}

pub(super) const MOVABLE: &str = "Every live block may be moved at any request.";
const WHOLE_BLOCKS: &str = "Sizes count whole blocks, with any header, padding and rounding.";

impl Conditions {
    pub(super) fn of(sizing: &Sizing) -> Self {
        let of = |heap: Option<u64>, own: &[String], shared: Vec<String>| {
            heap.map(|_| [own, &shared].concat()).unwrap_or_default()
        };
        let (subject, peaks) = (&sizing.subject, sizing.peaks);
        let profile = sizing.profile.as_ref().map(ToString::to_string).unwrap_or_default();
        let counts = [
            match subject.has_pools() {
                true => format!(
                    "Each request counts in the smallest pool of {profile} that holds it, and no pool ever has more blocks live at once."
                ),
                false => format!(
                    "The program asks for no other sizes than those of {profile}, and never has more blocks of a size live at once."
                ),
            },
            WHOLE_BLOCKS.into(),
        ];
        let totals = [
            format!("At most {} are live at once.", exact_and_rounded(peaks.maxlive)),
            format!("No block is larger than {}.", exact_and_rounded(peaks.max_block)),
            WHOLE_BLOCKS.into(),
        ];
        let same_run = ["The program makes the calls of this trace, in their order.".into()];
        let moved = [subject.counting_rules(), vec![MOVABLE.into()]].concat();
        Self {
            profile_heap: of(sizing.profile_heap, &counts, subject.counting_rules()),
            smallest_heap: of(sizing.smallest_heap, &same_run, subject.route()),
            guaranteed_heap: of(sizing.guaranteed_heap, &totals, subject.counting_rules()),
            defragmented_heap: of(sizing.defragmented_heap, &totals, moved),
        }
    }
}

impl Subject {
    fn serves(&self, op: Op) -> bool {
        self.config().is_some_and(|config| config.serves(op))
    }

    /// How a program's blocks count towards the limits of any guarantee, and how its calls are made.
    pub(super) fn counting_rules(&self) -> Vec<String> {
        let caller = self.caller();
        let kept = match (self.serves(Op::Resize), caller.alignment()) {
            (true, _) => Some("keeps or shrinks"),
            (false, Some(_)) if !self.has_pools() => Some("keeps"),
            (false, _) => None,
        };
        let moves = if kept.is_some() { " that enlarges or moves a block" } else { "" };
        let aligned = caller.own_alignment().map(|own| {
            let note = if caller.alignment().is_some() && own < 16 { " plus 8 bytes" } else { "" };
            format!("A block aligned to more than {own} counts with the room that this takes, up to its alignment{note}, after a realloc too.")
        });
        let rules = [
            Some(format!("During a realloc{moves}, the old block and the new one are both live.")),
            kept.map(|kept| {
                format!("A block that realloc {kept} counts as the largest that it has been.")
            }),
            aligned,
            self.serves(Op::Retain)
                .then(|| "A block is live until its last reference is freed.".into()),
            self.serves(Op::Sweep).then(|| "Garbage is live until a sweep frees it.".into()),
        ];
        rules.into_iter().flatten().chain(self.route()).collect()
    }

    /// How the calls reach the heap.
    pub(super) fn route(&self) -> Vec<String> {
        let caller = self.caller();
        if let Some(own) = caller.alignment() {
            return vec![
                format!("The calls go through the C driver, built to align to {own}."),
                "For a larger alignment, the CPU sees the heap at --base plus a multiple of it."
                    .into(),
            ];
        }
        let route = [
            self.lacks_its_driver()
                .then_some("The calls go straight to the core, not through the C driver."),
            (!self.serves(Op::Resize)).then_some("No block is resized in place."),
            caller.own_alignment().is_none().then_some("No call asks for an alignment."),
        ];
        route.into_iter().flatten().map(String::from).collect()
    }
}
