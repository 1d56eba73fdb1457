//! The choice of pools, against a search through all of them.

use hwalloc_policy::{PoolChooser, Profile, SizeCensus};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Each event is a size, and whether it is an alloc.
type Run = Vec<(u64, bool)>;

fn random_run(random: &mut ChaCha8Rng, sizes: &[u64], length: usize) -> Run {
    let mut live = Vec::new();
    let event = |_| match live.is_empty() || random.random_bool(0.55) {
        true => {
            live.push(sizes[random.random_range(0..sizes.len())]);
            (live[live.len() - 1], true)
        }
        false => (live.swap_remove(random.random_range(0..live.len())), false),
    };
    (0..length).map(event).collect()
}

fn chooser(runs: &[Run]) -> PoolChooser {
    let mut census = SizeCensus::new(8);
    for run in runs {
        run.iter()
            .for_each(|&(size, new)| if new { census.alloc(size) } else { census.free(size) });
        census.end_run();
    }
    let mut chooser = census.into_chooser();
    for run in runs {
        run.iter()
            .for_each(|&(size, new)| if new { chooser.alloc(size) } else { chooser.free(size) });
        chooser.end_run();
    }
    chooser
}

/// The blocks that pools of these sizes need, unless a request fits none.
fn peaks(runs: &[Run], sizes: &[u64]) -> Option<Vec<u64>> {
    let mut peaks = vec![0; sizes.len()];
    for run in runs {
        let mut live = vec![0; sizes.len()];
        for &(size, is_alloc) in run {
            let pool = sizes.iter().position(|&block| block >= size)?;
            live[pool] = if is_alloc { live[pool] + 1 } else { live[pool] - 1 };
            peaks[pool] = peaks[pool].max(live[pool]);
        }
    }
    Some(peaks)
}

#[track_caller]
fn assert_has_the_peaks(runs: &[Run], profile: &Profile) {
    let (sizes, counts): (Vec<_>, Vec<_>) =
        profile.classes().iter().map(|class| (class.block, class.count)).unzip();
    assert_eq!(peaks(runs, &sizes), Some(counts));
}

#[test]
fn no_other_pools_hold_the_runs_in_fewer_bytes() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in 0..150 {
        let asked = Vec::from_iter((0..1 + case % 9).map(|_| random.random_range(0..=72)));
        let runs = Vec::from_iter((0..1 + case % 3).map(|_| random_run(&mut random, &asked, 40)));
        let margin = [0, 0, 10, 50][case % 4];
        // Every set of multiples of 8, whether or not the program asks for them.
        let mut least = [u64::MAX; 10];
        for set in 1..1u32 << 9 {
            let sizes = Vec::from_iter((1..=9).filter(|n| set >> (n - 1) & 1 == 1).map(|n| 8 * n));
            let Some(peaks) = peaks(&runs, &sizes) else { continue };
            let raised = peaks.iter().map(|peak| (peak * (100 + margin)).div_ceil(100));
            let bytes = raised.zip(&sizes).map(|(count, size)| count * size).sum();
            least[sizes.len()..].iter_mut().for_each(|least| *least = (*least).min(bytes));
        }
        for (most, profile) in (1..=9).zip(chooser(&runs).best(margin as u32)) {
            assert!(profile.classes().len() <= most);
            assert_has_the_peaks(&runs, &profile);
            assert_eq!(profile.raised(margin as u32).bytes(), least[most], "case {case}");
        }
    }
}

#[test]
fn with_too_many_sizes_the_counts_are_still_the_peaks() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let asked = Vec::from_iter((0..2000).map(|_| random.random_range(1..100_000)));
    let runs = [random_run(&mut random, &asked, 5000)];
    let chooser = chooser(&runs);
    assert!(!chooser.is_exact());
    chooser.best(0).iter().for_each(|profile| assert_has_the_peaks(&runs, profile));
}

#[test]
fn the_counts_of_a_profile_add_up_where_sizes_share_a_pool() {
    let profile: Profile = "32=100,48=2,1K=4".parse().unwrap();
    let best = PoolChooser::of_profile(&profile, 16).best(0);
    let texts = Vec::from_iter(best[..4].iter().map(Profile::to_string));
    assert_eq!(texts, ["1K=106", "48=102,1K=4", "32=100,48=2,1K=4", "32=100,48=2,1K=4"]);
}
