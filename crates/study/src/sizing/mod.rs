//! How large a heap must be.

mod beside;
mod conditions;
mod devices;
mod hardware;
mod pools;
mod search;
mod subject;
mod words;

use hwalloc_policy::{Defrag, HEAP_LIMIT, Peaks, Policy, Profile};
use hwalloc_spec::{Config, Core};

pub use conditions::Conditions;
pub use devices::{OnDevice, on_devices};
pub use hardware::CoreOnHeap;
pub use pools::{PoolChoice, PoolUse, USUAL_POOLS, with_chosen_pools};
use search::Smallest;
pub use subject::Subject;
pub use words::Part;

use crate::{StudyError, Trial};

/// That of `max_align_t` on RISC-V and on 64-bit CPUs, and so the C driver's default there.
const USUAL_ALIGNMENT: u64 = 16;

/// The answers, in bytes.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Sizing {
    pub policy: Policy,
    pub core: Option<Core>,
    pub header: u64,
    /// That of the C driver, if the requests are replayed as it makes them.
    pub alignment: Option<u64>,
    /// If they are not: whether the driver would pad them, or treat a call in its own way.
    pub driver_may_need_more: bool,
    /// The most that the trace holds at once, as it asked for it.
    pub peak_bytes: Option<u64>,
    /// The most live blocks of each size, raised by `margin` percent.
    pub profile: Option<Profile>,
    pub margin: u32,
    /// A heap that runs every program within `profile`, if one is proved for the policy.
    pub profile_heap: Option<u64>,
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
    /// What a program must keep to, for each of these heaps to be enough.
    pub conditions: Conditions,
    /// For a core: its own RAM on the smallest heap, or without a trace on the guaranteed one.
    pub ram_bits: Option<u64>,
    /// That heap, that RAM, and any books in memory.
    pub total_bytes: Option<u64>,
    /// For a core: its costs on `smallest_heap`, `guaranteed_heap` and `profile_heap`.
    pub cycles: Vec<CoreOnHeap>,
    /// For a core with pools: which.
    #[serde(flatten)]
    pub pool_choice: Option<PoolChoice>,
    /// The answers for other cores.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub beside: Vec<Sizing>,
    #[serde(skip)]
    pub(crate) subject: Subject,
    #[serde(skip)]
    calls: Calls,
}

/// What is known of the program's calls, beyond their sizes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Calls {
    /// Whether more memory is sure to do them no harm.
    is_monotonic: bool,
    largest_alignment: u64,
}

impl Sizing {
    /// Sizes a heap for a trace. `trial` has the caller of `subject`.
    pub fn of_trace(subject: Subject, trial: &Trial<'_>, margin: u32) -> Result<Self, StudyError> {
        let (policy, demand) = (subject.policy(), trial.demand());
        let smallest = trial.smallest_heap(&policy.into())?;
        let peaks = subject.peaks(demand.maxlive(policy), demand.max_block(policy));
        let profile = demand.profile(policy).map(|profile| profile.raised(margin));
        let (sizing, program) =
            (Self::new(subject, peaks, profile, Some(smallest))?, trial.program());
        let largest_alignment = program.largest_alignment();
        let has_other_calls = program.has_reallocs() || largest_alignment > USUAL_ALIGNMENT;
        Ok(Self {
            peak_bytes: Some(program.peak_bytes()),
            margin,
            driver_may_need_more: sizing.driver_may_need_more
                || (subject.lacks_its_driver() && has_other_calls),
            calls: Calls { is_monotonic: trial.is_monotonic(policy), largest_alignment },
            ..sizing
        })
    }

    /// Sizes a heap for every program within `profile`, once `margin` percent is added to it.
    pub fn of_profile(
        subject: Subject,
        profile: &Profile,
        margin: u32,
    ) -> Result<Self, StudyError> {
        for class in profile.classes() {
            subject.check_block("a size in --profile", class.block)?;
        }
        let profile = profile.raised(margin);
        if profile.bytes() > HEAP_LIMIT {
            return Err(StudyError::PastLimit);
        }
        let peaks = subject.peaks(profile.bytes(), profile.max_block());
        Ok(Self { margin, ..Self::new(subject, peaks, Some(profile), None)? })
    }

