//! Flows from winds that can be asked for anywhere.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use spherewarp::flow::{Cap, Flow, FlowValue, Options, Part, Quantity};
use spherewarp::sphere::Vector;
use spherewarp::{Execution, Place, Point, Result, Status};

use crate::support::*;

pub fn cap(degrees: f64) -> Cap {
    Cap::new(place(-100.0, 40.0).point(), degrees.to_radians()).unwrap()
}

pub fn sampled(
    region: Cap,
    allowed_error: f64,
    wind: impl Fn(Point) -> Vector + Sync,
    options: &Options,
    execution: &Execution,
) -> Result<Flow> {
    let sampler = |_, points: &[Point], out: &mut [Vector]| {
        points.iter().zip(out).for_each(|(&point, out)| *out = wind(point));
    };
    Flow::from_function(region, &[], RADIUS, allowed_error, sampler, options, execution)
}

/// Uniformly random places in a cap.
pub fn inside(cap: Cap, count: usize) -> Vec<Place> {
    let (centre, shrink) = (cap.centre(), (cap.radius() / 2.0).sin());
    let drawn_in = |point: &Point| {
        let angle = 2.0 * (shrink * (centre.angle_to(*point) / 2.0).sin()).asin();
        Place::from(centre.exp(centre.tangent(**point).normalize() * angle))
    };
    anywhere(count).iter().map(drawn_in).collect()
}

#[test]
fn the_error_is_met_and_reported_with_few_calls() {
    let field = turbulence(200, 3.0, 4);
    for (region, allowed) in [(Cap::SPHERE, 1.5), (cap(100.0), 1.5), (cap(20.0), 0.5)] {
        let calls = AtomicUsize::new(0);
        let wind = |point: Point| {
            assert!(point.angle_to(region.centre()) <= region.radius() + 1e-9);
            calls.fetch_add(1, Relaxed);
            wind_of(&field)(point)
        };
        let flow = sampled(region, allowed, wind, &Options::default(), &serial()).unwrap();
        let error = root_mean_square(&misses(&flow, &inside(region, 3000), wind_of(&field)));
        assert_below("error", error, 1.1 * allowed);
        assert!((flow.value(FlowValue::Error).unwrap() / error - 1.0).abs() < 0.15);
        assert_eq!(flow.value(FlowValue::NodesUsed), Some(calls.into_inner() as f64));
        if region == Cap::SPHERE {
            let beyond = &field.coefficients()[spherewarp::harmonics::basis_size(flow.degree())..];
            let least = beyond.iter().map(|c| c * c).sum::<f64>() / (4.0 * std::f64::consts::PI);
            assert_below("against the best truncation", error / least.sqrt(), 1.15);
        }
        let around = inside(Cap::new(region.centre(), 3.0 * region.radius()).unwrap(), 3000);
        let fastest = |at: &[Place]| largest(velocities(&flow, at, 0.0).iter().map(|v| v.norm()));
        assert_below("outside", fastest(&around) / fastest(&inside(region, 3000)), 2.0);
    }
}

#[test]
fn a_smooth_wind_is_matched_to_many_digits_at_any_size() {
    for (region, allowed) in [(Cap::SPHERE, 1e-8), (cap(30.0), 1e-3), (cap(0.01), 1e-3)] {
        let flow = sampled(region, allowed, mixed, &Options::default(), &serial()).unwrap();
        let error = root_mean_square(&misses(&flow, &inside(region, 1000), mixed));
        assert_below("error", error, 2.0 * allowed);
        assert!(flow.degree() <= 23);
    }
}

#[test]
fn a_degree_that_runs_out_shows_in_the_report() {
    let (field, mut options) = (turbulence(40, 1.0, 5), Options::default());
    options.set_max_degree(10).unwrap();
    let flow = sampled(Cap::SPHERE, 0.1, wind_of(&field), &options, &serial()).unwrap();
    assert_eq!((flow.degree(), flow.value(FlowValue::AllowedError)), (10, Some(0.1)));
    assert!(flow.value(FlowValue::Error).unwrap() > 5.0);
}

#[test]
fn a_non_divergent_flow_keeps_the_wind_that_blows_through_its_region() {
    let mut options = Options::default();
    options.part = Part::Rotational;
    for region in [cap(15.0), Cap::SPHERE] {
        let (places, flow) =
            (inside(region, 500), sampled(region, 0.01, wave, &options, &serial()));
        assert_below("pure", root_mean_square(&misses(&flow.unwrap(), &places, wave)), 0.03);

        let flow = sampled(region, 0.01, mixed, &options, &serial()).unwrap();
        let size = |quantity| largest(flow.quantity(quantity, &places, 0.0, &serial()).unwrap());
        assert!(size(Quantity::Divergence) < 1e-9 * size(Quantity::Vorticity));
        let error = root_mean_square(&misses(&flow, &places, mixed));
        assert!((flow.value(FlowValue::Error).unwrap() / error - 1.0).abs() < 0.1);
    }
}

#[test]
fn a_wind_that_is_not_finite_is_refused() {
    let broken = |p: Point| mixed(p) / p.z.max(0.0);
    let outcome = sampled(Cap::SPHERE, 0.1, broken, &Options::default(), &serial());
    assert_refused(outcome, Status::InvalidData, "not finite");
}
