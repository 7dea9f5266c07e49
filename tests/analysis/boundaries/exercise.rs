//! What any bytes may do to the loaders of what has boundaries. The fuzz target and the mutation test both
//! run this.

use spherewarp::analysis::Analysis;
use spherewarp::boundaries::Boundaries;
use spherewarp::fit::{Predictor, Variance};
use spherewarp::flow::Flow;
use spherewarp::{Execution, Model, Place};

/// Panics unless the boundaries that the bytes hold, if they load, work. Tells whether they loaded.
pub fn exercise(bytes: &[u8]) -> bool {
    let places = [(0.0, 90.0), (1.0, 2.0), (-170.0, -46.0)].map(|(x, y)| Place::new(x, y).unwrap());
    let model = Model::from_bytes(bytes).ok().filter(|model| model.boundaries().is_ok());
    if let Some(model) = &model {
        model.predict(&mut places.map(Place::point));
        _ = model.slip(&places, Variance::Model, &Execution::with_threads(1));
        _ = model.test_regions([1, 2], Variance::Sandwich);
    }
    let boundaries = (Boundaries::from_bytes(bytes).ok())
        .or_else(|| model?.boundaries().ok().cloned())
        .or_else(|| Analysis::from_bytes(bytes).ok()?.boundaries().cloned())
        .or_else(|| Flow::from_bytes(bytes).ok()?.boundaries().cloned());
    let Some(boundaries) = boundaries else { return false };
    assert!(Boundaries::from_bytes(&boundaries.to_bytes().unwrap()).unwrap() == boundaries);
    for point in places.map(Place::point) {
        assert!((1..=boundaries.regions()).contains(&boundaries.region(point).unwrap()));
        assert!(boundaries.distance(point) >= 0.0);
    }
    true
}
