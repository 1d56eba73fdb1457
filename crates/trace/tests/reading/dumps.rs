//! The lines of `heap_dump`.

use hwalloc_trace::dump::{Dumps, Extent};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::dump_promises;

const LOG: &str = include_str!("../logs/two.dumps");

#[test]
fn dumps_are_found_among_other_output_and_compared() {
    let Dumps { whole, warnings } = Dumps::from_bytes("log", LOG).unwrap();
    let [first, second] = &whole[..] else { panic!("{whole:?}") };
    assert_eq!((first.line, first.extents.len(), warnings.len()), (2, 4, 0));
    let live = |start, bytes| Extent { start, bytes, live: true };
    assert_eq!(second.blocks_since(first), [live(0x2000_0030, 0x20), live(0x2000_0140, 0x20)]);
}

#[test]
fn a_damaged_dump_is_left_out_with_its_place_and_cause() {
    for (old, new, expected) in [
        ("~map1 free 0x20000030 0xd0", "", "some of its lines were lost or changed\n  --> log:8"),
        ("0x20000030 0xd0", "0x2000030 0xd0", "0xd0` is not its next extent\n  --> log:4"),
        ("~map1 begin", "~map1 bgin", "it has no beginning\n  --> log:2"),
        ("~map1 end", "rebooting", "it has no end\n  --> log:2"),
    ] {
        let dumps = Dumps::from_bytes("log", LOG.replacen(old, new, 1)).unwrap();
        assert_eq!((dumps.whole.len(), dumps.warnings.len()), (1, 1), "{old}");
        assert!(dumps.warnings[0].to_string().ends_with(expected), "{}", dumps.warnings[0]);
    }
    let refusal = |text| Dumps::from_bytes("log", text).unwrap_err().to_string();
    assert!(refusal("hello\n").starts_with("there is no dump"));
    assert!(refusal("~map1 begin\n").starts_with("no dump is whole: it has no end"));
}

#[test]
fn a_console_that_loses_bytes_never_changes_a_dump_in_silence() {
    let clean = Dumps::from_bytes("log", LOG).unwrap().whole;
    let (mut random, mut warned) = (ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..3000 {
        let mut bytes = LOG.as_bytes().to_vec();
        let start = random.random_range(0..bytes.len());
        bytes.drain(start..bytes.len().min(start + random.random_range(1..40)));
        let Some(dumps) = dump_promises::check(&bytes) else { continue };
        assert!(dumps.whole.iter().all(|dump| clean.iter().any(|it| it.extents == dump.extents)));
        assert!(dumps.whole.len() == 2 || !dumps.warnings.is_empty());
        warned += dumps.warnings.len();
    }
    assert!(warned > 1000);
}
