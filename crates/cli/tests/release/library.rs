//! A user's code against the root of `hwalloc`. It must build without even a deprecation warning.
#![deny(warnings)]

use std::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
    str::FromStr,
};

use hwalloc::{
    Config, ConfigBuilder, ConfigError, Core, Fit, Inputs, Latency, Model, ModuleName, NameError,
    Op, Outputs, Request, Response, Status, WorstCase, verilog,
};
use serde::Serialize;
use serde_json::{json, to_value};
use strum::{ParseError, VariantArray, VariantNames};

implement!(Core, Fit, Op, Status, Request, Response => Copy + Debug + Default + Eq + Hash);
implement!(Core, Fit, Op, Status, Request, ModuleName => Display);
implement!(Core, Fit, Op => FromStr<Err = ParseError> + for<'a> TryFrom<&'a str, Error = ParseError>);
implement!(Core, Fit => Serialize + VariantArray + VariantNames);
implement!(Config, ConfigBuilder => Copy + Debug + Eq + Hash);
implement!(Inputs, Outputs => Copy + Debug + Default + Eq);
implement!(Latency, WorstCase => Copy + Debug + Eq + Serialize);
implement!(ConfigError, NameError => Clone + Eq + Error);
implement!(ModuleName => Clone + Debug + Eq + FromStr<Err = NameError>);
implement!(Model => Sized);

#[test]
fn cores_keep_their_names_and_numbers() {
    assert_eq!(<Core as VariantArray>::VARIANTS, [Core::Rbs, Core::Obs, Core::Ema, Core::Pbs]);
    for &core in <Core as VariantArray>::VARIANTS {
        let (number, name, has_memory_port) = match core {
            Core::Rbs => (0, "rbs", true),
            Core::Obs => (1, "obs", true),
            Core::Ema => (2, "ema", false),
            Core::Pbs => (3, "pbs", false),
        };
        assert_eq!((core as usize, core.has_memory_port()), (number, has_memory_port));
        assert_eq!((core.to_string(), to_value(core).unwrap()), (name.into(), json!(name)));
        assert_eq!((name.parse(), Core::try_from(name)), (Ok(core), Ok(core)));
        assert_eq!(<Core as VariantNames>::VARIANTS[number], name);
        assert_eq!(ModuleName::default_for(core).as_str(), format!("hwalloc_{name}"));
    }
    assert_eq!(Core::default(), Core::Obs);
    assert_eq!("heap".parse::<Core>(), Err(ParseError::VariantNotFound));
}

#[test]
fn fits_keep_their_names_and_numbers() {
    assert_eq!(<Fit as VariantArray>::VARIANTS, [Fit::Pow2, Fit::Exact]);
    for &fit in <Fit as VariantArray>::VARIANTS {
        let (number, name) = match fit {
            Fit::Pow2 => (0, "pow2"),
            Fit::Exact => (1, "exact"),
        };
        assert_eq!((fit as usize, name.parse()), (number, Ok(fit)));
        assert_eq!((fit.to_string(), to_value(fit).unwrap()), (name.into(), json!(name)));
        assert_eq!(<Fit as VariantNames>::VARIANTS[number], name);
    }
    assert_eq!(Fit::default(), Fit::Pow2);
}

#[test]
fn operations_and_statuses_keep_their_codes() {
    // Only the low two bits count.
    for bits in 0..8 {
        let op = Op::from_bits(bits);
        let (code, name) = match op {
            Op::Alloc => (0, "alloc"),
            Op::Free => (1, "free"),
            Op::Init => (2, "init"),
            Op::Reserved => (3, "reserved"),
        };
        assert_eq!((op as u32, bits % 4), (code, code));
        assert_eq!((op.to_string(), name.parse()), (name.into(), Ok(op)));

        let status = Status::from_bits(bits);
        let (code, name) = match status {
            Status::Ok => (0, "ok"),
            Status::OutOfMemory => (1, "out of memory"),
            Status::BadRequest => (2, "bad request"),
            Status::BadAddress => (3, "bad address"),
        };
        assert_eq!((status as u32, bits % 4, status.to_string()), (code, code, name.into()));
    }
    assert_eq!((Op::default(), Status::default()), (Op::Alloc, Status::Ok));
}

