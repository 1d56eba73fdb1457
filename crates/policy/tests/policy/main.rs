//! The policies, the defragmenters and the reference, through the public interface.

mod reference;
