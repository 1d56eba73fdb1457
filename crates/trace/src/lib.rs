//! Allocation traces for hwalloc: readers, writers and workloads.
