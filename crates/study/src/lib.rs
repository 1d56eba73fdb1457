//! Policy comparisons, heap sizing and paper experiments for hwalloc.
