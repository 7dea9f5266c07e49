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
