//! malloc and free as hardware, with a worst case counted in clock cycles.
