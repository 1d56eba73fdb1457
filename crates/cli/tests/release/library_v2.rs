//! A user's code against `hwalloc::v2`. It must build without even a deprecation warning.
#![deny(warnings)]

use std::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
    str::FromStr,
};

use hwalloc::v2::{
    Access, Addressing, Config, ConfigBuilder, ConfigError, Core, Extension, Fit, Inputs,
    Interface, InterfaceError, Latency, Model, ModuleName, NameError, Op, Outputs, RamShape,
    Request, Response, Status, Timescale, TimescaleError, Verilog, WorstCase,
};
use serde::Serialize;
use serde_json::{json, to_value};
use strum::{ParseError, VariantArray, VariantNames};

use crate::common::{run, stdout};

implement!(Core, Fit, Op, Status, Request, Response => Copy + Debug + Default + Eq + Hash);
implement!(Interface, Addressing => Copy + Debug + Default + Eq + Hash);
implement!(Core, Fit, Extension, Op, Status, Request, ModuleName, RamShape => Display);
implement!(Core, Fit, Extension => FromStr<Err = ParseError> + for<'a> TryFrom<&'a str, Error = ParseError>);
implement!(Core, Fit, Extension => VariantArray + VariantNames);
implement!(Config, ConfigBuilder, Extension => Copy + Debug + Eq + Hash);
implement!(Inputs, Outputs, Access => Copy + Debug + Eq);
implement!(Core, Fit, Latency, WorstCase, RamShape => Copy + Debug + Eq + Serialize);
implement!(ConfigError, NameError, InterfaceError, TimescaleError => Clone + Eq + Error);
implement!(InterfaceError => From<ConfigError>);
implement!(ModuleName, Timescale, Verilog => Clone + Debug + Eq);
implement!(ModuleName => FromStr<Err = NameError>);
implement!(Timescale => FromStr<Err = TimescaleError>);
implement!(Model => Sized);

type Outcome = Result<(), Box<dyn Error>>;

/// These are the first variants of their type, in order, and `names` spells them.
fn are_named<T>(variants: &[T], names: &str)
where
    T: VariantArray + VariantNames + FromStr<Err = ParseError> + Display + Debug + Eq,
{
    let names: Vec<&str> = names.split(' ').collect();
    assert!(<T as VariantArray>::VARIANTS.starts_with(variants));
    assert_eq!(<T as VariantNames>::VARIANTS[..variants.len()], names);
    for (variant, name) in variants.iter().zip(names) {
        assert_eq!((name.parse().as_ref(), variant.to_string()), (Ok(variant), name.into()));
    }
}

#[test]
fn cores_fits_and_extensions_keep_their_names_and_numbers() {
    use Extension::{Aligned, Collect, Resize, Retain, Size};
    let cores = [Core::Rbs, Core::Obs, Core::Ema, Core::Pbs, Core::Eft];
    are_named(&cores, "rbs obs ema pbs eft");
    are_named(&[Fit::Pow2, Fit::Exact], "pow2 exact");
    are_named(&[Size, Resize, Aligned, Retain, Collect], "size resize aligned retain collect");
    assert_eq!(cores.map(|core| core as u32), [0, 1, 2, 3, 4]);
    assert_eq!(to_value((Core::Eft, Fit::Exact)).unwrap(), json!(["eft", "exact"]));
    assert_eq!((Core::default(), Fit::default()), (Core::Obs, Fit::Pow2));
    assert_eq!(ModuleName::default_for(Core::Eft).as_str(), "hwalloc_eft");
}

