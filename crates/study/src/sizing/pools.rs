//! Sizing for the core `pool`, which means choosing its pools.

use hwalloc_policy::{PoolChooser, Profile, SizeCensus};
use hwalloc_spec::{Config, ConfigBuilder, Pools};
use hwalloc_trace::Event;

use super::{Conditions, CoreOnHeap, Part, Sizing, Subject};
use crate::{Caller, Program, StudyError, Table, caller::Counting, text::exact_and_rounded};

/// The most pools that are chosen, unless `--max-pools` says otherwise.
pub const USUAL_POOLS: usize = 16;

/// The pools that were chosen, and what else could have been.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct PoolChoice {
    /// The text for `--pools`.
    pub pools: String,
    /// The command that generates the core.
    pub generate: String,
    /// How full each pool gets.
    pub pool_use: Vec<PoolUse>,
    /// The heap with at most 1 pool, 2 pools, and so on.
    pub heap_by_pools: Vec<u64>,
}

/// One chosen pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct PoolUse {
    pub block: u64,
    pub count: u64,
    /// The most of its blocks that the program has live at once.
    pub most_live: u64,
}

/// Shows `visit` the requests of each program as they reach the core, and `None` at its end.
fn replay(
    programs: &[&Program],
    caller: Caller,
    mut visit: impl FnMut(Option<Event>),
) -> Result<(), StudyError> {
    for program in programs {
        let mut counting = Counting::new(caller);
        program.all_calls(|call| {
            counting.count(call).for_each(|event| visit(Some(event)));
            true
        })?;
        visit(None);
    }
    Ok(())
}

fn chooser_for(programs: &[&Program], caller: Caller) -> Result<PoolChooser, StudyError> {
    let mut census = SizeCensus::new(caller.unit());
    replay(programs, caller, |event| match event {
        Some(Event::Alloc { size, .. }) => census.alloc(size),
        Some(Event::Free { size, .. }) => census.free(size),
        None => census.end_run(),
    })?;
    let mut chooser = census.into_chooser();
    replay(programs, caller, |event| match event {
        Some(Event::Alloc { size, .. }) => chooser.alloc(size),
        Some(Event::Free { size, .. }) => chooser.free(size),
        None => chooser.end_run(),
    })?;
    Ok(chooser)
}

fn pools_of(profile: &Profile) -> Result<Pools, StudyError> {
    let pools = Pools::new(profile.classes().iter().map(|class| (class.block, class.count)));
    pools.map_err(|_| {
        StudyError::Options(format!(
            "the best pools take {}, which is beyond the 2^32 that an address can reach",
            exact_and_rounded(profile.bytes())
        ))
    })
}

/// `options` with the best `most` pools for `program`, behind a C driver if that has an `alignment`.
pub fn with_chosen_pools(
    options: ConfigBuilder,
    program: &Program,
    alignment: Option<u64>,
    most: usize,
) -> Result<Config, StudyError> {
    let (_, caller) = Caller::of_core(options.smallest_heap().build()?, alignment)?;
    let best = &chooser_for(&[program], caller)?.best(0)[most - 1];
    Ok(options.pools(pools_of(best)?).build()?)
}

impl Sizing {
    /// Chooses at most `most` pools that hold each of `programs`, with `margin` percent more blocks.
    pub fn pools_for_traces(
        subject: Subject,
        programs: &[&Program],
        most: usize,
        margin: u32,
    ) -> Result<Self, StudyError> {
        let chooser = chooser_for(programs, subject.caller())?;
        let mut sizing = Self::of_pools(subject, &chooser, most, margin, true)?;
        sizing.peak_bytes = programs.iter().map(|program| program.peak_bytes()).max();
        // A realloc through the driver needs no more than an alloc and a free.
        let largest_alignment = programs.iter().map(|it| it.largest_alignment()).max().unwrap_or(0);
        sizing.driver_may_need_more |=
            subject.lacks_its_driver() && largest_alignment > super::USUAL_ALIGNMENT;
        Ok(sizing)
    }

