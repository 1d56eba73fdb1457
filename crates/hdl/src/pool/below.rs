use crate::kit::*;

module! {
    /// Compares a number with a constant, in plain gates. A carry chain would cost a LUT for each bit.
    pub struct Below(width: u32, constant: u64) {
        /// The bits of the number.
        width: Param[width],
        /// Whether the limit is beyond every number of that width.
        beyond_all: Param<bool>[constant >> width != 0],
        /// The least number that is not below.
        limit: Const[constant, width],
        /// The number to compare.
        pub number: In[width],
        /// The number is less than the limit.
        pub is_below: Out<bool>,
    }
}

impl Logic for Below {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_below.next = false;
        for i in 0..self.width.val() {
            if self.limit.val().get_bit(i) {
                self.is_below.next = self.is_below.val() || !self.number.val().get_bit(i);
            } else {
                self.is_below.next = self.is_below.val() && !self.number.val().get_bit(i);
            }
        }
        if self.beyond_all.val() {
            self.is_below.next = true;
        }
    }
}
