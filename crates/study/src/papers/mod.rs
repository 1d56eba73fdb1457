//! The five papers' experiments, rerun beside their published figures.
//!
//! Published figures are the only constants here. Where a paper leaves a parameter open, the method
//! of the experiment says what was chosen.

mod ema;
mod estranged;
mod hardware;
mod kaufman;
mod pools;
mod thesis;

use hwalloc_trace::Trace;
use rayon::prelude::*;

use crate::{Program, StudyError, Table};

/// A paper whose experiments can be rerun.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Paper {
    /// The revised and tailored-lists buddies.
    Kaufman,
    /// The estranged buddy.
    #[serde(rename = "2001")]
    #[strum(serialize = "2001")]
    Estranged,
    /// RBS and OBS.
    #[serde(rename = "2002")]
    #[strum(serialize = "2002")]
    Hardware,
    /// Heap bounds and defragmentation.
    Thesis,
    /// The bit-vector allocator.
    Ema,
}

/// One paper's experiments.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Reproduction {
    pub paper: Paper,
    pub citation: &'static str,
    pub experiments: Vec<Experiment>,
}

/// One claim of a paper, tested.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Experiment {
    pub title: &'static str,
    /// What was run, and on what.
    pub method: &'static str,
    pub figures: Vec<Figure>,
    /// What we measured besides, for which the paper has no figure.
    pub own_figures: Vec<OwnFigure>,
    /// The measurements behind the figures, or what the paper only plots.
    pub detail: Option<Table>,
    /// Why the figures agree or not.
    pub finding: &'static str,
}

/// A published number and ours.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Figure {
    pub name: String,
    pub published: f64,
    pub ours: f64,
    /// Ours less the published.
    pub difference: f64,
    #[serde(skip)]
    decimals: usize,
}

/// A number of ours alone.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct OwnFigure {
    pub name: String,
    pub ours: f64,
    #[serde(skip)]
    decimals: usize,
}

impl Figure {
    fn new(name: impl Into<String>, published: f64, ours: f64, decimals: usize) -> Self {
        Self { name: name.into(), published, ours, difference: ours - published, decimals }
    }

    /// `published` is in percent, and `share` from 0 to 1.
    fn percent(name: impl AsRef<str>, published: f64, share: f64) -> Self {
        Self::new(format!("{}, %", name.as_ref()), published, 100.0 * share, 1)
    }
}

impl OwnFigure {
    fn count(name: String, count: u64) -> Self {
        Self { name, ours: count as f64, decimals: 0 }
    }

    fn percent(name: impl AsRef<str>, share: f64) -> Self {
        Self { name: format!("{}, %", name.as_ref()), ours: 100.0 * share, decimals: 1 }
    }
}

impl Experiment {
    /// The figures side by side, if it has any. Those of ours alone come last.
    pub fn table(&self) -> Option<Table> {
        let beside = |Figure { name, published, ours, difference, decimals }: &Figure| {
            let difference = format!("{difference:+.decimals$}");
            row(name, [format!("{published:.decimals$}"), format!("{ours:.decimals$}"), difference])
        };
        let alone = |OwnFigure { name, ours, decimals }: &OwnFigure| {
            row(name, ["none", &format!("{ours:.decimals$}"), ""])
        };
        let rows = self.figures.iter().map(beside).chain(self.own_figures.iter().map(alone));
        Some(Table::new(&["", "published", "ours", "difference"], rows))
            .filter(|table| !table.rows.is_empty())
    }
}

impl Paper {
    /// Runs every experiment. The results are the same each time.
    pub fn reproduce(self) -> Result<Reproduction, StudyError> {
        let (citation, experiments) = match self {
            Self::Kaufman => (kaufman::CITATION, kaufman::experiments()?),
            Self::Estranged => (estranged::CITATION, estranged::experiments()?),
            Self::Hardware => (hardware::CITATION, hardware::experiments()?),
            Self::Thesis => (thesis::CITATION, thesis::experiments()?),
            Self::Ema => (ema::CITATION, ema::experiments()?),
        };
        Ok(Reproduction { paper: self, citation, experiments })
    }
}

fn sample(name: &str) -> Result<Program, StudyError> {
    Program::from_trace(Trace::sample(name).expect("the sample is embedded"))
}

/// Measures each recorded sample, in parallel. They stand in for the papers' lost traces.
fn on_real_programs<T: Send>(
    measure: impl Fn(&Program) -> Result<T, StudyError> + Sync,
) -> Result<Vec<(&'static str, T)>, StudyError> {
    Trace::RECORDED.par_iter().map(|&name| Ok((name, measure(&sample(name)?)?))).collect()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    sum / count
}

/// A row of a table: its name, then its cells.
fn row<T: ToString>(name: impl ToString, cells: impl IntoIterator<Item = T>) -> Vec<String> {
    std::iter::once(name.to_string())
        .chain(cells.into_iter().map(|cell| cell.to_string()))
        .collect()
}

/// `f` of each of `inputs`, or the first error.
fn try_map<T, U, const N: usize>(
    inputs: [T; N],
    f: impl FnMut(T) -> Result<U, StudyError>,
) -> Result<[U; N], StudyError> {
    let mut outputs = inputs.into_iter().map(f).collect::<Result<Vec<_>, _>>()?.into_iter();
    Ok(std::array::from_fn(|_| outputs.next().expect("one output an input")))
}
