use strum::{Display, EnumString, VariantArray, VariantNames};

use crate::v2::{self, ConfigError, WorstCase};

/// An enum that has some of the variants of its namesake in `v2`.
macro_rules! subset {
    ($name:ident { $($(#[$attribute:meta])* $variant:ident),+ }) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
        #[derive(Display, EnumString, VariantArray, VariantNames)]
        #[serde(rename_all = "lowercase")]
        #[strum(serialize_all = "lowercase")]
        pub enum $name {
            $($(#[$attribute])* $variant),+
        }

        impl From<$name> for v2::$name {
            fn from(old: $name) -> Self {
                match old {
                    $($name::$variant => Self::$variant),+
                }
            }
        }

        impl $name {
            fn of(new: v2::$name) -> Self {
                match new {
                    $(v2::$name::$variant => Self::$variant,)+
                    _ => unreachable!("this API cannot configure {new}"),
                }
            }
        }
    };
}

subset!(Core {
    Rbs,
    #[default]
    Obs,
    Ema,
    Pbs
});
subset!(Fit {
    #[default]
    Pow2,
    Exact
});

impl Core {
    pub fn has_memory_port(self) -> bool {
        hwalloc_spec::describe(self.into()).memory_port
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config(pub(super) v2::Config);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct ConfigBuilder(v2::ConfigBuilder);

macro_rules! getters {
    ($($name:ident -> $type:ty),+ $(,)?) => {$(
        pub fn $name(&self) -> $type {
            self.0.0.$name()
        }
    )+};
}

impl Config {
    pub fn builder(core: Core) -> ConfigBuilder {
        ConfigBuilder(v2::Config::builder(core.into()))
    }

    pub fn to_builder(&self) -> ConfigBuilder {
        ConfigBuilder(self.0.to_builder())
    }

    pub fn core(&self) -> Core {
        Core::of(self.0.core())
    }

    pub fn fit(&self) -> Fit {
        Fit::of(self.0.0.fit())
    }

    pub fn worst_case(&self, mem_latency: u32) -> WorstCase {
        self.0.worst_case(mem_latency)
    }

    getters! {
        heap -> u64, min_block -> u32, base -> u32, header -> u32, fast_find -> bool,
        fast_return -> bool, interval -> Option<u32>, blocks -> u32, block_shift -> u32,
        levels -> u32, index_bits -> u32, check_rtl_limits -> Result<(), ConfigError>,
        arguments -> String,
    }
}

macro_rules! setters {
    ($($name:ident($($value:ident: $type:ty)?)),+ $(,)?) => {$(
        pub fn $name(self $(, $value: $type)?) -> Self {
            Self(self.0.$name($($value.into())?))
        }
    )+};
}

impl ConfigBuilder {
    setters! {
        heap(heap: u64), min_block(min_block: u64), base(base: u64), header(header: u64),
        fit(fit: Fit), fast_find(), fast_return(), interval(cycles: u32),
    }

    pub fn build(self) -> Result<Config, ConfigError> {
        self.0.build().map(Config)
    }
}
