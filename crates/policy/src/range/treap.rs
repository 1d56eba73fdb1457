//! Free extents in address order, each question about them answered in O(log n).
//!
//! It is a treap whose nodes also know their subtree's count and best capacity. The ordered maps
//! of the standard library keep neither.

use crate::allocator::Extent;

const NIL: usize = 0;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    hole: Extent,
    /// The largest request that `hole` can serve.
    capacity: u64,
    best: u64,
    count: u64,
    left: usize,
    right: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Treap {
    nodes: Vec<Node>,
    spare: Vec<usize>,
    root: usize,
}

/// A hash of the node's index stands in for a random priority.
fn priority(id: usize) -> u64 {
    let mixed = (id as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

impl Treap {
    pub fn new() -> Self {
        Self { nodes: vec![Node::default()], spare: Vec::new(), root: NIL }
    }

    pub fn count(&self) -> u64 {
        self.nodes[self.root].count
    }

    pub fn best_capacity(&self) -> u64 {
        self.nodes[self.root].best
    }

    pub fn insert(&mut self, hole: Extent, capacity: u64) {
        let id = self.spare.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.nodes.len() - 1
        });
        self.nodes[id] = Node { hole, capacity, ..Node::default() };
        self.root = self.insert_under(self.root, id);
    }

    /// Removes the hole that starts at `offset`.
    pub fn remove(&mut self, offset: u64) {
        self.root = self.edit(self.root, offset, None);
    }

    /// Replaces the hole that starts at `offset` by one that has the same neighbours.
    pub fn replace(&mut self, offset: u64, hole: Extent, capacity: u64) {
        self.root = self.edit(self.root, offset, Some((hole, capacity)));
    }

    /// The last hole that starts at or before `offset`, and the first that starts after it.
    pub fn around(&self, offset: u64) -> (Option<Extent>, Option<Extent>) {
        let (mut id, mut before, mut after) = (self.root, None, None);
        while id != NIL {
            let node = &self.nodes[id];
            if node.hole.offset <= offset {
                (before, id) = (Some(node.hole), node.right);
            } else {
                (after, id) = (Some(node.hole), node.left);
            }
        }
        (before, after)
    }

    /// How many holes end at or before `offset`.
    pub fn count_below(&self, offset: u64) -> u64 {
        let (mut id, mut count) = (self.root, 0);
        while id != NIL {
            let node = &self.nodes[id];
            if node.hole.end() <= offset {
                count += self.nodes[node.left].count + 1;
                id = node.right;
            } else {
                id = node.left;
            }
        }
        count
    }

    /// The lowest hole that ends after `from` and can serve `need`, which is not 0.
    pub fn first_fit(&self, from: u64, need: u64) -> Option<Extent> {
        self.first_fit_under(self.root, from, need)
    }

    /// The highest hole that can serve `need`, which is not 0.
    pub fn last_fit(&self, need: u64) -> Option<Extent> {
        let mut node = &self.nodes[self.root];
        while node.best >= need {
            node = match &self.nodes[node.right] {
                right if right.best >= need => right,
                _ if node.capacity >= need => return Some(node.hole),
                _ => &self.nodes[node.left],
            };
        }
        None
    }

    /// Every hole, lowest first.
    pub fn holes(&self) -> impl Iterator<Item = Extent> {
        std::iter::successors(self.first_fit(0, 1), |hole| self.around(hole.offset).1)
    }

    fn first_fit_under(&self, id: usize, from: u64, need: u64) -> Option<Extent> {
        let node = &self.nodes[id];
        if node.best < need {
            return None;
        }
        if node.hole.end() > from {
            let own = (node.capacity >= need).then_some(node.hole);
            if let Some(hole) = self.first_fit_under(node.left, from, need).or(own) {
                return Some(hole);
            }
        }
        self.first_fit_under(node.right, from, need)
    }

    /// Gives `id` these children, and brings its summary up to date.
    fn link(&mut self, left: usize, id: usize, right: usize) -> usize {
        let best = self.nodes[left].best.max(self.nodes[right].best);
        let count = self.nodes[left].count + self.nodes[right].count + 1;
        let node = &mut self.nodes[id];
        *node = Node { best: best.max(node.capacity), count, left, right, ..*node };
        id
    }

    fn insert_under(&mut self, top: usize, id: usize) -> usize {
        let Node { hole, mut left, mut right, .. } = self.nodes[top];
        let offset = self.nodes[id].hole.offset;
        if top == NIL || priority(id) > priority(top) {
            let (below, above) = self.split(top, offset);
            return self.link(below, id, above);
        }
        let side = if offset < hole.offset { &mut left } else { &mut right };
        *side = self.insert_under(*side, id);
        self.link(left, top, right)
    }

    fn edit(&mut self, id: usize, offset: u64, replacement: Option<(Extent, u64)>) -> usize {
        assert_ne!(id, NIL, "no hole starts at {offset}");
        let Node { hole, mut left, mut right, .. } = self.nodes[id];
        if offset != hole.offset {
            let side = if offset < hole.offset { &mut left } else { &mut right };
            *side = self.edit(*side, offset, replacement);
        } else if let Some((hole, capacity)) = replacement {
            (self.nodes[id].hole, self.nodes[id].capacity) = (hole, capacity);
        } else {
            self.spare.push(id);
            return self.concatenate(left, right);
        }
        self.link(left, id, right)
    }

    fn split(&mut self, id: usize, offset: u64) -> (usize, usize) {
        let Node { hole, left, right, .. } = self.nodes[id];
        if id == NIL {
            (NIL, NIL)
        } else if hole.offset < offset {
            let (below, above) = self.split(right, offset);
            (self.link(left, id, below), above)
        } else {
            let (below, above) = self.split(left, offset);
            (below, self.link(above, id, right))
        }
    }

    fn concatenate(&mut self, below: usize, above: usize) -> usize {
        if below == NIL || above == NIL {
            below.max(above)
        } else if priority(below) > priority(above) {
            let right = self.concatenate(self.nodes[below].right, above);
            self.link(self.nodes[below].left, below, right)
        } else {
            let left = self.concatenate(below, self.nodes[above].left);
            self.link(left, above, self.nodes[above].right)
        }
    }
}