    /// Chooses them for every program within `profile`.
    pub fn pools_for_profile(
        subject: Subject,
        profile: &Profile,
        most: usize,
        margin: u32,
    ) -> Result<Self, StudyError> {
        let chooser = PoolChooser::of_profile(profile, subject.caller().unit());
        Self::of_pools(subject, &chooser, most, margin, false)
    }

    fn of_pools(
        subject: Subject,
        chooser: &PoolChooser,
        most: usize,
        margin: u32,
        has_trace: bool,
    ) -> Result<Self, StudyError> {
        let Subject::Core { config, mem_latency, caller } = subject else {
            unreachable!("only a core has pools")
        };
        let choices = chooser.best(margin);
        let (peaks, profile) = (&choices[most - 1], choices[most - 1].raised(margin));
        let pools = pools_of(&profile)?;
        let options = config.to_builder().pools(pools);
        let arguments = options.build().map(|config| config.arguments());
        let arguments = arguments.unwrap_or_else(|_| format!("--core pool --pools {pools}"));
        let driver = caller.alignment().map_or("", |_| " --bus wishbone --driver firmware");
        let pool_use = (profile.classes().iter().zip(peaks.classes())).map(|(pool, peak)| {
            PoolUse { block: pool.block, count: pool.count, most_live: peak.count }
        });
        let choice = PoolChoice {
            pools: pools.to_string(),
            generate: format!("hwalloc generate {arguments}{driver} --name heap -o heap.v"),
            pool_use: pool_use.collect(),
            heap_by_pools: choices.iter().map(|choice| choice.raised(margin).bytes()).collect(),
        };

        let chosen = CoreOnHeap::new(options, mem_latency, pools.bytes())?;
        let mut sizing = Self {
            margin,
            profile_heap: Some(pools.bytes()),
            ram_bits: chosen.ram_bits,
            total_bytes: chosen.total_bytes,
            cycles: vec![chosen],
            pool_choice: Some(choice),
            ..Self::unsized_for(subject, subject.peaks(peaks.bytes(), peaks.max_block()))
        };
        sizing.profile = Some(profile);
        if has_trace {
            let bare = pools_of(&chooser.best(0)[most - 1])?;
            (sizing.smallest_heap, sizing.smallest_is_exact) =
                (Some(bare.bytes()), Some(chooser.is_exact() && caller.alignment().is_none()));
            if bare.bytes() != pools.bytes() {
                let options = config.to_builder().pools(bare);
                sizing.cycles.insert(0, CoreOnHeap::new(options, mem_latency, bare.bytes())?);
            }
        }
        sizing.conditions = Conditions::of(&sizing);
        Ok(sizing)
    }

    /// The pools, what their guarantee assumes, and the next commands.
    pub(super) fn pools_in_words(&self, choice: &PoolChoice, heap: u64) -> Vec<Part> {
        let promise = vec![
            format!("These {} pools take {}.", choice.pool_use.len(), self.amount(heap)),
            "No request fails on them, in any order, if the program never has more blocks live"
                .into(),
            "in a range of sizes than that range's pool has, and asks for no larger size:".into(),
        ];
        let mut smaller = 0;
        let rows = choice.pool_use.iter().map(|&PoolUse { block, count, most_live }| {
            let requests = format!("{} to {block}", std::mem::replace(&mut smaller, block) + 1);
            let full = format!("{}%", 100 * most_live / count);
            vec![requests, count.to_string(), most_live.to_string(), full]
        });
        let table = Table::new(&["bytes asked for", "blocks", "most live", "full"], rows);
        let mut notes = self.subject.counting_rules();
        notes.push(match self.margin {
            0 => "No pool has a block to spare; --margin adds some.".into(),
            margin => format!("Each pool has {margin}% more blocks than were live, rounded up."),
        });
        notes.extend(self.about_the_driver());
        let next = ["To generate this core, and to verify it:", &choice.generate];
        let next = next.into_iter().chain(["hwalloc verify --verilog heap.v"]).map(String::from);
        vec![
            Part::Sentences(promise),
            Part::Table(table),
            Part::Sentences(notes),
            Part::Sentences(self.core_on(heap).into_iter().flatten().collect()),
            Part::Commands(next.collect()),
        ]
    }
}
