//! The product of a field and a linear function of the height.

use super::{Family, Mode, basis_size, degree_of, modes};
use crate::error::Result;
use crate::memory;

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
pub(crate) fn times_height(coefficients: &[f64], constant: f64, slope: f64) -> Result<Vec<f64>> {
    let top = degree_of(coefficients.len()).expect("the coefficients fill a basis");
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
