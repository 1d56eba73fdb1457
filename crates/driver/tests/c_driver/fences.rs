//! The fences that several CPUs need, and that one must not pay for.

use hwalloc_spec::Core;

use crate::{generate, loaded::Driver, machine::Machine, small, succeed, tool};

/// The fences and the stores in `dut_free`, as compiled for RISC-V.
fn free_on_risc_v(options: &str, settings: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), &format!("{options} --base 1M --heap 4K --bus wishbone --driver ."));
    let mut compiler = tool("riscv64-unknown-elf-gcc", folder.path());
    compiler.args(["-O2", "-ffreestanding", "-DDUT_REGISTERS=0x40000000", "-S", "-o-", "dut.c"]);
    let assembly = succeed(compiler.args(["-march=rv32im", "-mabi=ilp32"]).args(settings));
    let body = assembly.lines().skip_while(|line| *line != "dut_free:");
    let body = body.take_while(|line| !line.contains(".size"));
    let names = body.filter_map(|line| line.split_whitespace().next());
    Vec::from_iter(names.filter(|name| ["fence", "sw", "unlock"].contains(name))).join(" ")
}

#[test]
fn a_free_has_the_fences_of_several_cpus_unless_there_is_one() {
    let [enter, leave] = ["-DDUT_ENTER()=0", "-DDUT_LEAVE(state)=__asm__(\"unlock\")"];
    let single = "-DDUT_SINGLE_CPU=1";
    for core in ["--core eft", "--core pbs"] {
        assert_eq!(free_on_risc_v(core, &[enter, leave]), "sw fence unlock");
        assert_eq!(free_on_risc_v(core, &[enter, leave, single]), "sw unlock");
        assert_eq!(free_on_risc_v(core, &[]), "sw");
        let direct = format!("{core} --direct");
        assert_eq!(free_on_risc_v(&direct, &[]), "fence sw fence");
        assert_eq!(free_on_risc_v(&direct, &[single]), "sw fence");
        assert_eq!(free_on_risc_v(&direct, &["-DDUT_WRITE_FENCE()=(void)0"]), "sw");
    }
}

#[test]
fn a_posted_free_lands_before_the_next_cpu_has_the_lock() {
    for core in hwalloc_spec::cores() {
        let config = small(core).build().unwrap();
        let machine = Machine::new(config, false);
        let [first, second] =
            [(); 2].map(|()| Driver::load(&config, &machine, &["-DPOSTS_WRITES"]));
        (first.free)((first.malloc)(100));
        assert_eq!((second.counters)().in_use, 0, "{core}");
    }
    // That is no accident of the test: with the promise of one CPU, the write is still on its way.
    let config = small(Core::Eft).build().unwrap();
    let machine = Machine::new(config, false);
    let load = || Driver::load(&config, &machine, &["-DPOSTS_WRITES", "-DDUT_SINGLE_CPU=1"]);
    let [first, second] = [load(), load()];
    (first.free)((first.malloc)(100));
    assert_eq!([second, first].map(|driver| (driver.counters)().in_use), [112, 0]);
}
