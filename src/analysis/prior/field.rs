//! The kinds of field that can be analysed, and the prior of each.

use std::sync::Arc;

use super::multiscale::{Multiscale, Parameter};
use super::rotation;
use super::scalar::{self, ScalarCovariance};
use super::wind::WindCovariance;
use crate::analysis::settings::Setting;
use crate::gp::covariance::Differentiable;
use crate::gp::observation::{Probe, Superob};
use crate::gp::trend::{Regressors, Trend};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub(in crate::analysis) enum FieldKind {
    Wind = 0,
    Scalar = 1,
}

impl FieldKind {
    /// The setting that holds the variances of each of its parts.
    pub fn parts(self) -> &'static [Setting] {
        match self {
            Self::Wind => &[Setting::RotationalVariance, Setting::DivergentVariance],
            Self::Scalar => &[Setting::Variance],
        }
    }

    pub fn covariance(self, prior: Multiscale) -> Arc<dyn Differentiable<Parameter = Parameter>> {
        match self {
            Self::Wind => Arc::new(WindCovariance(prior)),
            Self::Scalar => Arc::new(ScalarCovariance(prior)),
        }
    }

    /// The functions of its trend.
    pub fn regressors(self) -> fn(&Probe) -> Regressors {
        match self {
            Self::Wind => rotation::regressors,
            Self::Scalar => scalar::regressors,
        }
    }

    /// Its trend, with no slope in any covariate.
    pub fn fit_trend(self, superobs: &[Superob]) -> Trend {
        match self {
            Self::Wind => rotation::fit(superobs),
            Self::Scalar => scalar::fit_constant(superobs, &[]),
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix2, Vector2};

    use super::super::hyperparameters::Hyperparameters;
    use super::super::multiscale::{Curve, Scale};
    use super::*;
    use crate::gp::composite::Composite;
    use crate::gp::likelihood::Unknown;
    use crate::gp::process::Noise;
    use crate::parallel::Team;
    use crate::simulate::Random;

    #[test]
    fn the_gradient_of_the_likelihood_matches_central_differences() {
        let mut random = Random::new(1);
        let (wind, scalar) = (FieldKind::Wind, FieldKind::Scalar);
        let cases = [(wind, 0, 0), (wind, 7, 4), (wind, 21, 0), (scalar, 21, 0), (scalar, 21, 3)];
        for (field, with_one_component, coordinates) in cases {
            let superob = |index: u32| {
                let point = random.point();
                let axis = point.tangent(*random.point()).normalize();
                let coordinates = std::array::from_fn(|_| random.normal());
                Superob {
                    probe: Probe { point: *point, axis, coordinates },
                    values: Vector2::new(random.normal(), random.normal()),
                    known_error: Matrix2::identity() * 0.05,
                    noise_share: random.uniform(),
                    noise_factor: 0.5 + random.uniform(),
                    set: index % 2,
                    station: index % 5,
                    components: if index < with_one_component { 1 } else { 2 },
                }
            };
            let superobs: Vec<_> = (0..21).map(superob).collect();
            let composite = Composite::of_blocks(vec![superobs], (coordinates > 0).then_some(6.0));

            let variances = (0..field.parts().len()).map(|part| Curve::Variance { part });
            let curves = variances.chain((1..=coordinates).map(|k| Curve::Range { coordinate: k }));
            let named =
                curves.flat_map(|curve| (0..3).map(move |scale| Parameter { curve, scale }));
            let errors = (0..2).flat_map(|set| [Unknown::Noise { set }, Unknown::Bias { set }]);
            let unknowns = Vec::from_iter(named.map(Unknown::Covariance).chain(errors));
            let at = |moved: usize, by: f64| {
                let noise = vec![Noise { independent: 0.1, ..Noise::default() }; 2];
                let scales = [1.5, 0.75, 0.375].map(Scale::empty).to_vec();
                let mut values = Hyperparameters::new(field, scales, noise);
                for (k, &unknown) in unknowns.iter().enumerate() {
                    let shift = if k == moved { by } else { 0.0 };
                    values.release(unknown, (0.1 * k as f64 - 1.0 + shift).exp());
                }
                let covariance = field.covariance(values.prior(0.1));
                composite.evaluate(covariance, &values.noise, &unknowns, &Team::serial())
            };
            let at = |moved, by| at(moved, by).unwrap().unwrap();
            for (k, slope) in at(0, 0.0).gradient.iter().enumerate() {
                let difference = (at(k, 1e-4).value - at(k, -1e-4).value) / 2e-4;
                assert!((slope - difference).abs() < 1e-6, "{k}: {slope} against {difference}");
            }
        }
    }
}
