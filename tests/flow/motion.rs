//! The warps of flows, and trajectories.

use std::ops::ControlFlow;
use std::sync::Arc;

use spherewarp::flow::{Flow, Options};
use spherewarp::sphere::{Frame, Vector};
use spherewarp::warp::{Jet, Penalty, Stage};
use spherewarp::{Execution, Place, Point, Status, Warp};

use crate::functions::{cap, inside, sampled};
use crate::support::*;

fn jets(warp: &Warp, points: &[Point]) -> Vec<Jet> {
    let mut jets: Vec<Jet> = points.iter().map(|&point| Frame::from(point).into()).collect();
    warp.push(&mut jets);
    jets
}

fn paths(flow: &Flow, points: &[Point], start: f64, times: &[f64]) -> Vec<Point> {
    flow.trajectories(points, start, times, &Options::default(), &serial()).unwrap()
}

fn own_wind(flow: &Flow) -> impl Fn(&[Point], f64) -> Vec<Vector> {
    |points, time| velocities(flow, &places(points), time)
}

fn steps(warp: &Warp) -> usize {
    warp.stages().iter().map(|s| if let Stage::Flow(motion) = s { motion.steps() } else { 0 }).sum()
}

/// Rough winds that change every three hours.
fn changing() -> Flow {
    let fields = [(60, 1), (20, 2), (60, 3)].map(|(degree, seed)| turbulence(degree, 2.0, seed));
    Flow::from_fields(&fields, &[0.0, 3.0 * HOUR, 6.0 * HOUR], RADIUS).unwrap()
}

fn regional() -> Flow {
    let field = turbulence(150, 2.0, 9);
    sampled(cap(10.0), 0.3, wind_of(&field), &Options::default(), &serial()).unwrap()
}

#[test]
fn a_zonal_wind_keeps_its_latitude_and_every_area() {
    let day = warp(&Gridded::global(rotation(place(0.0, 90.0), 40.0)).flow(), 0.0, DAY);
    let end = Place::from(images(&day, &[place(0.0, 45.0).point()])[0]);
    assert!((end.longitude() - 31.080555).abs() < 1e-6 && (end.latitude() - 45.0).abs() < 1e-6);
    let areas = jets(&day, &anywhere(200)).into_iter().map(|jet| jet.area() - 1.0);
    assert_below("change of area", largest(areas), 1e-7);
    assert!(day.roughness(Penalty::R, &serial()).unwrap() < 1e-14);
}

#[test]
fn trajectories_in_the_wave_keep_their_stream_function_and_are_right_to_100_m() {
    let (flow, starts) = (Gridded::global(wave).flow(), anywhere(300));
    let ends = paths(&flow, &starts, 0.0, &[DAY]);
    let truth = integrate(&starts, [0.0, DAY], 1000, |at, _| at.iter().map(|&p| wave(p)).collect());
    assert_below("metres after a day", farthest(&ends, &truth), 25.0);
    assert_eq!(ends, images(&warp(&flow, 0.0, DAY), &starts));
    let changes = starts.iter().zip(&ends).map(|(&a, &b)| wave_stream(a) - wave_stream(b));
    assert!(largest(changes) < 1e-6 * RADIUS * RADIUS * OMEGA);
}

#[test]
fn a_rotation_that_speeds_up_turns_by_the_integral_of_its_rate() {
    let pole = place(70.0, 0.0);
    let winds = Gridded::global(rotation(pole, 0.0)).then(rotation(pole, 80.0));
    let flow = winds.then(rotation(pole, -20.0)).make(&[0.0, DAY, 2.0 * DAY], &Options::default());
    let (starts, times) = (anywhere(50), [1.5 * DAY, DAY, DAY, 0.5 * DAY, 0.0]);
    let found = paths(&flow.unwrap(), &starts, 1.5 * DAY, &times);
    for (found, travelled) in found.chunks(50).zip([0.0, 27.5, 27.5, 57.5, 67.5]) {
        let angle = (-travelled * DAY / RADIUS).to_degrees();
        let turn = spherewarp::warp::Orthogonal::about(pole.point(), angle).unwrap();
        assert!(farthest(found, &images(&Stage::Orthogonal(turn).into(), &starts)) < 1.0);
    }
}

#[test]
fn warps_of_consecutive_times_compose_and_run_backwards() {
    let (flow, starts) = (changing(), anywhere(200));
    let whole = images(&warp(&flow, 0.0, 6.0 * HOUR), &starts);
    let parts = warp(&flow, 0.0, 2.0 * HOUR).then(&warp(&flow, 2.0 * HOUR, 6.0 * HOUR)).unwrap();
    assert_below("in two parts", farthest(&images(&parts, &starts), &whole), 50.0);
    assert_below("back", farthest(&images(&warp(&flow, 6.0 * HOUR, 0.0), &whole), &starts), 50.0);
    assert!(warp(&flow, HOUR, HOUR).stages().is_empty());
}

