//! Gridded fields, moved by warps.

use std::f64::consts::{PI, TAU};

use spherewarp::flow::{Advection, Grid, Options};
use spherewarp::sphere::{Frame, Vector};
use spherewarp::warp::{Jet, Orthogonal, Stage};
use spherewarp::{Place, Point, Status, Warp};

use crate::support::*;

fn sample(grid: &Grid, field: impl Fn(Point) -> f64) -> Vec<f64> {
    (0..grid.nodes()).map(|node| field(grid.place(node).point())).collect()
}

fn advect(grid: &Grid, warp: &Warp, fields: &[f64], method: Advection) -> Vec<f64> {
    grid.advect(warp, fields, method, &serial()).unwrap()
}

fn turn(pole: Place, degrees: f64) -> Warp {
    Stage::Orthogonal(Orthogonal::about(pole.point(), degrees).unwrap()).into()
}

fn bell(centre: Place, radius: f64) -> impl Fn(Point) -> f64 {
    move |p| 500.0 * (1.0 + (PI * (p.angle_to(centre.point()) / radius).min(1.0)).cos())
}

/// The integral over rows that are so many degrees apart, to a constant factor.
fn integral(grid: &Grid, step: f64, values: impl IntoIterator<Item = f64>) -> f64 {
    let height = |lat: f64| lat.clamp(-90.0, 90.0).to_radians().sin();
    let band = |lat: f64| height(lat + step / 2.0) - height(lat - step / 2.0);
    let known = (0..).zip(values).filter(|(_, value)| !value.is_nan());
    known.map(|(node, value)| value * band(grid.place(node).latitude())).sum()
}

/// Case 1 of Williamson et al. (1992), about an axis in the equator.
#[test]
fn the_cosine_bell_crosses_both_poles_and_returns() {
    let wind = rotation(place(0.0, 0.0), TAU * RADIUS / (12.0 * DAY));
    let (flow, mut quick) = (Gridded::global(wind).flow(), Options::default());
    quick.set_tolerance(Some(1000.0)).unwrap();
    let grid = Grid::new(&axis(0.0, 1.0, 360), &axis(-90.0, 1.0, 181)).unwrap();
    let start = sample(&grid, bell(place(270.0, 0.0), 1.0 / 3.0));
    for (method, options) in
        [(Advection::Cubic, Options::default()), (Advection::MonotoneConservative, quick)]
    {
        let day = flow.warp(0.0, DAY, &options, &serial()).unwrap();
        let mut field = start.clone();
        for days in 1..=12 {
            field = advect(&grid, &day, &field, method);
            let poles = [field[0], field[grid.nodes() - 1]];
            assert_eq!(poles.map(|height| height > 900.0), [days == 3, days == 9]);
        }
        let squares = integral(&grid, 1.0, field.iter().zip(&start).map(|(a, b)| (a - b).powi(2)));
        let error = (squares / integral(&grid, 1.0, start.iter().map(|a| a * a))).sqrt();
        assert_below(&format!("{method:?}"), error, 0.01);
        if method == Advection::MonotoneConservative {
            let mass = integral(&grid, 1.0, field.clone()) / integral(&grid, 1.0, start.clone());
            assert_below("change of mass", (mass - 1.0).abs(), 1e-12);
            assert!(field.iter().all(|&height| height >= 0.0));
            // The long steps change areas a little, and a density can rise by that much alone.
            let mut jets: Vec<Jet> = anywhere(99).iter().map(|&p| Frame::from(p).into()).collect();
            day.push(&mut jets);
            let squeeze = largest(jets.iter().map(|jet| jet.area() - 1.0));
            assert_below("rise of the peak", largest(field).max(1e3) / 1e3 - 1.0, 12.0 * squeeze);
        }
    }
}

#[test]
fn the_error_falls_as_the_fourth_power_of_the_spacing_on_every_layout() {
    let (smooth, warp) = (|p: Point| (3.0 * p.x + p.z).sin() + p.y, turn(place(20.0, 5.0), 37.0));
    type Layout = fn(usize) -> [Vec<f64>; 2];
    let layouts: [Layout; 3] = [
        |n| [axis(-180.0, 180.0 / n as f64, 2 * n + 1), axis(90.0, -180.0 / n as f64, n + 1)],
        |n| [axis(359.0, -360.0 / (2 * n + 1) as f64, 2 * n + 1), gaussian(n)],
        |n| [axis(0.0, 180.0 / n as f64, 2 * n), axis(90.0 / n as f64 - 90.0, 180.0 / n as f64, n)],
    ];
    for layout in layouts {
        let [coarse, fine] = [30, 60].map(layout).map(|[lon, lat]| {
            let grid = Grid::new(&lon, &lat).unwrap();
            let truth = sample(&grid, |p| smooth(images(&warp.inverse(), &[p])[0]));
            let moved = advect(&grid, &warp, &sample(&grid, smooth), Advection::Cubic);
            largest(moved.iter().zip(truth).map(|(a, b)| a - b))
        });
        assert!(fine < 5e-5 && coarse > 12.0 * fine, "{coarse:e} and {fine:e}");
    }
}

