//! Layers, materials, units and presets: validated once, at the door.

mod dispersion;
mod expansion;
mod file;
pub(crate) mod limits;
mod material;
mod presets;
mod sphere;
mod units;
mod wave;
mod wavelengths;

pub use dispersion::MaterialData;
pub(crate) use expansion::{CoefficientName, Kind};
pub use expansion::{Expansion, Series, Vector};
pub use file::Case;
pub use material::Material;
pub use presets::Preset;
pub use sphere::{Layer, Sphere};
pub(crate) use units::SpectralUnit;
pub use units::{LengthUnit, parse_length_nm, parse_point_nm};
pub use wave::Wave;
pub(crate) use wave::{SPEED_OF_LIGHT, SizeParameter, check_host};
pub use wavelengths::Wavelengths;