#[test]
fn the_tolerance_is_met_without_wasting_steps() {
    for (flow, starts) in
        [(changing(), anywhere(300)), (regional(), points(&inside(cap(12.0), 300)))]
    {
        let truth = integrate(&starts, [0.0, 6.0 * HOUR], 720, own_wind(&flow));
        for tolerance in [30.0, 1.0] {
            let mut options = Options::default();
            options.set_tolerance(Some(tolerance)).unwrap();
            let warp = flow.warp(0.0, 6.0 * HOUR, &options, &serial()).unwrap();
            let error = farthest(&images(&warp, &starts), &truth);
            assert_below(&format!("{} steps", steps(&warp)), error, tolerance);
            assert!(error > tolerance / 100.0);
        }
    }
}

#[test]
fn the_round_trip_is_exact_even_with_the_longest_steps() {
    let mut loose = Options::default();
    loose.set_tolerance(Some(RADIUS)).unwrap();
    let starts = [anywhere(200), points(&inside(cap(12.0), 200))].concat();
    for flow in [changing(), regional(), Gridded::global(mixed).flow()] {
        for options in [&Options::default(), &loose] {
            let warp = flow.warp(0.0, 6.0 * HOUR, options, &serial()).unwrap();
            for trip in [warp.then(&warp.inverse()), warp.inverse().then(&warp)] {
                let miss = farthest(&images(&trip.unwrap(), &starts), &starts) / RADIUS;
                assert_below("round trip", miss, 1e-12);
            }
            assert!(jets(&warp, &starts).iter().all(|jet| jet.area() > 0.0));
        }
    }
}

#[test]
fn jacobians_agree_with_differences() {
    let starts = points(&inside(cap(12.0), 40));
    for forwards in [changing(), regional()].map(|flow| warp(&flow, HOUR, 5.0 * HOUR)) {
        for warp in [forwards.inverse(), forwards] {
            for (&start, jet) in starts.iter().zip(jets(&warp, &starts)) {
                let sides = Jet::from(Frame::from(start)).tangents;
                for (side, tangent) in sides.into_iter().zip(jet.tangents) {
                    let ends = images(&warp, &[start.exp(side * 1e-6), start.exp(side * -1e-6)]);
                    assert!(((*ends[0] - *ends[1]) / 2e-6 - tangent).norm() < 1e-6);
                }
            }
        }
    }
}

#[test]
fn the_roughness_of_a_conformal_flow_is_that_of_its_mobius_map() {
    // The gradient of z, followed for log 2 radians, is the map of the matrix diag(2, 1).
    let flow = Gridded::global(|p| p.tangent(Vector::z()) * RADIUS).flow();
    let roughness = warp(&flow, 0.0, 2f64.ln()).roughness(Penalty::R, &serial()).unwrap();
    assert!((roughness / 17.08648528282 - 1.0).abs() < 1e-7);
}

#[test]
fn a_parcel_is_missing_once_it_has_left_a_regional_grid() {
    let flow = Gridded::regional(rotation(place(0.0, 90.0), 40.0)).flow();
    let starts = [place(-5.0, 60.0), place(20.0, 45.0), place(100.0, 0.0), place(f64::NAN, 0.0)];
    let found = paths(&flow, &points(&starts), 0.0, &[0.0, 6.0 * HOUR, DAY]);
    let known: Vec<u8> = found.iter().map(|point| u8::from(!point.is_missing())).collect();
    assert_eq!(known, [1, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0]);
    assert_below("metres", farthest(&found[8..9], &[place(26.080555, 60.0).point()]), 1000.0);
}

#[test]
fn threads_and_batches_change_no_bit() {
    let field = turbulence(100, 2.0, 10);
    let starts = points(&inside(cap(8.0), 500));
    let run = |threads| {
        let (options, execution) = (Options::default(), Execution::with_threads(threads));
        let flow = sampled(cap(10.0), 0.5, wind_of(&field), &options, &execution).unwrap();
        let paths = flow.trajectories(&starts, 0.0, &[HOUR, 2.0 * HOUR], &options, &execution);
        let warp = flow.warp(0.0, HOUR, &options, &execution).unwrap();
        let back = images(&warp.inverse(), &starts);
        assert_eq!(images(&warp.inverse(), &starts[77..78]), back[77..78]);
        (flow.to_bytes().unwrap(), warp.to_bytes().unwrap(), format!("{paths:?}"))
    };
    assert!(run(1) == run(3));
}

#[test]
fn bad_times_and_endless_motions_are_refused() {
    let (flow, options, starts) = (changing(), Options::default(), anywhere(2));
    assert_refused(flow.warp(0.0, DAY, &options, &serial()), Status::InvalidArgument, "range");
    for times in [[2.0, 1.5], [0.5, 2.0]] {
        let outcome = flow.trajectories(&starts, 1.0, &times, &options, &serial());
        assert_refused(outcome, Status::InvalidArgument, "not sorted");
    }
    let steady = Gridded::global(wave).flow();
    for end in [1e12, 1e300] {
        assert_refused(steady.warp(0.0, end, &options, &serial()), Status::LimitExceeded, "steps");
    }
    let mut execution = serial();
    execution.progress = Some(Arc::new(|_| ControlFlow::Break(())));
    assert_refused(flow.warp(0.0, HOUR, &options, &execution), Status::Cancelled, "cancelled");
}
