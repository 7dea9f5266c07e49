//! Sums of flows, whose layers have their own zooms and times, and the motion through them.

use spherewarp::flow::{Cap, Flow, FlowValue, Options, Quantity};
use spherewarp::harmonics::Field;
use spherewarp::sphere::{Frame, Vector};
use spherewarp::warp::{Jet, StageKind};
use spherewarp::{Place, Point, Status, Warp};

use crate::functions::{cap, inside, sampled};
use crate::support::*;

/// A global wind that changes, a regional one, and a brief eddy of a few kilometres inside that.
pub fn terms() -> [Flow; 3] {
    let fields = [(30, 1), (12, 2), (30, 3)].map(|(degree, seed)| turbulence(degree, 3.0, seed));
    let regional = turbulence(150, 2.0, 9);
    let (town, centre) = (Cap::new(cap(1.0).centre(), 1e-3).unwrap(), cap(1.0).centre());
    let eddy = |time: usize, points: &[Point], out: &mut [Vector]| {
        for (point, out) in points.iter().zip(out) {
            let swirl = centre.cross(point) / 4e-4;
            *out = swirl * (2.0 + time as f64) * (-swirl.norm_squared()).exp();
        }
    };
    let (times, options) = ([-HOUR, 2.0 * HOUR, 7.0 * HOUR], Options::default());
    [
        Flow::from_fields(&fields, &[0.0, 3.0 * HOUR, 6.0 * HOUR], RADIUS).unwrap(),
        sampled(cap(10.0), 0.5, wind_of(&regional), &options, &serial()).unwrap(),
        Flow::from_function(town, &times, RADIUS, 0.01, eddy, &options, &serial()).unwrap(),
    ]
}

pub fn sum_of([a, b, c]: &[Flow; 3]) -> Flow {
    a.plus(b).and_then(|sum| sum.plus(c)).unwrap()
}

/// Places in the eddy, in the region, and anywhere.
fn at_every_scale() -> Vec<Place> {
    [inside(cap(0.06), 40), inside(cap(12.0), 40), places(&anywhere(40))].concat()
}

#[test]
fn a_sum_has_the_sum_of_every_quantity_over_the_times_that_all_share() {
    let (terms, at, time) = (terms(), at_every_scale(), 2.5 * HOUR);
    let sum = sum_of(&terms);
    assert_eq!(sum.times(), [0.0, 2.0, 3.0, 6.0].map(|hours| hours * HOUR));
    assert_eq!(sum.value(FlowValue::Layers), Some(3.0));
    for quantity in (0..).map_while(Quantity::from_repr) {
        let read = |flow: &Flow| flow.quantity(quantity, &at, time, &serial()).unwrap();
        let (whole, [a, b, c]) = (read(&sum), terms.each_ref().map(read));
        let miss = largest((0..at.len()).map(|i| whole[i] - a[i] - b[i] - c[i]));
        assert!(miss <= 1e-13 * largest(whole), "{quantity:?}");
    }
}

#[test]
fn a_flow_less_a_multiple_of_itself_keeps_its_layers_and_is_the_rest() {
    let (sum, at) = (sum_of(&terms()), at_every_scale());
    let rest = sum.plus(&sum.scaled(-0.75).unwrap()).unwrap();
    assert_eq!(rest.value(FlowValue::Layers), Some(3.0));
    for (whole, rest) in velocities(&sum, &at, HOUR).iter().zip(velocities(&rest, &at, HOUR)) {
        assert!((whole / 4.0 - rest).norm() < 1e-9);
    }
}

#[test]
fn flows_that_share_no_radius_or_no_time_are_not_added() {
    let field = [turbulence(2, 1.0, 1), turbulence(2, 1.0, 2)];
    let make = |times: [f64; 2], radius| Flow::from_fields(&field, &times, radius).unwrap();
    let first = make([0.0, 1.0], RADIUS);
    assert_refused(first.plus(&make([0.0, 1.0], 1.0)), Status::InvalidArgument, "same radius");
    assert_refused(first.plus(&make([2.0, 3.0], RADIUS)), Status::InvalidArgument, "share a time");
    assert_refused(first.scaled(f64::NAN), Status::InvalidArgument, "finite");
}

#[test]
fn the_spectrum_of_layers_is_that_of_their_summed_wind() {
    let global = Flow::from_fields(&[turbulence(6, 1.0, 1)], &[], RADIUS).unwrap();
    let sum = global.plus(&sampled(cap(50.0), 0.5, mixed, &Options::default(), &serial()).unwrap());
    let sum = sum.unwrap();
    let wind = |point: Point| velocities(&sum, &[point.into()], 0.0)[0];
    let copy = Gridded::new(&axis(0.0, 3.0, 120), &gaussian(60), wind).flow();
    let [found, wanted] = [sum, copy].map(|flow| flow.spectrum(0.0, 10, &serial()).unwrap());
    for (found, wanted) in
        [(found.rotational, wanted.rotational), (found.divergent, wanted.divergent)]
    {
        assert!(largest(found.iter().zip(&wanted).map(|(a, b)| a / b - 1.0)) < 1e-6);
    }
}

