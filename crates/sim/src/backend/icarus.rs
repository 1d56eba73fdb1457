//! Icarus Verilog, as a child process that trades one line a cycle.

use std::{
    io::{self, BufRead, BufReader, Write},
    path::PathBuf,
    process::{ChildStdin, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use hwalloc_host::{Child, Supervise, Tool, ToolError, run};
use hwalloc_model::Probe;

use super::{
    RamAccesses, Simulation, Unknown,
    harness::{Harness, MODULE},
};
use crate::{Error, Fault};

const IVERILOG: Tool = Tool { program: "iverilog", install: "apt install iverilog" };
const VVP: Tool = Tool { program: "vvp", ..IVERILOG };

/// A zero-delay loop never returns; no sound cycle comes near this.
const LONGEST_CYCLE: Duration = Duration::from_secs(60);

pub struct Program {
    harness: Harness,
    path: PathBuf,
}

impl Program {
    /// `language` is an option such as `-g2005`.
    pub fn compile(harness: Harness, language: &str) -> Result<Self, Error> {
        let driver = format!("{MODULE}_driver");
        let mut iverilog = IVERILOG.command()?;
        iverilog
            .args([language, "-o", "core.vvp", "-s", &driver])
            .args([
                format!("-DDRIVER={driver}"),
                format!("-DHARNESS={MODULE}"),
                format!("-DINPUT_BITS={}", 32 * harness.pinout.input_words),
                format!("-DOUTPUT_BITS={}", 32 * harness.pinout.output_words),
                format!("-DPROBE_BITS={}", 32 * harness.probe_words()),
            ])
            .args(["core.v", "harness.v", "driver.v"]);
        let path = harness.cached(
            "icarus",
            &mut iverilog,
            ("driver.v", include_str!("icarus_driver.v")),
            |iverilog, folder| {
                run(iverilog.current_dir(folder))?;
                Ok(folder.join("core.vvp"))
            },
        )?;
        Ok(Self { harness, path })
    }

    pub fn start(&self) -> Result<Process<'_>, Error> {
        let mut child = VVP
            .command()?
            .arg("-n")
            .arg(&self.path)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn_supervised()
            .map_err(unusable)?;
        let (stdin, stdout) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            let printed = BufReader::new(stdout).split(b'\n').map_while(Result::ok);
            printed
                .filter_map(|line| {
                    Some(String::from_utf8_lossy(line.strip_prefix(b"@pins ")?).into_owned())
                })
                .try_for_each(|line| sender.send(line))
        });
        Ok(Process { harness: &self.harness, child, stdin, lines, rams: 0 })
    }
}

fn unusable(cause: io::Error) -> ToolError {
    ToolError::Unusable { program: VVP.program.into(), cause }
}

pub struct Process<'a> {
    harness: &'a Harness,
    child: Child,
    stdin: ChildStdin,
    lines: Receiver<String>,
    rams: u32,
}

impl Simulation for Process<'_> {
    fn tick(
        &mut self,
        inputs: &[u32],
        values: &mut [u32],
        probe: Option<&mut Probe<'_>>,
    ) -> Result<Vec<Unknown>, Error> {
        let words: String = inputs.iter().rev().map(|word| format!("{word:08x}")).collect();
        let ended = || Fault::Stuck("the simulation ended by itself".into());
        self.stdin
            .write_all(format!("{} {words}\n", u8::from(probe.is_some())).as_bytes())
            .map_err(|_| ended())?;
        let line = self.lines.recv_timeout(LONGEST_CYCLE).map_err(|cause| match cause {
            RecvTimeoutError::Timeout => {
                Fault::Stuck("the Verilog does not settle: it has a combinational loop".into())
            }
            RecvTimeoutError::Disconnected => ended(),
        })?;

        let (rams, line) = line.split_once(' ').unwrap_or_default();
        self.rams = u32::from_str_radix(rams, 16).unwrap_or_default();
        let (outputs, registers) = line.split_once(' ').unwrap_or((line, ""));
        if let Some(probe) = probe {
            self.harness.show(registers, probe);
        }
        let mut unknown = Vec::new();
        for pin in &self.harness.pinout.outputs {
            let end = 8 * (values.len() - pin.slot);
            let digits = outputs.get(end - pin.width.div_ceil(4) as usize..end).unwrap_or_default();
            values[pin.slot] = u32::from_str_radix(digits, 16).unwrap_or_else(|_| {
                let fault = Fault::Unknown { pin: pin.name.clone(), digits: digits.into() };
                unknown.push(Unknown { slot: pin.slot, fault });
                0
            });
        }
        Ok(unknown)
    }

    fn ram_accesses(&self) -> Option<RamAccesses<'_>> {
        self.harness.ram_accesses(self.rams)
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        // It may have exited already, which is as good.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
