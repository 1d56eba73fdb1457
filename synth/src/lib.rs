//! Yosys and nextpnr flows for the hwalloc cores.
