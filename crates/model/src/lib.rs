//! Cycle-level models of the hwalloc cores.
