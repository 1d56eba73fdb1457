//! Whole C programs on the generated driver: the collector against reachability, and FreeRTOS's
//! functions against `heap_4.c`, under each compiler and standard.

use std::{
    ffi::{CStr, c_char},
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

use hwalloc_spec::{Config, ConfigBuilder, Core, Extension::*};
use libloading::Library;

use crate::{
    common::{in_repository, run},
    loaded::{STRICT, connect},
    machine::Machine,
    succeed, tool,
};

static KERNEL: LazyLock<PathBuf> = LazyLock::new(|| {
    let fetch = in_repository("integration/soc/sources.py");
    succeed(tool("python3", Path::new(".")).arg(fetch).arg("freertos")).trim_end().into()
});

fn program(name: &str) -> PathBuf {
    in_repository("crates/driver/tests/programs").join(name)
}

/// A folder with the driver `heap` for this core, and a compiler for it.
fn prepare(config: &Config, compiler: &str) -> (tempfile::TempDir, Command) {
    let folder = tempfile::tempdir().unwrap();
    let options = format!("{} --bus wishbone --name heap -o heap.v", config.arguments());
    run(&format!("generate {options} --driver .")).current_dir(&folder).assert().success();
    let hooks = include_str!("../dut_config.h").replace("DUT_", "HEAP_");
    fs::write(folder.path().join("heap_config.h"), hooks).unwrap();
    let mut words = compiler.split_whitespace();
    let mut command = tool(words.next().unwrap(), folder.path());
    command.args(STRICT).args(words).args(["-I.", "-shared", "-fPIC", "-o", "program.so"]);
    (folder, command)
}

/// What a program that includes report.h says.
fn report(folder: &Path, machine: Option<&Machine>) -> String {
    // SAFETY: that is the function's type, and the library outlives its text.
    unsafe {
        let library = Library::new(folder.join("program.so")).unwrap();
        machine.inspect(|machine| connect(&library, machine));
        let report = library.get::<extern "C" fn() -> *const c_char>(b"report").unwrap();
        CStr::from_ptr(report()).to_str().unwrap().to_owned()
    }
}

fn random_lifetimes(config: ConfigBuilder, skew: usize, compiler: &str) -> String {
    let config = config.build().unwrap();
    let (folder, mut compiler) = prepare(&config, compiler);
    succeed(compiler.arg("heap.c").arg(program("random_lifetimes.c")));
    report(folder.path(), Some(&Machine::new(config, false).seen_further_up(skew)))
}

fn collecting() -> ConfigBuilder {
    Config::builder(Core::Eft)
        .heap(4096)
        .base(0x1000)
        .ops(&[Size, Resize, Aligned, Collect, Inspect])
}

const PADDED: &str = "padded blocks lived and died\npassed\n";

#[test]
fn random_programs_keep_exactly_what_they_can_reach() {
    let bare = || collecting().ops(&[Collect]);
    let cases = [
        (collecting(), 0, "", "passed\n"),
        (collecting().heap(6016).min_block(4), 48, "-DHEAP_MARK_STACK=1", PADDED),
        (collecting().base(0xffff_f000).direct(), 16, "-DPOSTS_WRITES", PADDED),
        (bare(), 0, "-DPOSTS_WRITES -DHEAP_SINGLE_CPU=1", PADDED),
        (bare().heap(8192).min_block(64), 0, "-DHEAP_MARK_STACK=1", PADDED),
        (bare().heap(64 << 10).ops(&[Resize, Collect]), 0, "", PADDED),
        (bare().base(0), 0, "-DOWN_HEAP -DSTATICS_ARE_ROOTS", PADDED),
    ];
    for (seed, (config, skew, flags, expected)) in (1..).zip(cases) {
        let compiler = format!("cc -DSEED={seed} -DTURNS=60000 {flags}");
        assert_eq!(random_lifetimes(config, skew, &compiler), expected, "{compiler}");
    }
}

#[test]
fn random_programs_do_so_on_a_heap_that_ends_a_32_bit_cpus_memory() {
    let folder = tempfile::tempdir().unwrap();
    let mut python = tool("python3", folder.path());
    python.arg(in_repository("integration/soc/top_of_memory.py"));
    let printed = succeed(python.args([env!("CARGO_BIN_EXE_hwalloc"), "."]));
    assert_eq!(
        printed,
        "padded blocks lived and died\nthe last word of memory kept a block\npassed\n"
    );
}

fn with_the_kernel(compiler: &mut Command) -> &mut Command {
    for headers in [KERNEL.join("include"), KERNEL.join("portable/template")] {
        compiler.arg("-isystem").arg(headers);
    }
    compiler.arg("-I").arg(program("kernel")).arg(program("kernel/like_heap_4.c"))
}

static HEAP_4_SAYS: LazyLock<String> = LazyLock::new(|| {
    let (folder, mut compiler) =
        prepare(&Config::builder(Core::Eft).build().unwrap(), "cc -w -DCOUNTS_FREE_BLOCKS");
    succeed(with_the_kernel(&mut compiler).arg(KERNEL.join("portable/MemMang/heap_4.c")));
    let said = report(folder.path(), None);
    assert!(said.ends_with("passed\n") && said.matches("assert!").count() == 1, "{said}");
    said
});

fn acts_like_heap_4(config: ConfigBuilder, compiler: &str) {
    let config = config.heap(32 << 10).base(0x8000).build().unwrap();
    let (folder, mut command) = prepare(&config, compiler);
    succeed(with_the_kernel(&mut command).args(["-DHEAP_FREERTOS=1", "heap.c"]));
    let said = report(folder.path(), Some(&Machine::new(config, false)));
    for (ours, theirs) in said.lines().zip(HEAP_4_SAYS.lines()) {
        assert_eq!(ours, theirs, "{} with {compiler}", config.arguments());
    }
    assert!(said.ends_with("passed\n"), "{said}");
}

#[test]
fn the_freertos_functions_do_what_those_of_heap_4_do() {
    for core in hwalloc_spec::cores().filter(|&core| core != Core::Pool) {
        acts_like_heap_4(Config::builder(core), "cc -DPOSTS_WRITES");
    }
    let pools = Config::builder(Core::Pool).pools("64=128,512=48".parse().unwrap());
    for core in [Config::builder(Core::Eft).ops(&[Size, Inspect]), pools] {
        acts_like_heap_4(core, "cc -DPOSTS_WRITES -DCOUNTS_FREE_BLOCKS");
    }
    for (core, bits) in [(Core::Eft, 1), (Core::Eft, 2), (Core::Pbs, 4)] {
        let sharing = Config::builder(core).ops(&[Size, Retain]).count_bits(bits);
        acts_like_heap_4(if bits == 2 { sharing } else { sharing.direct() }, "cc -DRETAINS");
    }
}

#[test]
fn it_works_as_gnu99_c11_and_c23_with_gcc_and_clang_and_their_link_time_optimisers() {
    // Between them these and the collector compile every part of the driver.
    let mut cores = [
        (Config::builder(Core::Obs), ""),
        (Config::builder(Core::Ema), ""),
        (Config::builder(Core::Pbs).ops(&[Retain]).direct(), "-DRETAINS"),
    ]
    .into_iter()
    .cycle();
    // GCC knows C23 by its final name only from version 14.
    for standard in ["gnu99", "c11", "c2x"] {
        for compiler in ["gcc", "gcc -flto", "clang-19", "clang-19 -flto -fuse-ld=lld"] {
            let compiler = format!("{compiler} -std={standard} -DHEAP_STANDARD_NAMES=1");
            let collector = format!("{compiler} -DSEED=1 -DTURNS=3000");
            assert_eq!(random_lifetimes(collecting(), 16, &collector), PADDED, "{compiler}");
            let (core, flags) = cores.next().unwrap();
            acts_like_heap_4(core, &format!("{compiler} {flags}"));
        }
    }
}

#[test]
fn newlibs_own_calls_find_it_after_link_time_optimisation() {
    let folder = tempfile::tempdir().unwrap();
    crate::generate(folder.path(), "--core eft --heap 4K --base 0x20000000 --bus apb --driver .");
    let main = "#include <stdio.h>\nint main(int n, char **v) { return printf(\"%d%p\", n, v); }";
    fs::write(folder.path().join("main.c"), main).unwrap();
    for library in ["", "--specs=nano.specs"] {
        let flags = format!(
            "-mcpu=cortex-m3 --specs=nosys.specs {library} -std=gnu99 -O2 -flto -Wl,-Map=map \
             -DDUT_REGISTERS=0x40000000 -DDUT_STANDARD_NAMES=1 main.c dut.c"
        );
        succeed(tool("arm-none-eabi-gcc", folder.path()).args(flags.split_whitespace()));
        let map = fs::read_to_string(folder.path().join("map")).unwrap();
        assert!(map.contains("_malloc_r") && !map.contains("mallocr.o"), "{library}");
    }
}
