//! Software allocators for hwalloc, its reference among them.
