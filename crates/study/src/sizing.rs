//! How large a heap must be.

use hwalloc_policy::{Defrag, Geometry, HEAP_LIMIT, Peaks, Policy, Setup};
use hwalloc_spec::{Bytes, Config, Core, WorstCase};
use rayon::prelude::*;

use crate::{
    StudyError, Trial,
    text::{describe_geometry, exact_and_rounded},
};

/// Requests replayed in one round of the search. It sets how many heaps a round tries.
const ROUND_BUDGET: u64 = 16_000_000;
const MOST_TRIES: u64 = 1 << 16;

/// What a heap is sized for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A software policy.
    Policy(Policy, Geometry),
    /// A core, whose own heap size is ignored, and the edges that a read of its memory takes.
    Core(Config, u32),
}

impl Subject {
    /// The policy that places its blocks.
    pub fn policy(&self) -> Policy {
        match self {
            Self::Policy(policy, _) => *policy,
            Self::Core(config, _) => Policy::of_core(config),
        }
    }

    /// Its minimum block and header.
    pub fn geometry(&self) -> Geometry {
        match self {
            Self::Policy(_, geometry) => *geometry,
            Self::Core(config, _) => config.into(),
        }
    }
}

/// The answers, in bytes.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Sizing {
    pub policy: Policy,
    pub core: Option<Core>,
    pub header: u64,
    #[serde(flatten)]
    pub peaks: Peaks,
    /// A heap that runs the trace, where one minimum block less does not.
    pub smallest_heap: Option<u64>,
    /// Whether every heap below `smallest_heap` is known to fail.
    pub smallest_is_exact: Option<bool>,
    /// A heap that runs every program within `peaks`, if one is proved for the policy.
    pub guaranteed_heap: Option<u64>,
    /// The same, with `defragmenter`.
    pub defragmented_heap: Option<u64>,
    pub defragmenter: Option<Defrag>,
    /// For a core: its cycles on the smallest and on the guaranteed heap.
    pub cycles: Vec<CoreOnHeap>,
    #[serde(skip)]
    pub(crate) subject: Subject,
}

/// A core built for one heap size.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct CoreOnHeap {
    pub heap: u64,
    /// Absent if the core cannot have such a heap.
    pub worst_case: Option<WorstCase>,
    /// The limit that the heap passes, as a model or as RTL.
    pub past_limit: Option<String>,
}

impl CoreOnHeap {
    fn new(config: &Config, mem_latency: u32, heap: u64) -> Self {
        let config = config.to_builder().heap(heap).build();
        let worst_case = config.as_ref().ok().map(|config| config.worst_case(mem_latency));
        let refusal = config.and_then(|config| config.check_rtl_limits()).err();
        let past_limit = refusal.and_then(|error| Some(error.to_string().lines().next()?.into()));
        Self { heap, worst_case, past_limit }
    }

    fn sentences(&self, core: Core) -> impl Iterator<Item = String> {
        let heap = self.heap;
        let cycles = self.worst_case.map(|WorstCase { alloc, free, .. }| {
            format!(
                "On {heap} bytes, {core} answers an alloc within {} cycles (busy {}) and a free \
                 within {} (busy {}).",
                alloc.answer, alloc.busy, free.answer, free.busy
            )
        });
        let limit = self.past_limit.iter();
        cycles
            .into_iter()
            .chain(limit.map(move |why| format!("{heap} bytes cannot be built: {why}.")))
    }
}

impl Sizing {
    /// Sizes a heap for a trace. `trial` has the geometry of `subject`.
    pub fn of_trace(subject: Subject, trial: &Trial<'_>) -> Result<Self, StudyError> {
        let (policy, demand) = (subject.policy(), trial.demand());
        let peaks = Peaks {
            maxlive: demand.maxlive(policy),
            max_block: demand.max_block(policy),
            min_block: demand.geometry().min_block(),
        };
        Ok(Self::new(subject, peaks, Some(trial.smallest_heap(&policy.into())?)))
    }

    /// Sizes a heap for every program within two figures, which count whole blocks.
    pub fn of_peaks(subject: Subject, maxlive: u64, max_block: u64) -> Result<Self, StudyError> {
        let (policy, min_block) = (subject.policy(), subject.geometry().min_block());
        let refuse = |option: &str, bytes: u64, rule: String| {
            let help = "both figures count whole blocks: add any header, then round up";
            Err(StudyError::Options(format!(
                "{option} is {bytes}, but must {rule}\n  help: {help}"
            )))
        };
        for (option, bytes) in [("--maxlive", maxlive), ("--max-block", max_block)] {
            if bytes > HEAP_LIMIT {
                return Err(StudyError::PastLimit);
            } else if bytes == 0 || !bytes.is_multiple_of(min_block) {
                return refuse(
                    option,
                    bytes,
                    format!("be one or more minimum blocks of {min_block}"),
                );
            }
        }
        if policy.is_buddy() && !max_block.is_power_of_two() {
            return refuse("--max-block", max_block, "be a power of two for a buddy".into());
        } else if max_block > maxlive {
            return refuse("--max-block", max_block, format!("be at most --maxlive, {maxlive}"));
        }
        Ok(Self::new(subject, Peaks { maxlive, max_block, min_block }, None))
    }

