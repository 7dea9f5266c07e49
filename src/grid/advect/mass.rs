//! Putting back the mass that interpolation loses or gains.
//!
//! The correction goes first to where the cubic and the linear estimate disagree, which is where
//! the error was made (Bermejo and Conde, 2002), and keeps each value within the range of its
//! cell (Priestley, 1993). Only what has no room there is spread in proportion to the values.

use super::interpolate::Interpolated;

/// A sum with Neumaier's compensation, so that its error does not grow with the number of terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    lost: f64,
}

impl Sum {
    fn of(terms: impl Iterator<Item = f64>) -> f64 {
        let sum = terms.filter(|term| !term.is_nan()).fold(Self::default(), |sum, term| {
            let value = sum.value + term;
            let (large, small) =
                if sum.value.abs() >= term.abs() { (sum.value, term) } else { (term, sum.value) };
            Self { value, lost: sum.lost + ((large - value) + small) }
        });
        sum.value + sum.lost
    }
}

/// The least and the most mass that a field can have after it has moved. The mass of a node that
/// `stays` is kept; any share of another's may have gone over an edge or into a gap.
pub(super) fn budget(field: &[f64], areas: &[f64], stays: impl Fn(usize) -> bool) -> [f64; 2] {
    [f64::min, f64::max].map(|extreme| {
        let known = field.iter().zip(areas).enumerate().filter(|node| !node.1.0.is_nan());
        Sum::of(known.map(|(node, (&value, area))| {
            area * if stays(node) { value } else { extreme(value, 0.0) }
        }))
    })
}

/// Changes the values as little as will bring their mass within the budget.
pub(super) fn restore(
    values: &mut [f64],
    estimates: &[Interpolated],
    areas: &[f64],
    budget: [f64; 2],
) {
    let mass = Sum::of(values.iter().zip(areas).map(|(value, area)| value * area));
    let wanted = mass.max(budget[0]).min(budget[1]) - mass;
    let (sign, mut owed) = (wanted.signum(), wanted.abs());
    let room = |value: f64, estimate: &Interpolated| {
        (sign * (estimate.range[usize::from(sign > 0.0)] - value)).max(0.0)
    };
    let disagreement = |value: f64, estimate: &Interpolated| {
        (estimate.cubic - estimate.linear).abs().min(room(value, estimate))
    };
    // How far each node may move in a round, and the largest multiple of that which is allowed.
    type Pass<'a> = (&'a dyn Fn(f64, &Interpolated) -> f64, f64);
    let rounds: [Pass; 3] =
        [(&disagreement, 1.0), (&room, 1.0), (&|value, _| value.abs(), f64::INFINITY)];
    for (allowance, most) in rounds {
        let nodes = values.iter().zip(estimates).zip(areas);
        let capacity =
            Sum::of(nodes.map(|((&value, estimate), area)| area * allowance(value, estimate)));
        if owed > 0.0 && capacity > 0.0 {
            let share = (owed / capacity).min(most);
            for (value, estimate) in values.iter_mut().zip(estimates) {
                *value += sign * share * allowance(*value, estimate);
            }
            owed = if share < most { 0.0 } else { owed - capacity };
        }
    }
}