#[test]
fn requests_and_responses_are_built_and_shown_as_they_were() {
    for (built, literal, text) in [
        (Request::alloc(9), Request { op: Op::Alloc, size: 9, addr: 0 }, "alloc of 9 bytes"),
        (
            Request::free(32, 9),
            Request { op: Op::Free, size: 9, addr: 32 },
            "free of 9 bytes at 0x20",
        ),
        (Request::init(64), Request { op: Op::Init, size: 64, addr: 0 }, "init of 64 bytes"),
        (Request::default(), Request { op: Op::Alloc, size: 0u32, addr: 0u32 }, "alloc of 0 bytes"),
    ] {
        assert_eq!((built, built.to_string()), (literal, text.into()));
    }
    assert_eq!(Response::granted(32), Response { status: Status::Ok, addr: 32u32 });
    assert_eq!(
        Response::from(Status::BadAddress),
        Response { status: Status::BadAddress, addr: 0 }
    );
    assert_eq!(Response::default(), Response::granted(0));
}

#[test]
fn inputs_keep_their_fields_and_order() {
    let inputs = Inputs {
        rst: true,
        req_valid: false,
        req: Request { op: Op::Init, size: 4, addr: 5 },
        rsp_ready: true,
        mem_ready: false,
        mem_rvalid: true,
        mem_rdata: 9u32,
    };
    let values: [u32; 9] = [1, 0, 2, 4, 5, 1, 0, 1, 9];
    assert_eq!((inputs.values(), Inputs::from_values(values)), (values, inputs));
    assert_eq!(Inputs::default().values(), [0; 9]);
    assert_eq!(
        Inputs::PINS.map(|pin| (pin.name, pin.width, pin.is_memory())),
        [
            ("rst", 1u32, false),
            ("req_valid", 1, false),
            ("req_op", 2, false),
            ("req_size", 32, false),
            ("req_addr", 32, false),
            ("rsp_ready", 1, false),
            ("mem_ready", 1, true),
            ("mem_rvalid", 1, true),
            ("mem_rdata", 32, true),
        ]
    );
}

#[test]
fn outputs_keep_their_fields_and_order() {
    let outputs = Outputs {
        req_ready: true,
        rsp_valid: false,
        rsp: Response { status: Status::BadAddress, addr: 4 },
        mem_valid: false,
        mem_we: true,
        mem_addr: 7u32,
        mem_wdata: 8u32,
    };
    let values: [u32; 8] = [1, 0, 3, 4, 0, 1, 7, 8];
    assert_eq!((outputs.values(), Outputs::from_values(values)), (values, outputs));
    assert_eq!(Outputs::default().values(), [0; 8]);
    assert_eq!(
        Outputs::PINS.map(|pin| (pin.name, pin.width, pin.is_memory())),
        [
            ("req_ready", 1u32, false),
            ("rsp_valid", 1, false),
            ("rsp_status", 2, false),
            ("rsp_addr", 32, false),
            ("mem_valid", 1, true),
            ("mem_we", 1, true),
            ("mem_addr", 32, true),
            ("mem_wdata", 32, true),
        ]
    );
}

