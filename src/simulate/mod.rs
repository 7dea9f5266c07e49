//! Seeded random points, responses and warps.

mod random;
mod von_mises_fisher;

pub use random::Random;
pub use von_mises_fisher::VonMisesFisher;

use crate::error::{Result, ensure, not_negative};
use crate::harmonics::{BYTES_PER_COEFFICIENT, Field, basis_size};
use crate::limits::{MAX_COEFFICIENTS, MAX_STAGES, check_degree};
use crate::memory;
use crate::parallel::Team;
use crate::warp::{Demand, Size, Warp};

/// Composes random steps, whose coefficients are independent and normal with this deviation.
///
/// A step that is too large to certify is taken in equal parts, at most 64.
pub fn random_warp(degree: u32, steps: usize, deviation: f64, seed: u64) -> Result<Warp> {
    let count = basis_size(check_degree(degree)?);
    not_negative("the standard deviation", deviation)?;
    let most = MAX_STAGES.min(MAX_COEFFICIENTS / count);
    ensure!(
        steps <= most,
        LimitExceeded,
        "{steps} steps are too many; degree {degree} allows {most}"
    );
    memory::expect(BYTES_PER_COEFFICIENT * count * steps)?;
    let mut random = Random::for_purpose(seed, "warp");
    let (mut stages, mut size) = (Vec::new(), Size::default());
    for _ in 0..steps {
        let field = Field::fold((0..count).map(|_| deviation * random.normal()).collect());
        let parts = Warp::flow(field, 1..=64, Demand { ratio: 0.95, level: 2 }, &Team::serial())
            .map_err(|error| {
                error.within("the standard deviation is too large, even for 64 parts")
            })?;
        for stage in parts.stages() {
            size.add(stage, stages.last())?;
            stages.push(stage.clone());
        }
    }
    Warp::new(stages)
}
