//! What the reader of dumps promises of any bytes. The fuzzer shares it.

use hwalloc_trace::dump::Dumps;

pub fn check(bytes: &[u8]) -> Option<Dumps> {
    let read = Dumps::from_bytes("log", bytes);
    let dumps = read.inspect_err(|error| assert!(error.to_string().contains("--> log"))).ok()?;
    assert!(!dumps.whole.is_empty());
    for dump in &dumps.whole {
        assert!(dump.extents.is_sorted_by(|low, high| low.end() <= high.start));
        assert_eq!(dump.blocks_since(dump), []);
    }
    Some(dumps)
}
