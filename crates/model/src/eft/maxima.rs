//! A tree of maxima over the words of a heap.

/// Node n has the children 2n and 2n + 1, and the words' own values are the second half.
pub struct Maxima(Vec<u32>);

impl Maxima {
    pub fn new(words: usize) -> Self {
        Self(vec![0; 2 * words.next_power_of_two()])
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub fn set(&mut self, word: usize, mut value: u32) {
        let mut node = self.0.len() / 2 + word;
        while node > 0 && self.0[node] != value {
            self.0[node] = value;
            value = value.max(self.0[node ^ 1]);
            node /= 2;
        }
    }

    pub fn greatest(&self) -> u32 {
        self.0[1]
    }

    /// The first word whose value is at least `least`.
    #[inline]
    pub fn first(&self, least: u32) -> Option<usize> {
        let (mut node, leaves) = (1, self.0.len() / 2);
        if self.0[node] < least {
            return None;
        }
        while node < leaves {
            node = 2 * node + usize::from(self.0[2 * node] < least);
        }
        Some(node - leaves)
    }
}
