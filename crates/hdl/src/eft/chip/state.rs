//! The steps of each request. Those in brackets are taken only at times.
//!
//! | request | steps |
//! |---|---|
//! | alloc | Descend for each level, Load, Scan, Pick, Locate, *carve* |
//! | free | Left, Own, Right, *join* |
//! | init | Start, Clear for each word, *join* |
//! | size, retain, extent | Left, Own |
//! | largest | Survey, Tell |
//! | resize | Left, Own, Right, Choose, Unmark, Settle, Locate, Align, *carve* |
//! | aligned | Widen, as alloc up to Locate, Align, *carve*, (Pad, *join*) |
//! | mark | Left, Own, (Mark, Write) |
//! | sweep | as alloc up to Locate, Retreat, as free |
//! | *carve* | Grant, LinkBlock, LinkRest, Mark, Write |
//! | *join* | Choose, Join, Release, Write |
//!
//! The *hole* is the free extent from whose low end a block is carved.

use crate::kit::*;

// A released file is proved with these numbers, so a new state goes last.
states! {
    /// What the controller does in this cycle.
    pub enum State {
        /// Prepares to clear the RAMs, after reset.
        Boot,
        /// Waits for a request, and for the trees to finish the last one.
        Idle,
        /// Answers an init, goes to the last block that it manages, and prepares to clear the RAMs.
        Start,
        /// Clears a word, and a row of each tree.
        Clear,
        /// Adds the most padding that an alignment can need to the wanted length.
        Widen,
        /// Goes down a level of the tree, into the first child that has what is sought.
        Descend,
        /// Takes the word that the tree found in hand, and sees whether its lead fits.
        Load,
        /// Finds the marks of the extents in that word that fit.
        Scan,
        /// Goes to the first mark that fits, which ends the hole, and begins to measure the word's other extents.
        Pick,
        /// Notes both ends of the hole.
        Locate,
        /// Skips an aligned block's padding. In a resize, waits for the word's measurement.
        Align,
        /// Answers with the block's address, and goes to its end.
        Grant,
        /// Links the block, tells the tree what is left of the hole, and goes to the hole's end.
        LinkBlock,
        /// Links what is left of the hole, and goes back to the block's end.
        LinkRest,
        /// Takes the cursor's word in hand, with a live mark at the cursor.
        Mark,
        /// Writes the word in hand back.
        Write,
        /// Goes to the end of an aligned block's padding, and waits for the tree.
        Pad,
        /// Answers a sweep, and goes to the mark before its block, as a free of that block would.
        Retreat,
        /// Looks at the position before the address: is there a mark, and is its extent free?
        Left,
        /// Looks at the next mark, which is the block's own if it is live, and answers.
        Own,
        /// Looks at the mark after the block's own, and removes the mark of a free left neighbour.
        Right,
        /// Goes to the end of the joined extent, and tells the tree of it. Or answers a resize.
        Choose,
        /// Writes the word in which a resize has removed or freed the block's old mark.
        Unmark,
        /// Waits a cycle, as a word cannot be read on the edge that writes it.
        Settle,
        /// Links the joined extent, and goes back to the block's own mark.
        Join,
        /// Removes the block's own mark if a free neighbour follows, and otherwise makes it a free mark.
        Release,
        /// Compares the entries of the tree's root.
        Survey,
        /// Answers with the longest of them.
        Tell,
    }
}
