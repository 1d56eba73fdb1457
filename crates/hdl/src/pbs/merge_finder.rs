use crate::{common::Sklansky, kit::*};

#[derive(LogicBlock)]
pub struct MergeFinder {
    about: About,
    top: Param,
    stages: Param,
    pub split: In,
    pub live: In,
    pub buddy_free: In,
    pub valid: Out<bool>,
    pub remove: Out,
    pub insert: Out,
    trusted: Local,
    descent: Sklansky,
    /// By stage of a parallel prefix: the merge reaches this level, or would pass through to it.
    reaches: Vec<Local>,
    passes: Vec<Local>,
}

impl MergeFinder {
    pub fn new(levels: u32) -> Self {
        let stages = levels.next_power_of_two().ilog2();
        Self {
            about: About::new(
                "merge_finder",
                "Plans a free from the nodes above its address. The topmost unsplit one is the block, and must\n\
                 be live. From there up, each level with a free buddy removes it, and the next takes the insert.",
            ),
            top: (levels - 1).into(),
            stages: stages.into(),
            split: In::new(levels),
            live: In::new(levels),
            buddy_free: In::new(levels),
            valid: Out::default(),
            remove: Out::new(levels),
            insert: Out::new(levels),
            trusted: Local::new(levels),
            descent: Sklansky::new(levels),
            reaches: (0..=stages).map(|_| Local::new(levels)).collect(),
            passes: (0..=stages).map(|_| Local::new(levels)).collect(),
        }
    }
}

impl Logic for MergeFinder {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..(self.top.val() + 1) {
            self.descent.flags.next = self
                .descent
                .flags
                .val()
                .replace_bit(k, self.split.val().get_bit(self.top.val() - k));
            self.trusted.next = self
                .trusted
                .val()
                .replace_bit(k, !(self.descent.seen.val() << 1).get_bit(self.top.val() - k));
        }
        self.valid.next = (self.trusted.val() & self.live.val()).any();

        // The ascent starts at every unsplit node, so it need not wait for the descent to pick one.
        self.reaches[0].next = !self.split.val();
        self.passes[0].next = self.buddy_free.val() << 1;
        for s in 0..self.stages.val() {
            self.reaches[s + 1].next =
                self.reaches[s].val() | self.passes[s].val() & self.reaches[s].val() << (1 << s);
            self.passes[s + 1].next = self.passes[s].val() & self.passes[s].val() << (1 << s);
        }
        self.remove.next =
            self.trusted.val() & self.reaches[self.stages.val()].val() & self.buddy_free.val();
        self.insert.next =
            self.trusted.val() & self.reaches[self.stages.val()].val() & !self.buddy_free.val();
    }
}
