//! The controller's orders to the datapath.

use crate::kit::*;

states! {
    /// What a shift register does.
    pub enum Shift { Hold, Load, Up, Down }

    /// What the two shift registers load.
    pub enum SizeFrom { Request, Memory, Heap }

    /// What the register `block` takes.
    pub enum BlockFrom { Hold, Link, Other, Following, Parent }

    /// What the register `other` takes.
    pub enum OtherFrom { Hold, Request, Buddy, Memory }

    /// What the register `link` takes.
    pub enum LinkFrom { Hold, Head, Memory }

    /// What the current size's head pointer takes.
    pub enum HeadFrom { Hold, Block, Buddy, Memory }

    /// What memory does.
    pub enum Access { None, Read, Write }

    /// The block whose header is accessed.
    pub enum Address { Block, Buddy, Other, Link, Head }

    /// The words of a header, in order.
    pub enum HeaderWord { Size, Next, Prev }

    /// The word that is written.
    pub enum Data { NoBlock, FreeSize, BusySize, Block, Other, Link }
}

port! {
    /// Orders to the general registers, and what the controller learns from them.
    pub struct Moves() {
        /// The controller's orders take effect on this edge.
        step: In<bool>,
        /// Empties the heap.
        clear: In<bool>,
        /// What the register `block` loads.
        block_from: In<BlockFrom>,
        /// What the register `other` loads.
        other_from: In<OtherFrom>,
        /// What the register `link` loads.
        link_from: In<LinkFrom>,
        /// The registers `other` and `link` were equal a cycle ago.
        other_is_link: Out<bool>,
        /// The register `other` points nowhere.
        other_is_none: Out<bool>,
        /// The register `link` points nowhere.
        link_is_none: Out<bool>,
    }
}

port! {
    /// Orders to the memory controller, which takes them while done is high.
    pub struct Command() {
        /// The access that memory is to make.
        access: In<Access>,
        /// The access loads the memory controller's registers but never starts, which keeps this signal off
        /// their enables.
        cancel: In<bool>,
        /// The word of the header that is accessed.
        field: In<HeaderWord>,
        /// The last write is accepted, or the last read's data is here.
        done: Out<bool>,
    }
}
