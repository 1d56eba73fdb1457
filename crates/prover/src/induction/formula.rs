//! A formula of AND gates, which shrinks as facts are added to it.
//!
//! Equal gates are built once. So when the facts show that a request leaves a word alone, a clause
//! about that word is the same gate before and after, and the solver never sees it.

use std::ops::Not;

use rustc_hash::FxHashMap;

/// Twice a node's number, plus 1 if inverted. Node 0 is false, and the inputs come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(pub u32);

impl Bit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(value: bool) -> Self {
        Self(value.into())
    }

    pub fn input(number: usize) -> Self {
        Self::at(number + 1)
    }

    pub fn at(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    /// What this is, once each node has become its entry in `nodes`.
    pub fn among(self, nodes: &[Self]) -> Self {
        Self(nodes[self.node()].0 ^ self.0 & 1)
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone)]
pub struct Formula {
    inputs: usize,
    gates: Vec<[Bit; 2]>,
    built: FxHashMap<[Bit; 2], Bit>,
    /// A solution makes all of these true.
    facts: Vec<Bit>,
    /// Bits that keep their places, and their values in each solution, as the formula shrinks.
    pub watched: Vec<Bit>,
}

impl Formula {
    pub fn new(inputs: usize) -> Self {
        Self { inputs, gates: vec![], built: FxHashMap::default(), facts: vec![], watched: vec![] }
    }

    pub fn inputs(&self) -> usize {
        self.inputs
    }

    pub fn nodes(&self) -> usize {
        1 + self.inputs + self.gates.len()
    }

    pub fn facts(&self) -> &[Bit] {
        &self.facts
    }

    /// The operands of a node, if it is a gate.
    pub fn gate(&self, node: usize) -> Option<[Bit; 2]> {
        node.checked_sub(1 + self.inputs).map(|at| self.gates[at])
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Bit::FALSE || a == !b {
            return Bit::FALSE;
        }
        if a == Bit::TRUE || a == b {
            return b;
        }
        if let Some((_, then, otherwise)) = self.choice([a, b])
            && then == otherwise
        {
            return then;
        }
        let fresh = Bit::at(self.nodes());
        *self.built.entry([a, b]).or_insert_with(|| {
            self.gates.push([a, b]);
            fresh
        })
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !bits.into_iter().fold(Bit::TRUE, |none, bit| self.and(none, !bit))
    }

    /// The AND of these operands as `select ? then : otherwise`, if it has that shape.
    pub fn choice(&self, operands: [Bit; 2]) -> Option<(Bit, Bit, Bit)> {
        let [a, b] = operands.map(|bit| self.gate(bit.node()).filter(|_| bit.is_inverted()));
        let (a, b) = a.zip(b)?;
        let (i, j) = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(i, j)| a[i] == !b[j])?;
        Some((a[i], !a[1 - i], !b[1 - j]))
    }

    /// The formula whose solutions are those of this one that make `fact` true.
    /// `None` if there plainly are none.
    pub fn given(&self, fact: Bit) -> Option<Self> {
        let mut formula = self.rebuilt(fact)?;
        loop {
            let smaller = formula.rebuilt(Bit::TRUE)?;
            if smaller.nodes() == formula.nodes() {
                // Many formulas wait their turn, and the table is most of each.
                return Some(Self { built: FxHashMap::default(), ..smaller });
            }
            formula = smaller;
        }
    }

    /// By node: the value that the facts give it. A true gate makes both its operands true.
    fn implied(&self, fact: Bit) -> Option<Vec<Option<bool>>> {
        let mut values = vec![None; self.nodes()];
        values[0] = Some(false);
        let mut pending = [&self.facts[..], &[fact]].concat();
        while let Some(fact) = pending.pop() {
            let value = !fact.is_inverted();
            match values[fact.node()].replace(value) {
                Some(old) if old != value => return None,
                None if value => pending.extend(self.gate(fact.node()).into_iter().flatten()),
                _ => {}
            }
        }
        Some(values)
    }

    /// Whatever reads an implied node gets a constant, and a fact holds the node itself to that.
    fn rebuilt(&self, fact: Bit) -> Option<Self> {
        let implied = self.implied(fact)?;
        let mut used: Vec<bool> = implied.iter().map(Option::is_some).collect();
        self.watched.iter().for_each(|bit| used[bit.node()] = true);
        for node in (0..self.nodes()).rev() {
            if let Some(operands) = self.gate(node).filter(|_| used[node]) {
                operands.iter().for_each(|bit| used[bit.node()] = true);
            }
        }

        let mut new = Self::new(self.inputs);
        let mut nodes = vec![Bit::FALSE; self.nodes()];
        for node in (1..self.nodes()).filter(|&node| used[node]) {
            nodes[node] = match self.gate(node) {
                Some([a, b]) => new.and(a.among(&nodes), b.among(&nodes)),
                None => Bit::at(node),
            };
            if let Some(value) = implied[node] {
                new.facts.push(if value { nodes[node] } else { !nodes[node] });
                nodes[node] = Bit::of(value);
            }
        }
        new.facts.retain(|&fact| fact != Bit::TRUE);
        new.watched = self.watched.iter().map(|bit| bit.among(&nodes)).collect();
        (!new.facts.contains(&Bit::FALSE)).then_some(new)
    }

    /// The watched bits under these inputs, if they make all facts and one of `goals` true.
    pub fn evaluate(&self, inputs: &[bool], goals: &[Bit]) -> Option<Vec<bool>> {
        let mut nodes = vec![Bit::FALSE];
        nodes.extend(inputs.iter().map(|&value| Bit::of(value)));
        for [a, b] in &self.gates {
            nodes.push(a.among(&nodes).min(b.among(&nodes)));
        }
        let holds = |bit: &Bit| bit.among(&nodes) == Bit::TRUE;
        (self.facts.iter().all(holds) && goals.iter().any(holds))
            .then(|| self.watched.iter().map(holds).collect())
    }
}
