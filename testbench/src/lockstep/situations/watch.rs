//! Spots the situations that show in the requests and their answers.

use hwalloc_spec::{AddressRule, Config, EftShape, Op, Request, Response, Status};
use rustc_hash::FxHashSet;

use super::{Coverage, Situation::*, buddy_lists::BuddyLists};
use crate::lockstep::layout::{Block, Layout, Span};

pub struct Watch {
    config: Config,
    layout: Layout,
    lists: Option<BuddyLists>,
    /// The address that the request before freed.
    just_freed: Option<u32>,
    collecting: bool,
    /// The blocks that were live when the last collection ended, and still are.
    survivors: FxHashSet<u32>,
}

impl Watch {
    pub fn new(config: &Config) -> Self {
        Self::managing(config, config.blocks())
    }

    fn managing(config: &Config, managed: u32) -> Self {
        let layout = Layout::new(config);
        let lists = (config.description().addresses == AddressRule::Buddy)
            .then(|| BuddyLists::new(config.levels(), layout.units(1).ilog2(), managed));
        let survivors = FxHashSet::default();
        Self { config: *config, layout, lists, just_freed: None, collecting: false, survivors }
    }

    pub fn see(&mut self, request: Request, answer: Response, coverage: &mut Coverage) {
        let just_freed = self.just_freed.take();
        let units = self.layout.units(request.size);
        let offset = self.layout.offset(request.addr);
        let block = offset.and_then(|offset| self.layout.block_at(offset));
        if let Some(span) = self.layout.granted(request, answer) {
            self.see_grant(request.op, span, coverage);
        } else if let Some(span) = self.layout.freed(request, answer) {
            self.just_freed = Some(self.layout.address(span.start));
            self.see_free(request.op, span, coverage);
        }
        match (request.op, answer.status, block) {
            (Op::Init, Status::Ok, _) => {
                *self = Self::managing(&self.config, request.size >> self.config.block_shift())
            }
            (Op::Alloc, Status::OutOfMemory, _) => self.see_failure(units, coverage),
            (Op::Aligned, Status::OutOfMemory, _) => coverage.note(AlignedOneShort, || {
                let step = request.addr >> self.config.block_shift();
                step > 1 && units <= self.longest() && units + step - 1 == self.longest() + 1
            }),
            (Op::Free, Status::BadAddress, _) => {
                coverage.note(DoubleFree, || just_freed == Some(request.addr));
                coverage.note(FreeOverAHole, || {
                    let span = offset.filter(|_| block.is_some()).map(|start| start..start + units);
                    span.is_some_and(|span| {
                        self.layout.block_at(span.end - 1).is_some()
                            && self.layout.used_within(span) + 1 == units
                    })
                });
            }
            (Op::Free, Status::Ok, _) => coverage.note(StillReferenced, || answer.addr > 0),
            (Op::Size, Status::BadAddress, Some(_)) => coverage.note(SizeInside, || true),
            (Op::Resize, Status::Ok | Status::OutOfMemory, Some(block)) => {
                self.see_resize(block, block.start + units, coverage)
            }
            (Op::Retain, Status::Ok | Status::BadRequest, Some(block)) => {
                let room = u64::from(self.config.highest_count() - block.references);
                coverage.note(CountFull, || answer.addr == self.config.highest_count());
                coverage.note(CountOverflows, || u64::from(request.size) == room + 1);
            }
            (Op::Mark, Status::Ok, _) => {
                coverage.note(MarkedTwice, || answer.addr == 0);
                self.collecting = true;
            }
            (Op::Extent, Status::Ok, None) => coverage.note(HoleInspected, || true),
            (Op::Largest, Status::Ok, _) => coverage.note(LargestIsLater, || {
                self.layout.gaps().next().is_some_and(|gap| gap.end - gap.start < self.longest())
            }),
            (Op::Sweep, Status::Ok, _) => self.collecting = true,
            (Op::Sweep, Status::OutOfMemory, _) => {
                self.survivors = self.layout.blocks().map(|block| block.start).collect();
                self.collecting = false;
            }
            _ => {}
        }
        self.layout.follow(request, answer, None);
        coverage.note(Full, || self.layout.used() == self.config.blocks());
    }

    fn longest(&self) -> u32 {
        self.layout.gaps().map(|gap| gap.end - gap.start).max().unwrap_or(0)
    }

    fn word(&self, offset: u32) -> u32 {
        offset >> EftShape::of(&self.config).place_bits
    }

    fn see_grant(&mut self, op: Op, span: Span, coverage: &mut Coverage) {
        let gap = self.layout.widened(span.clone());
        coverage.note(ExactFit, || gap == span && gap.start > 0 && gap.end < self.layout.managed());
        coverage.note(AcrossWords, || self.word(span.end - 1) > self.word(span.start) + 1);
        coverage.note(AlignedInside, || op == Op::Aligned && lies_inside(&span, &gap));
        coverage.note(BornMarked, || self.collecting);
        if let Some(lists) = &mut self.lists {
            lists.grant(span, coverage);
        }
    }

