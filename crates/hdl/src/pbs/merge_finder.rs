use crate::{common::Sklansky, kit::*};

#[derive(LogicBlock)]
pub struct MergeFinder {
    about: About,
    top: Param,
    pub split: In,
    pub live: In,
    pub buddy_free: In,
    pub valid: Out<bool>,
    pub remove: Out,
    pub insert: Out,
    trusted: Local,
    descent: Sklansky,
    ascent: Sklansky,
}

impl MergeFinder {
    pub fn new(levels: u32) -> Self {
        Self {
            about: About::new(
                "merge_finder",
                "Plans a free from the nodes above its address. The topmost unsplit one is the block, and must\n\
                 be live. From there up, each level with a free buddy removes it, and the next takes the insert.",
            ),
            top: (levels - 1).into(),
            split: In::new(levels),
            live: In::new(levels),
            buddy_free: In::new(levels),
            valid: Out::default(),
            remove: Out::new(levels),
            insert: Out::new(levels),
            trusted: Local::new(levels),
            descent: Sklansky::new(levels),
            ascent: Sklansky::new(levels),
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
        self.ascent.flags.next = self.buddy_free.val() | !self.trusted.val();
        self.remove.next = self.trusted.val() & !self.ascent.seen.val();
        self.insert.next = self.ascent.first.val();
    }
}
