//! The field of an analysis and its uncertainty, at any locations.

use nalgebra::Matrix2;

use super::draws::Departure;
use super::predictand::{Functional, Predictand};
use crate::analysis::input::location::{FIRST_COVARIATE, Location, check_number};
use crate::analysis::model::Analysis;
use crate::analysis::prior::field::FieldKind;
use crate::error::{Result, ensure};
use crate::flow::Quantity;
use crate::gp::observation::Probe;
use crate::gp::system::made_semidefinite;
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::{Covariance, Target, Velocity};

/// The uncertainty at a probe, along its axes.
#[derive(Clone, Copy)]
pub(super) struct PointCovariance {
    /// The calibrated covariance of the field. A scalar has its variance in both places.
    pub field: Matrix2<f64>,
    /// The part of each variance that is [unseen](Analysis::unseen).
    pub unseen: f64,
    /// The factor of the calibration, which estimated noise takes too.
    pub scale: f64,
    /// The factor by which the noise of a report there differs from that of its set.
    pub noise_factor: f64,
}

impl Analysis {
    /// The velocity at each location. A location with a NaN gives NaN.
    pub fn velocities(
        &self,
        locations: &[Location],
        execution: &Execution,
    ) -> Result<Vec<Velocity>> {
        self.expect_wind("velocity")?;
        self.answer(locations, &[], Velocity { u: f64::NAN, v: f64::NAN }, |probes| {
            let means = self.means(probes, &execution.team())?;
            Ok(means.into_iter().map(|[u, v]| Velocity { u, v }))
        })
    }

    /// The covariance of u and v at each location. A new observation is taken to be a usual one of the
    /// first set: see [`Self::observation_covariances`] for any other.
    pub fn covariances(
        &self,
        locations: &[Location],
        target: Target,
        execution: &Execution,
    ) -> Result<Vec<Covariance>> {
        self.predict_covariances(locations, &[], target, execution)
    }

    /// The vorticity, the divergence or a deformation of the velocity at each location.
    pub fn quantities(
        &self,
        quantity: Quantity,
        locations: &[Location],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        self.predict(quantity.try_into()?, locations, &[], execution)
    }

    /// The standard error of each of [`Self::quantities`].
    pub fn standard_errors(
        &self,
        quantity: Quantity,
        locations: &[Location],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        self.predict_errors(quantity.try_into()?, locations, &[], Target::Mean, execution)
    }

    /// Any predictand at each location. There is a column of values for each covariate that the
    /// observations had, in their order.
    pub fn predict(
        &self,
        predictand: Predictand,
        locations: &[Location],
        covariates: &[&[f64]],
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (functional, team) = (self.functional(predictand)?, execution.team());
        self.answer(locations, covariates, f64::NAN, |probes| {
            self.apply(functional, probes, |probes| self.means(probes, &team))
        })
    }

    /// The standard error of each of those. That of a derivative counts the lengths in the settings,
    /// and so not eddies that are much smaller than the spacing of the data, which are part of the noise.
    pub fn predict_errors(
        &self,
        predictand: Predictand,
        locations: &[Location],
        covariates: &[&[f64]],
        target: Target,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (functional, team) = (self.functional(predictand)?, execution.team());
        match functional {
            Functional::Component(i) => self.answer(locations, covariates, f64::NAN, |probes| {
                let covariances = self.point_covariances(probes, &team)?;
                Ok(covariances.map(move |at| self.for_target(at, target)[(i, i)].sqrt()))
            }),
            Functional::Derivative(coefficients) => {
                ensure!(
                    target == Target::Mean,
                    InvalidArgument,
                    "a derivative is not observed, so its target must be the mean"
                );
                self.answer(locations, covariates, f64::NAN, |probes| {
                    self.derivative_errors(&coefficients, probes, &team)
                })
            }
        }
    }

    /// [`Self::covariances`], for an analysis that may have covariates.
    pub fn predict_covariances(
        &self,
        locations: &[Location],
        covariates: &[&[f64]],
        target: Target,
        execution: &Execution,
    ) -> Result<Vec<Covariance>> {
        self.expect_wind("covariance of u and v; ask for its standard error")?;
        self.answer(locations, covariates, Covariance::MISSING, |probes| {
            let covariances = self.point_covariances(probes, &execution.team())?;
            Ok(covariances.map(|at| self.for_target(at, target).into()))
        })
    }

    /// A predictand of one field from the posterior. Each seed gives another member of an ensemble, and
    /// one seed gives the same member at any locations and for every predictand.
    pub fn predict_draw(
        &self,
        predictand: Predictand,
        locations: &[Location],
        covariates: &[&[f64]],
        seed: u64,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (functional, team) = (self.functional(predictand)?, execution.team());
        self.answer(locations, covariates, f64::NAN, |probes| {
            let departure = Departure::new(self, seed, &team)?;
            self.apply(functional, probes, |probes| {
                let mut values = self.means(probes, &team)?;
                departure.add_to(probes, &mut values, &team).map(|()| values)
            })
        })
    }