    fn new(subject: Subject, peaks: Peaks, smallest: Option<Smallest>) -> Self {
        let policy = subject.policy();
        let smallest_heap = smallest.map(|smallest| smallest.bytes);
        let guaranteed_heap = peaks.guaranteed_heap(policy);
        let (defragmenter, defragmented_heap) = peaks.defragmented_heap(policy).unzip();
        let (mut core, mut cycles) = (None, Vec::new());
        if let Subject::Core(config, mem_latency) = &subject {
            core = Some(config.core());
            let heaps = smallest_heap.into_iter().chain(guaranteed_heap);
            cycles.extend(heaps.map(|heap| CoreOnHeap::new(config, *mem_latency, heap)));
            cycles.dedup();
        }
        Self {
            policy,
            core,
            header: subject.geometry().header(),
            peaks,
            smallest_heap,
            smallest_is_exact: smallest.map(|smallest| smallest.is_exact),
            guaranteed_heap,
            defragmented_heap,
            defragmenter,
            cycles,
            subject,
        }
    }

    /// `obs, minimum block 16 bytes, header 4 bytes`.
    pub fn describe(&self) -> String {
        let name = self.core.map_or_else(|| self.policy.to_string(), |core| core.to_string());
        format!("{name}, {}", describe_geometry(self.subject.geometry()))
    }

    /// The answers in plain words: paragraphs of a few sentences each.
    pub fn paragraphs(&self) -> Vec<Vec<String>> {
        let peaks = vec![
            format!("At most {} are live at once.", exact_and_rounded(self.peaks.maxlive)),
            format!("The largest block is {}.", Bytes(self.peaks.max_block)),
            "Both figures count whole blocks, with any header and rounding.".to_owned(),
        ];
        let cycles = self
            .core
            .iter()
            .flat_map(|&core| self.cycles.iter().flat_map(move |on_heap| on_heap.sentences(core)));
        let mut paragraphs =
            vec![peaks, self.smallest(), self.guaranteed(), self.defragmented(), cycles.collect()];
        paragraphs.retain(|sentences| !sentences.is_empty());
        paragraphs
    }

    fn smallest(&self) -> Vec<String> {
        let Some(bytes) = self.smallest_heap else { return Vec::new() };
        let below = match self.smallest_is_exact {
            Some(true) => "Every smaller heap fails.",
            _ => "One minimum block less fails, but not every smaller heap was tried.",
        };
        let above = if self.policy.is_monotonic() {
            "Every larger heap runs it too."
        } else {
            "A larger heap places blocks differently and may fail: try the size that you choose."
        };
        let found =
            format!("The smallest heap found to run this trace is {}.", exact_and_rounded(bytes));
        vec![found, below.to_owned(), above.to_owned()]
    }

    fn guaranteed(&self) -> Vec<String> {
        vec![match self.guaranteed_heap {
            Some(bytes) => format!(
                "Any program within those two figures is guaranteed to run in {}.",
                exact_and_rounded(bytes)
            ),
            None => format!("No heap is guaranteed, as no bound is proved for {}.", self.policy),
        }]
    }

    fn defragmented(&self) -> Vec<String> {
        let (Some(defrag), Some(bytes)) = (self.defragmenter, self.defragmented_heap) else {
            return vec![format!(
                "No heap is proved enough for {} with a defragmenter.",
                self.policy
            )];
        };
        let enough =
            format!("With {defrag} defragmentation, {} are enough.", exact_and_rounded(bytes));
        let twice = (defrag == Defrag::Greedy).then(|| {
            let twice = exact_and_rounded(2 * bytes);
            format!("With {twice}, it moves fewer bytes for a request than its block holds.")
        });
        let core =
            self.core.map(|core| format!("That takes software: {core} never moves a block."));
        [Some(enough), twice, core].into_iter().flatten().collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Smallest {
    pub bytes: u64,
    pub is_exact: bool,
}

impl Trial<'_> {
    /// Doubles the heap until the program fits. Then it tries evenly spaced heaps below that from
    /// the bottom up, and again more finely just below the first that fits.
    pub(crate) fn smallest_heap(&self, setup: &Setup) -> Result<Smallest, StudyError> {
        let unit = self.demand().geometry().min_block();
        let least = self.least_heap(setup);
        if least > HEAP_LIMIT || self.demand().oversized() > 0 {
            return Err(StudyError::PastLimit);
        }
        let (mut untried, mut fitting) = (least, least);
        while !self.fits(setup, fitting)? {
            if fitting == HEAP_LIMIT {
                return Err(StudyError::PastLimit);
            }
            (untried, fitting) = (least + unit, (2 * fitting).min(HEAP_LIMIT));
        }

        let monotonic = setup.policy.is_monotonic();
        let tries = if monotonic {
            2
        } else {
            (ROUND_BUDGET / self.program().length().max(1)).clamp(2, MOST_TRIES)
        };
        let mut is_exact = true;
        while untried < fitting {
            let step = ((fitting - untried) / unit).div_ceil(tries) * unit;
            is_exact &= monotonic || step == unit;
            let heaps: Vec<u64> = (untried + step - unit..fitting).step_by(step as usize).collect();
            let first = heaps.par_iter().by_uniform_blocks(rayon::current_num_threads());
            let first = first.find_map_first(|&heap| {
                self.fits(setup, heap).map(|fits| fits.then_some(heap)).transpose()
            });
            fitting = first.transpose()?.unwrap_or(fitting);
            untried =
                heaps.iter().rfind(|&&heap| heap < fitting).map_or(untried, |heap| heap + unit);
        }
        Ok(Smallest { bytes: fitting, is_exact })
    }
}
