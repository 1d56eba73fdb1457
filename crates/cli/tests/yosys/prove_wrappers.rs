//! The bus rules, proved on the generated Verilog for all time.

use hwalloc_hdl::{Addressing, Design, Interface};
use hwalloc_prover::{Finding, Wrapper};
use hwalloc_sim::Source;
use hwalloc_spec::{Config, ConfigBuilder, Core, Extension, cores};
use hwalloc_synth::Workspace;

use crate::common::tools::{attempt, tool};
use Interface::{Apb, Axi4Lite, Axi4Stream, Cfu, Pcpi};

const WISHBONE: Interface = Interface::Wishbone(Addressing::Word);

struct Wrapped {
    design: Design,
    source: Source,
    patience: Option<u64>,
}

impl Wrapped {
    fn new(core: Core, interface: Interface) -> Self {
        Self::of(Config::builder(core), interface)
    }

    fn of(options: ConfigBuilder, interface: Interface) -> Self {
        let config = options.heap(64).base(0x8000_0000).build().unwrap();
        let design = Design::new(&config, interface).unwrap();
        let source = Source::print(&config, interface, "dut".parse().unwrap()).unwrap();
        Self { design, source, patience: None }
    }

    fn findings(&self) -> Vec<Finding> {
        let mut wrapper = Wrapper::new(self.design.config(), self.design.interface(), &self.source);
        if let Some(cycles) = self.patience {
            wrapper = wrapper.within(cycles);
        }
        let proof = wrapper.prove(&Workspace::new(None).unwrap(), 300).unwrap();
        proof.checks.iter().map(|check| check.finding).collect()
    }

    /// Every rule is proved, and every cover reached.
    #[track_caller]
    fn holds(&self) {
        let findings = self.findings();
        assert!(
            findings.contains(&Finding::Proved) && findings.iter().all(|it| it.holds()),
            "{}: {findings:?}",
            self.design.arguments()
        );
    }

    fn is_refuted(&self) -> bool {
        matches!(self.findings()[..], [Finding::Failed { .. }])
    }
}

#[test]
fn every_core_keeps_the_rules_of_axi4_lite() {
    cores().for_each(|core| Wrapped::new(core, Axi4Lite).holds());
}

#[test]
fn every_core_keeps_the_rules_of_wishbone() {
    cores().for_each(|core| Wrapped::new(core, WISHBONE).holds());
}

#[test]
#[ignore = "takes minutes"]
fn every_core_without_a_master_keeps_the_rules_of_apb() {
    let without = cores().filter(|&core| !hwalloc_spec::describe(core).memory_port);
    without.for_each(|core| Wrapped::new(core, Apb).holds());
}

#[test]
fn instructions_keep_their_rules() {
    // `make proofs` has the other CPU's.
    Wrapped::of(Config::builder(Core::Pbs), Pcpi).holds();
}

#[test]
fn the_direct_window_keeps_the_rules_of_axi4_lite() {
    Wrapped::of(Config::builder(Core::Pbs).direct(), Axi4Lite).holds();
}

#[test]
#[ignore = "takes minutes"]
fn the_direct_window_keeps_the_rules_of_the_other_buses() {
    for bus in [WISHBONE, Apb] {
        Wrapped::of(Config::builder(Core::Pbs).direct(), bus).holds();
    }
}

#[test]
fn the_sweeper_and_the_heaps_own_ram_keep_their_rules() {
    Wrapped::of(Config::builder(Core::Eft).ops(&[Extension::Collect, Extension::Inspect]), Apb)
        .holds();
    Wrapped::new(Core::Obs, Interface::NativeWithRam).holds();
}

#[test]
fn each_of_two_streams_keeps_the_rules_and_its_bound_and_no_tighter_one() {
    let [pbs, ema] = [Core::Pbs, Core::Ema].map(Config::builder);
    for core in [pbs, pbs.interval(2), ema] {
        let mut wrapped = Wrapped::of(core.ports(2), Axi4Stream);
        wrapped.holds();
        let worst = wrapped.design.config().port_worst_case(1, true);
        wrapped.patience = Some(worst.alloc.answer.max(worst.free.answer) - 1);
        assert!(wrapped.is_refuted(), "{}", wrapped.design.arguments());
    }
}

