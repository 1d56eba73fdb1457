//! Verilator, as a shared library loaded into this process.

use std::{
    ffi::c_void,
    fs, io,
    path::{Path, PathBuf},
    process::Command,
    ptr,
};

use hwalloc_host::{FileError, Tool, ToolError, run};
use hwalloc_model::Probe;

use super::{
    RamAccesses, Simulation, Unknown,
    harness::{Harness, MODULE, cached},
};
use crate::{Error, Fault};

const VERILATOR: Tool = Tool { program: "verilator", install: "apt install verilator g++" };
const COMPILER: Tool = Tool { program: "c++", install: "apt install g++" };

type Tick = unsafe extern "C" fn(*mut c_void, *const u32, *mut u32, *mut u32, &mut u32) -> bool;

pub struct Library {
    harness: Harness,
    new: unsafe extern "C" fn() -> *mut c_void,
    delete: unsafe extern "C" fn(*mut c_void),
    tick: Tick,
}

fn compiler(include: &Path) -> Result<Command, ToolError> {
    let mut compiler = COMPILER.command()?;
    compiler
        .args(["-std=c++17", "-O2", "-w", "-fPIC", "-fvisibility=hidden", "-pthread"])
        .args([
            "-DVL_USER_FATAL",
            "-DVL_USER_STOP",
            "-DVL_USER_FINISH",
            "-DVL_PRINTF(...)=fprintf(stderr, __VA_ARGS__)",
        ])
        .arg("-I")
        .arg(include)
        .arg("-I")
        .arg(include.join("vltstd"));
    Ok(compiler)
}

/// Verilator's own support code, which takes longer to compile than any core.
fn runtime(include: &Path) -> Result<PathBuf, Error> {
    let source =
        ("runtime.cpp", "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n");
    cached("verilator", &mut VERILATOR.command()?, &[source], |_, folder| {
        run(compiler(include)?.current_dir(folder).args(["-c", source.0, "-o", "runtime.o"]))?;
        Ok(folder.join("runtime.o"))
    })
}

fn link(verilator: &mut Command, folder: &Path) -> Result<PathBuf, Error> {
    run(verilator.current_dir(folder))?;
    let root = run(VERILATOR.command()?.args(["--getenv", "VERILATOR_ROOT"]))?.stdout;
    let include = Path::new(String::from_utf8_lossy(&root).trim()).join("include");

    // As one unit, Verilator's headers are parsed once and the core is inlined into the shim.
    let blame = |cause| FileError::new(folder, cause);
    let mut unit = String::new();
    for entry in fs::read_dir(folder).map_err(blame)? {
        let name = entry.map_err(blame)?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".cpp") {
            unit += &format!("#include \"{name}\"\n");
        }
    }
    fs::write(folder.join("unit.cpp"), unit).map_err(blame)?;
    run(compiler(&include)?
        .current_dir(folder)
        .args(["-shared", "-o", "core.so", "unit.cpp"])
        .arg(runtime(&include)?))?;
    Ok(folder.join("core.so"))
}

impl Library {
    pub fn compile(harness: Harness) -> Result<Self, Error> {
        let mut verilator = VERILATOR.command()?;
        verilator
            .args([
                "--cc",
                "--Mdir",
                ".",
                "--prefix",
                "Vcore",
                "--top-module",
                MODULE,
                "-O3",
                "--no-timing",
            ])
            .args([
                "--x-initial",
                "unique",
                "--x-assign",
                "unique",
                "-Wno-fatal",
                "-Wno-lint",
                "-Wno-style",
            ])
            // Newer versions would check the `parallel_case` of Yosys's netlists, even in a reset.
            .arg("--no-assert")
            .args(["core.v", "harness.v"]);
        let path = harness.cached(
            "verilator",
            &mut verilator,
            ("shim.cpp", include_str!("verilator_shim.cpp")),
            link,
        )?;
        Self::load(harness, &path).map_err(|cause| {
            ToolError::Unusable {
                program: path.display().to_string(),
                cause: io::Error::other(cause),
            }
            .into()
        })
    }

    fn load(harness: Harness, path: &Path) -> Result<Self, libloading::Error> {
        // SAFETY: the library was built from the shim, whose functions have these types. It is never
        // unloaded, as Verilator leaves thread-local destructors behind.
        unsafe {
            let library = std::mem::ManuallyDrop::new(libloading::Library::new(path)?);
            Ok(Self {
                harness,
                new: *library.get(b"core_new")?,
                delete: *library.get(b"core_delete")?,
                tick: *library.get(b"core_tick")?,
            })
        }
    }

    pub fn instantiate(&self) -> Instance<'_> {
        // SAFETY: `core_new` has no preconditions.
        let core = unsafe { (self.new)() };
        Instance { library: self, core, registers: vec![0; self.harness.probe_words()], rams: 0 }
    }
}

pub struct Instance<'a> {
    library: &'a Library,
    core: *mut c_void,
    registers: Vec<u32>,
    rams: u32,
}

impl Simulation for Instance<'_> {
    fn tick(
        &mut self,
        inputs: &[u32],
        outputs: &mut [u32],
        probe: Option<&mut Probe<'_>>,
    ) -> Result<Vec<Unknown>, Error> {
        let pinout = &self.library.harness.pinout;
        assert_eq!((inputs.len(), outputs.len()), (pinout.input_words, pinout.output_words));
        let registers = if probe.is_some() { self.registers.as_mut_ptr() } else { ptr::null_mut() };
        // SAFETY: `core` is live, and each array has one word for every word that the shim copies.
        if !unsafe {
            (self.library.tick)(
                self.core,
                inputs.as_ptr(),
                outputs.as_mut_ptr(),
                registers,
                &mut self.rams,
            )
        } {
            return Err(Fault::Stuck(
                "the Verilog stopped its simulation, or has a combinational loop".into(),
            )
            .into());
        }
        if let Some(probe) = probe {
            let hex: String =
                self.registers.iter().rev().map(|word| format!("{word:08x}")).collect();
            self.library.harness.show(&hex, probe);
        }
        Ok(Vec::new())
    }

    fn ram_accesses(&self) -> Option<RamAccesses<'_>> {
        self.library.harness.ram_accesses(self.rams)
    }
}

impl Drop for Instance<'_> {
    fn drop(&mut self) {
        // SAFETY: `core` came from `core_new`, and is not used again.
        unsafe { (self.library.delete)(self.core) }
    }
}
