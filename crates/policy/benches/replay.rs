//! Replays each sample under `knuth` and under both allocators of buddy_system_allocator.
//!
//! All get the same requests from memory, the same heap and 16-byte minimum blocks, and keep their
//! live blocks in a vector. They take turns, and each one's best time counts.

use std::{
    alloc::Layout,
    error::Error,
    hint::black_box,
    ptr::NonNull,
    time::{Duration, Instant},
};

use buddy_system_allocator as rival;
use hwalloc_policy::{Demand, Geometry, Heap, Policy};
use hwalloc_trace::{
    Event, Trace,
    workload::{Envelope, Random, Workload},
};

const HEAP: usize = 64 << 20;
const MIN_BLOCK: usize = 16;
const ROUNDS: usize = 31;

fn timed(events: &[Event], mut serve: impl FnMut(bool, usize, usize)) -> Duration {
    let start = Instant::now();
    for &event in events {
        match event {
            Event::Alloc { slot, size, .. } => serve(true, slot as usize, size as usize),
            Event::Free { slot, size, .. } => serve(false, slot as usize, size as usize),
        }
    }
    start.elapsed()
}

fn knuth(events: &[Event], demand: &Demand) -> Duration {
    let mut heap = Heap::new(&Policy::Knuth.into(), HEAP as u64, demand).expect("a valid heap");
    timed(events, |is_alloc, slot, size| {
        let block =
            if is_alloc { heap.alloc(slot as u32, size as u64) } else { heap.free(slot as u32) };
        black_box(block.expect("the heap is large enough").start);
    })
}

/// The rival that, like `knuth`, keeps its books outside the heap.
fn frame_allocator(events: &[Event], starts: &mut [usize]) -> Duration {
    let mut frames = rival::FrameAllocator::<32>::new();
    frames.add_frame(0, HEAP / MIN_BLOCK);
    timed(events, |is_alloc, slot, size| {
        let count = size.max(1).div_ceil(MIN_BLOCK);
        if is_alloc {
            starts[slot] = black_box(frames.alloc(count).expect("the heap is large enough"));
        } else {
            frames.dealloc(starts[slot], count);
        }
    })
}

/// The rival that threads its lists through real memory.
fn linked_heap(events: &[Event], memory: &mut [u8], blocks: &mut [NonNull<u8>]) -> Duration {
    let mut heap = rival::Heap::<32>::new();
    let start = (memory.as_mut_ptr() as usize).next_multiple_of(HEAP);
    // SAFETY: `memory` is twice `HEAP`, so it holds this range, and it is ours until we return.
    unsafe { heap.init(start, HEAP) };
    timed(events, |is_alloc, slot, size| {
        let layout = Layout::from_size_align(size, MIN_BLOCK).expect("a small size");
        if is_alloc {
            blocks[slot] = black_box(heap.alloc(layout).expect("the heap is large enough"));
        } else {
            // SAFETY: a trace frees only live blocks, each with the size that it asked for.
            unsafe { heap.dealloc(blocks[slot], layout) };
        }
    })
}

/// The best time of each allocator.
fn race(events: &[Event], demand: &Demand, memory: &mut [u8]) -> [Duration; 3] {
    let mut starts = vec![0; events.len()];
    let mut blocks = vec![NonNull::dangling(); events.len()];
    (0..ROUNDS).fold([Duration::MAX; 3], |best, _| {
        [
            best[0].min(knuth(events, demand)),
            best[1].min(frame_allocator(events, &mut starts)),
            best[2].min(linked_heap(events, memory, &mut blocks)),
        ]
    })
}

fn report(name: &str, requests: usize, times: [Duration; 3]) {
    let [ours, frames, heap] = times.map(|time| time.as_nanos() as f64 / requests as f64);
    let (over_frames, over_heap) = (frames / ours, heap / ours);
    println!("{name:12} {ours:6.1} {frames:15.1} {over_frames:8.1}x {heap:8.1} {over_heap:8.1}x");
}

fn main() -> Result<(), Box<dyn Error>> {
    let demand = Demand::new(Geometry::new(MIN_BLOCK as u64, 0)?);
    let mut memory = vec![0; 2 * HEAP];
    let (mut all_requests, mut all_times) = (0, [Duration::ZERO; 3]);

    println!("ns a request  knuth  FrameAllocator  speed-up     Heap  speed-up");
    for &name in Trace::SAMPLES.iter().filter(|&&name| name != "lifo-bound") {
        let trace = Trace::sample(name).ok_or("no such sample")?;
        let events: Vec<Event> = trace.events()?.collect::<Result<_, _>>()?;
        let times = race(&events, &demand, &mut memory);
        report(name, events.len(), times);
        all_requests += events.len();
        all_times = std::array::from_fn(|index| all_times[index] + times[index]);
    }
    report("all samples", all_requests, all_times);

    // The samples keep their free lists short. This does not, and `Heap` walks one on every free.
    let envelope = Envelope { maxlive: 1 << 20, min_block: 16, max_block: 1024 };
    let events = Random { envelope, allocs: 50_000, seed: 1 }.events()?;
    report("random, 1M", events.len(), race(&events, &demand, &mut memory));
    Ok(())
}
