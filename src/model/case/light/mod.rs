//! The light that falls on a sphere, as a user describes it. `model/incident` expands it.

mod beam;
mod direction;
mod emitter;
mod illumination;
mod plane_wave;
mod settings;
mod vectors;

pub use beam::{Beam, BeamKind};
pub use direction::{Direction, Polarisation};
pub use emitter::Emitter;
pub use illumination::Illumination;
pub use plane_wave::PlaneWave;
pub use settings::LightSettings;
