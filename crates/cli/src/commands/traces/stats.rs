//! `hwalloc stats`

use anyhow::Result;
use hwalloc_trace::{Bucket, Stats};

use crate::{args::trace::TraceArgs, output, progress};

/// Describe a trace: its counts, peak, leaks, sizes and lifetimes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc stats sample:gawk")]
pub struct Args {
    #[command(flatten)]
    trace: TraceArgs,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    format: String,
    #[serde(flatten)]
    stats: &'a Stats,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let trace = self.trace.open()?.for_one_pass();
        let stats = Stats::of(progress::events(&trace)?)?;
        if self.json {
            return output::json(&Report { format: trace.format().to_string(), stats: &stats });
        }
        output::print(format_args!("{} ({} format)\n", trace.name(), trace.format()))?;
        output::print(summary(&stats))?;
        for (title, buckets) in
            [("size in bytes", &stats.sizes), ("lifetime in requests", &stats.lifetimes)]
        {
            if !buckets.is_empty() {
                output::print(format_args!("\n{}", histogram(title, buckets)))?;
            }
        }
        Ok(())
    }
}

fn summary(stats: &Stats) -> String {
    let rows = [
        ("allocated", stats.allocs, stats.bytes),
        ("freed", stats.frees, stats.bytes - stats.leaked_bytes),
        ("never freed", stats.leaked_blocks, stats.leaked_bytes),
        ("live at the peak", stats.blocks_at_peak, stats.peak_bytes),
    ]
    .map(|(name, blocks, bytes)| vec![name.to_owned(), blocks.to_string(), bytes.to_string()]);
    let extremes = [
        vec!["most blocks live".to_owned(), stats.peak_blocks.to_string()],
        vec!["largest request".to_owned(), String::new(), stats.max_request.to_string()],
    ];
    output::table(&["", "blocks", "bytes"], rows.into_iter().chain(extremes))
}

fn histogram(title: &str, buckets: &[Bucket]) -> String {
    const BAR_WIDTH: u64 = 32;
    let counts = || buckets.iter().map(|bucket| bucket.count);
    let (total, most) = (counts().sum::<u64>(), counts().max().unwrap_or(1));
    let rows = buckets.iter().map(|&Bucket { min, max, count }| {
        vec![
            if min == max { min.to_string() } else { format!("{min} to {max}") },
            count.to_string(),
            format!("{:.1}%", 100.0 * count as f64 / total as f64),
            // The padding keeps the bars to the left in a column that is aligned to the right.
            format!(
                "{:1$}",
                "#".repeat((count * BAR_WIDTH).div_ceil(most) as usize),
                BAR_WIDTH as usize
            ),
        ]
    });
    output::table(&[title, "blocks", "share", ""], rows)
}
