//! The models with a few named parameters: rotation, projective, Möbius and harmonic.

mod clusters;
pub(crate) mod estimate;
pub(crate) mod family;
mod named;
mod spatial;
mod squares;
pub(crate) mod transform;

pub(crate) use estimate::ParametricEstimate;
pub use family::parameter_name;
pub(crate) use family::{MapFamily, TURNS};
pub(crate) use squares::{WhitenedRows, sum_of_products};
pub(crate) use transform::Transform;

use self::transform::reflected_if;
use super::groups::best_member;
use super::rotation::best_rotation;
use crate::error::{Result, ensure};
use crate::fit::model::Mapping;
use crate::fit::model::score::squared_error;
use crate::fit::outliers::parametric::doubted_pairs;
use crate::fit::outliers::screened::Screened;
use crate::fit::{Array, Data, Model, Options, Report, Stop, Test, Value, Variance, Warning};
use crate::limits::{MAX_HARMONIC_DEGREE, check_degree_up_to};
use crate::numerics::gauss_newton::{Minimum, minimize};
use crate::parallel::Team;
use crate::sphere::Place;
use crate::warp::{Mobius, Penalty, Projective, Stage, Warp};

/// The level of the tests behind the warnings of no association and of spatial correlation. With a
/// stricter one, correlation that goes unseen would spoil far more than this share of the intervals.
const LEVEL: f64 = 0.05;

/// The families of maps that `spherewarp_fit_parametric` fits by least squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Parametric {
    /// x -> O x, with 3 parameters. It is a reflection only if the options ask for one.
    Rotation = 0,
    /// x -> A x / |A x|, with 8 parameters.
    Projective = 1,
    /// The conformal maps, with 6 parameters.
    Mobius = 2,
}

/// Fits the member of a family that minimises the weighted sum of |y - map(x)|²; or, with stated
/// errors, chi-square.
pub fn parametric(data: &Data, family: Parametric, options: &Options) -> Result<Model> {
    let family = match family {
        Parametric::Rotation => MapFamily::Rotation,
        Parametric::Projective => MapFamily::Projective,
        Parametric::Mobius => MapFamily::Mobius,
    };
    fit(data, family, options)
}

/// Fits a rotation and then one step along a field of low degree, in the same way. Nothing is shrunk,
/// so the data must determine all 2 (degree + 1)² - 2 parameters.
pub fn harmonic(data: &Data, degree: u32, options: &Options) -> Result<Model> {
    fit(data, MapFamily::Harmonic(check_degree_up_to(degree, MAX_HARMONIC_DEGREE)?), options)
}

pub(crate) fn fit(given: &Data, family: MapFamily, options: &Options) -> Result<Model> {
    let team = options.execution.team();
    team.report(0.0)?;
    let quiet = team.part(0.0, 0.0);
    let doubted = match (options.resistant, options.reflection) {
        (false, _) => Vec::new(),
        (true, false) => doubted_pairs(given, family, &quiet)?,
        (true, true) => doubted_pairs(&given.mirrored()?, family, &quiet)?,
    };
    let sample = Screened::new(given, doubted)?;
    let data = sample.kept();
    let Minimum { model: warp, errors, stop, unique } = solve(data, family, options, &team)?;

    let iterations = errors.len() - 1;
    let mut report = Report::new(family.kind(), stop, iterations);
    report.describe(data, squared_error(&warp, data, &team)?);
    report.measure(&warp, Penalty::R, &team)?;
    report.warn_if(!unique, Warning::NotUnique);
    report.set(Value::Objective, 1.0 - errors[iterations] / 2.0);
    report.set(Value::DegreesOfFreedom, family.parameters() as f64);
    report.arrays.insert(Array::Trace, errors.iter().map(|error| 1.0 - error / 2.0).collect());
    report.record_reflection(options.reflection);
    report.review(Some(&warp), data, options, &team)?;
    if options.resistant {
        report.record_doubts(&sample)?;
    }
    match (family, warp.stages().last()) {
        (MapFamily::Harmonic(degree), _) => report.set(Value::Degree, degree as f64),
        (_, stage) => {
            report.arrays.extend(stage.map(|last| (Array::Parameters, last.parameters())))
        }
    }
    if let [Stage::Orthogonal(base)] = warp.stages() {
        let (pole, angle) =
            if options.reflection { base.negated() } else { *base }.pole_and_angle();
        report.set(Value::PoleLongitude, Place::from(pole).longitude());
        report.set(Value::PoleLatitude, Place::from(pole).latitude());
        report.set(Value::RotationAngle, angle);
    }
    // Only a map at the very limit of distortion cannot be taken apart.
    let map = match Transform::of(&warp, family) {
        Some(transform) => {
            Mapping::Parametric(warp, Box::new(ParametricEstimate::new(transform, data, &team)?))
        }
        None => Mapping::Warp(warp),
    };
    if let Ok(Test { p_value, .. }) = data.test_association() {
        report.set(Value::AssociationPValue, p_value);
        report.warn_if(p_value > LEVEL, Warning::NoAssociation);
    }
    if let Mapping::Parametric(_, estimate) = &map
        && let Some(p_value) = estimate.spatial_p_value()
    {
        report.set(Value::SpatialPValue, p_value);
        let is_allowed_for = options.variance == Variance::Spatial;
        report.warn_if(p_value < LEVEL && !is_allowed_for, Warning::SpatialCorrelation);
    }
    team.report(1.0)?;
    Ok(Model { map, report })
}

/// With round errors, a Möbius or a projective map is found by steps within its group, which cope with any
/// distortion. Errors of other shapes, and the harmonic model, need steps in a [`Transform`] from there.
fn solve(data: &Data, family: MapFamily, options: &Options, team: &Team) -> Result<Minimum<Warp>> {
    let (stopping, reflects) = (options.stopping(100, 1e-12), options.reflection);
    let mirrored = reflects.then(|| data.mirrored()).transpose()?;
    let proper = mirrored.as_ref().unwrap_or(data);
    let best = best_rotation(proper, team)?;
    let round = match family {
        MapFamily::Projective => {
            best_member::<8, Projective>(best.rotation, proper, stopping, team)?
        }
        MapFamily::Mobius => best_member::<6, Mobius>(best.rotation, proper, stopping, team)?,
        MapFamily::Rotation | MapFamily::Harmonic(_) => {
            let model = Stage::Orthogonal(best.rotation);
            let errors = vec![squared_error(&Warp::from(model.clone()), proper, team)?];
            Minimum { model, errors, stop: Stop::Converged, unique: best.unique }
        }
    };
    let round = round.try_map(|stage| reflected_if(reflects, vec![stage]))?;
    let start = match family {
        MapFamily::Harmonic(_) => Transform::rigid(family, reflects, best.rotation),
        _ => data.has_shapes().then(|| Transform::of(&round.model, family)).flatten(),
    };
    let Some(start) = start else { return Ok(round) };

    let minimum = minimize(data, start, stopping, team)?;
    ensure!(
        minimum.unique || !matches!(family, MapFamily::Harmonic(_)),
        InvalidArgument,
        "the data do not determine the {} parameters of {family}: their {} pairs are too few, or \
         cover too little of the sphere; use a lower degree, or the automatic fit",
        family.parameters(),
        data.used()
    );
    minimum.try_map(|transform| transform.warp(team))
}
