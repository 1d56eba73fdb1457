//! The hwalloc cores as rust-hdl modules, and their Verilog.
