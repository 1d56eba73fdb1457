//! Random work for any driver.

use std::{alloc::Layout, slice};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::machine::Machine;

pub enum Call {
    Alloc(Layout),
    AllocZeroed(Layout),
    Realloc(*mut u8, Layout, usize),
    Free(*mut u8, Layout),
}

struct Block {
    pointer: *mut u8,
    layout: Layout,
    contents: Vec<u8>,
}

/// Makes calls with these `alignments`, checks every block's place and bytes, and frees them all.
/// Returns how many calls failed.
pub fn exercise(machine: &Machine, alignments: &[usize], call: impl Fn(Call) -> *mut u8) -> u32 {
    let bytes_of = |pointer: *mut u8, layout: Layout| {
        assert!(pointer.addr().is_multiple_of(layout.align()), "{pointer:?} for {layout:?}");
        assert!(machine.owns(pointer, layout.size()), "{pointer:?} for {layout:?}");
        // SAFETY: they lie in the machine's heap, and the core does not run while they are held.
        unsafe { slice::from_raw_parts_mut(pointer, layout.size()) }
    };
    let free = |block: Block| {
        assert_eq!(bytes_of(block.pointer, block.layout), block.contents);
        call(Call::Free(block.pointer, block.layout));
    };

    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut live, mut failures) = (Vec::<Block>::new(), 0);
    for _ in 0..2000 {
        let largest = 1 << random.random_range(2..11);
        let size = random.random_range(1..=largest);
        let align = alignments[random.random_range(0..alignments.len())];
        let mut layout = Layout::from_size_align(size, align).unwrap();
        let roll = random.random_range(0..if live.is_empty() { 4 } else { 10 });
        let (pointer, expected) = match roll {
            0..3 => (call(Call::Alloc(layout)), Vec::new()),
            3 => (call(Call::AllocZeroed(layout)), vec![0; size]),
            4..7 => {
                let mut old = live.swap_remove(random.random_range(0..live.len()));
                layout = Layout::from_size_align(size, old.layout.align()).unwrap();
                let moved = call(Call::Realloc(old.pointer, old.layout, size));
                if moved.is_null() {
                    live.push(old);
                    (moved, Vec::new())
                } else {
                    old.contents.truncate(size);
                    (moved, old.contents)
                }
            }
            _ => {
                free(live.swap_remove(random.random_range(0..live.len())));
                continue;
            }
        };
        if pointer.is_null() {
            failures += 1;
            continue;
        }
        let bytes = bytes_of(pointer, layout);
        assert_eq!(bytes[..expected.len()], expected);
        random.fill(bytes);
        live.push(Block { pointer, layout, contents: bytes.to_vec() });
    }
    live.into_iter().for_each(free);
    assert!((1..700).contains(&failures), "{failures} failures: the heap should fill now and then");
    failures
}
