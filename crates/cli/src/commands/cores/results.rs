//! What `simulate` prints.

use hwalloc_sim::{Backend, Histogram, Pace, Report};
use hwalloc_spec::{Candidate, Config, WorstCase};

use crate::output;

#[derive(serde::Serialize)]
pub struct Results {
    #[serde(skip)]
    config: Config,
    options: String,
    heap: u64,
    backend: Backend,
    gap: Option<u32>,
    #[serde(flatten)]
    pub report: Report,
    cycles_per_request: f64,
    worst_case: WorstCase,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub beside: Vec<Results>,
}

impl Results {
    pub fn new(config: Config, backend: Backend, pace: Pace, report: Report) -> Self {
        Self {
            config,
            options: config.arguments(),
            heap: config.heap(),
            backend,
            gap: pace.gap,
            cycles_per_request: report.cycles_per_request(),
            report,
            worst_case: config.worst_case(pace.mem_latency),
            beside: Vec::new(),
        }
    }

    /// Each time with its name, and its bound if it has one.
    fn times(&self) -> [(&'static str, &Histogram, Option<u64>); 10] {
        let (report, worst) = (&self.report, &self.worst_case);
        [
            ("alloc answer", &report.alloc.answer, Some(worst.alloc.answer)),
            ("alloc busy", &report.alloc.busy, Some(worst.alloc.busy)),
            ("  Find", &report.find, None),
            ("  Block", &report.block, None),
            ("free answer", &report.free.answer, Some(worst.free.answer)),
            ("free busy", &report.free.busy, Some(worst.free.busy)),
            ("aligned answer", &report.aligned.answer, worst.aligned.map(|bound| bound.answer)),
            ("aligned busy", &report.aligned.busy, worst.aligned.map(|bound| bound.busy)),
            ("resize answer", &report.resize.answer, worst.resize.map(|bound| bound.answer)),
            ("resize busy", &report.resize.busy, worst.resize.map(|bound| bound.busy)),
        ]
    }

    fn cores(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.beside)
    }

    /// The places in [`Self::times`] of allocs and frees, and of what else any core was asked.
    fn shown(&self) -> impl Iterator<Item = usize> {
        const ALWAYS: usize = 6;
        let was_asked = |index: usize| self.cores().any(|core| core.times()[index].1.total() > 0);
        (0..self.times().len()).filter(move |&index| index < ALWAYS || was_asked(index))
    }

    pub fn text(&self, trace: &str) -> String {
        let body = if self.beside.is_empty() { self.alone() } else { self.side_by_side() };
        format!("{trace} on {} ({})\n{body}", self.options, self.backend)
    }

    fn alone(&self) -> String {
        let rows = self.shown().map(|index| {
            let (name, times, bound) = self.times()[index];
            let bound = bound.map(|cycles| cycles.to_string()).unwrap_or_default();
            vec![
                name.into(),
                times.min().to_string(),
                format!("{:.2}", times.mean()),
                times.max().to_string(),
                bound,
            ]
        });
        let table = output::table(&["cycles", "min", "mean", "max", "bound"], rows);
        let Report { allocs, failed, frees, cycles, memory_reads, memory_writes, waited, .. } =
            self.report;
        let rate = self.cycles_per_request;
        let resizes = match self.report.resizes {
            0 => String::new(),
            count => format!(", {count} resizes"),
        };
        let mut text = format!(
            "{allocs} allocs ({failed} failed){resizes} and {frees} frees in {cycles} cycles, {rate:.2} a request\n\n{table}"
        );
        if self.config.has_memory_port() {
            text += &format!("\n\nmemory accesses: {memory_reads} reads, {memory_writes} writes");
        }
        if let Some((share, gap)) = waited.zip(self.gap) {
            text += &format!(
                "\nwith a gap of {gap} cycles, {:.2}% of requests waited for an earlier Block",
                100.0 * share
            );
        }
        text
    }

    fn side_by_side(&self) -> String {
        let row = |name: &str, cell: &dyn Fn(&Self) -> String| {
            [name.to_owned()].into_iter().chain(self.cores().map(cell)).collect::<Vec<_>>()
        };
        let mean_and_max = |times: &Histogram| match times.total() {
            0 => "-".to_owned(),
            _ => format!("{:.2} / {:>3}", times.mean(), times.max()),
        };
        let times =
            |index: usize| row(self.times()[index].0, &|core| mean_and_max(core.times()[index].1));
        let mut rows: Vec<_> = self.shown().map(times).collect();
        rows.push(row("cycles a request", &|core| format!("{:.2}", core.cycles_per_request)));
        rows.push(row("memory accesses", &|core| {
            (core.report.memory_reads + core.report.memory_writes).to_string()
        }));
        rows.push(row("failed allocs", &|core| core.report.failed.to_string()));
        if self.gap.is_some() {
            rows.push(row("waited", &|core| {
                format!("{:.2}%", 100.0 * core.report.waited.unwrap_or_default())
            }));
        }
        let header = row("cycles, mean / max", &|core| Candidate::of(&core.config).to_string());
        format!("\n{}", output::table(&header, rows))
    }
}
