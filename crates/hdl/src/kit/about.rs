//! A module's name and comment in Verilog.

use super::{constant::marker, signal::Description, tag};

/// Every module has one, as its field `about`. A block without one is a bundle of ports.
pub struct About {
    name: &'static str,
    comment: &'static str,
}

impl About {
    /// The Verilog module is called `<top>_<name>`.
    pub fn new(name: &'static str, comment: &'static str) -> Self {
        Self { name, comment }
    }

    pub(super) fn describe(&self) -> Description {
        marker(tag::ABOUT, format!("{}\n{}", self.name, self.comment))
    }
}
