//! Whether a core's RAMs fit an FPGA, worked out from their shapes without running synthesis.

use hwalloc_hdl::RamShape;
use hwalloc_spec::Config;
use hwalloc_synth::Device;
use strum::VariantNames;

/// A core's RAMs on one device.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct OnDevice {
    pub device: String,
    /// An estimate of those that it takes.
    pub block_rams: u64,
    /// Those that the device has.
    pub available: u64,
    /// Whether they and the core's other state fit. Its logic is not counted.
    pub fits: bool,
}

/// The name of each device that `synth` knows.
pub(super) const DEVICES: &[&str] = Device::VARIANTS;

/// One entry for each device that `synth` knows.
pub fn on_devices(config: &Config, rams: &[RamShape], ram_bits: u64) -> Vec<OnDevice> {
    let on_device = |name: &&str| {
        let device: Device = name.parse().expect("a device is known by its name");
        let block_rams =
            rams.iter().map(|ram| ram.count * device.brams_for(ram.depth, ram.width)).sum();
        let available = device.capacity().brams;
        let fits = block_rams <= available && device.check_state_fits(config, ram_bits).is_ok();
        OnDevice { device: device.to_string(), block_rams, available, fits }
    };
    DEVICES.iter().map(on_device).collect()
}
