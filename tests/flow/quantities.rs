//! Vorticity, potentials, deformation, parts and spectra, with and without a zoom.

use spherewarp::flow::{Cap, Flow, FlowValue, Options, Part, Quantity, Quantity::*};
use spherewarp::{Place, Status};

use crate::functions::{cap, inside, sampled};
use crate::support::*;

fn read(flow: &Flow, quantity: Quantity, places: &[Place]) -> Vec<f64> {
    flow.quantity(quantity, places, 0.0, &serial()).unwrap()
}

/// The largest difference, as a share of the largest true value.
fn difference(found: Vec<f64>, truth: impl IntoIterator<Item = f64>) -> f64 {
    let truth: Vec<f64> = truth.into_iter().collect();
    assert_eq!(found.len(), truth.len());
    largest(found.iter().zip(&truth).map(|(a, b)| a - b)) / largest(truth)
}

/// A zoomed flow with both parts and some detail.
fn zoomed(degrees: f64) -> Flow {
    let field = turbulence(60, 2.0, 6);
    let flow = sampled(cap(degrees), 0.5, wind_of(&field), &Options::default(), &serial()).unwrap();
    assert!(flow.value(FlowValue::Zoom).unwrap() > 2.0);
    flow
}

/// Derivatives towards the east and the north for each metre, by differences of the fourth order.
fn slopes(places: &[Place], values: impl Fn(&[Place]) -> Vec<f64>) -> [Vec<f64>; 2] {
    const STEP: f64 = 4e-3;
    [[1.0, 0.0], [0.0, 1.0]].map(|[east, north]| {
        let shifted = |steps: f64| {
            let shift = |at: &Place| {
                place(at.longitude() + steps * STEP * east, at.latitude() + steps * STEP * north)
            };
            values(&places.iter().map(shift).collect::<Vec<_>>())
        };
        let [a, b, c, d] = [-2.0, -1.0, 1.0, 2.0].map(shifted);
        let metres = |i: usize| {
            RADIUS * STEP.to_radians() * (north + east * places[i].latitude().to_radians().cos())
        };
        (0..places.len())
            .map(|i| (a[i] - d[i] + 8.0 * (c[i] - b[i])) / (12.0 * metres(i)))
            .collect()
    })
}

#[test]
fn the_quantities_of_a_closed_form_are_right_to_eight_digits() {
    let flow = Gridded::global(mixed).flow();
    let places = [places(&anywhere(300)), vec![place(40.0, 90.0), place(0.0, -90.0)]].concat();
    let vorticity = |at: &Place| {
        let (lambda, (sin, cos)) =
            (at.longitude().to_radians(), at.latitude().to_radians().sin_cos());
        2.0 * OMEGA * sin - 30.0 * OMEGA * sin * cos.powi(4) * (4.0 * lambda).cos()
    };
    let divergence = |at: &Place| -6.0 * spread_potential(at.point()) / (RADIUS * RADIUS);
    type Truth<'a> = &'a dyn Fn(&Place) -> f64;
    let truths: [(Quantity, Truth); 4] = [
        (Vorticity, &vorticity),
        (Divergence, &divergence),
        (StreamFunction, &|at| wave_stream(at.point())),
        (VelocityPotential, &|at| spread_potential(at.point())),
    ];
    for (quantity, truth) in truths {
        let error = difference(read(&flow, quantity, &places), places.iter().map(truth));
        assert_below(&format!("{quantity:?}"), error, 1e-8);
    }
    for (part, wind) in [(Part::Rotational, wave as fn(_) -> _), (Part::Divergent, spread)] {
        assert!(largest(misses(&flow.part(part).unwrap(), &places, wind)) < 1e-9);
    }
}

#[test]
fn derivatives_agree_with_differences_of_the_velocity_under_any_zoom() {
    let around = [inside(cap(35.0), 60), within([0.0, 360.0], [-70.0, 70.0], 20)].concat();
    for flow in [Gridded::global(mixed).flow(), zoomed(20.0)] {
        let winds = |at: &[Place]| flow.velocity(at, 0.0, &serial()).unwrap();
        let [ux, uy] = slopes(&around, |at| winds(at).iter().map(|wind| wind.u).collect());
        let [vx, vy] = slopes(&around, |at| winds(at).iter().map(|wind| wind.v).collect());
        let wind = winds(&around);
        let truths = |i: usize| {
            let bend = around[i].latitude().to_radians().tan() / RADIUS;
            let (ux, vx) = (ux[i] - wind[i].v * bend, vx[i] + wind[i].u * bend);
            [vx - uy[i], ux + vy[i], ux - vy[i], vx + uy[i]]
        };
        for (index, quantity) in
            [Vorticity, Divergence, Stretching, Shearing].into_iter().enumerate()
        {
            let truth = (0..around.len()).map(|i| truths(i)[index]);
            let error = difference(read(&flow, quantity, &around), truth);
            assert_below(&format!("{quantity:?}"), error, 1e-8);
        }

        let [psi_x, psi_y] = slopes(&around, |at| read(&flow, StreamFunction, at));
        let [chi_x, chi_y] = slopes(&around, |at| read(&flow, VelocityPotential, at));
        let rebuilt = (0..around.len()).flat_map(|i| [chi_x[i] - psi_y[i], chi_y[i] + psi_x[i]]);
        let error = difference(rebuilt.collect(), wind.iter().flat_map(|wind| [wind.u, wind.v]));
        assert_below("the wind of the potentials", error, 1e-8);
    }
}

