//! The blocks of a buddy heap as a binary tree, which grows only where the heap is split.

use std::ops::{Index, IndexMut};

use crate::allocator::Extent;

/// Names a node. Buddies are neighbours, so the buddy of `id` is `id ^ 1`.
pub(super) type NodeId = u32;

/// Levels of the largest heap that a `u64` counts.
pub(super) const LEVELS: usize = 64;

const NO_NODE: NodeId = NodeId::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// On a free list.
    Free,
    /// Live, on its way to or from a list, or the missing buddy of a root.
    Taken,
    /// Cut into two children.
    Split,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub offset: u64,
    pub parent: NodeId,
    /// The lower half, while split.
    pub child: NodeId,
    prev: NodeId,
    next: NodeId,
    pub level: u32,
    pub state: State,
}

impl Node {
    fn new(offset: u64, level: u32, parent: NodeId) -> Self {
        let state = State::Taken;
        Self { offset, parent, child: NO_NODE, prev: NO_NODE, next: NO_NODE, level, state }
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent { offset: self.offset, units: 1 << self.level }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tree {
    nodes: Vec<Node>,
    /// Pairs that merges gave back, chained through `next`.
    spare: NodeId,
}

impl Tree {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), spare: NO_NODE }
    }

    /// Adds a block that has no parent and never merges.
    pub fn add_root(&mut self, offset: u64, level: u32) -> NodeId {
        let root = self.grow();
        self[root] = Node::new(offset, level, NO_NODE);
        root
    }

    /// Cuts a taken block into two taken halves, and returns the lower.
    #[inline]
    pub fn split(&mut self, id: NodeId) -> NodeId {
        let lower = if self.spare == NO_NODE { self.grow() } else { self.spare };
        self.spare = self[lower].next;
        let parent = &mut self[id];
        (parent.state, parent.child) = (State::Split, lower);
        let (offset, level) = (parent.offset, parent.level - 1);
        self[lower] = Node::new(offset, level, id);
        self[lower + 1] = Node::new(offset + (1 << level), level, id);
        lower
    }

    /// Joins a taken block and its taken buddy, and returns the whole.
    #[inline]
    pub fn join(&mut self, id: NodeId) -> NodeId {
        let lower = id & !1;
        self[lower].next = self.spare;
        self.spare = lower;
        let parent = self[lower].parent;
        self[parent].state = State::Taken;
        parent
    }

    #[inline]
    pub fn buddy_is_free(&self, id: NodeId) -> bool {
        self[id ^ 1].state == State::Free
    }

    #[cold]
    fn grow(&mut self) -> NodeId {
        let lower = NodeId::try_from(self.nodes.len()).expect("fewer than 2^32 blocks");
        self.nodes.extend([Node::new(0, 0, NO_NODE); 2]);
        lower
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl IndexMut<NodeId> for Tree {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }
}

/// One last-in, first-out list a level, threaded through the nodes. A node is on at most one.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    /// Each list is a ring through a node of its own, `anchors + level`, so it has no ends to test.
    anchors: NodeId,
    /// Bit `level` is set while that list holds a node.
    stocked: u64,
}

impl Lists {
    pub fn new(tree: &mut Tree) -> Self {
        let anchors = tree.nodes.len() as NodeId;
        tree.nodes.extend((anchors..).take(LEVELS).map(|id| Node {
            prev: id,
            next: id,
            ..Node::new(0, 0, NO_NODE)
        }));
        Self { anchors, stocked: 0 }
    }

    #[inline]
    pub fn stocked(&self) -> u64 {
        self.stocked
    }

    #[inline]
    pub fn head(&self, tree: &Tree, level: u32) -> Option<NodeId> {
        (self.stocked >> level & 1 == 1).then(|| tree[self.anchors + level].next)
    }

    #[inline]
    pub fn push(&mut self, tree: &mut Tree, id: NodeId) {
        let level = tree[id].level;
        let anchor = self.anchors + level;
        let next = std::mem::replace(&mut tree[anchor].next, id);
        tree[next].prev = id;
        let node = &mut tree[id];
        (node.prev, node.next) = (anchor, next);
        self.stocked |= 1 << level;
    }

    #[inline]
    pub fn remove(&mut self, tree: &mut Tree, id: NodeId) {
        let Node { prev, next, level, .. } = tree[id];
        tree[prev].next = next;
        tree[next].prev = prev;
        self.stocked &= !(u64::from(prev == next) << level);
    }

    /// The nodes of every list.
    pub fn nodes(&self, tree: &Tree) -> impl Iterator<Item = NodeId> {
        (0..LEVELS as u32).flat_map(move |level| {
            let anchor = self.anchors + level;
            std::iter::successors(self.head(tree, level), move |&id| {
                Some(tree[id].next).filter(|&next| next != anchor)
            })
        })
    }
}
