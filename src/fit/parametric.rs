//! The comparison models with a few parameters: rotation, projective and Möbius.

use super::groups::{Fitted, descend};
use super::model::Map;
use super::rotation::best_rotation;
use super::score::squared_error;
use super::{Array, Data, Model, ModelKind, Options, Report, Stop, Value, Warning};
use crate::error::Result;
use crate::sphere::Place;
use crate::warp::{Mobius, Penalty, Projective, Stage, Warp};

/// The families of maps that `spherewarp_fit_parametric` fits by least squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Parametric {
    /// x -> O x, with 3 parameters. It is never a reflection.
    Rotation = 0,
    /// x -> A x / |A x|, with 8 parameters.
    Projective = 1,
    /// The conformal maps, with 6 parameters.
    Mobius = 2,
}

/// Fits the member of a family that minimises the weighted sum of |y - map(x)|².
pub fn parametric(data: &Data, family: Parametric, options: &Options) -> Result<Model> {
    let (team, stopping) = (options.execution.team(), options.stopping(100, 1e-12));
    team.report(0.0)?;
    let best = best_rotation(data, &team)?;
    let (kind, parameters, fitted) = match family {
        Parametric::Rotation => {
            let stage = Stage::Orthogonal(best.rotation);
            let errors = vec![squared_error(&Warp::from(stage.clone()), data, &team)?];
            (
                ModelKind::Rotation,
                3.0,
                Fitted { stage, errors, stop: Stop::Converged, unique: best.unique },
            )
        }
        Parametric::Projective => (
            ModelKind::Projective,
            8.0,
            descend::<8, Projective>(best.rotation, data, stopping, &team)?,
        ),
        Parametric::Mobius => {
            (ModelKind::Mobius, 6.0, descend::<6, Mobius>(best.rotation, data, stopping, &team)?)
        }
    };

    let Fitted { stage, errors, stop, unique } = fitted;
    let (iterations, warp) = (errors.len() - 1, Warp::from(stage.clone()));
    let mut report = Report::new(kind, stop, iterations);
    report.describe(data, errors[iterations]);
    report.measure(&warp, Penalty::R, &team)?;
    report.warn_if(!unique, Warning::NotUnique);
    report.set(Value::Objective, 1.0 - errors[iterations] / 2.0);
    report.set(Value::DegreesOfFreedom, parameters);
    report.arrays.insert(Array::Trace, errors.iter().map(|error| 1.0 - error / 2.0).collect());
    report.arrays.insert(Array::Parameters, stage.parameters());
    if family == Parametric::Rotation {
        let (pole, angle) = best.rotation.pole_and_angle();
        report.set(Value::PoleLongitude, Place::from(pole).longitude());
        report.set(Value::PoleLatitude, Place::from(pole).latitude());
        report.set(Value::RotationAngle, angle);
    }
    team.report(1.0)?;
    Ok(Model { map: Map::Warp(warp), report })
}
