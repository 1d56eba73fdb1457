//! Whichever core a configuration names, behind one set of ports.

use hwalloc_spec::{Config, ConfigError, Core};
use rust_hdl::prelude::Probe;

use crate::{
    buddy::Buddy,
    common::{MemoryPort, MeterPort, RequestPort, ResponsePort},
    ema::Ema,
    kit::*,
    pbs::{Pbs, PipelinedPbs},
};

/// Lets a kernel hold a core chosen at run time. It prints as that core, with no module of its own.
///
/// A kernel may name `mem` only under a `Param` that is false for cores without that port.
pub struct AnyCore {
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub req: RequestPort,
    pub rsp: ResponsePort,
    pub mem: MemoryPort,
    /// Only a [`Self::metered`] core has this port.
    pub meter: MeterPort,
    inner: Inner,
}

enum Inner {
    Buddy(Box<Buddy>),
    Ema(Box<Ema>),
    Pbs(Box<Pbs>),
    PipelinedPbs(Box<PipelinedPbs>),
}

macro_rules! with_core {
    ($inner:expr, $core:ident => $body:expr) => {
        match $inner {
            Inner::Buddy($core) => $body,
            Inner::Ema($core) => $body,
            Inner::Pbs($core) => $body,
            Inner::PipelinedPbs($core) => $body,
        }
    };
}

macro_rules! copy {
    ($from:expr => $to:expr; $($($field:ident).+),+) => {{
        $($to.$($field).+.next = $from.$($field).+.val();)+
    }};
}

impl AnyCore {
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        Self::build(config, false)
    }

    /// The core with a [`MeterPort`].
    pub fn metered(config: &Config) -> Result<Self, ConfigError> {
        Self::build(config, true)
    }

    fn build(config: &Config, metered: bool) -> Result<Self, ConfigError> {
        config.check_rtl_limits()?;
        let inner = match (config.core(), config.interval()) {
            (Core::Rbs | Core::Obs, _) => Inner::Buddy(Buddy::new(config, metered).into()),
            (Core::Ema, _) => Inner::Ema(Ema::new(config, metered).into()),
            (Core::Pbs, None) => Inner::Pbs(Pbs::new(config, metered).into()),
            (Core::Pbs, Some(interval)) => {
                Inner::PipelinedPbs(PipelinedPbs::new(config, interval, metered).into())
            }
        };
        let mut mem = MemoryPort::default();
        (mem.addr.next, mem.wdata.next) = (0.into(), 0.into());
        Ok(Self {
            clk: In::default(),
            rst: In::default(),
            req: RequestPort::default(),
            rsp: ResponsePort::default(),
            mem,
            meter: MeterPort::new(config.levels()),
            inner,
        })
    }
}

impl Logic for AnyCore {
    fn update(&mut self) {}
}

impl Block for AnyCore {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        if let Inner::Buddy(core) = &mut self.inner {
            copy!(self => core; mem.ready, mem.rvalid, mem.rdata);
        }
        with_core!(&mut self.inner, core => {
            copy!(self => core; clk, rst, req.valid, req.op, req.size, req.addr, rsp.ready);
            core.update_all();
            copy!(core => self; req.ready, rsp.valid, rsp.status, rsp.addr);
            for i in 0..core.meter.len() {
                copy!(core.meter[i] => self.meter; valid, blocks);
            }
        });
        if let Inner::Buddy(core) = &self.inner {
            copy!(core => self; mem.valid, mem.we, mem.addr, mem.wdata);
        }
    }

    fn has_changed(&self) -> bool {
        with_core!(&self.inner, core => core.has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        with_core!(&self.inner, core => core.accept(name, probe));
    }
}
