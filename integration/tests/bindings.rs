//! The wheel and the C library, as `make test-bindings` leaves them, used outside the checkout.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{attempt, common::in_repository, packaging::follow_with, succeed, tool};

fn built(name: &str) -> PathBuf {
    let folder = in_repository("build/bindings");
    let files = fs::read_dir(&folder).expect("`make test-bindings` has run");
    let mut paths = files.map(|entry| entry.unwrap().path());
    paths.find(|path| path.to_string_lossy().ends_with(name)).expect("`make test-bindings` has run")
}

#[test]
fn the_guide_takes_a_wheel_to_a_test_that_catches_a_fault() {
    let (folder, wheel) = (tempfile::tempdir().unwrap(), built(".whl"));
    assert!(wheel.to_string_lossy().contains("-abi3-"));
    follow_with("docs/guides/own-testbench.md", folder.path(), &wheel);

    // From here on there is no other hwalloc on PATH. LiteX and mypy come from the tests' own packages.
    let packages = succeed(
        tool("python3", folder.path())
            .args(["-c", "import site; print(site.getsitepackages()[0])"]),
    );
    let python = |arguments: &[&str]| {
        let mut command = tool("env", folder.path());
        command.args([
            "PATH=/usr/bin:/bin",
            &format!("PYTHONPATH={}", packages.trim()),
            "env/bin/python",
        ]);
        succeed(command.args(arguments))
    };
    fs::copy(in_repository("integration/tests/package.py"), folder.path().join("package.py"))
        .unwrap();
    assert!(python(&["package.py"]).ends_with("passed\n"));
    python(&["-m", "mypy", "--strict", "tour.py"]);
    let refused = attempt(tool("env/bin/hwalloc", folder.path()).args([
        "generate",
        "--core=eft",
        "--heap=7",
    ]));
    assert_eq!(refused.status.code(), Some(2));
}

/// Copies the library, and gives the linker's options for it.
fn install(folder: &Path) -> String {
    succeed(tool("cp", folder).arg("-r").args([built("lib"), built("include")]).arg("."));
    format!("-L{0}/lib -Wl,-rpath,{0}/lib -lhwalloc_c", folder.display())
}

#[test]
fn c_gets_answers_and_errors_but_no_panic() {
    let folder = tempfile::tempdir().unwrap();
    let linking = install(folder.path());
    let mut compile = tool("cc", folder.path());
    compile.args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Iinclude"]);
    succeed(compile.arg(in_repository("integration/tests/library.c")).args(linking.split(' ')));
    assert_eq!(succeed(&mut tool("./a.out", folder.path())), "passed\n");
}

#[test]
fn systemverilog_holds_a_core_to_both_for_a_million_cycles() {
    let folder = tempfile::tempdir().unwrap();
    let (linking, example) =
        (install(folder.path()), in_repository("crates/c/example/scoreboard.sv"));
    let text = fs::read_to_string(&example).unwrap();
    let generate = text.lines().find_map(|line| line.strip_prefix("//   hwalloc ")).unwrap();
    succeed(
        tool("hwalloc", folder.path()).args(generate.split(' ')).args(["--checker", "checker.v"]),
    );
    fs::write(folder.path().join("bind.sv"), "bind heap heap_checker watch (.*, .failed());\n")
        .unwrap();
    let mut verilate = tool("verilator", folder.path());
    verilate.args(
        "--binary --top-module scoreboard --timescale 1ns/1ps include/hwalloc_pkg.sv".split(' '),
    );
    verilate.args([
        "-MAKEFLAGS",
        "OPT_FAST=-O0",
        "-MAKEFLAGS",
        "OPT_GLOBAL=-O0",
        "-LDFLAGS",
        &linking,
    ]);
    succeed(verilate.arg(example).args(["heap.v", "checker.v", "bind.sv"]));
    let printed = succeed(&mut tool("obj_dir/Vscoreboard", folder.path()));
    assert!(printed.starts_with("1000000 cycles and "), "{printed}");

    // The model now stands for another core.
    let heap = fs::read_to_string(folder.path().join("heap.v")).unwrap();
    fs::write(folder.path().join("heap.v"), heap.replacen("0x1000", "0x2000", 1)).unwrap();
    let output = attempt(&mut tool("obj_dir/Vscoreboard", folder.path()));
    assert!(String::from_utf8_lossy(&output.stdout).contains("rsp_addr differs from the model"));
}
