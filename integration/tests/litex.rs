//! The LiteX glue, and C programs on its example in Verilator.

use std::{fs, path::Path, process::Command};

use crate::{attempt, common::in_repository, packaging::follow, succeed, tool};

/// The example, as users run it. `{}` in the arguments stands for the folder of test programs.
fn example(folder: &Path, arguments: &str) -> Command {
    script("example.py", folder, arguments)
}

fn script(name: &str, folder: &Path, arguments: &str) -> Command {
    let programs = in_repository("crates/driver/tests/programs");
    let mut command = tool("python3", folder);
    command.arg(in_repository("integration/litex").join(name)).arg("--patience=4000000");
    let arguments = arguments.split_whitespace();
    command.args(arguments.map(|word| word.replace("{}", programs.to_str().unwrap())));
    command
}

#[track_caller]
fn passes(command: &mut Command) {
    let printed = succeed(command);
    assert!(printed.ends_with("passed\n"), "{printed}");
}

#[track_caller]
fn fails(command: &mut Command, status: i32, cause: &str) {
    let output = attempt(command);
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(printed.contains(cause), "{printed}");
    assert_eq!(output.status.code(), Some(status));
}

#[test]
fn the_guides_soc_runs_picolibc_and_freertos() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    follow("integration/litex/README.md", folder);
    passes(&mut example(folder, "--core eft {}/libc.c"));
    passes(&mut example(folder, "--core eft -- {}/libc.c -std=gnu99 -flto"));
    passes(&mut example(folder, "--core eft {}/zeroing.c"));
    passes(&mut example(folder, "--core eft --option bus=cfu --folder cfu {}/libc.c"));
    passes(&mut script("sdram.py", folder, "firmware/start_heap.c {}/libc.c"));
    // Boot code leaves the L2 cache dirty, and its lines would land on the books.
    let no_flush =
        "-- firmware/heap_test.c -DHEAP_CACHE_FLUSH(start,bytes)= -DHEAP_CACHE_WRITE_BACK=0";
    fails(&mut script("sdram.py", folder, no_flush), 1, "FAILED");

    let fetch = in_repository("integration/soc/sources.py");
    let kernel = succeed(tool("python3", folder).arg(fetch).arg("freertos"));
    let kernel = Path::new(kernel.trim_end());
    let port = kernel.join("portable/GCC/RISC-V");
    let mut freertos = example(folder, "--core eft -- {}/freertos.c -I{} -DHEAP_FREERTOS=1");
    let extensions = port.join("chip_specific_extensions/RISCV_no_extensions");
    for include in [&kernel.join("include"), &port, &extensions] {
        freertos.arg("-I").arg(include);
    }
    freertos.args(["tasks.c", "queue.c", "list.c"].map(|file| kernel.join(file)));
    passes(freertos.args(["port.c", "portASM.S"].map(|file| port.join(file))));
}

#[test]
fn a_shared_heap_survives_boot_code_and_the_cache() {
    let folder = tempfile::tempdir().unwrap();
    let on_obs =
        |program: &str| example(folder.path(), &format!("--core obs --heap 64 -- {program}"));
    passes(&mut on_obs("{}/after_boot.c"));
    passes(&mut on_obs("{}/libc.c"));

    let no_flush = "-DHEAP_CACHE_FLUSH(start,bytes)= -DHEAP_CACHE_WRITE_BACK=0";
    fails(&mut on_obs(&format!("{{}}/after_boot.c {no_flush}")), 1, "large[i] == 0x1000 + i");
    fails(&mut on_obs("{}/after_boot.c -DHEAP_START_ON_FIRST_USE=0"), 1, "== NULL");
    fails(&mut on_obs("{}/after_boot.c -DHEAP_REGISTERS=0x1000"), 2, "registers elsewhere");
}

#[test]
fn pools_take_part_of_their_ram_and_no_more() {
    let folder = tempfile::tempdir().unwrap();
    let hello = in_repository("integration/litex/firmware/hello.c");
    let printed =
        succeed(example(folder.path(), "--core pool --option pools=16=4,128=2").arg(hello));
    assert!(printed.ends_with("hello again from 0x20000040, 128 bytes in use\n"), "{printed}");
    let too_large = "--core pool --heap 1 --option pools=1K=2";
    fails(&mut example(folder.path(), too_large), 2, "the pools take 2048 bytes");
}

#[test]
fn pools_in_sram_and_a_heap_in_sdram_serve_one_malloc() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = script("sdram.py", folder.path(), "--pools 32=2,256=1 {}/two_heaps.c");
    passes(both.arg(in_repository("integration/litex/firmware/start_heap.c")));
}

#[test]
fn a_bus_of_64_bits_raises_no_fault() {
    let folder = tempfile::tempdir().unwrap();
    let wide = "--heap 64 --bus-standard axi-lite --bus-data-width 64";
    passes(&mut example(folder.path(), &format!("{wide} --core pbs {{}}/libc.c")));
    fails(&mut example(folder.path(), &format!("{wide} --core obs")), 2, "would deadlock");
}

