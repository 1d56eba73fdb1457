//! `hwalloc flips`

use anyhow::Result;
use hwalloc_testbench::flips::{self, Bit, Effect};
use rayon::prelude::*;
use serde_json::json;

use crate::{args::core::CoreArgs, commands::Verdict, output, progress};

/// Flip one bit of a core's RAMs or books in each of many runs, and count what comes of it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc flips --core eft --heap 2K --parity")]
pub struct Flips {
    /// Try every bit if there are no more than this, and else so many at random
    #[arg(long, value_name = "N", default_value_t = 5000, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    bits: u32,
    /// Seeds the bits and the requests
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u32,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

impl Flips {
    pub fn run(self) -> Result<Verdict> {
        let (config, seed) = (self.core.config()?, u64::from(self.seed));
        let bits = flips::bits(&config, self.bits as usize, seed)?;
        anyhow::ensure!(!bits.is_empty(), "{} has no RAM of its own", config.arguments());
        if flips::effect_of(&config, None, seed)? != Effect::Masked {
            output::note("error: the core goes wrong with no bit flipped");
            return Ok(Verdict::Fault);
        }
        let bar = progress::bar(bits.len() as u64, "flips");
        let try_one = |(run, &bit): (usize, &Bit)| {
            bar.inc(1);
            flips::effect_of(&config, Some(bit), (seed << 32) + run as u64)
        };
        let effects: Vec<_> = bits.par_iter().enumerate().map(try_one).collect::<Result<_, _>>()?;
        drop(bar);

        let [masked, detected, wrong, hangs] =
            [Effect::Masked, Effect::Detected, Effect::Wrong, Effect::Hang]
                .map(|effect| effects.iter().filter(|&&it| it == effect).count());
        let (options, flipped) = (config.arguments(), bits.len());
        if self.json {
            output::json(&json!({
                "options": options, "flipped": flipped, "masked": masked, "detected": detected,
                "wrong": wrong, "hangs": hangs,
            }))?;
        } else {
            output::print(format_args!(
                "{options}: {flipped} bits flipped, {masked} without effect, {detected} detected, {wrong} led to a wrong answer, {hangs} to a hang"
            ))?;
        }
        Ok(if wrong + hangs == 0 { Verdict::Done } else { Verdict::Fault })
    }
}
