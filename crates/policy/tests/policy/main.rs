//! The policies, the defragmenters and the reference, through the public interface.

mod bounds;
mod defrag;
mod examples;
mod pool_choice;
mod program;
mod properties;
mod reference;
mod search;