#[test]
fn a_changing_flow_brings_what_its_exact_inverse_points_to() {
    let winds = Gridded::global(mixed).then(rotation(place(0.0, 0.0), 30.0));
    let flow = winds.make(&[0.0, DAY], &Options::default()).unwrap();
    let warp = warp(&flow, HOUR, 9.0 * HOUR).then(&turn(place(0.0, 0.0), 9.0)).unwrap();
    let moved = advect(&winds.grid, &warp, &sample(&winds.grid, |p| p.y), Advection::Cubic);
    let truth = sample(&winds.grid, |p| images(&warp.inverse(), &[p])[0].y);
    assert!(largest(moved.iter().zip(truth).map(|(a, b)| a - b)) < 1e-5);
}

#[test]
fn only_a_monotone_scheme_keeps_a_step_within_its_range() {
    let grid = Gridded::global(wave).grid;
    let (step, warp) = (sample(&grid, |p| f64::from(p.x > 0.3)), turn(place(20.0, 5.0), 37.0));
    let is_within =
        |method| advect(&grid, &warp, &step, method).iter().all(|x| (0.0..=1.0).contains(x));
    assert!(is_within(Advection::Monotone) && !is_within(Advection::Cubic));
}

#[test]
fn rain_never_becomes_negative_but_a_signed_field_is_left_alone() {
    let grid = Gridded::global(wave).grid;
    let (rain, warp) =
        (sample(&grid, |p| 50.0 * f64::from(p.x > 0.9)), turn(place(20.0, 5.0), 37.0));
    let least =
        |field: &[f64], method| advect(&grid, &warp, field, method).into_iter().fold(0.0, f64::min);
    for method in (0..).map_while(Advection::from_repr) {
        assert_eq!(least(&rain, method), 0.0, "{method:?}");
    }
    let anomaly: Vec<_> = rain.iter().map(|rain| rain - 1.0).collect();
    assert!(least(&anomaly, Advection::Cubic) < -2.0);
}

#[test]
fn a_density_piles_up_where_the_flow_converges_and_a_mixing_ratio_does_not() {
    let winds = Gridded::global(|p| p.tangent(Vector::z()) * RADIUS);
    let (warp, ones) = (warp(&winds.flow(), 0.0, 0.3), vec![1.0; winds.grid.nodes()]);
    let ratio = advect(&winds.grid, &warp, &ones, Advection::Cubic);
    assert!(largest(ratio.iter().map(|x| x - 1.0)) < 1e-14);
    let density = advect(&winds.grid, &warp, &ones, Advection::Conservative);
    let truth = sample(&winds.grid, |p| (0.3f64.cosh() - p.z * 0.3f64.sinh()).powi(-2));
    assert!(largest(density.iter().zip(truth).map(|(a, b)| a / b - 1.0)) < 1e-3);
    let mass = integral(&winds.grid, 5.0, density) / integral(&winds.grid, 5.0, ones);
    assert!((mass - 1.0).abs() < 1e-13);
}

#[test]
fn inflow_is_missing_and_mass_is_kept_until_it_leaves() {
    let (grid, eastwards) = (Gridded::regional(wave).grid, turn(place(0.0, 90.0), 6.5));
    let inner = sample(&grid, bell(place(5.0, 47.0), 0.07));
    let fields =
        [inner.clone(), sample(&grid, |_| 3.0), sample(&grid, bell(place(23.5, 47.0), 0.07))];
    let moved = advect(&grid, &eastwards, &fields.concat(), Advection::MonotoneConservative);
    let [inside, level, leaving] =
        [0, 1, 2].map(|i| moved[i * grid.nodes()..][..grid.nodes()].to_vec());
    for (node, value) in level.iter().enumerate() {
        let is_inflow = grid.place(node).longitude() < -3.5;
        assert!(if is_inflow { value.is_nan() } else { (value - 3.0).abs() < 1e-12 });
    }
    let kept = |after, before: &Vec<f64>| {
        integral(&grid, 1.0, after) / integral(&grid, 1.0, before.clone())
    };
    assert!((kept(inside, &inner) - 1.0).abs() < 1e-13);
    assert!((0.5..0.65).contains(&kept(leaving, &fields[2])));
}

#[test]
fn a_gap_moves_with_the_flow_and_keeps_its_size() {
    let grid = Gridded::global(wave).grid;
    let holed = |lon: f64| {
        move |p: Point| if p.angle_to(place(lon, 0.0).point()) < 0.4 { f64::NAN } else { 1.0 }
    };
    let moved =
        advect(&grid, &turn(place(0.0, 90.0), 41.0), &sample(&grid, holed(0.0)), Advection::Cubic);
    for (found, truth) in moved.into_iter().zip(sample(&grid, holed(40.0))) {
        assert!(found.is_nan() && truth.is_nan() || (found - truth).abs() < 1e-14);
    }
    let infinite = sample(&grid, |p| p.z.max(0.0).recip());
    let outcome = grid.advect(&Warp::default(), &infinite, Advection::Cubic, &serial());
    assert_refused(
        outcome,
        Status::InvalidData,
        "field 1 (counting from 1) is inf at longitude 0.0",
    );
}