#[test]
fn a_configuration_gives_back_its_options() -> Result<(), ConfigError> {
    let builder: ConfigBuilder = Config::builder(Core::Rbs).heap(1504u64).min_block(32u64);
    let rbs = builder.base(0x400u64).header(8u64).fast_find().fast_return().build()?;
    assert_eq!((rbs.core(), rbs.heap(), rbs.min_block()), (Core::Rbs, 1504u64, 32u32));
    assert_eq!((rbs.base(), rbs.header()), (0x400u32, 8u32));
    assert_eq!((rbs.fast_find(), rbs.fast_return()), (true, true));
    assert_eq!([rbs.blocks(), rbs.block_shift(), rbs.levels(), rbs.index_bits()], [47u32, 5, 6, 6]);
    assert_eq!(
        rbs.arguments(),
        "--core rbs --heap 1504 --min-block 32 --base 0x400 --header 8 --fast-find --fast-return"
    );
    assert_eq!(rbs.to_builder().build()?, rbs);

    let ema = Config::builder(Core::Ema).fit(Fit::Exact).build()?;
    assert_eq!((ema.fit(), ema.check_rtl_limits()), (Fit::Exact, Ok(())));
    assert_eq!(Config::builder(Core::Pbs).interval(2u32).build()?.interval(), Some(2u32));
    Ok(())
}

#[test]
fn a_configuration_keeps_its_defaults() {
    for (core, header, fast) in
        [(Core::Rbs, 4, false), (Core::Obs, 4, true), (Core::Ema, 0, false), (Core::Pbs, 0, false)]
    {
        let config = Config::builder(core).build().unwrap();
        assert_eq!((config.heap(), config.min_block(), config.base()), (64 << 10, 16, 0));
        assert_eq!(
            (config.header(), config.fast_find(), config.fast_return()),
            (header, fast, fast)
        );
        assert_eq!((config.fit(), config.interval()), (Fit::Pow2, None));
    }
}

#[test]
fn an_error_names_the_option_or_the_limit() {
    let error: ConfigError = Config::builder(Core::Pbs).header(8).build().unwrap_err();
    assert!(error.to_string().contains("--header"), "{error}");
    let model_only = Config::builder(Core::Ema).heap(16 << 20).build().unwrap();
    let error: ConfigError = model_only.check_rtl_limits().unwrap_err();
    assert!(error.to_string().contains("limit"), "{error}");
    assert_eq!(verilog(&model_only, &ModuleName::default_for(Core::Ema)), Err(error));
}

#[test]
fn a_worst_case_keeps_its_fields_and_keys() {
    let worst: WorstCase = Config::builder(Core::Pbs).build().unwrap().worst_case(1u32);
    let WorstCase { alloc, free, init, .. } = worst;
    let expected = [(2u64, 4u64), (4, 5), (2, 3)].map(|(answer, busy)| Latency { answer, busy });
    assert_eq!([alloc, free, init], expected);
    let keys = to_value(worst).unwrap();
    for (key, Latency { answer, busy }) in ["alloc", "free", "init"].into_iter().zip(expected) {
        assert_eq!(keys[key], json!({"answer": answer, "busy": busy}));
    }
}

#[test]
fn a_model_grants_a_block() {
    let config = Config::builder(Core::Pbs).heap(1024).base(0x8000).build().unwrap();
    let mut core = Model::new(&config);
    let idle = Inputs { rsp_ready: true, ..Inputs::default() };
    let offer = Inputs { req_valid: true, req: Request::alloc(100), ..idle };
    assert!((0..10).any(|_| core.tick(&offer).req_ready));
    let [first, second]: [Outputs; 2] = [core.tick(&idle), core.tick(&idle)];
    assert_eq!((first.rsp_valid, second.rsp_valid), (false, true));
    assert_eq!(second.rsp, Response::granted(0x8000));
}

#[test]
fn a_name_is_checked_and_names_the_top_module() {
    assert_eq!("1st".parse::<ModuleName>(), Err(NameError::NotAnIdentifier));
    assert_eq!("wire".parse::<ModuleName>(), Err(NameError::Reserved));
    let name = ModuleName::from_str("heap").unwrap();
    assert_eq!((name.as_str(), name.to_string()), ("heap", "heap".into()));
    let text: String = verilog(&Config::builder(Core::Obs).build().unwrap(), &name).unwrap();
    assert!(text.contains("module heap ("));
}
