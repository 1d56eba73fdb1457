//! Proofs that a wrapper keeps the rules of its bus, for all time, whatever its RAMs hold.

mod settings;
mod stand_in;

use hwalloc_hdl::Interface;
use hwalloc_sim::{Error, Source};
use hwalloc_spec::Config;
use hwalloc_synth::Workspace;

use super::{
    Finding, Proof,
    abc::{self, Answer},
    model::{CHECK_CLOCKS, Goals, LOWER_CHECKS, Model, build_circuits, write_properties},
    some_of,
};
use settings::{Settings, patience};

const FILES: [(&str, &str); 15] = [
    ("wrapper.sv", include_str!("wrapper.sv")),
    ("axi4_lite_rules.sv", include_str!("axi4_lite_rules.sv")),
    ("deadline.sv", include_str!("deadline.sv")),
    ("port_rules.sv", include_str!("port_rules.sv")),
    ("wishbone_rules.sv", include_str!("wishbone_rules.sv")),
    ("apb.svh", include_str!("apb.svh")),
    ("axi4_lite.svh", include_str!("axi4_lite.svh")),
    ("cfu.svh", include_str!("cfu.svh")),
    ("instructions.svh", include_str!("instructions.svh")),
    ("pcpi.svh", include_str!("pcpi.svh")),
    ("held_access.svh", include_str!("held_access.svh")),
    ("ports.svh", include_str!("ports.svh")),
    ("registers.svh", include_str!("registers.svh")),
    ("stand_in.svh", include_str!("stand_in.svh")),
    ("wishbone.svh", include_str!("wishbone.svh")),
];

/// What a wrapper holds while it is proved.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    /// Its own core, for the rules of the bus and the bounds on time.
    Core,
    /// Anything that keeps a core's interface, for what passes between the bus and the core.
    StandIn,
}