    /// Sizes a heap for every program within two figures, which count whole blocks.
    pub fn of_peaks(subject: Subject, maxlive: u64, max_block: u64) -> Result<Self, StudyError> {
        subject.check_whole_blocks("--maxlive", maxlive)?;
        subject.check_block("--max-block", max_block)?;
        if max_block > maxlive {
            let rule = format!("be at most --maxlive, {maxlive}");
            return Err(subject::refusal("--max-block", max_block, &rule));
        }
        Self::new(subject, subject.peaks(maxlive, max_block), None, None)
    }

    fn new(
        subject: Subject,
        peaks: Peaks,
        profile: Option<Profile>,
        smallest: Option<Smallest>,
    ) -> Result<Self, StudyError> {
        let policy = subject.policy();
        let (defragmenter, defragmented_heap) = peaks.defragmented_heap(policy).unzip();
        let profile_heap =
            profile.as_ref().and_then(|profile| profile.guaranteed_heap(policy, peaks.min_block));
        if profile_heap == Some(u64::MAX) {
            return Err(StudyError::PastLimit);
        }
        let mut sizing = Self {
            profile,
            profile_heap,
            smallest_heap: smallest.map(|smallest| smallest.bytes),
            smallest_is_exact: smallest.map(|smallest| smallest.is_exact),
            guaranteed_heap: peaks.guaranteed_heap(policy),
            defragmented_heap,
            defragmenter,
            ..Self::unsized_for(subject, peaks)
        };
        sizing.conditions = Conditions::of(&sizing);
        if let Subject::Core { config, mem_latency, .. } = &subject {
            for heap in [sizing.smallest_heap, sizing.guaranteed_heap, profile_heap] {
                if let (Some(heap), None) = (heap, sizing.on_heap(heap)) {
                    sizing.cycles.push(CoreOnHeap::new(config.to_builder(), *mem_latency, heap)?);
                }
            }
            let built = sizing.on_heap(sizing.smallest_heap.or(sizing.leading_guarantee()));
            (sizing.ram_bits, sizing.total_bytes) =
                built.map_or((None, None), |core| (core.ram_bits, core.total_bytes));
        }
        Ok(sizing)
    }

    /// One that names no heap yet.
    fn unsized_for(subject: Subject, peaks: Peaks) -> Self {
        let geometry = subject.caller().geometry();
        let is_padded = geometry.min_block() < USUAL_ALIGNMENT
            || !geometry.header().is_multiple_of(USUAL_ALIGNMENT);
        Self {
            policy: subject.policy(),
            core: subject.config().map(Config::core),
            header: geometry.header(),
            alignment: subject.caller().alignment(),
            driver_may_need_more: subject.lacks_its_driver() && is_padded,
            peak_bytes: None,
            profile: None,
            margin: 0,
            profile_heap: None,
            peaks: Peaks { min_block: geometry.min_block(), ..peaks },
            smallest_heap: None,
            smallest_is_exact: None,
            guaranteed_heap: None,
            defragmented_heap: None,
            defragmenter: None,
            conditions: Conditions::default(),
            ram_bits: None,
            total_bytes: None,
            cycles: Vec::new(),
            pool_choice: None,
            beside: Vec::new(),
            subject,
            calls: Calls::default(),
        }
    }

    /// The guarantee from the counts if there is one, or else that from maxlive.
    fn leading_guarantee(&self) -> Option<u64> {
        self.profile_heap.or(self.guaranteed_heap)
    }

    fn on_heap(&self, heap: Option<u64>) -> Option<&CoreOnHeap> {
        self.cycles.iter().find(|core| Some(core.heap) == heap)
    }

    /// `bytes` as a multiple of the trace's peak.
    pub fn over_peak(&self, bytes: u64) -> Option<f64> {
        self.peak_bytes.filter(|&peak| peak > 0).map(|peak| bytes as f64 / peak as f64)
    }
}
