use crate::kit::*;

#[derive(LogicBlock)]
pub struct Plan {
    about: About,
    pub clk: In<bool>,
    pub accepted: In<bool>,
    pub planned_seed: In<bool>,
    pub planned_block: In,
    pub planned_remove: In,
    pub planned_insert: In,
    pub seed: Out<bool>,
    pub block: Out,
    pub remove: Out,
    pub insert: Out,
    commit: Local<bool>,

    held_accepted: Maybe<Reg<bool>>,
    held_seed: Maybe<Reg<bool>>,
    held_block: Maybe<Reg>,
    held_remove: Maybe<Reg>,
    held_insert: Maybe<Reg>,
}

impl Plan {
    pub fn new(levels: u32, held: bool) -> Self {
        let flag = || Maybe::when(held, Reg::default);
        let word = || Maybe::when(held, || Reg::new(levels));
        Self {
            about: About::new(
                "plan",
                if held {
                    "Hands an accepted request's writes to the tree a cycle later."
                } else {
                    "Hands an accepted request's writes to the tree."
                },
            ),
            clk: In::default(),
            accepted: In::default(),
            planned_seed: In::default(),
            planned_block: In::new(levels),
            planned_remove: In::new(levels),
            planned_insert: In::new(levels),
            seed: Out::default(),
            block: Out::new(levels),
            remove: Out::new(levels),
            insert: Out::new(levels),
            commit: Local::default(),
            held_accepted: flag(),
            held_seed: flag(),
            held_block: word(),
            held_remove: word(),
            held_insert: word(),
        }
    }
}

impl Logic for Plan {
    #[hdl_gen]
    fn update(&mut self) {
        self.commit.next = self.accepted.val();
        self.seed.next = self.planned_seed.val();
        self.block.next = self.planned_block.val();
        self.remove.next = self.planned_remove.val();
        self.insert.next = self.planned_insert.val();
        for i in 0..self.held_block.len() {
            self.held_accepted[i].clock.next = self.clk.val();
            self.held_seed[i].clock.next = self.clk.val();
            self.held_block[i].clock.next = self.clk.val();
            self.held_remove[i].clock.next = self.clk.val();
            self.held_insert[i].clock.next = self.clk.val();
            self.held_accepted[i].d.next = self.accepted.val();
            self.held_seed[i].d.next = self.planned_seed.val();
            self.held_block[i].d.next = self.planned_block.val();
            self.held_remove[i].d.next = self.planned_remove.val();
            self.held_insert[i].d.next = self.planned_insert.val();
            self.commit.next = self.held_accepted[i].q.val();
            self.seed.next = self.held_seed[i].q.val();
            self.block.next = self.held_block[i].q.val();
            self.remove.next = self.held_remove[i].q.val();
            self.insert.next = self.held_insert[i].q.val();
        }
        if !self.commit.val() {
            self.remove.next = 0.into();
            self.insert.next = 0.into();
        }
    }
}