impl Inside {
    fn stem(self) -> &'static str {
        if self == Self::Core { "wrapper" } else { "stand-in" }
    }

    fn judges(self, label: &str) -> bool {
        label.contains("__") == (self == Self::StandIn)
    }
}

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

    /// What [`Self::prove`] cannot say of this wrapper.
    pub fn left_out(&self) -> Vec<String> {
        let unbounded = self.config.ports() > 1 && patience(self.config, self.interface).is_none();
        let bound = "no port's bound is proved: that is out of reach with this core, or with more than two ports";
        let uncut = self.why_no_stand_in().map(|why| match self.interface.has_registers() {
            true => format!("what the registers hold is not proved: {why}"),
            false => format!("what reaches the core is not proved: {why}"),
        });
        uncut.into_iter().chain(unbounded.then(|| bound.to_owned())).collect()
    }

    fn why_no_stand_in(&self) -> Option<&'static str> {
        if self.source.has_first_registers() {
            Some("the file is from release 0.1.0")
        } else {
            self.core().is_none().then_some("the file has no instance called core")
        }
    }

    /// Checks every rule, up to the first that fails. Each search may take `seconds`.
    pub fn prove(&self, workspace: &Workspace, seconds: u32) -> Result<Proof, Error> {
        let mut proof = Proof::default();
        let stand_in = self.why_no_stand_in().is_none().then_some(Inside::StandIn);
        for inside in [Inside::Core].into_iter().chain(stand_in) {
            let part = check(&self.build(workspace, inside)?, inside, seconds)?;
            if part.counterexample.is_some() {
                return Ok(part);
            }
            proof.checks.extend(part.checks);
        }
        let is_cover = |finding| matches!(finding, Finding::Reached { .. } | Finding::Unreached);
        proof
            .checks
            .sort_by_key(|it| (it.subject.clone(), is_cover(it.finding), it.property.clone()));
        Ok(proof)
    }

    fn build<'w>(&self, workspace: &'w Workspace, inside: Inside) -> Result<Model<'w>, Error> {
        let (settings, stem) = (Settings::new(self, inside)?, inside.stem());
        write_properties(workspace)?;
        FILES.into_iter().try_for_each(|(name, text)| workspace.write(name, text))?;
        workspace.write(&format!("{stem}.vh"), &settings.defines)?;
        workspace.write("wrapped-core.v", &self.source.text)?;

        let top = &self.source.top;
        let expose = match inside {
            Inside::StandIn => stand_in::cut_out(top, self.interface),
            Inside::Core if settings.sees_the_core => format!(
                "select -assert-any {top}/w:core_req_ready\nexpose {top}/w:core_req_ready\n"
            ),
            Inside::Core => String::new(),
        };
        // From garbage, ABC matches no register with the rules' own, and takes five times as long.
        // A reset may still come in any state that a run reaches.
        let power_up = if inside == Inside::StandIn { "zinit -all\n" } else { "" };
        let modules =
            Vec::from_iter(FILES.iter().map(|file| file.0).filter(|name| name.ends_with(".sv")));
        let write = |goals: Goals, others: Goals| {
            format!(
                "design -load both\ndelete t:${others}\ntechmap -map goal_map.v t:${goals}\n\
                 expose -evert t:formal_goal\naigmap\n\
                 write_aiger -zinit -no-startoffset -map {stem}-{goals}.map {stem}-{goals}.aig\n"
            )
        };
        // What a RAM reads becomes an input. No rule may depend on it, and the proof is quicker so.
        let script = format!(
            "read_verilog wrapped-core.v\nhierarchy -check -top {top}\nproc -norom\n{expose}\
             read_verilog -sv -formal -DSETTINGS=\"{stem}.vh\" {}\n\
             hierarchy -check -top formal_wrapper\nproc -norom\nflatten\n{CHECK_CLOCKS}\n{LOWER_CHECKS}\n\
             select -set reads t:$memrd* %co1:+[DATA] w:* %i\nsetattr -set free 1 @reads\n\
             delete t:$mem* m:*\nrename -enumerate -pattern ram_read_% a:free\nexpose -input a:free\n\
             opt_expr -keepdc\nopt_clean\nwreduce -keepdc\n{power_up}write_rtlil {stem}.il\n\
             techmap\nopt_expr -keepdc\nsetundef -undriven -anyseq\naigmap\nopt_clean\n\
             read_verilog goal.v\ndesign -save both\n{}{}",
            modules.join(" "),
            write(Goals::Assertions, Goals::Covers),
            write(Goals::Covers, Goals::Assertions),
        );
        build_circuits(workspace, stem, &script)?;
        // From here on, a goal counts only while the neighbours have kept their rules.
        let fold = [Goals::Assertions, Goals::Covers].map(|goals| {
            format!("read {stem}-{goals}.aig; fold; strash; scleanup; write {stem}-{goals}.aig")
        });
        abc::execute(workspace, &format!("{stem}-fold"), &fold.join("; "))?;
        Ok(Model::built(workspace, stem))
    }
}

/// Searches for a run that breaks a rule, and then for one that meets each cover.
fn check(model: &Model, inside: Inside, seconds: u32) -> Result<Proof, Error> {
    let (labels, mut proof) = (model.labels(Goals::Assertions)?, Proof::default());
    let judged = some_of(&labels, |label| inside.judges(label))?;
    let mut record = |label: &str, finding| proof.record(&subject(label), label, finding);
    let finding = match model.refute(&labels, |label| inside.judges(label), None, seconds)? {
        Answer::Never => Finding::Proved,
        Answer::NotWithin(_) | Answer::Unknown => Finding::Undecided,
        Answer::Met { output, cycle } => {
            // A rule is judged on the edge that ends its cycle.
            record(&labels[output], Finding::Failed { cycle: cycle.saturating_sub(1) });
            return Ok(Proof { counterexample: Some(model.waveform()?), ..proof });
        }
    };
    judged.iter().for_each(|label| record(label, finding));

    let covers = model.labels(Goals::Covers)?;
    let covers = Vec::from_iter(covers.iter().enumerate().filter(|cover| inside.judges(cover.1)));
    let (reached, others) = match covers.is_empty() {
        true => return Ok(proof),
        false => model.reach_covers(seconds)?,
    };
    for (output, label) in covers {
        let cycle = reached.iter().find(|met| met.0 == output).map(|met| met.1.saturating_sub(1));
        record(label, cycle.map_or(others, |cycle| Finding::Reached { cycle }));
    }
    Ok(proof)
}

/// A label's instance, such as `the_slave`, in words.
fn subject(label: &str) -> String {
    let instance =
        label.split('.').next().filter(|it| it.starts_with("the_") || it.starts_with("port_"));
    instance.map_or("the wrapper".into(), |instance| instance.replace('_', " "))
}
