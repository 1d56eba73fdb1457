//! FuseSoC and the guide.

use std::{fs, os::unix::fs::PermissionsExt, path::Path, process::Command};

use crate::{attempt, common::in_repository, succeed, tool};

/// As pipx installs it: the `python3` on PATH can import no package.
fn fusesoc(folder: &Path) -> Command {
    let (shims, python) = (folder.join("bin"), folder.join("bin/python3"));
    fs::create_dir_all(&shims).unwrap();
    let real = in_repository(".venv/bin/python3");
    fs::write(&python, format!("#!/bin/sh\nexec '{}' -S \"$@\"\n", real.display())).unwrap();
    fs::set_permissions(python, fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = tool("sh", folder);
    command.args(["-c", r#"PATH="$PWD/bin:$PATH" exec fusesoc "$@""#, "sh"]);
    command
        .env("XDG_CACHE_HOME", folder)
        .env("XDG_DATA_HOME", folder)
        .env("XDG_CONFIG_HOME", folder);
    command.arg("--cores-root").arg(in_repository("integration/fusesoc"));
    command
}

#[test]
fn fusesoc_generates_and_lints_the_example() {
    let folder = tempfile::tempdir().unwrap();
    succeed(fusesoc(folder.path()).args([
        "run",
        "--target=lint",
        "--work-root=work",
        "::hwalloc_example",
    ]));
    let sources = fs::read_to_string(folder.path().join("work/hwalloc_example_0.1.0.vc")).unwrap();
    assert!(sources.contains("/heap.v"), "{sources}");
    let header = fs::read_to_string(folder.path().join("work/driver/heap_regs.h")).unwrap();
    assert!(header.contains("--core pbs --heap 16K --base 0x20000000 --bus axi4-lite"), "{header}");
}

#[test]
fn fusesoc_generates_every_bus_with_a_driver_where_there_are_registers() {
    let help = crate::common::stdout(&mut crate::common::run("generate -h"));
    let help = Vec::from_iter(help.split_whitespace()).join(" ");
    let buses = regex::Regex::new(r"--bus <.*?possible values: (.*?)\]").unwrap();
    let example = fs::read_to_string(in_repository("integration/fusesoc/example.core")).unwrap();
    for bus in buses.captures(&help).unwrap()[1].split(", ") {
        let folder = tempfile::tempdir().unwrap();
        let core = example.replace("hwalloc_example", "other").replace("16K", "256");
        let core = core.replace("bus: axi4-lite", &format!("bus: {bus}"));
        let core = match bus {
            "free-list" => {
                core.replace("core: pbs", "core: pool").replace("heap: 256", "pools: 64=4")
            }
            _ => core,
        };
        fs::write(folder.path().join("other.core"), core).unwrap();
        let arguments = ["--cores-root=.", "run", "--target=lint", "--work-root=work", "::other"];
        succeed(fusesoc(folder.path()).args(arguments));
        let has_registers = !["native", "axi4-stream", "free-list"].contains(&bus);
        assert_eq!(folder.path().join("work/driver/heap.c").exists(), has_registers, "{bus}");
    }
}

#[test]
fn fusesoc_shows_why_options_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let example = fs::read_to_string(in_repository("integration/fusesoc/example.core")).unwrap();
    let wrong = example.replace("hwalloc_example", "wrong").replace("heap: 16K", "fast_find: true");
    fs::write(folder.path().join("wrong.core"), wrong).unwrap();
    let arguments = ["--cores-root=.", "run", "--target=lint", "::wrong"];
    let output = attempt(fusesoc(folder.path()).args(arguments));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--fast-find makes no sense for pbs"));
    assert!(!output.status.success());
}

pub fn follow(guide: &str, folder: &Path) {
    follow_with(guide, folder, &in_repository(""));
}

/// Saves each Verilog, C or Python block under the name in its first line, runs each `sh` block, and
/// expects a `text` block to be what the last one printed.
pub fn follow_with(guide: &str, folder: &Path, checkout: &Path) {
    let guide = fs::read_to_string(in_repository(guide)).unwrap();
    let mut printed = String::new();
    for block in guide.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("verilog" | "c" | "python", code) if code.starts_with(['/', '#']) => {
                let (_, name) = code.lines().next().unwrap().split_once(' ').unwrap();
                fs::write(folder.join(name), code).unwrap();
            }
            ("sh", script) => {
                let run = |script: &str| {
                    let mut shell = tool("sh", folder);
                    succeed(shell.env("CHECKOUT", checkout).args(["-ec", script]))
                };
                printed = run(script);
                if script.contains("iverilog ") {
                    assert_eq!(run(&script.replace("iverilog ", "iverilog -g2012 ")), printed);
                }
            }
            ("text", expected) => assert!(printed.starts_with(expected), "{printed}"),
            _ => {}
        }
    }
}

#[test]
fn the_guide_works_in_an_empty_folder() {
    let folder = tempfile::tempdir().unwrap();
    follow("docs/start/integration.md", folder.path());
    assert!(folder.path().join("firmware.elf").exists());
}