#[test]
fn books_in_memory_deadlock_neither_a_shared_bus_nor_a_wide_one() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, firmware) = (folder.path(), in_repository("integration/litex/firmware"));
    let (wide, books) = ("--bus-standard axi-lite --bus-data-width 64", "--option books=memory");
    passes(script("sdram.py", folder, wide).arg(firmware.join("heap_test.c")));
    // In a RAM that is not LiteDRAM's, the core is one more master on the CPU's bus.
    passes(example(folder, &format!("{books} {{}}/libc.c")).arg(firmware.join("start_heap.c")));
    fails(&mut example(folder, &format!("{books} {wide}")), 2, "would deadlock");
}

#[test]
fn the_glue_passes_options_and_keeps_out_of_the_users_way() {
    let folder = tempfile::tempdir().unwrap();
    let build = folder.path().join("build/litex");
    let read = |name: &str| fs::read_to_string(build.join(name)).unwrap();
    fs::create_dir_all(build.join("hwalloc")).unwrap();
    fs::write(build.join("hwalloc/heap_config.h"), "// mine\n").unwrap();
    let options = "--core rbs --cpu picorv32 --option fast-find --option min_block=32";
    succeed(&mut example(folder.path(), options));

    assert_eq!(read("hwalloc/heap_config.h"), "// mine\n");
    let made_by = read("hwalloc/heap.v").lines().next().unwrap().to_owned();
    assert!(made_by.contains("--min-block 32") && made_by.contains("--fast-find"), "{made_by}");
    // Each header must define all that it does alone, whichever comes first.
    let both = "#include \"mem.h\"\n#include \"hwalloc/heap_regs.h\"\n\
                _Static_assert(HEAP_BASE == ARENA_BASE && HEAP_REGISTERS_BASE == 0x80000000, \"\");";
    fs::write(build.join("both.c"), both).unwrap();
    succeed(tool("cc", &build).args(["-Werror", "-fsyntax-only", "both.c"]));

    // LiteX's own reset lasts one cycle here.
    let bench = "module bench; reg clk = 0; integer cycles = 0; top top (.clk(clk), .reset(1'b0));
                 always @(posedge clk) cycles <= cycles + top.heap.rst;
                 initial begin repeat (20) #1 clk = !clk; $display(\"%0d\", cycles); $finish; end
                 endmodule";
    fs::write(build.join("gateware/bench.v"), bench).unwrap();
    let cpu = "import pythondata_cpu_picorv32 as p; print(p.data_file('picorv32.v'), end='')";
    let cpu = succeed(tool("python3", &build).args(["-c", cpu]));
    let mut icarus = tool("iverilog", &build.join("gateware"));
    icarus.args(["-sbench", "bench.v", "top.v", "../hwalloc/heap.v", &cpu]);
    let [_, warnings] = crate::common::tools::outputs(&mut icarus);
    assert!(!warnings.contains("of heap"), "a port has the wrong width: {warnings}");
    let cycles = succeed(tool("vvp", &build.join("gateware")).arg("a.out"));
    assert!(cycles.lines().any(|line| line == "2"), "{cycles}");
}

#[test]
fn the_glue_refuses_what_would_not_work() {
    let folder = tempfile::tempdir().unwrap();
    fails(&mut example(folder.path(), "--option fast-find"), 2, "--fast-find makes no sense");
    fails(&mut example(folder.path(), "--option base=0"), 2, "chooses `base` itself");
    fails(&mut example(folder.path(), "--option heap=4K"), 2, "no option of the core");

    let script = "
import example, hwalloc_litex, pathlib
soc = example.make_soc(pathlib.Path(), 'pbs', 4096, {})
soc.cpu.name = 'rocket'
def add(name, registers, **more):
    heap = soc.bus.regions['arena']
    try:
        hwalloc_litex.add_hwalloc(
            soc, name, core='obs', heap=heap, registers=registers, folder=pathlib.Path(), **more)
    except hwalloc_litex.HwallocError as error:
        print(error)
add('cached', 0xa0000000)
add('arena', 0xb0000000)
add('hooked', 0xc0000000, own_cache_hook=True)
for bus, width in ('axi-lite', 128), ('axi-lite', 256), ('wishbone', 512):
    try:
        example.make_soc(
            pathlib.Path(), 'eft', 4096, {'direct': True}, bus_standard=bus, bus_data_width=width)
    except hwalloc_litex.HwallocError as error:
        print(error)
";
    let mut python = tool("python3", folder.path());
    let printed =
        succeed(python.env("PYTHONPATH", in_repository("integration/litex")).args(["-c", script]));
    assert!(
        printed.contains("whose cache it cannot see") && printed.contains("ARENA_BASE"),
        "{printed}"
    );
    assert!(
        printed.contains("leak a block on a bus of 256") && printed.matches("leak").count() == 1
    );
    assert!(!folder.path().join("cached.v").exists());
    fails(tool("cc", folder.path()).args(["-c", "hooked.c"]), 1, "define HOOKED_CACHE_FLUSH");
}