#[test]
fn the_warp_of_layers_meets_its_tolerance_returns_exactly_and_saves_its_bits() {
    let (flow, starts) = (sum_of(&terms()), points(&at_every_scale()));
    let span = [0.5 * HOUR, 2.5 * HOUR];
    let truth = integrate(&starts, span, 720, |at, time| velocities(&flow, &places(at), time));
    for tolerance in [25.0, 0.1, RADIUS] {
        let mut options = Options::default();
        options.set_tolerance(Some(tolerance)).unwrap();
        let warp = flow.warp(span[0], span[1], &options, &serial()).unwrap();
        assert!(warp.stages().iter().all(|stage| stage.kind() == StageKind::LayeredFlow));
        let ends = images(&warp, &starts);
        assert_below("layers, in metres", farthest(&ends, &truth), tolerance);
        let back = images(&warp.inverse(), &ends);
        assert_below("layers, round trip", farthest(&back, &starts) / RADIUS, 1e-12);
        let loaded = Warp::from_bytes(&warp.inverse().to_bytes().unwrap()).unwrap();
        assert_eq!(images(&loaded, &ends), back);
    }
}

#[test]
fn the_jacobian_of_layers_agrees_with_differences() {
    let warp = warp(&sum_of(&terms()), 0.0, 0.5 * HOUR);
    for start in points(&at_every_scale()) {
        let mut jet = [Jet::from(Frame::from(start))];
        let sides = jet[0].tangents;
        warp.push(&mut jet);
        for (side, tangent) in sides.into_iter().zip(jet[0].tangents) {
            let ends = images(&warp, &[start.exp(side * 1e-7), start.exp(side * -1e-7)]);
            assert!(((*ends[0] - *ends[1]) / 2e-7 - tangent).norm() < 1e-5);
        }
    }
}

/// With no other demand, the steps are as long as the proof allows. So they show its bound.
#[test]
fn the_proof_of_a_zoomed_layer_bounds_its_true_gradient() {
    let [_, regional, eddy] = terms();
    let calm = Flow::from_fields(&[Field::new(1, &[0.0; 6]).unwrap()], &[], RADIUS).unwrap();
    let (mut loose, at) =
        (Options::default(), [inside(cap(0.1), 3000), inside(cap(20.0), 3000)].concat());
    loose.set_tolerance(Some(RADIUS)).unwrap();
    for layer in [regional, eddy] {
        let flow = calm.plus(&layer).unwrap();
        let read =
            |code| flow.quantity(Quantity::from_repr(code).unwrap(), &at, 0.0, &serial()).unwrap();
        let [vorticity, divergence, stretching, shearing] = [0, 1, 4, 5].map(read);
        let norm =
            |i: usize| (vorticity[i].hypot(divergence[i]) + stretching[i].hypot(shearing[i])) / 2.0;
        let needed = largest((0..at.len()).map(norm)) * 2.0 * HOUR / 0.64;
        let steps =
            flow.warp(0.0, 2.0 * HOUR, &loose, &serial()).unwrap().stages()[0].parameters()[0];
        assert!(needed <= steps && steps <= 6.0 * needed + 1.0, "{steps} steps for {needed}");
    }
}

#[test]
fn the_lyapunov_exponent_of_a_conformal_flow_is_the_log_of_its_magnification() {
    // The gradient of z, for a time t, magnifies by 1 / (cosh t + z sinh t).
    let flow = Gridded::global(|p| p.tangent(Vector::z()) * RADIUS).flow();
    let at = [place(0.0, -90.0), place(10.0, 30.0), place(0.0, 90.0), place(f64::NAN, 0.0)];
    for time in [1.5f64, -1.5] {
        let found = warp(&flow, 0.0, time).lyapunov_exponents(&at, time, &serial()).unwrap();
        let wanted = |place: &Place| -(time.cosh() + place.point().z * time.sinh()).ln() / 1.5;
        assert!(largest((0..3).map(|i| found[i] - wanted(&at[i]))) < 1e-7 && found[3].is_nan());
    }
    // A twist is a shear of s = rate cos² φ, whose greater stretch is s/2 + √(1 + s²/4).
    let found = Warp::twist(2.0).unwrap().lyapunov_exponents(&at[1..2], 3.0, &serial()).unwrap();
    assert!((found[0] - 2f64.ln() / 3.0).abs() < 1e-14);
    assert_refused(
        Warp::default().lyapunov_exponents(&at, 0.0, &serial()),
        Status::InvalidArgument,
        "duration",
    );
}
