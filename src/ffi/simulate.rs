//! Random points and the von Mises-Fisher distribution.

use super::guard::guard;
use super::library::spherewarp_status;
use super::options::spherewarp_options;
use super::pointers::give;
use super::predict::map_xyz;
use super::rows::Rows;
use super::warp::{spherewarp_warp, warp_of};
use crate::error::{Result, ensure};
use crate::simulate::{Random, VonMisesFisher};
use crate::sphere::Point;

/// The mean of each row: one for all, or one each.
unsafe fn means_of(
    rows: &mut Rows,
    means: *const f64,
    mean_count: usize,
    n: usize,
) -> Result<impl Fn(usize) -> Result<Point> + use<>> {
    ensure!(
        mean_count == 1 || mean_count == n,
        InvalidArgument,
        "mean_count is {mean_count}; it must be 1, or n, which is {n}"
    );
    let array = if mean_count == n {
        rows.input(means, "means")
    } else {
        Rows::new(1)?.input(means, "means")
    }?;
    // A shared mean is copied now, in case the output overwrites it.
    let shared = (mean_count != n).then(|| array.point(0));
    Ok(move |row| {
        shared.clone().unwrap_or_else(|| array.point(row)).map_err(|error| error.within("means"))
    })
}

/// Writes n unit vectors that are uniform on the sphere. In this and every other function with a
/// seed, the draws depend on the seed alone, and different functions' draws are independent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_uniform_sample(
    n: usize,
    seed: u64,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (out, mut random) =
            (Rows::new(n)?.output(out, "out")?, Random::for_purpose(seed, "uniform"));
        (0..n).for_each(|row| out.set(row, random.point().xyz()));
        Ok(())
    })
}

/// Writes n von Mises-Fisher draws. `means` is mean_count unit vectors: 1 for all rows, or n. The
/// concentration is from 0 (uniform) to infinity (no noise).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_vmf_sample(
    means: *const f64,
    mean_count: usize,
    n: usize,
    concentration: f64,
    seed: u64,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (mut rows, noise) = (Rows::new(n)?, VonMisesFisher::new(concentration)?);
        let (mean, out) = (means_of(&mut rows, means, mean_count, n)?, rows.output(out, "out")?);
        let mut random = Random::for_purpose(seed, "vmf");
        rows.each(mean, |row, mean| out.set(row, noise.sample(mean, &mut random).xyz()))
    })
}

/// Writes the logarithm of the von Mises-Fisher density, per unit area, at n unit vectors. The means
/// and the concentration are as for spherewarp_vmf_sample.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_vmf_log_density(
    means: *const f64,
    mean_count: usize,
    x: *const f64,
    n: usize,
    concentration: f64,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (mut rows, noise) = (Rows::new(n)?, VonMisesFisher::new(concentration)?);
        let (mean, x, out) = (
            means_of(&mut rows, means, mean_count, n)?,
            rows.input(x, "x")?,
            rows.output(out, "out")?,
        );
        rows.each(
            |row| Ok(noise.log_density(mean(row)?, x.point(row)?)),
            |row, value| out.set(row, [value]),
        )
    })
}

/// Gives the maximum-likelihood concentration of n unit vectors about their means. With mean_count
/// 0, their one mean is estimated too. Rows with a NaN are passed over, and one must remain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_vmf_concentration(
    means: *const f64,
    mean_count: usize,
    x: *const f64,
    n: usize,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let mut rows = Rows::new(n)?;
        let x = rows.input(x, "x")?;
        rows.each(|row| x.point(row), |_, _| {})?;
        let points = (0..n).flat_map(|row| x.point(row));
        let estimate = if mean_count == 0 {
            VonMisesFisher::estimate_with_mean(points)
        } else {
            let mean = means_of(&mut rows, means, mean_count, n)?;
            rows.each(&mean, |_, _| {})?;
            VonMisesFisher::estimate((0..n).flat_map(mean).zip(points))
        };
        Ok(estimate?.concentration())
    })
}

/// Writes n responses: von Mises-Fisher draws about the images of n unit vectors. The concentration
/// is from 0 to infinity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_simulate(
    warp: *const spherewarp_warp,
    x: *const f64,
    n: usize,
    concentration: f64,
    seed: u64,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (mut rows, noise) = (Rows::new(n)?, VonMisesFisher::new(concentration)?);
        map_xyz(warp_of(warp)?, x, n, options, out)?;
        let (out, mut random) = (rows.output(out, "out")?, Random::for_purpose(seed, "responses"));
        rows.each(
            |row| out.0.point(row),
            |row, mean| out.set(row, noise.sample(mean, &mut random).xyz()),
        )
    })
}
