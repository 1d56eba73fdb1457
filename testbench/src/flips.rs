//! Flips one bit of a core's RAMs or books in mid-run, and sees what comes of it.

use std::collections::VecDeque;

use hwalloc_hdl::{Flip, RamInUse, Simulator};
use hwalloc_policy::Reference;
use hwalloc_sim::Error;
use hwalloc_spec::{Config, Inputs, Op, Response, Status};
use rand::{SeedableRng, seq::index};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::traffic::Traffic;

/// The answers before a flip, at least; and those after it.
const BEFORE: u64 = 40;
const AFTER: u64 = 160;

/// A bit that can flip.
#[derive(Clone, Copy, Debug)]
pub enum Bit {
    /// In one of the core's RAMs.
    InRam(Flip),
    /// In its books in memory, counted from their start.
    InBooks(usize),
}

/// What came of a flip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing: its word was not used before it was written again, or before the run ended.
    Masked,
    /// `fault` rose, and the core then kept to what `--parity` promises.
    Detected,
    /// An answer or an access was wrong.
    Wrong,
    /// The core stopped answering.
    Hang,
}

/// All the bits of a core, or `most` of them at random.
pub fn bits(config: &Config, most: usize, seed: u64) -> Result<Vec<Bit>, Error> {
    let rams = Simulator::new(config)?.rams();
    let total = rams.iter().map(|ram| ram.depth * ram.width).sum::<usize>()
        + 8 * config.books_bytes() as usize;
    let locate = |mut place: usize| {
        for (ram, RamInUse { depth, width, .. }) in rams.iter().enumerate() {
            match place.checked_sub(depth * width) {
                Some(rest) => place = rest,
                None => return Bit::InRam(Flip { ram, word: place / width, bit: place % width }),
            }
        }
        Bit::InBooks(place)
    };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    Ok(index::sample(&mut random, total, most.min(total)).into_iter().map(locate).collect())
}

/// Runs random requests on the core's kernels, and flips `bit` in their midst.
pub fn effect_of(config: &Config, bit: Option<Bit>, seed: u64) -> Result<Effect, Error> {
    Ok(run(config, &mut Simulator::new(config)?, bit, seed, AFTER))
}

/// The core's RAMs, after so many random requests.
pub fn rams_after(config: &Config, requests: u64) -> Result<Vec<RamInUse>, Error> {
    let mut core = Simulator::new(config)?;
    run(config, &mut core, None, 0, requests);
    Ok(core.rams())
}

fn run(
    config: &Config,
    core: &mut Simulator,
    mut bit: Option<Bit>,
    seed: u64,
    after: u64,
) -> Effect {
    let (mut traffic, mut reference) = (Traffic::new(config, seed), Reference::new(config));
    let worst = config.worst_case(4);
    let patience = 100 + 4 * (worst.init.busy + worst.alloc.busy + worst.free.busy);
    let (flips_at, refusal) = (BEFORE + seed % BEFORE, Response::from(Status::BadRequest));
    let (mut expected, mut waiting, mut effect) = (VecDeque::new(), None, Effect::Masked);
    let (mut answers, mut silence) = (0, 0);
    (0..2).for_each(|_| _ = core.tick(&Inputs { rst: true, ..Inputs::default() }));
    while answers < flips_at + after {
        match bit.take_if(|_| answers >= flips_at && silence >= seed / BEFORE % 3) {
            Some(Bit::InRam(flip)) => core.flip = Some(flip),
            Some(Bit::InBooks(place)) => {
                let word = traffic.memory.load(place / 32);
                traffic.memory.store(place / 32, word ^ 1 << (place % 32));
            }
            None => {}
        }
        let inputs = traffic.drive();
        let pins = core.tick(&inputs);
        if pins.fault {
            effect = Effect::Detected;
        }
        let shown = pins.rsp_valid.then_some(pins.rsp);
        let is_right = match waiting {
            Some(_) => shown == waiting,
            None if pins.rsp_valid => {
                (answers, silence) = (answers + 1, 0);
                // A request that was under way when the fault came may be refused.
                expected
                    .pop_front()
                    .is_some_and(|it| it == pins.rsp || pins.fault && pins.rsp == refusal)
            }
            None => true,
        };
        waiting = shown.filter(|_| !inputs.rsp_ready);
        if inputs.req_valid && pins.req_ready {
            let is_refused = pins.fault && inputs.req.op != Op::Init;
            expected.push_back(if is_refused { refusal } else { reference.answer(inputs.req) });
        }
        if !is_right || traffic.observe(&inputs, &pins).is_err() {
            return Effect::Wrong;
        }
        silence += 1;
        if silence > patience {
            return Effect::Hang;
        }
    }
    effect
}
