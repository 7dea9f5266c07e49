//! From a field's values on a global grid to its coefficients.
//!
//! Gauss's rule integrates a product of two profiles exactly. A rule on equally spaced rings needs
//! twice as many, so the profiles are first resampled, and weighted there. The harmonics see only
//! the low frequencies of the result, which go back to l + 1 rings for the Legendre sums.

use std::f64::consts::{PI, TAU};

use nalgebra::Complex;

use super::fourier::fejer_weights;
use super::order::{Order, store_amplitudes};
use super::{
    Circles, Fourier, Latitudes, Longitudes, Meridian, Profiles, Resampler, SpinWeight, fast_size,
};
use crate::error::Result;
use crate::harmonics::basis_size;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::gauss_legendre;

/// The coefficients up to `degree` of a field, from its east and north components ring by ring.
///
/// They are exact if the field's own degree is at most [`Latitudes::exact_degree`] and below half
/// the number of longitudes. `degree` is from 1 to the first of those bounds; orders past the
/// second are zero.
pub(crate) fn analyse_field(
    values: &[[f64; 2]],
    latitudes: Latitudes,
    longitudes: Longitudes,
    degree: usize,
    team: &Team,
) -> Result<Vec<f64>> {
    let mut rows = memory::collect(values.iter().map(|&[east, north]| Complex::new(-north, east)))?;
    Fourier::forward(longitudes.count)?.run_rows(&mut rows, longitudes.count, team)?;
    analyse_waves(&rows, latitudes, longitudes, degree, team)
}

/// The same from the Fourier transform of `south + i east` round each ring.
pub(super) fn analyse_waves(
    rows: &[Complex<f64>],
    latitudes: Latitudes,
    Longitudes { count, first }: Longitudes,
    degree: usize,
    team: &Team,
) -> Result<Vec<f64>> {
    assert_eq!(rows.len(), latitudes.count() * count, "the values fill the grid");
    assert!((1..=latitudes.exact_degree()).contains(&degree), "the rings determine the degree");
    let profile = |m: isize| {
        let factor = Complex::from_polar(TAU / count as f64, -m as f64 * first);
        let column = rows[m.rem_euclid(count as isize) as usize..].iter().step_by(count);
        memory::collect(column.map(|wave| wave * factor))
    };
    let profiles = |m: usize| Result::Ok([profile(m as isize)?, profile(-(m as isize))?]);

    let rule = Rule::new(latitudes, degree)?;
    let top = degree.min((count - 1) / 2);
    let cost = (top + 1) as f64 * (rule.circles.cost(degree) + 100.0 * latitudes.count() as f64);
    let pairs = team.map(top / 2 + 1, cost, |index, _| {
        let m = 2 * index;
        let (mut odd, mut even) = (profiles(m)?, profiles(m + 1)?);
        for (even, odd) in even.iter_mut().zip(&mut odd) {
            if matches!(latitudes, Latitudes::BetweenPoles(_)) {
                add_poles(even, m == 0);
                add_poles(odd, false);
            }
            rule.weigh(even, odd);
        }
        let analyse = |(m, profiles): (usize, &Profiles)| {
            memory::copy(
                &rule.circles.analyse(&Order::new(SpinWeight::Vector, degree, m), profiles)?,
            )
        };
        (m..=top).zip([&odd, &even]).map(analyse).collect::<Result<Vec<_>>>()
    })?;

    let mut coefficients = memory::zeros(basis_size(degree))?;
    for (m, amplitudes) in pairs.iter().flatten().enumerate() {
        for (k, &pair) in (m.max(1)..).zip(amplitudes) {
            store_amplitudes(k, m, pair, &mut coefficients);
        }
    }
    Ok(coefficients)
}

/// A quadrature that is exact for a profile times a harmonic.
struct Rule {
    weights: Vec<f64>,
    /// To the rings of the weights, and from them to the circles. Gauss's rule needs neither.
    resamplers: Option<[Resampler; 2]>,
    circles: Circles,
}

impl Rule {
    fn new(latitudes: Latitudes, degree: usize) -> Result<Self> {
        let from = match latitudes {
            Latitudes::Gauss(n) => {
                let weights = gauss_legendre(n).iter().map(|node| node.1).collect();
                let circles = Circles::new(&latitudes.colatitudes())?;
                return Ok(Self { weights, resamplers: None, circles });
            }
            Latitudes::WithPoles(n) => Meridian::Ends(n - 1),
            Latitudes::Centred(n) => Meridian::Centres(n),
            Latitudes::BetweenPoles(n) => Meridian::Ends(n + 1),
        };
        let band = latitudes.exact_degree();
        let (fine, coarse) = (fast_size(band + degree + 1), fast_size(degree + 1));
        let ratio = fine as f64 / coarse as f64;
        let up = Resampler::new(from, fine, band, |_| 1.0)?;
        let down = Resampler::new(Meridian::Centres(fine), coarse, degree, |_| ratio)?;
        let circles = Circles::new(&Latitudes::Centred(coarse).colatitudes())?;
        Ok(Self { weights: fejer_weights(fine)?, resamplers: Some([up, down]), circles })
    }

    /// Turns an even and an odd profile into weighted values on the circles.
    fn weigh(&self, even: &mut Vec<Complex<f64>>, odd: &mut Vec<Complex<f64>>) {
        if let Some([up, _]) = &self.resamplers {
            up.apply(even, odd);
        }
        for profile in [&mut *even, &mut *odd] {
            profile.iter_mut().zip(&self.weights).for_each(|(value, weight)| *value *= weight);
        }
        if let Some([_, down]) = &self.resamplers {
            down.apply(even, odd);
        }
    }
}

/// Extends a profile to the poles, where only those of order 1 are not zero. Their values there are
/// the ones that leave out the two highest frequencies: `Σ″ (-1)^j (1 ± cos θ_j) U_j = 0`.
fn add_poles(profile: &mut Vec<Complex<f64>>, order_one: bool) {
    let spaces = profile.len() + 1;
    let pole = |values: &mut dyn Iterator<Item = &Complex<f64>>| {
        let weight = |j: usize| (1.0 + (PI * j as f64 / spaces as f64).cos()) * [-1.0, 1.0][j % 2];
        (1..).zip(values).map(|(j, value)| value * weight(j)).sum()
    };
    let [north, south] = match order_one {
        true => [pole(&mut profile.iter()), pole(&mut profile.iter().rev())],
        false => Default::default(),
    };
    profile.insert(0, north);
    profile.push(south);
}
