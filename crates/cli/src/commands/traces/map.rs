//! `hwalloc map`

use std::{cmp::Reverse, collections::BTreeMap, path::PathBuf};

use anyhow::{Context, Result};
use hwalloc_trace::dump::{Dump, Dumps, Extent};

use crate::output;

/// Draw a board's heap from a console log, and list the blocks that are new since an earlier dump
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc map console.log --since 1")]
pub struct Args {
    /// A log with the lines of heap_dump, or - for standard input
    #[arg(value_name = "LOG")]
    console: PathBuf,

    /// The dump to show, counted from 1 [default: the last]
    #[arg(long, value_name = "N")]
    dump: Option<usize>,

    /// The dump to compare it with [default: the one before it]
    #[arg(long, value_name = "N")]
    since: Option<usize>,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    dump: usize,
    dumps: usize,
    live_blocks: usize,
    live_bytes: u64,
    free_extents: usize,
    free_bytes: u64,
    largest_free: u64,
    /// The share of the free bytes that lies outside the largest free extent.
    fragmentation: f64,
    since: Option<usize>,
    new_blocks: Vec<Extent>,
    extents: &'a [Extent],
}

impl Args {
    pub fn run(self) -> Result<()> {
        let Dumps { whole, warnings } = Dumps::open(&self.console)?;
        warnings.iter().for_each(|warning| output::note(format_args!("warning: {warning}")));
        let numbered = |option: &str, number: usize| {
            whole.get(number.wrapping_sub(1)).with_context(|| {
                format!("{option} is {number}, but the log's whole dumps are 1 to {}", whole.len())
            })
        };
        let number = self.dump.unwrap_or(whole.len());
        let dump = numbered("--dump", number)?;
        let since = self.since.or((number > 1).then(|| number - 1));
        let earlier = since.map(|since| numbered("--since", since)).transpose()?;

        let lengths = |live| dump.extents.iter().filter(move |it| it.live == live).map(bytes);
        let (free_bytes, largest_free) = (lengths(false).sum(), lengths(false).max().unwrap_or(0));
        let report = Report {
            dump: number,
            dumps: whole.len(),
            live_blocks: lengths(true).count(),
            live_bytes: lengths(true).sum(),
            free_extents: lengths(false).count(),
            free_bytes,
            largest_free,
            fragmentation: (free_bytes - largest_free) as f64 / u64::max(free_bytes, 1) as f64,
            since,
            new_blocks: earlier.map(|earlier| dump.blocks_since(earlier)).unwrap_or_default(),
            extents: &dump.extents,
        };
        if self.json {
            return output::json(&report);
        }
        output::print(format_args!("dump {number} of {}, from line {}\n", whole.len(), dump.line))?;
        output::print(picture(dump, &report.new_blocks))?;
        output::print(summary(&report))?;
        match (since, &report.new_blocks[..]) {
            (None, _) => Ok(()),
            (Some(since), []) => {
                output::print(format_args!("\nno block is new since dump {since}"))
            }
            (Some(since), new) => output::print(format_args!("\n{}", by_size(since, new))),
        }
    }
}

fn bytes(extent: &Extent) -> u64 {
    extent.bytes.into()
}

/// Rows of cells, each of which stands for the same power of two of bytes.
fn picture(dump: &Dump, new_blocks: &[Extent]) -> String {
    const COLUMNS: u64 = 64;
    const MOST_ROWS: u64 = 16;
    let (Some(first), Some(last)) = (dump.extents.first(), dump.extents.last()) else {
        return "the heap has not been started\n".to_owned();
    };
    let (origin, span) = (first.start, last.end() - first.start);
    let cell = span.div_ceil(COLUMNS * MOST_ROWS).next_power_of_two().max(16);
    let cells_of = |it: &Extent| {
        ((it.start - origin) / cell) as usize..(it.end() - origin).div_ceil(cell) as usize
    };
    let mut cells = vec!['?'; span.div_ceil(cell) as usize];
    for extent in &dump.extents {
        let own = if extent.live { '#' } else { '.' };
        for shown in &mut cells[cells_of(extent)] {
            *shown = if ['?', own].contains(shown) { own } else { '+' };
        }
    }
    new_blocks.iter().for_each(|block| cells[cells_of(block)].fill('N'));
    let rows = (0..).zip(cells.chunks(COLUMNS as usize)).map(|(row, cells)| {
        format!("{:#010x} {}\n", origin + row * COLUMNS * cell, String::from_iter(cells))
    });
    format!(
        "{}each cell is {cell} bytes: # live, . free, + both, N new, ? changed during the dump\n",
        String::from_iter(rows)
    )
}

fn summary(report: &Report) -> String {
    let rows = vec![
        vec!["live".into(), report.live_blocks.to_string(), report.live_bytes.to_string()],
        vec!["free".into(), report.free_extents.to_string(), report.free_bytes.to_string()],
        vec!["largest free".into(), String::new(), report.largest_free.to_string()],
    ];
    format!(
        "{}\nfragmentation: {:.1}% of the free bytes lie outside the largest free extent",
        output::table(&["", "extents", "bytes"], rows),
        100.0 * report.fragmentation
    )
}

/// A leak repeats one size, so the sizes that take the most bytes come first.
fn by_size(since: usize, blocks: &[Extent]) -> String {
    const SHOWN: usize = 4;
    let mut starts = BTreeMap::<u64, Vec<u64>>::new();
    blocks.iter().for_each(|block| starts.entry(bytes(block)).or_default().push(block.start));
    let mut sizes = Vec::from_iter(starts);
    sizes.sort_by_key(|(size, starts)| Reverse(size * starts.len() as u64));
    let rows = sizes.into_iter().map(|(size, starts)| {
        let shown = Vec::from_iter(starts.iter().take(SHOWN).map(|start| format!("{start:#x}")));
        let more = if starts.len() > SHOWN { " …" } else { "" };
        vec![format!("{size} bytes"), starts.len().to_string(), shown.join(" ") + more]
    });
    output::table(&[&format!("new since dump {since}"), "blocks", "at"], rows)
}
