use crate::kit::*;

module! {
    /// Decodes a number into every line from it up.
    pub struct Thermometer(position_bits: u32, lines: u32) {
        /// The mask of every line.
        ones: Const[u64::MAX, lines],
        /// The number to decode.
        pub position: In[position_bits],
        /// Bit i says that i is at least position.
        pub onward: Out[lines],
    }
}

impl Logic for Thermometer {
    #[hdl_gen]
    fn update(&mut self) {
        self.onward.next = self.ones.val() << self.position.val();
    }
}
