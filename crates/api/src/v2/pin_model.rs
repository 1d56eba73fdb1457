//! A top module by the names of its pins.

use std::{error::Error, fmt};

use hwalloc_hdl::Design;
use hwalloc_model::Ports;

use super::{Config, Interface, InterfaceError, Pin};

/// A cycle-exact model of a core with its ports: native or streams, one or several, or a free list.
/// It starts as if just reset.
pub struct PinModel(hwalloc_model::PinModel);

/// Why there is no [`PinModel`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PinModelError {
    /// The core cannot have these ports.
    Interface(InterfaceError),
    /// The ports are registers, instructions or a RAM's.
    Unmodelled,
}

impl fmt::Display for PinModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interface(cause) => cause.fmt(f),
            Self::Unmodelled => f.write_str(
                "only native ports, streams and a free list have a model\n  \
                 help: inside any other wrapper, the instance `core` has native ports",
            ),
        }
    }
}

impl Error for PinModelError {}

/// As [`PinModel::new`], for the crates that hold a core's options in their own type.
pub fn pin_model(
    config: &hwalloc_spec::Config,
    interface: Interface,
) -> Result<PinModel, PinModelError> {
    let ports = match interface {
        Interface::Native => Ports::Native,
        Interface::Axi4Stream => Ports::Streams,
        Interface::FreeList => Ports::FreeList,
        _ => return Err(PinModelError::Unmodelled),
    };
    // Native ports have a model beyond the limits of RTL too.
    let config = match ports {
        Ports::Native if !config.is_direct() => *config,
        _ => *Design::new(config, interface).map_err(PinModelError::Interface)?.config(),
    };
    Ok(PinModel(hwalloc_model::PinModel::new(&config, ports)))
}

impl PinModel {
    /// The model of the file that [`super::Verilog`] gives for the same two.
    pub fn new(config: &Config, interface: Interface) -> Result<Self, PinModelError> {
        pin_model(&config.0, interface)
    }

    /// Every port but the clock. A pin's place here is its number.
    pub fn pins(&self) -> &[Pin] {
        self.0.pins()
    }

    /// The number of the pin with this name.
    pub fn pin(&self, name: &str) -> Option<usize> {
        self.pins().iter().position(|pin| pin.name == name)
    }

    /// Drives an input until it is set again. Gives false, and changes nothing, if there is no such
    /// input or the value does not fit.
    #[must_use]
    pub fn set(&mut self, pin: usize, value: u64) -> bool {
        self.0.set(pin, value)
    }

    /// Takes a rising edge. No output depends on the same cycle's inputs.
    pub fn tick(&mut self) {
        self.0.tick();
    }

    /// An input as it is driven, or an output as the last edge saw it.
    pub fn get(&self, pin: usize) -> Option<u64> {
        self.0.get(pin)
    }
}