    /// A functional of a field that can be evaluated anywhere, at some probes.
    fn apply(
        &self,
        functional: Functional,
        probes: &[Probe],
        field: impl Fn(&[Probe]) -> Result<Vec<[f64; 2]>>,
    ) -> Result<std::vec::IntoIter<f64>> {
        let values = match functional {
            Functional::Component(i) => {
                memory::collect(field(probes)?.iter().map(|value| value[i]))
            }
            Functional::Derivative(coefficients) => self.derivatives(&coefficients, probes, field),
        };
        values.map(Vec::into_iter)
    }

    fn for_target(&self, at: PointCovariance, target: Target) -> Matrix2<f64> {
        match target {
            Target::Mean => at.field,
            Target::Observation => {
                at.field + Matrix2::identity() * (self.noise(0, &at) + self.stated_variance)
            }
        }
    }

    /// The estimated variance of each component of a report from a new station of a set.
    pub(super) fn noise(&self, set: usize, at: &PointCovariance) -> f64 {
        let process = &self.patchwork.process;
        at.scale
            * (at.noise_factor * process.noise[set].of_report()
                + process.noise[set].bias
                + process.floor())
    }

    pub(super) fn point_covariances(
        &self,
        probes: &[Probe],
        team: &Team,
    ) -> Result<impl Iterator<Item = PointCovariance> + use<>> {
        let terms = |probe: &Probe| [(*probe, Matrix2::identity())];
        let blended =
            self.patchwork.explained(probes, team, terms, |local, probe, mut explained| {
                if self.dimensions.field == FieldKind::Scalar {
                    explained.m22 = explained.m11;
                }
                let prior = Matrix2::identity() * local.process.covariance.variance();
                let (mut field, mut scale) = (made_semidefinite(prior - explained), 1.0);
                if let Some(correction) = self.correction(local, probe) {
                    (field, scale) = (correction.apply(field), correction.scale);
                }
                let of_member = |member: usize| Some(local.members[member].noise_factor);
                let noise_factor =
                    local.local_mean(&local.metric.position(probe), (1.0, 0.01), of_member);
                [field.m11, field.m12, field.m22, scale, noise_factor]
            })?;
        let unpack = |([a, b, c, scale, noise_factor], unseen): ([f64; 5], f64)| PointCovariance {
            field: Matrix2::new(a + unseen, b, b, c + unseen),
            unseen,
            scale,
            noise_factor,
        };
        Ok(blended.into_iter().zip(self.unseen(probes, team)?).map(unpack))
    }

    /// Checks the locations, hands those without a NaN to `solve`, and puts `missing` for the others.
    pub(super) fn answer<T: Copy, I: Iterator<Item = T>>(
        &self,
        locations: &[Location],
        covariates: &[&[f64]],
        missing: T,
        solve: impl FnOnce(&[Probe]) -> Result<I>,
    ) -> Result<Vec<T>> {
        let count = locations.len();
        self.names.expect_covariates(covariates.len())?;
        for (name, column) in self.names.covariates.iter().zip(covariates) {
            ensure!(
                column.len() == count,
                InvalidArgument,
                "the covariate `{name}` has {} values, but there are {count} places",
                column.len()
            );
        }
        let (mut probes, mut rows) = (memory::reserve(count)?, memory::reserve(count)?);
        for (row, location) in locations.iter().enumerate() {
            self.expect_coordinates(location.level.is_some(), location.time.is_some())?;
            let probe = self.probe(location, covariates.iter().map(|column| column[row]));
            if let Some(probe) = probe.map_err(|error| error.at_row(row))? {
                probes.push(probe);
                rows.push(row);
            }
        }
        let mut answers = memory::filled(missing, count)?;
        rows.into_iter().zip(solve(&probes)?).for_each(|(row, answer)| answers[row] = answer);
        Ok(answers)
    }

    /// The probe of a query, unless it has a NaN.
    fn probe(
        &self,
        location: &Location,
        covariates: impl Iterator<Item = f64>,
    ) -> Result<Option<Probe>> {
        let Some(mut probe) = self.dimensions.probe(location)? else { return Ok(None) };
        let slots = probe.coordinates[FIRST_COVARIATE..].iter_mut();
        for ((slot, name), value) in slots.zip(&self.names.covariates).zip(covariates) {
            check_number(name, value)?;
            *slot = value;
        }
        self.sides.locate(&mut probe);
        Ok(Some(probe).filter(|probe| !probe.coordinates.iter().any(|value| value.is_nan())))
    }
}
