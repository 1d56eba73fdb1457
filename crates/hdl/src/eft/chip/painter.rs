use hwalloc_spec::Config;

use super::state::State;
use crate::{eft::parts::RequestKind, kit::*};

module! {
    /// The controller's share of the collector: it chooses the colour of each live mark that is
    /// written, and says when the tree of colours must hear of an edited word.
    pub struct Painter(config: &Config) {
        /// The controller's state.
        pub state: In<State>,
        /// The request that is under way.
        pub kind: RequestKind = RequestKind::new(config).flipped(),
        /// The colour of a block that is granted now.
        pub newborn: In<bool>,
        /// The colour of the live block whose mark the cursor is on.
        pub old_colour: In<bool>,
        /// The resized block fits where it is.
        pub resize_fits: In<bool>,
        /// The colour of the next live mark that is written.
        pub new_colour: Out<bool>,
        /// This edge takes a word in hand that has gained or lost a live mark.
        pub recolours: Out<bool>,
        /// The colour of the next live mark that is written.
        paint: Reg<bool>,
        /// The extent that is being freed was a live block, and not padding or the whole heap.
        was_live: Reg<bool>,
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        if self.state.val() == State::Idle {
            self.paint.d.next = self.newborn.val();
        } else if self.state.val() == State::Own {
            // A mark gives an unmarked block the other colour, and a resize keeps the colour.
            self.paint.d.next = self.old_colour.val() != self.kind.marking.val();
        }
        if self.state.val() == State::Own {
            self.was_live.d.next = true;
        } else if self.state.val() == State::Clear || self.state.val() == State::Pad {
            self.was_live.d.next = false;
        }

        self.new_colour.next = self.paint.q.val();
        self.recolours.next = self.state.val() == State::Mark
            || (self.state.val() == State::Release && self.was_live.q.val())
            || (self.state.val() == State::Choose
                && self.kind.resizing.val()
                && self.resize_fits.val());
    }
}
