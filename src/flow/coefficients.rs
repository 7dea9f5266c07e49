//! Arithmetic on the coefficients of fields.

use super::Part;
use crate::error::Result;
use crate::harmonics::{Family, Mode, basis_size, degree_of, modes};
use crate::memory;
use crate::numerics::cholesky::add_scaled;

pub(super) fn degree(coefficients: &[f64]) -> usize {
    degree_of(coefficients.len()).expect("the coefficients fill a basis")
}

/// A weighted sum of fields, whose degrees may differ.
pub(super) fn combine<'a>(
    terms: impl IntoIterator<Item = (f64, &'a [f64]), IntoIter: Clone>,
) -> Result<Vec<f64>> {
    let terms = terms.into_iter();
    let mut sum = memory::zeros(terms.clone().map(|term| term.1.len()).max().unwrap_or(0))?;
    terms.for_each(|(weight, term)| add_scaled(&mut sum[..term.len()], weight, term));
    Ok(sum)
}

/// Zeroes what does not belong to a part.
pub(super) fn keep(part: Part, coefficients: &mut [f64]) {
    let all = modes(degree(coefficients)).zip(coefficients);
    all.filter(|(mode, _)| !part.includes(mode.family)).for_each(|(_, c)| *c = 0.0);
}

/// Drops the highest degrees, as far as their root mean square stays within an error.
pub(super) fn truncate(coefficients: &mut Vec<f64>, error: f64) {
    let (mut kept, mut left) = (degree(coefficients), 4.0 * std::f64::consts::PI * error * error);
    while kept > 1 {
        let top = &coefficients[basis_size(kept - 1)..basis_size(kept)];
        left -= top.iter().map(|c| c * c).sum::<f64>();
        if left < 0.0 {
            break;
        }
        kept -= 1;
    }
    coefficients.truncate(basis_size(kept));
    coefficients.shrink_to_fit();
}

/// The scalar series with one family's coefficients, each times a function of k(k + 1). That of
/// degree k and order m has the index k² + k + m, and that of degree 0 is 0.
pub(super) fn series(
    coefficients: &[f64],
    family: Family,
    factor: impl Fn(f64) -> f64,
) -> Result<Vec<f64>> {
    let top = degree(coefficients);
    let mut series = memory::zeros((top + 1).pow(2))?;
    for k in 1..=top {
        let first = Mode { degree: k, family, order: -(k as isize) };
        let terms = &coefficients[first.index()..][..2 * k + 1];
        add_scaled(&mut series[k * k..][..2 * k + 1], factor(first.eigenvalue()), terms);
    }
    Ok(series)
}

/// The field times `constant + slope z`, which is one degree higher.
///
/// The basis fields are spin-weighted harmonics of spin 1, and so obey their recurrence. With D and
/// R for the two families, and `a_k = √((k² - m²)(k² - 1) / (4k² - 1)) / k`,
///
/// ```text
/// z D(k, m) = a_k+1 D(k+1, m) + a_k D(k-1, m) - m R(k, -m) / (k(k + 1)),
/// ```
///
/// and R, which is D turned a quarter, has the same with D and R exchanged and a plus sign.
pub(super) fn times_height(coefficients: &[f64], constant: f64, slope: f64) -> Result<Vec<f64>> {
    let top = degree(coefficients);
    let mut product = memory::zeros::<f64>(basis_size(top + 1))?;
    for (mode, &c) in modes(top).zip(coefficients) {
        let (k, m) = (mode.degree, mode.order as f64);
        let a = |k: f64| ((k * k - m * m) * (k * k - 1.0) / (4.0 * k * k - 1.0)).sqrt() / k;
        let (family, sign) = match mode.family {
            Family::Divergent => (Family::Rotational, -1.0),
            Family::Rotational => (Family::Divergent, 1.0),
        };
        product[mode.index()] += constant * c;
        product[Mode { family, order: -mode.order, ..mode }.index()] +=
            slope * c * sign * m / mode.eigenvalue();
        product[Mode { degree: k + 1, ..mode }.index()] += slope * c * a(k as f64 + 1.0);
        if k > mode.order.unsigned_abs().max(1) {
            product[Mode { degree: k - 1, ..mode }.index()] += slope * c * a(k as f64);
        }
    }
    Ok(product)
}
