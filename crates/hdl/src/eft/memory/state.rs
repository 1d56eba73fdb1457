//! The steps of each request. Those in brackets are taken only at times.
//!
//! | request | steps |
//! |---|---|
//! | alloc | Root, Descend for each level, Load, Scan, Pick, Locate, *carve* |
//! | free | Seek, Left, Own, Right, Choose, *join* |
//! | init | Start, Seed, *join* |
//! | size, extent | Seek, Left, Own |
//! | largest | Root, Survey, Tell |
//! | resize | Seek, Left, Own, Right, Choose, Unmark, Locate, *carve* |
//! | aligned | as alloc up to Locate, Align, *carve*, (Pad, *join*) |
//! | *carve* | Grant, EndRest, EndBlock, (LinkBlock), *refresh* |
//! | *join* | EndFree, (Unmark), (UnmarkLeft), (LinkFree), Rise, Grow for each level, (*refresh*) |
//! | *refresh* | Measure, Refresh for each level |
//!
//! A step works on the record in hand, and may ask the cache for another. The next step then waits:
//! one cycle if the cache has that record, and longer if memory must give it.

use crate::kit::*;

states! {
    /// What the controller does next, as soon as the cache has the record that it asked for.
    pub enum State {
        /// Waits for a request.
        Idle,
        /// Answers an init, goes to the last block that it manages, and has the cache clear itself and the books.
        Start,
        /// Asks for the word of that last block, to free the whole heap like one block.
        Seed,
        /// Asks for the tree's root, and adds the most padding that an alignment can need to the wanted length.
        Root,
        /// Goes down a level of the tree, into the first child that has a free extent long enough.
        Descend,
        /// Answers that nothing fits, or that nothing is free.
        Miss,
        /// Copies the marks of the word that the tree found, and sees whether its lead fits.
        Load,
        /// Finds the marks of the extents in that word that fit.
        Scan,
        /// Goes to the first mark that fits, which ends the hole.
        Pick,
        /// Notes both ends of the hole, and begins to measure its word's other extents.
        Locate,
        /// Skips an aligned block's padding.
        Align,
        /// Answers with the block's address, and works out its end.
        Grant,
        /// At the hole's end: records what is left of the hole as its word's lead, and goes to the block's end.
        EndRest,
        /// At the block's end: puts its live mark there, and mends that word's link and lead.
        EndBlock,
        /// At the mark before the block, in an earlier word: links that word to the block's end.
        LinkBlock,
        /// Works out the longest free extent of the word that lost one, and asks for the row above it.
        Measure,
        /// Writes an entry that has changed, and goes up a level with the longest of its row.
        Refresh,
        /// Goes to the end of an aligned block's padding, to free that like a block.
        Pad,
        /// Asks for the word of the position before the request's address.
        Seek,
        /// Looks at the position before the address: is there a mark, and is its extent free?
        Left,
        /// Looks at the next mark, which is the block's own if it is live, and answers.
        Own,
        /// Looks at the mark after the block's own.
        Right,
        /// Goes to the end of the joined extent. Or answers a resize, and goes to the block's old end.
        Choose,
        /// At the joined extent's end: puts its free mark there, and mends that word's lead.
        EndFree,
        /// Removes the block's own mark. If a resized block has no free neighbour after it, makes it a free mark.
        Unmark,
        /// Removes the mark of the free extent before the block.
        UnmarkLeft,
        /// At the mark before the joined extent, in an earlier word: links that word to the extent's end.
        LinkFree,
        /// Asks for the row above the word in which the joined extent ends.
        Rise,
        /// Raises an entry that is shorter than the joined extent, and goes up a level.
        Grow,
        /// Compares the entries of the tree's root.
        Survey,
        /// Answers with the longest of them.
        Tell,
    }
}
