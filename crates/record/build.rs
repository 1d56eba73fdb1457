//! Compiles the preload library, which is embedded so that an installed binary needs nothing else.

use std::{env, path::Path, process::Command};

fn main() {
    let variable = |name| env::var_os(name).unwrap_or_else(|| panic!("Cargo sets {name}"));
    println!("cargo::rerun-if-changed=preload");
    println!("cargo::rerun-if-changed=src/ring.rs");
    if variable("CARGO_CFG_TARGET_OS") != "linux" {
        return;
    }
    let mut rustc = Command::new(variable("RUSTC"));
    rustc
        .args(["preload/lib.rs", "--crate-name=hwalloc_preload", "--crate-type=cdylib"])
        .args(["--edition=2024", "-Copt-level=2", "-Cpanic=abort", "-Clto", "-Cstrip=symbols"])
        .args(["-Ctarget-feature=-crt-static", "--target"])
        .arg(variable("TARGET"))
        .arg("-o")
        .arg(Path::new(&variable("OUT_DIR")).join("preload.so"));
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    assert!(rustc.status().expect("rustc runs").success(), "the preload library does not compile");
}