#[test]
fn a_zoomed_flow_has_the_spectrum_and_the_potentials_of_its_unzoomed_copy() {
    let flow = zoomed(45.0);
    let (lon, lat) = (axis(0.0, 1.0, 360), axis(90.0, -1.0, 181));
    let winds = flow.velocity_on_grid(&lon, &lat, 0.0, &serial()).unwrap();
    let (u, v) = winds.iter().map(|wind| (wind.u, wind.v)).unzip();
    let copy = Gridded { grid: spherewarp::flow::Grid::new(&lon, &lat).unwrap(), u, v }.flow();

    let [ours, theirs] = [&flow, &copy].map(|flow| flow.spectrum(0.0, 100, &serial()).unwrap());
    assert_below("rotational", difference(ours.rotational, theirs.rotational), 1e-9);
    assert_below("divergent", difference(ours.divergent, theirs.divergent), 1e-9);
    let places = inside(Cap::SPHERE, 100);
    for quantity in [StreamFunction, VelocityPotential] {
        let error = difference(read(&flow, quantity, &places), read(&copy, quantity, &places));
        assert_below("with a mean of 0", error, 1e-9);
    }
}

#[test]
fn a_rotation_has_all_its_energy_in_degree_one() {
    let flow = Gridded::global(|p| rotation(place(10.0, 20.0), 30.0)(p) + spread(p)).flow();
    let spectrum = flow.spectrum(0.0, 4, &serial()).unwrap();
    assert!(difference(spectrum.rotational, [600.0, 0.0, 0.0, 0.0]) < 1e-12);
    // The mean of |∇(10 xy)|² is 6 times that of (10 xy)².
    assert!(difference(spectrum.divergent, [0.0, 600.0 / 15.0, 0.0, 0.0]) < 1e-12);
    assert!((flow.value(FlowValue::Speed).unwrap() - 640f64.sqrt()).abs() < 0.03);
}

#[test]
fn a_whole_grid_gives_what_its_places_do() {
    let fields = [turbulence(40, 1.0, 7), turbulence(9, 1.0, 8)];
    let varying = Flow::from_fields(&fields, &[-1.0, 3.0], RADIUS).unwrap();
    let lat = [90.0, 33.0, -71.5, 0.0, -90.0];
    for flow in [varying, zoomed(20.0)] {
        for lon in [axis(-180.0, 10.0, 37), axis(50.0, -2.5, 30), vec![3.0, 1.0, 200.5], vec![]] {
            let nodes: Vec<_> =
                lat.iter().flat_map(|&lat| lon.iter().map(move |&lon| place(lon, lat))).collect();
            let parts = |winds: Vec<spherewarp::sphere::Velocity>| -> Vec<f64> {
                winds.iter().flat_map(|wind| [wind.u, wind.v]).chain([1.0]).collect()
            };
            let whole = parts(flow.velocity_on_grid(&lon, &lat, 0.0, &serial()).unwrap());
            assert!(
                difference(whole, parts(flow.velocity(&nodes, 0.0, &serial()).unwrap())) < 1e-10
            );
            for quantity in (0..).map_while(Quantity::from_repr).filter(|_| !lon.is_empty()) {
                let whole = flow.quantity_on_grid(quantity, &lon, &lat, 0.0, &serial()).unwrap();
                assert!(difference(whole, read(&flow, quantity, &nodes)) < 1e-10, "{quantity:?}");
            }
        }
    }
}

#[test]
fn a_flow_is_linear_between_its_times_and_refuses_others() {
    let winds = Gridded::global(spread).then(wave).then(mixed);
    let flow = winds.make(&[-6.0, -1.0, 3.0], &Options::default()).unwrap();
    let places = places(&anywhere(30));
    assert!(largest(misses(&flow, &places, |p| wave(p) + spread(p) * 0.25)) < 1e-10);
    for time in [-6.1, 3.1] {
        let outcome = flow.velocity(&places, time, &serial());
        assert_refused(outcome, Status::InvalidArgument, "range, from -6.0 to 3.0");
    }
}

#[test]
fn a_missing_place_gives_nan_and_spoils_no_other() {
    let (flow, missing) = (zoomed(20.0), [place(f64::NAN, 0.0), place(1.0, 2.0)]);
    for quantity in (0..).map_while(Quantity::from_repr) {
        let values = read(&flow, quantity, &missing);
        assert!(values[0].is_nan() && values[1].is_finite());
    }
}