#[test]
fn requests_and_responses_keep_their_codes_and_operands() {
    for (request, op, name, [code, size, addr]) in [
        (Request::alloc(9), Op::Alloc, "alloc", [0u32, 9, 0]),
        (Request::free(32, 9), Op::Free, "free", [1, 9, 32]),
        (Request::init(64), Op::Init, "init", [2, 64, 0]),
        (Request::size(32), Op::Size, "size", [4, 0, 32]),
        (Request::resize(32, 9), Op::Resize, "resize", [5, 9, 32]),
        (Request::aligned(9, 64), Op::Aligned, "aligned", [6, 9, 64]),
        (Request::retain(32, 2), Op::Retain, "retain", [7, 2, 32]),
        (Request::mark(32), Op::Mark, "mark", [8, 0, 32]),
        (Request::sweep(), Op::Sweep, "sweep", [9, 0, 0]),
    ] {
        assert_eq!((request.op, request.size, request.addr), (op, size, addr));
        assert_eq!(request, Request::new(op, size, addr));
        assert_eq!((op.code(), Op::from_code(code + 16), op.to_string()), (code, op, name.into()));
    }
    assert!(matches!(Op::from_code(3), Op::Unassigned { code: 3u8, .. }));
    assert_eq!(Request::default(), Request::alloc(0));

    let statuses = [Status::Ok, Status::OutOfMemory, Status::BadRequest, Status::BadAddress];
    let names = ["ok", "out of memory", "bad request", "bad address"];
    for ((status, name), code) in statuses.into_iter().zip(names).zip(0u32..) {
        assert_eq!((status.code(), status as u32, status.to_string()), (code, code, name.into()));
        assert_eq!(Response::from(status), Response::new(Status::from_code(code + 4), 0));
    }
    let Response { status, addr, .. } = Response::granted(32);
    assert_eq!((status, addr, Response::default()), (Status::Ok, 32u32, Response::granted(0)));
}

#[test]
fn a_configuration_gives_back_its_options() -> Outcome {
    let builder: ConfigBuilder = Config::builder(Core::Rbs).heap(1504u64).min_block(32u64);
    let rbs = builder.base(0x400u64).header(8u64).fast_find().fast_return().build()?;
    assert_eq!((rbs.core(), rbs.heap(), rbs.min_block()), (Core::Rbs, 1504u64, 32u32));
    assert_eq!((rbs.base(), rbs.has_memory_port(), rbs.free_needs_size()), (0x400u32, true, false));
    assert_eq!(rbs.to_builder().build()?, rbs);

    let ema = Config::builder(Core::Ema).heap(256).fit(Fit::Exact).build()?;
    let pbs = Config::builder(Core::Pbs).interval(1u32).latency(4u32).ports(3u32).build()?;
    let eft = Config::builder(Core::Eft).ops(&[Extension::Retain]).count_bits(2u32).direct();
    let eft = eft.build()?;
    assert!(ema.free_needs_size() && eft.serves(Op::Retain) && !eft.serves(Op::Size));
    assert_eq!(
        [rbs, ema, pbs, eft].map(|config| config.arguments()),
        [
            "--core rbs --heap 1504 --min-block 32 --base 0x400 --header 8 --fast-find --fast-return",
            "--core ema --heap 256 --fit exact",
            "--core pbs --heap 64K --interval 1 --latency 4 --ports 3",
            "--core eft --heap 64K --ops retain --count-bits 2 --direct",
        ]
    );
    let error: ConfigError = Config::builder(Core::Eft).header(8).build().unwrap_err();
    assert!(error.to_string().contains("--header"), "{error}");
    Ok(())
}

#[test]
fn a_worst_case_has_a_field_and_a_key_for_each_request_that_is_served() -> Outcome {
    use Extension::{Aligned, Collect, Resize, Retain, Size};
    for (ops, served) in [(&[Size, Resize, Aligned, Collect][..], 8), (&[Retain], 4), (&[], 3)] {
        let worst: WorstCase = Config::builder(Core::Eft).ops(ops).build()?.worst_case(1u32);
        let WorstCase { alloc, free, init, size, resize, aligned, retain, mark, sweep, .. } = worst;
        let fields =
            [Some(alloc), Some(free), Some(init), size, resize, aligned, retain, mark, sweep];
        assert_eq!(fields.iter().flatten().count(), served);
        let keys = to_value(worst)?;
        let names = "alloc free init size resize aligned retain mark sweep".split(' ');
        for (name, field) in names.zip(fields) {
            let times = |Latency { answer, busy }| json!({"answer": answer, "busy": busy});
            assert_eq!(keys.get(name), field.map(times).as_ref(), "{name}");
        }
    }
    Ok(())
}

#[test]
fn a_model_obeys_each_input() -> Outcome {
    let mut core = Model::new(&Config::builder(Core::Obs).heap(64).build()?);
    let (mut heap, mut read) = ([0u32; 16], None);
    let mut tick = |inputs: Inputs, serving: bool| -> Outputs {
        let pins = core.tick(&read.take().map_or(inputs, |word| inputs.read_data(word)));
        if let Some(Access { addr, write, .. }) = pins.access().filter(|_| serving) {
            let word = &mut heap[addr as usize / 4];
            match write {
                Some(value) => *word = value,
                None => read = Some(*word),
            }
        }
        pins
    };
    assert!((0..50).all(|_| !tick(Inputs::idle().stall_memory(), false).ready()));
    assert!((0..50).any(|_| tick(Inputs::idle().offer(Request::alloc(12)), true).ready()));
    let held = (0..50).map(|_| tick(Inputs::idle().hold_response(), true).response());
    assert_eq!(Vec::from_iter(held)[49], Some(Response::granted(4)));
    tick(Inputs::idle().hold_response().reset(), true);
    assert_eq!(tick(Inputs::idle(), true).response(), None);
    Ok(())
}

