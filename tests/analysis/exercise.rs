//! What any bytes may do to the loaders of analyses and flows. The fuzz target and the mutation test
//! both run this.

use spherewarp::analysis::{Analysis, Location, Predictand};
use spherewarp::flow::{Flow, Quantity};
use spherewarp::sphere::Target;
use spherewarp::{Execution, Place, Result, Status};

/// Panics unless the bytes are refused for a fault of their own, or load as something that works.
/// Tells whether they loaded.
pub fn exercise(bytes: &[u8]) -> bool {
    let analysis = accepted(Analysis::from_bytes(bytes)).inspect(use_analysis);
    let flow = accepted(Flow::from_bytes(bytes)).inspect(use_flow);
    analysis.is_some() || flow.is_some()
}

fn accepted<T>(outcome: Result<T>) -> Option<T> {
    let expected = [Status::BadFormat, Status::NewerFormat, Status::LimitExceeded];
    outcome.inspect_err(|error| assert!(expected.contains(&error.status()), "{error:?}")).ok()
}

fn places() -> [Place; 3] {
    [(0.0, 90.0), (10.0, 46.0), (-170.0, -46.0)].map(|(lon, lat)| Place::new(lon, lat).unwrap())
}

fn use_analysis(analysis: &Analysis) {
    let saved = analysis.to_bytes().unwrap();
    assert!(Analysis::from_bytes(&saved).unwrap().to_bytes().unwrap() == saved);

    let all = [(false, false), (false, true), (true, false), (true, true)];
    let (level, time) = all
        .into_iter()
        .find(|&(level, time)| analysis.expect_coordinates(level, time).is_ok())
        .unwrap();
    let locations = places().map(|place| Location {
        place,
        level: level.then_some(500.0),
        time: time.then_some(1.0),
    });
    let serial = Execution::with_threads(1);
    let covariates = vec![&[1.0, 0.0, 500.0][..]; analysis.covariate_names().len()];
    let [value, derivative] = match analysis.scalar_name() {
        Some(_) => [Predictand::Value, Predictand::EastGradient],
        None => [Predictand::V, Predictand::Vorticity],
    };
    // A prior that cannot be solved with may only show itself now.
    let Ok(values) = analysis.predict(value, &locations, &covariates, &serial) else { return };
    assert!(values.iter().all(|value| value.is_finite()), "{values:?}");
    let errors = |what, target| {
        analysis.predict_errors(what, &locations, &covariates, target, &serial).unwrap()
    };
    let of_reports = errors(value, Target::Observation);
    assert!(of_reports.iter().all(|&error| error >= 0.0), "{of_reports:?}");
    errors(derivative, Target::Mean);
}

fn use_flow(flow: &Flow) {
    let saved = flow.to_bytes().unwrap();
    assert!(Flow::from_bytes(&saved).unwrap().to_bytes().unwrap() == saved);
    let (time, serial) = (flow.times().first().copied().unwrap_or(0.0), Execution::with_threads(1));
    let winds = flow.velocity(&places(), time, &serial).unwrap();
    assert!(winds.iter().all(|wind| (wind.u + wind.v).is_finite()), "{winds:?}");
    let vorticities = flow.quantity(Quantity::Vorticity, &places(), time, &serial).unwrap();
    assert!(vorticities.iter().all(|value| value.is_finite()), "{vorticities:?}");
}