    fn see_free(&mut self, op: Op, span: Span, coverage: &mut Coverage) {
        let gap = self.layout.widened(span.clone());
        let joins_both = || lies_inside(&span, &gap);
        coverage.note(if op == Op::Sweep { SweepJoinsBoth } else { JoinBoth }, joins_both);
        coverage.note(JoinAcrossWords, || {
            gap.start < span.start && self.word(span.start - 1) < self.word(gap.end - 1)
        });
        coverage.note(PartialFree, || {
            let block = self.layout.block_at(span.start);
            block.is_some_and(|block| block.start < span.start || block.end > span.end)
        });
        let survived = self.survivors.remove(&span.start);
        coverage.note(SurvivorSwept, || survived && op == Op::Sweep);
        if let Some(lists) = &mut self.lists {
            lists.free(span, coverage);
        }
    }

    fn see_failure(&self, units: u32, coverage: &mut Coverage) {
        let free = self.layout.managed() - self.layout.used();
        coverage.note(PoolEmpty, || {
            let bytes = u64::from(units) << self.config.block_shift();
            free > 0 && self.config.pools().is_some_and(|pools| pools.size_for(bytes).is_some())
        });
        coverage.note(Fragmented, || units <= free);
        coverage.note(ShortHeap, || {
            self.layout.managed() < self.config.blocks() && units <= self.config.blocks()
        });
        coverage.note(OneShort, || free > 0 && units == self.longest() + 1);
        coverage.note(WindowTooLong, || units <= self.longest());
    }

    fn see_resize(&self, block: Block, end: u32, coverage: &mut Coverage) {
        let limit = self.layout.widened(block.start..block.end).end;
        if limit > block.end {
            coverage.note(GrowExactly, || end == limit);
            coverage.note(GrowOneTooFar, || end == limit + 1);
            coverage.note(ShrinkJoins, || end < block.end);
        }
    }
}

fn lies_inside(inner: &Span, outer: &Span) -> bool {
    outer.start < inner.start && inner.end < outer.end
}

#[cfg(test)]
mod tests {
    use hwalloc_hdl::Interface;
    use hwalloc_policy::Reference;
    use hwalloc_spec::Core;

    use super::*;
    use crate::Situation;

    /// What the last of `requests` is the first to reach.
    fn reached_last(core: Core, requests: &[Request]) -> Vec<Situation> {
        let config = Config::builder(core).heap(128).build().unwrap();
        let (mut reference, mut watch) = (Reference::new(&config), Watch::new(&config));
        let mut coverage = Coverage::new(&config, Interface::Native);
        let mut before = Vec::new();
        for &request in requests {
            before = coverage.reached().collect();
            watch.see(request, reference.answer(request), &mut coverage);
        }
        coverage.reached().filter(|each| !before.contains(each)).collect()
    }

    #[test]
    fn a_situation_is_noted_when_it_happens_and_no_sooner() {
        let fill = [Request::alloc(16); 8];
        let then = |frees: &[u32], last: Request| {
            let frees = frees.iter().map(|block| Request::free(16 * block, 16));
            Vec::from_iter(fill.into_iter().chain(frees).chain([last]))
        };
        for (core, requests, expected) in [
            (Core::Eft, fill.to_vec(), &[Full][..]),
            (Core::Eft, then(&[1, 3], Request::free(32, 16)), &[JoinBoth]),
            (Core::Eft, then(&[1, 3], Request::alloc(32)), &[Fragmented, OneShort]),
            (Core::Eft, then(&[1, 3], Request::alloc(48)), &[]),
            (Core::Eft, then(&[1], Request::alloc(16)), &[ExactFit]),
            (Core::Eft, then(&[1], Request::free(16, 16)), &[DoubleFree]),
            (Core::Ema, then(&[3], Request::free(32, 48)), &[FreeOverAHole]),
            (Core::Ema, then(&[3, 4], Request::free(32, 64)), &[]),
            (Core::Ema, then(&[1, 2, 3], Request::alloc(48)), &[Fragmented, WindowTooLong]),
            (Core::Pbs, fill[..1].to_vec(), &[SplitAll]),
            (Core::Pbs, then(&[0, 2, 4], Request::free(16, 16)), &[UnlinkLast]),
            (Core::Pbs, then(&[0, 2, 4], Request::free(48, 16)), &[UnlinkMiddle]),
            (Core::Pbs, then(&[0, 2, 4], Request::free(80, 16)), &[]),
        ] {
            assert_eq!(reached_last(core, &requests), expected, "{core}: {requests:?}");
        }
    }
}
