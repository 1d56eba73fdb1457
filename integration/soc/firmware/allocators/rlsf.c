// yvt's rlsf, a TLSF in Rust. The rest is in ../../rlsf.

#include "bench.h"

const size_t bench_alignment = 8;