#[test]
fn a_wrapper_that_breaks_a_rule_is_refuted() {
    let [obs, ema, pbs, eft] = [Core::Obs, Core::Ema, Core::Pbs, Core::Eft].map(Config::builder);
    for (core, bus, from, to) in [
        (ema, Axi4Lite, " | (!bus_bready & b_valid_q)", ""),
        (ema, Axi4Lite, "aw_held_q & w_held_q", "aw_held_q"),
        (ema, Axi4Lite, "r_valid_q <= read_commit", "r_valid_q <= read_commit & !read_refused"),
        // A read overtakes a write; and it waits for one that was not taken.
        (ema, Axi4Lite, " & !ar_behind_q", ""),
        (eft, Axi4Lite, "(!b_valid_q & (aw_held_q", "((aw_held_q"),
        (obs, Axi4Lite, "& !w_sent_q", "& !w_sent_q & aw_sent_q"),
        (obs, WISHBONE, "rvalid_q <= mem_ready & !bus_we", "rvalid_q <= 1'b0"),
        (ema, WISHBONE, "selected & ending_q", "ending_q"),
        (obs, WISHBONE, "bus_stb & (bus_ack | bus_err)", "bus_stb"),
        (pbs.interval(2).ports(2), Axi4Stream, "waiting & later_d", "waiting"),
        (pbs.ports(2), Axi4Stream, "vacant & ring_room", "vacant"),
        (pbs, Apb, "!bus_psel | ending_q", "!bus_psel"),
        (pbs, Cfu, "finished_q ? !retire", "finished_q ? 1'b0"),
    ] {
        let mut wrapped = Wrapped::of(core, bus);
        assert!(wrapped.source.text.contains(from), "the Verilog no longer has `{from}`");
        wrapped.source.text = wrapped.source.text.replace(from, to);
        assert!(wrapped.is_refuted(), "`{to}` went unnoticed");
    }
}

/// Each keeps every rule of its bus.
#[test]
fn a_wrapper_that_hangs_or_misreports_its_core_is_refuted() {
    let [obs, ema, pbs, eft] = [Core::Obs, Core::Ema, Core::Pbs, Core::Eft].map(Config::builder);
    for (core, bus, from, to) in [
        (eft, Axi4Lite, "assign rsp_ready = 1'b1;", "assign rsp_ready = 1'b0;"),
        (pbs.ports(3), Axi4Stream, "assign rsp_ready = 1'b1;", "assign rsp_ready = 1'b0;"),
        (obs, Axi4Lite, "if (req_ready & !writing) state_d", "if (req_ready) state_d"),
        (ema, Apb, "failed_allocs = failed_q;", "failed_allocs = {24'd0, failed_q[7:0]};"),
        (ema, WISHBONE, "bad_frees = refused_q;", "bad_frees = {1'd0, refused_q[30:0]};"),
        (pbs.direct(), Apb, " & !hidden_q", ""),
    ] {
        let mut wrapped = Wrapped::of(core, bus);
        assert!(wrapped.source.text.contains(from), "the Verilog no longer has `{from}`");
        wrapped.source.text = wrapped.source.text.replace(from, to);
        assert!(wrapped.is_refuted(), "`{to}` went unnoticed");
    }
}

#[test]
fn no_axi_or_apb_input_reaches_an_output_within_a_cycle() {
    let check = "read_verilog dut.v; hierarchy -top dut; proc; flatten; opt_clean; \
                 select -assert-none i:* %co*:-$dff o:* %i";
    let passes = |wrapped: Wrapped| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("dut.v"), wrapped.source.text).unwrap();
        attempt(tool("yosys", folder.path()).args(["-q", "-p", check])).status.success()
    };
    for core in cores() {
        assert!(passes(Wrapped::new(core, Axi4Lite)), "{core}");
    }
    let shared = Config::builder(Core::Pbs).interval(1).ports(3);
    for interface in [Axi4Stream, Interface::Native] {
        assert!(passes(Wrapped::of(shared, interface)));
    }
    assert!(passes(Wrapped::of(Config::builder(Core::Eft).direct(), Apb)));
    assert!(!passes(Wrapped::new(Core::Ema, WISHBONE)), "Wishbone's ack does follow stb");
}
