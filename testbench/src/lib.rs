//! The testbench that holds hwalloc's reference, models and RTL against each other.
