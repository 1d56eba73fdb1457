//! Firmware built with a released C driver on today's RTL, and with today's on released RTL.
//!
//! A release's `heap.c` and `heap.h` differ between cores only in their first line, so one copy of
//! each is stored. Beside them is a folder for each core, with its `heap_regs.h` and perhaps its RTL.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use crate::{
    Folder, beside_these_tests,
    common::tools::{succeed, tool},
    facts, made_by,
};

fn compiler(program: &str, folder: &Path, includes: &[PathBuf]) -> Command {
    let mut command = tool(program, folder);
    command.args(["-O0", "-pthread", "-I."]);
    for include in includes {
        command.arg("-I").arg(include);
    }
    command
}

/// Compiles `sources` as one unit, so that Verilator's headers are parsed once.
fn compile_together(folder: &Path, includes: &[PathBuf], sources: &[String]) -> PathBuf {
    let unit: String = sources.iter().map(|source| format!("#include \"{source}\"\n")).collect();
    fs::write(folder.join("unit.cpp"), unit).unwrap();
    succeed(compiler("c++", folder, includes).args(["-std=c++17", "-w", "-c", "unit.cpp"]));
    folder.join("unit.o")
}

/// Turns the folder's `heap.v` into C++, and names the files.
fn verilate(folder: &Path) -> Vec<String> {
    let options = "--cc --Mdir . --top-module heap --no-timing -Wno-fatal heap.v";
    succeed(tool("verilator", folder).args(options.split(' ')));
    let files = fs::read_dir(folder).unwrap();
    let names = files.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.ends_with(".cpp")).collect()
}

#[test]
fn each_driver_does_the_same_on_released_rtl_and_on_todays() {
    let shared = tempfile::tempdir().unwrap();
    let root = succeed(tool("verilator", shared.path()).args(["--getenv", "VERILATOR_ROOT"]));
    let verilator = ["include", "include/vltstd"].map(|name| Path::new(root.trim()).join(name));
    let runtime = ["verilated.cpp", "verilated_threads.cpp"].map(String::from);
    let runtime = compile_together(shared.path(), &verilator, &runtime);
    let bench = beside_these_tests("driver_bench");

    facts::still_hold("c-driver", |heading| {
        let (release, _) = heading.split_once('/').unwrap();
        let (released, today) = (Folder::of(&format!("stored/driver/{heading}")), Folder::new());
        let header = released.read("heap_regs.h");
        today.run(&format!("{} -o heap.v --driver .", made_by(&header))).assert().success();
        let drivers = [
            ("the released", beside_these_tests(&format!("stored/driver/{release}"))),
            ("today's", today.path().to_owned()),
        ];
        let includes = [bench.clone(), released.path().to_owned()];

        let mut first = None;
        for (rtl, here) in [("released", released.path()), ("today's", today.path())] {
            if !here.join("heap.v").exists() {
                continue;
            }
            let sources = [verilate(here), vec!["wishbone.cpp".into()]].concat();
            let machine = compile_together(here, &[&verilator[..], &includes].concat(), &sources);
            for (whose, driver) in &drivers {
                // Elsewhere than beside the RTL, where the other driver's headers may lie.
                let build = tempfile::tempdir().unwrap();
                let headers = [std::slice::from_ref(driver), &includes].concat();
                let sources = [driver.join("heap.c"), bench.join("firmware.c")];
                let options = ["-std=c11", "-c", &format!("-DRELEASE_{release}")];
                succeed(compiler("cc", build.path(), &headers).args(options).args(sources));
                let objects = ["heap.o", "firmware.o", "-o", "bench"];
                succeed(
                    compiler("c++", build.path(), &[]).args([&machine, &runtime]).args(objects),
                );
                let printed = succeed(&mut Command::new(build.path().join("bench")));
                let first = first.get_or_insert_with(|| printed.clone());
                assert_eq!(&printed, first, "{whose} driver differs on {rtl} RTL of {heading}");
            }
        }
        first.unwrap().lines().map(String::from).collect()
    });
}
