//! The von Mises-Fisher distribution.

use super::arrays::{directions, output};
use crate::error::{Result, ensure};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::pointers::give;
use crate::hypersphere::{Directions, HyperFisher};

unsafe fn means_of(
    means: *const f64,
    mean_count: usize,
    dimension: usize,
    n: usize,
) -> Result<Directions> {
    ensure!(
        mean_count == 1 || mean_count == n,
        InvalidArgument,
        "mean_count is {mean_count}; it must be 1, or n, which is {n}"
    );
    directions(means, dimension, mean_count, "means")
}

/// As spherewarp_vmf_sample, for unit vectors of `dimension` numbers each. A concentration of 0 gives
/// uniform points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hypersphere_vmf_sample(
    means: *const f64,
    mean_count: usize,
    dimension: usize,
    n: usize,
    concentration: f64,
    seed: u64,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let inputs = &[(means, "means")][..usize::from(mean_count == n)];
        let fill = output((out, dimension), inputs, dimension, n)?;
        let centres = means_of(means, mean_count, dimension, n)?;
        fill(HyperFisher::new(dimension, concentration)?.sample(&centres, n, seed)?.as_slice());
        Ok(())
    })
}

/// As spherewarp_vmf_log_density, for unit vectors of `dimension` numbers each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hypersphere_vmf_log_density(
    means: *const f64,
    mean_count: usize,
    x: *const f64,
    dimension: usize,
    n: usize,
    concentration: f64,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let inputs = &[(x, "x"), (means, "means")][..1 + usize::from(mean_count == n)];
        let fill = output((out, 1), inputs, dimension, n)?;
        let (means, x) =
            (means_of(means, mean_count, dimension, n)?, directions(x, dimension, n, "x")?);
        fill(&HyperFisher::new(dimension, concentration)?.log_densities(&x, &means)?);
        Ok(())
    })
}

/// As spherewarp_vmf_concentration, for unit vectors of `dimension` numbers each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hypersphere_vmf_concentration(
    means: *const f64,
    mean_count: usize,
    x: *const f64,
    dimension: usize,
    n: usize,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let x = directions(x, dimension, n, "x")?;
        let means =
            (mean_count > 0).then(|| means_of(means, mean_count, dimension, n)).transpose()?;
        Ok(HyperFisher::estimate(&x, means.as_ref())?.concentration())
    })
}
