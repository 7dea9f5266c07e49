//! What any bytes may do to the loader. The fuzz target and the mutation test both run this.

use spherewarp::fit::{Pole, Predictor, Target, Value, Variance};
use spherewarp::harmonics::basis_size;
use spherewarp::hypersphere::{Directions, Hyperwarp};
use spherewarp::sphere::{Covariance, Frame, Level};
use spherewarp::warp::Jet;
use spherewarp::{Execution, Model, Place, Point, Result, Status, Warp};

/// Makes the stated length and the checksum right, so that damage gets past them.
pub fn seal(bytes: &mut [u8]) {
    let length = bytes.len();
    if length >= 28 {
        bytes[16..24].copy_from_slice(&(length as u64).to_le_bytes());
        let checksum = crc32fast::hash(&bytes[..length - 4]);
        bytes[length - 4..].copy_from_slice(&checksum.to_le_bytes());
    }
}

/// Panics unless the bytes are refused for a fault of their own, or load as something that works.
/// Tells whether they loaded.
pub fn exercise(bytes: &[u8]) -> bool {
    let warp = accepted(Warp::from_bytes(bytes)).inspect(use_warp);
    // A model of regions predicts nothing where it had no sites, so each region is used by itself.
    let model = accepted(Model::from_bytes(bytes)).inspect(|model| match model.boundaries() {
        Ok(all) => (1..=all.regions()).flat_map(|region| model.region(region)).for_each(use_model),
        Err(_) => use_model(model),
    });
    let hyperwarp = accepted(Hyperwarp::from_bytes(bytes)).inspect(use_hyperwarp);
    warp.is_some() || model.is_some() || hyperwarp.is_some()
}

fn use_hyperwarp(warp: &Hyperwarp) {
    let (saved, dimension) = (warp.to_bytes().unwrap(), warp.dimension());
    assert!(Hyperwarp::from_bytes(&saved).unwrap().to_bytes().unwrap() == saved);
    let probe = Directions::new(&vec![(dimension as f64).sqrt().recip(); dimension], dimension);
    let image = warp.apply(&probe.unwrap(), &Execution::with_threads(1)).unwrap();
    let square: f64 = image.as_slice().iter().map(|entry| entry * entry).sum();
    assert!((square - 1.0).abs() < 1e-9, "off the sphere: {image:?}");
}

fn accepted<T>(outcome: Result<T>) -> Option<T> {
    use Status::{BadFormat, LimitExceeded, NewerFormat, Unavailable};
    let expected = [BadFormat, NewerFormat, LimitExceeded, Unavailable];
    outcome.inspect_err(|error| assert!(expected.contains(&error.status()), "{error:?}")).ok()
}

fn probes() -> [Point; 5] {
    [(0.0, 90.0), (0.0, -90.0), (10.0, 46.0), (-170.0, -46.0), (90.0, 0.0)]
        .map(|(longitude, latitude)| Place::new(longitude, latitude).unwrap().point())
}

fn predictions(map: &impl Predictor) -> [Point; 5] {
    let mut points = probes();
    map.predict(&mut points);
    assert!(points.iter().all(|p| (p.norm() - 1.0).abs() < 1e-9), "off the sphere: {points:?}");
    points
}

fn use_warp(warp: &Warp) {
    let saved = warp.to_bytes().unwrap();
    let again = Warp::from_bytes(&saved).unwrap();
    assert_eq!(predictions(&again), predictions(warp));
    assert!(again.to_bytes().unwrap() == saved);
    predictions(&warp.inverse());

    // One stage at a time, since a product of many stretches may overflow.
    for stage in warp.stages() {
        let mut jets = probes().map(|point| Jet::from(Frame::from(point)));
        Warp::from(stage.clone()).push(&mut jets);
        let signs = jets.map(|jet| jet.area().signum());
        assert!(signs.iter().all(|&sign| sign == signs[0]), "a {:?} stage folds", stage.kind());
    }
}

fn use_model(model: &Model) {
    let saved = model.to_bytes().unwrap();
    let again = Model::from_bytes(&saved).unwrap();
    assert_eq!(predictions(&again), predictions(model));
    assert!(again.to_bytes().unwrap() == saved);

    for variance in (0..).map_while(Variance::from_repr) {
        if let Some(covariance) = accepted(model.parameter_covariance(variance)) {
            assert!(covariance.diagonal().iter().all(|&entry| entry >= 0.0 || entry.is_nan()));
            accepted(model.pole(Pole::RegionMajor, Level::new(0.95).unwrap(), variance));
            accepted(model.strain(
                &[probes()[2].into()],
                1.0,
                Some(variance),
                &Execution::with_threads(1),
            ));
        }
    }

    // The time grows as the sixth power of the degree, and would be all that a fuzzer measured.
    let is_small =
        |warp: &Warp| warp.stages().iter().all(|s| s.parameters().len() <= basis_size(8));
    let (serial, is_small) = (Execution::with_threads(1), model.warp().is_ok_and(is_small));
    let is_analysed = model.report().value(Value::Analysed).is_some();
    if model.choices().is_ok() && (is_small || is_analysed) {
        if let Some(uncertainty) = accepted(model.uncertainty(Variance::Model, &serial)) {
            let mut covariances = [Covariance::MISSING; 5];
            let starts = Vec::from_iter(probes().into_iter().map(Into::into));
            _ = uncertainty.covariances(
                &starts,
                None,
                Target::Observation,
                &mut covariances,
                &serial,
            );
            // An analysis that cannot be solved fails, and leaves them missing.
            let is_sound =
                |c: &Covariance| c.east >= 0.0 && c.north >= 0.0 || is_analysed && c.east.is_nan();
            assert!(covariances.iter().all(is_sound), "{covariances:?}");
        }
        match is_small.then(|| model.draw(1, &serial)) {
            Some(Ok(draw)) => _ = predictions(&draw),
            Some(Err(error)) => assert_ne!(error.status(), Status::Internal),
            None => {}
        }
    }
}
