//! What a core with its books in memory needs besides: an init after each reset, an address with each
//! init, and few enough inits, as each clears all the books.

use hwalloc_spec::{BooksShape, Config, Op, Request, all_requests};
use rand::Rng;

use super::{Action, RandomSteps};

/// The cycles of inits that a run may spend for each of its steps.
const CYCLES_A_STEP: u64 = 100;

pub struct Housekeeping {
    /// The cycles of an init.
    cost: u64,
    /// Those that the run may still spend.
    credit: u64,
    /// The core has had no init since its last reset.
    is_unplaced: bool,
    /// The frees that stand in for an init that the run cannot afford.
    frees: Vec<Action>,
}

impl Housekeeping {
    pub fn new(config: &Config) -> Self {
        Self {
            cost: config.worst_case(1).init.busy,
            credit: 0,
            is_unplaced: true,
            frees: Vec::new(),
        }
    }
}

impl RandomSteps {
    /// The init without which the core manages nothing, if it needs one.
    pub fn first_init(&mut self) -> Option<Action> {
        let needs_one = self.config.description().books_in_memory;
        let books = needs_one.then(|| self.place_for_books())?;
        Some(Action::Raw(self.config.whole_init(books)))
    }

    fn highest_place(&self) -> u32 {
        self.config.books_bytes().wrapping_neg() & !(BooksShape::ALIGNMENT - 1)
    }

    fn place_for_books(&mut self) -> u32 {
        let highest = self.highest_place();
        let any = self.random.random_range(0..=highest);
        self.pick(&[0, highest, self.config.base().min(highest), any, any])
            & !(BooksShape::ALIGNMENT - 1)
    }

    /// An init that is refused only for where it puts the books.
    fn misplaced_init(&mut self) -> Action {
        let askew = self.place_for_books()
            | 1 << self.random.random_range(0..BooksShape::ALIGNMENT.ilog2());
        let beyond = self.highest_place().checked_add(BooksShape::ALIGNMENT).unwrap_or(askew);
        let far_beyond = self.random.random_range(beyond..=u32::MAX) & !(BooksShape::ALIGNMENT - 1);
        let books = self.pick(&[askew, beyond, far_beyond.max(beyond)]);
        Action::Raw(self.config.whole_init(books))
    }

    pub(super) fn action_with_books(&mut self) -> Action {
        self.housekeeping.credit += CYCLES_A_STEP;
        if self.housekeeping.is_unplaced {
            return self.before_the_first_init();
        }
        if self.one_in(200) {
            return self.misplaced_init();
        }
        loop {
            if let Some(free) = self.housekeeping.frees.pop() {
                return free;
            }
            let action = self.action();
            let restarts = match action {
                Action::Raw(Request { op: Op::Init, size, .. }) => {
                    (1..=self.config.heap()).contains(&size.into())
                        && size.is_multiple_of(self.config.min_block())
                }
                other => matches!(other, Action::Reset { .. }),
            };
            let Housekeeping { cost, credit, .. } = self.housekeeping;
            if !restarts {
                return action;
            } else if credit < cost {
                let slots = self.layout.blocks().filter_map(|block| block.slot);
                self.housekeeping.frees = slots.map(Action::free).collect();
                continue;
            }
            self.housekeeping.credit -= cost;
            let Action::Raw(init) = action else {
                self.housekeeping.is_unplaced = true;
                return action;
            };
            return Action::Raw(Request::new(Op::Init, init.size, self.place_for_books()));
        }
    }

    /// A few requests that must be refused, and then that init.
    fn before_the_first_init(&mut self) -> Action {
        if self.one_in(3) {
            self.housekeeping.is_unplaced = false;
            return self.first_init().expect("the core has books");
        }
        let op = self.pick(&Vec::from_iter(all_requests()));
        let block = self.config.min_block();
        match op {
            Op::Init => self.misplaced_init(),
            Op::Aligned => Action::Raw(Request::aligned(block, block)),
            _ => Action::Raw(Request::new(op, block, self.config.base())),
        }
    }
}
