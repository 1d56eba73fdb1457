//! Kernels that rust-hdl's own emitter gets wrong, and one that cannot be printed faithfully.

use crate::kit::*;

#[derive(LogicBlock)]
struct Traps {
    about: About,
    present: Param<bool>,
    a: In,
    flag: In<bool>,
    precedence: Out<bool>,
    wraps: Out<bool>,
    narrow_sum: Out,
    narrow_inverse: Out,
    past_the_top: Out,
    joined: Out,
    constant: Out,
}

impl Logic for Traps {
    #[hdl_gen]
    fn update(&mut self) {
        self.precedence.next = self.a.val() & 3 == 2;
        self.wraps.next = self.a.val() + 1 == 0;
        self.narrow_sum.next = self.a.val() + self.a.val();
        self.narrow_inverse.next = self.a.val() & !self.flag.val();
        self.past_the_top.next = self.a.val() >> 6;
        self.joined.next = self.a.val() << 1 | self.flag.val();
        self.constant.next = 0.into();
        if self.present.val() {
            self.constant.next = 5.into();
        }
    }
}

#[test]
fn every_operand_has_the_width_that_it_has_in_rust() {
    let mut traps = Traps {
        about: About::new("traps", ""),
        present: true.into(),
        a: In::new(8),
        flag: In::default(),
        precedence: Out::default(),
        wraps: Out::default(),
        narrow_sum: Out::new(12),
        narrow_inverse: Out::new(12),
        past_the_top: Out::new(12),
        joined: Out::new(12),
        constant: Out::new(12),
    };
    insta::assert_snapshot!(super::file(&traps, &"traps".parse().unwrap(), ""));

    traps.a.next = 255.into();
    settle(&mut traps);
    let words = [traps.narrow_sum, traps.narrow_inverse, traps.past_the_top, traps.joined];
    assert_eq!(
        (traps.wraps.val(), words.map(|word| word.val().to_u64())),
        (true, [254, 1, 3, 510])
    );
}

#[derive(LogicBlock)]
struct Reused {
    about: About,
    a: In,
    first: Out,
    second: Out,
}

impl Logic for Reused {
    #[hdl_gen]
    fn update(&mut self) {
        self.second.next = self.a.val();
        self.first.next = self.second.val();
        self.second.next = !self.a.val();
    }
}

#[test]
#[should_panic(expected = "second is read between two of its assignments")]
fn a_signal_cannot_serve_as_a_variable() {
    let reused = Reused {
        about: About::new("reused", ""),
        a: In::new(4),
        first: Out::new(4),
        second: Out::new(4),
    };
    super::file(&reused, &"reused".parse().unwrap(), "");
}