#[test]
fn verilog_is_what_generate_writes_for_each_interface() -> Outcome {
    assert_eq!(
        (Interface::default(), Addressing::default()),
        (Interface::Native, Addressing::Word)
    );
    for (core, interface, arguments, has_registers) in [
        (Core::Eft, Interface::Native, "", false),
        (Core::Obs, Interface::NativeWithRam, " --heap-ram", false),
        (Core::Eft, Interface::Axi4Lite, " --bus axi4-lite", true),
        (Core::Obs, Interface::Wishbone(Addressing::Word), " --bus wishbone", true),
        (
            Core::Ema,
            Interface::Wishbone(Addressing::Byte),
            " --bus wishbone --addressing byte",
            true,
        ),
        (Core::Pbs, Interface::Apb, " --bus apb", true),
        (Core::Pbs, Interface::Axi4Stream, " --bus axi4-stream", false),
    ] {
        assert_eq!((interface.arguments(), interface.has_registers()), (arguments, has_registers));
        let verilog = Verilog::new(&Config::builder(core).heap(256).build()?);
        let verilog = verilog.name("heap".parse()?).timescale("1ns/1ps".parse()?);
        let options =
            format!("--core {core} --heap 256{arguments} --name heap --timescale 1ns/1ps");
        let text: String = verilog.interface(interface).text()?;
        assert_eq!(text, stdout(&mut run(&format!("generate {options}"))), "{options}");
    }
    Ok(())
}

#[test]
fn rams_are_listed() -> Outcome {
    let config = Config::builder(Core::Obs).heap(256).build()?;
    let rams: Vec<RamShape> = Verilog::new(&config).interface(Interface::NativeWithRam).rams()?;
    let RamShape { depth, width, count, .. } = rams[0];
    assert_eq!(depth * width * count, 256u64 * 8);
    assert_eq!(to_value(rams[0])?, json!({"depth": depth, "width": width, "count": count}));
    assert_eq!(rams[0].to_string(), format!("{count} of {depth} x {width}"));
    Ok(())
}

#[test]
fn each_refusal_keeps_its_variant() -> Outcome {
    use Interface::{Apb, Axi4Lite, Native, NativeWithRam};
    let refusal = |options: ConfigBuilder, interface| {
        let verilog = Verilog::new(&options.build().unwrap()).name("clk".parse().unwrap());
        verilog.interface(interface).text().unwrap_err()
    };
    let [obs, ema, pbs] = [Core::Obs, Core::Ema, Core::Pbs].map(Config::builder);
    assert!(matches!(refusal(ema.heap(16 << 20), Native), InterfaceError::Core(_)));
    assert_eq!(refusal(pbs, NativeWithRam), InterfaceError::NoMemoryPort(Core::Pbs));
    assert_eq!(refusal(obs, Apb), InterfaceError::NoMaster(Core::Obs));
    assert_eq!(refusal(pbs.ports(2), Apb), InterfaceError::PortsBehindRegisters);
    assert_eq!(refusal(pbs.direct(), Native), InterfaceError::DirectWithoutRegisters);
    let too_large = refusal(obs.heap(1 << 30), NativeWithRam);
    assert!(matches!(too_large, InterfaceError::RamTooLarge(bytes) if bytes.0 == 1u64 << 30));
    assert_eq!(
        refusal(ema.heap(1 << 32).min_block(1 << 28), Axi4Lite),
        InterfaceError::HeapFillsBus
    );
    assert_eq!(refusal(obs, Native), InterfaceError::NameTaken("clk".parse()?));

    assert_eq!(
        ["1st", "wire", "a__hw_b"].map(|name| name.parse::<ModuleName>().unwrap_err()),
        [NameError::NotAnIdentifier, NameError::Reserved, NameError::Separator]
    );
    assert!(matches!("1ps/1ns".parse::<Timescale>(), Err(TimescaleError { .. })));
    Ok(())
}
