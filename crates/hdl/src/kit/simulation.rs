//! Runs kernels without rust-hdl's threaded scheduler, which is ten times slower.

use super::Block;

/// Runs every kernel until no signal changes.
///
/// Settle with the clock low, then raise it for a single `update_all`: each kernel runs before the
/// registers that it reads, so that pass latches them all without a race.
pub fn settle(top: &mut impl Block) {
    const DEEPEST_CHAIN: usize = 100;
    for _ in 0..DEEPEST_CHAIN {
        top.update_all();
        if !top.has_changed() {
            return;
        }
    }
    unreachable!("the kernels form a combinational loop");
}
