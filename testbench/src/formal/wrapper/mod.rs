//! Proofs that a wrapper keeps the rules of its bus, for all time, whatever its RAMs hold.

mod settings;

use hwalloc_hdl::Interface;
use hwalloc_spec::Config;
use hwalloc_synth::Workspace;

use super::{
    Finding, Proof,
    abc::{self, Answer},
    model::{Goals, LOWER_CHECKS, Model, write_properties},
};
use crate::{Error, Source};
use settings::Settings;

const FILES: [(&str, &str); 9] = [
    ("wrapper.sv", include_str!("wrapper.sv")),
    ("axi4_lite_rules.sv", include_str!("axi4_lite_rules.sv")),
    ("deadline.sv", include_str!("deadline.sv")),
    ("port_rules.sv", include_str!("port_rules.sv")),
    ("wishbone_rules.sv", include_str!("wishbone_rules.sv")),
    ("apb.svh", include_str!("apb.svh")),
    ("axi4_lite.svh", include_str!("axi4_lite.svh")),
    ("ports.svh", include_str!("ports.svh")),
    ("wishbone.svh", include_str!("wishbone.svh")),
];

/// A file's wrapper, and the rules that it must keep.
pub struct Wrapper<'a> {
    config: &'a Config,
    interface: Interface,
    source: &'a Source,
    patience: Option<u64>,
}

impl<'a> Wrapper<'a> {
    /// `source` is taken to be `config` behind `interface`.
    pub fn new(config: &'a Config, interface: Interface, source: &'a Source) -> Self {
        Self { config, interface, source, patience: None }
    }

    /// Holds it to this many cycles in place of its own bound.
    pub fn within(self, cycles: u64) -> Self {
        Self { patience: Some(cycles), ..self }
    }

    /// The core inside as a file of its own, for [`super::prove`]. A flattened netlist has none.
    pub fn core(&self) -> Option<Source> {
        self.source.unwrapped()
    }

    /// Checks every rule, up to the first that fails. Each search may take `seconds`.
    pub fn prove(&self, workspace: &Workspace, seconds: u32) -> Result<Proof, Error> {
        let model = self.build(workspace)?;
        let (labels, mut proof) = (model.labels(Goals::Assertions)?, Proof::default());
        let mut record = |label: &str, finding| proof.record(&subject(label), label, finding);
        let finding = match model.refute(&labels, |_| true, None, seconds)? {
            Answer::Never => Finding::Proved,
            Answer::NotWithin(_) | Answer::Unknown => Finding::Undecided,
            Answer::Met { output, cycle } => {
                // A rule is judged on the edge that ends its cycle.
                record(&labels[output], Finding::Failed { cycle: cycle.saturating_sub(1) });
                return Ok(Proof { counterexample: Some(model.waveform()?), ..proof });
            }
        };
        labels.iter().for_each(|label| record(label, finding));

        let covers = model.labels(Goals::Covers)?;
        let (reached, others) = model.reach_covers(seconds)?;
        for (output, label) in covers.iter().enumerate() {
            let cycle =
                reached.iter().find(|met| met.0 == output).map(|met| met.1.saturating_sub(1));
            record(label, cycle.map_or(others, |cycle| Finding::Reached { cycle }));
        }
        let is_cover = |finding| matches!(finding, Finding::Reached { .. } | Finding::Unreached);
        proof
            .checks
            .sort_by_key(|it| (it.subject.clone(), is_cover(it.finding), it.property.clone()));
        Ok(proof)
    }

    fn build<'w>(&self, workspace: &'w Workspace) -> Result<Model<'w>, Error> {
        let settings = Settings::new(self)?;
        write_properties(workspace)?;
        FILES.into_iter().try_for_each(|(name, text)| workspace.write(name, text))?;
        workspace.write("wrapper.vh", &settings.defines)?;
        workspace.write("core.v", &self.source.text)?;

        let top = &self.source.top;
        let expose = match settings.sees_the_core {
            true => format!(
                "select -assert-any {top}/w:core_req_ready\nexpose {top}/w:core_req_ready\n"
            ),
            false => String::new(),
        };
        let modules =
            Vec::from_iter(FILES.iter().map(|file| file.0).filter(|name| name.ends_with(".sv")));
        let write = |goals: Goals, others: Goals| {
            format!(
                "design -load both\ndelete t:${others}\ntechmap -map goal_map.v t:${goals}\n\
                 expose -evert t:formal_goal\naigmap\n\
                 write_aiger -zinit -no-startoffset -map wrapper-{goals}.map wrapper-{goals}.aig\n"
            )
        };
        // What a RAM reads becomes an input. No rule may depend on it, and the proof is quicker so.
        let script = format!(
            "read_verilog core.v\nhierarchy -check -top {top}\nproc -norom\n{expose}\
             read_verilog -sv -formal {}\n\
             hierarchy -check -top formal_wrapper\nproc -norom\nflatten\n{LOWER_CHECKS}\n\
             select -set reads t:$memrd* %co1:+[DATA] w:* %i\nsetattr -set free 1 @reads\n\
             delete t:$mem* m:*\nrename -enumerate -pattern ram_read_% a:free\nexpose -input a:free\n\
             opt_expr -keepdc\nopt_clean\nwreduce -keepdc\nwrite_rtlil wrapper.il\n\
             techmap\nopt_expr -keepdc\nsetundef -undriven -anyseq\naigmap\nopt_clean\n\
             read_verilog goal.v\ndesign -save both\n{}{}",
            modules.join(" "),
            write(Goals::Assertions, Goals::Covers),
            write(Goals::Covers, Goals::Assertions),
        );
        workspace.yosys::<Error>("wrapper", &script)?;
        // From here on, a goal counts only while the neighbours have kept their rules.
        let fold = [Goals::Assertions, Goals::Covers].map(|goals| {
            format!("read wrapper-{goals}.aig; fold; strash; scleanup; write wrapper-{goals}.aig")
        });
        abc::execute(workspace, "wrapper-fold", &fold.join("; "))?;
        Ok(Model::built(workspace, "wrapper"))
    }
}

/// A label's instance, such as `the_slave`, in words.
fn subject(label: &str) -> String {
    let instance =
        label.split('.').next().filter(|it| it.starts_with("the_") || it.starts_with("port_"));
    instance.map_or("the wrapper".into(), |instance| instance.replace('_', " "))
}
