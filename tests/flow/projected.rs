//! Winds and fields on projected grids, whose projections the tests write out.

use std::f64::consts::FRAC_PI_4;

use spherewarp::flow::{Advection, Curvilinear, Fate, Flow, Grid, Options, Parcel};
use spherewarp::sphere::Vector;
use spherewarp::tables::{Axis, Purpose, Role, Table};
use spherewarp::warp::{Orthogonal, Stage};
use spherewarp::{Place, Point, Status, Warp};

use crate::support::*;

/// The longitude and latitude, in degrees, of a point of a plane in radians.
type Projection = fn(f64, f64) -> [f64; 2];

/// A cone that touches at 45°N, about the date line.
fn lambert(x: f64, y: f64) -> [f64; 2] {
    let cone = FRAC_PI_4.sin();
    let stretch = (1.0 / x.hypot(1.0 - y)).powf(1.0 / cone) * (1.5 * FRAC_PI_4).tan();
    [180.0 + (x.atan2(1.0 - y) / cone).to_degrees(), 2.0 * stretch.atan().to_degrees() - 90.0]
}

fn north_polar(x: f64, y: f64) -> [f64; 2] {
    [x.atan2(-y).to_degrees() - 45.0, 90.0 - 2.0 * (x.hypot(y) / 2.0).atan().to_degrees()]
}

fn south_polar(x: f64, y: f64) -> [f64; 2] {
    [x.atan2(y).to_degrees(), 2.0 * (x.hypot(y) / 2.0).atan().to_degrees() - 90.0]
}

/// Its equator passes through 80°N on the date line, so that it holds the pole too.
fn rotated(x: f64, y: f64) -> [f64; 2] {
    let (sin, cos) = 80f64.to_radians().sin_cos();
    let [a, b, c] = [y.cos() * x.cos(), y.cos() * x.sin(), y.sin()];
    Place::from(Point::along(Vector::new(sin * c - cos * a, -b, sin * a + cos * c))).degrees()
}

/// The polar stereographic projection of WGS 84, whose latitudes are not a sphere's.
fn ellipsoidal(x: f64, y: f64) -> [f64; 2] {
    let (e, (x, y)) = (0.0818191908f64, (x + 0.5, y - 0.5));
    let lat = (0..9).fold(0.0f64, |lat, _| {
        let ratio = ((1.0 - e * lat.sin()) / (1.0 + e * lat.sin())).powf(e / 2.0);
        2.0 * (FRAC_PI_4 - (x.hypot(y) / 2.0 * ratio).atan())
    });
    [x.atan2(-y).to_degrees(), lat.to_degrees()]
}

const PROJECTIONS: [(&str, Projection); 4] =
    [("Lambert", lambert), ("north", north_polar), ("south", south_polar), ("rotated", rotated)];
const SHAPE: [usize; 2] = [41, 31];

/// The middle node is at the origin, which for a polar grid is the pole.
fn plane(step: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    let at = move |line: usize, axis: usize| step * (line as f64 - (SHAPE[axis] / 2) as f64);
    (0..SHAPE[0] * SHAPE[1]).map(move |node| (at(node % SHAPE[0], 0), at(node / SHAPE[0], 1)))
}

fn coordinates(project: Projection, step: f64) -> [Vec<f64>; 2] {
    [0, 1].map(|part| plane(step).map(|(x, y)| project(x, y)[part]).collect())
}

fn point(project: Projection, x: f64, y: f64) -> Point {
    let [lon, lat] = project(x, y);
    place(lon, lat).point()
}

/// Gives a wind to a table along the grid's axes, and takes it back as east and north.
fn turned(project: Projection, step: f64, round: fn(f64) -> f64) -> [Vec<f64>; 2] {
    let along = |(x, y): (f64, f64), (dx, dy): (f64, f64)| {
        let way = *point(project, x + dx, y + dy) - *point(project, x - dx, y - dy);
        mixed(point(project, x, y)).dot(&way.normalize())
    };
    let [lon, lat] =
        coordinates(project, step).map(|angles| angles.into_iter().map(round).collect());
    let [u, v] =
        [(1e-6, 0.0), (0.0, 1e-6)].map(|way| plane(step).map(|at| along(at, way)).collect());
    let mut table = Table::new(Purpose::Grid);
    let variables: [(&str, Vec<f64>); 4] =
        [("lon", lon), ("lat", lat), ("x_wind", u), ("y_wind", v)];
    for (name, values) in variables {
        table.add(name, Axis::parse_all("y=31,x=41").unwrap()).unwrap();
        table.set_numbers(name, &values).unwrap();
    }
    let reading = table.read().unwrap();
    [Role::U, Role::V].map(|role| reading.columns(role).next().unwrap().values.clone())
}

/// The largest angle, in degrees, between the wind that comes back and the true one.
fn worst_turn(project: Projection, step: f64, round: fn(f64) -> f64) -> f64 {
    let [u, v] = turned(project, step, round);
    largest(plane(step).enumerate().map(|(node, (x, y))| {
        let [lon, lat] = project(x, y).map(round);
        place(lon, lat)
            .frame()
            .vector(u[node], v[node])
            .angle(&mixed(point(project, x, y)))
            .to_degrees()
    }))
}

#[test]
fn winds_along_a_grid_come_back_as_east_and_north() {
    let single = |angle: f64| f64::from(angle as f32);
    for (name, project) in PROJECTIONS {
        assert_below(name, worst_turn(project, 0.02, |angle| angle), 1e-3);
        // Nodes 130 km, 3 km and 1 km apart, with coordinates in single precision.
        for step in [0.02, 5e-4, 1.6e-4] {
            assert_below(name, worst_turn(project, step, single), 0.05);
        }
    }
}

#[test]
fn an_ellipsoid_does_not_skew_the_turn() {
    // On a conformal grid of the ellipsoid, the y axis is turned from north by the longitude.
    let [lon, lat] = coordinates(ellipsoidal, 0.01);
    let turns = Curvilinear::new(&lon, &lat, SHAPE[0]).unwrap().turns().unwrap();
    let errors = turns.iter().zip(&lon).map(|(turn, lon)| {
        let [east, north] = turn.apply([0.0, 1.0]);
        (east.atan2(north).to_degrees() - lon).abs()
    });
    assert_below("the turn", largest(errors), 1e-3);
}

#[test]
fn a_flow_of_a_projected_grid_has_its_wind_between_the_nodes() {
    for (name, project) in PROJECTIONS {
        let ([lon, lat], [u, v]) =
            (coordinates(project, 0.02), turned(project, 0.02, |angle| angle));
        let grid = Curvilinear::new(&lon, &lat, SHAPE[0]).unwrap();
        let flow =
            Flow::from_curvilinear(&grid, &[], (&u, &v), RADIUS, &Options::default(), &serial())
                .unwrap();
        let between: Vec<Place> = plane(0.0193).map(|(x, y)| point(project, x, y).into()).collect();
        assert_below(name, largest(misses(&flow, &between, mixed)), 0.02);
    }
}

#[test]
fn advection_matches_that_on_a_regular_grid() {
    let regular = Grid::new(&axis(0.0, 1.0, 360), &axis(-90.0, 1.0, 181)).unwrap();
    for (name, project) in PROJECTIONS {
        let centre = point(project, -0.05, 0.02);
        let hill = |at: Point| (-(at.angle_to(centre) / 0.08).powi(2)).exp();
        let pole = Point::along(centre.cross(&point(project, 0.05, -0.03)));
        let warp: Warp = Stage::Orthogonal(Orthogonal::about(pole, 6.0).unwrap()).into();
        let error = |nodes: &[Point], moved: &[f64]| {
            let truth = images(&warp.inverse(), nodes).into_iter().map(hill);
            largest(truth.zip(moved).map(|(a, b)| (a - b).abs()).filter(|miss| !miss.is_nan()))
        };
        let all: Vec<Point> =
            (0..regular.nodes()).map(|node| regular.place(node).point()).collect();
        let field: Vec<f64> = all.iter().copied().map(hill).collect();
        let usual =
            error(&all, &regular.advect(&warp, &field, Advection::Cubic, &serial()).unwrap());

        let (step, [lon, lat]) = (1f64.to_radians(), coordinates(project, 1f64.to_radians()));
        let grid = Curvilinear::new(&lon, &lat, SHAPE[0]).unwrap();
        let nodes: Vec<Point> = plane(step).map(|(x, y)| point(project, x, y)).collect();
        let field: Vec<f64> = nodes.iter().copied().map(hill).collect();
        for method in [Advection::Cubic, Advection::Conservative] {
            let moved = grid.advect(&warp, &field, method, &serial()).unwrap();
            assert_below(name, error(&nodes, &moved), 1.5e-3);
            assert_below(name, usual, 1.5e-3);
            // The air on the upwind side comes from outside.
            let lost =
                moved.iter().filter(|value| value.is_nan()).count() as f64 / moved.len() as f64;
            assert!((0.15..0.3).contains(&lost), "{name}: {lost}");
        }
    }
}

#[test]
fn a_region_that_the_end_of_the_longitudes_cuts_in_two_is_one_region() {
    let (whole, lat) = (axis(-20.0, 2.0, 21), axis(30.0, 2.0, 11));
    let cut = [axis(0.0, 2.0, 11), axis(340.0, 2.0, 10)].concat();
    let warp: Warp = Stage::Orthogonal(Orthogonal::about(Point::NORTH, 5.0).unwrap()).into();
    let [whole, mut cut] = [whole, cut].map(|lon| {
        let grid = Grid::new(&lon, &lat).unwrap();
        let field: Vec<f64> =
            (0..grid.nodes()).map(|node| wave_stream(grid.place(node).point())).collect();
        grid.advect(&warp, &field, Advection::Cubic, &serial()).unwrap()
    });
    cut.chunks_mut(21).for_each(|row| row.rotate_left(11));
    assert_eq!(whole.iter().filter(|value| value.is_nan()).count(), 3 * 11);
    assert!(
        whole
            .iter()
            .zip(cut)
            .all(|(a, b)| a.is_nan() && b.is_nan() || (a - b).abs() <= 1e-9 * a.abs())
    );
}

#[test]
fn nodes_without_places_are_refused() {
    let refused = |lon: &[f64], phrase| {
        assert_refused(
            Curvilinear::new(lon, &[0.0, 0.0, 1.0, 1.0], 2),
            Status::InvalidArgument,
            phrase,
        )
    };
    refused(&[0.0, 1.0, f64::NAN, 1.0], "column 1 and row 2");
    refused(&[0.0; 4], "coincide");
    refused(&[0.0; 3], "at least 2 by 2");
}

#[test]
fn a_parcel_says_where_it_left_a_projected_grid_or_entered_its_gap() {
    let nodes = (0..900)
        .map(|node| lambert(0.01 * f64::from(node % 30 - 15), 0.01 * f64::from(node / 30 - 15)));
    let (lon, lat): (Vec<_>, Vec<_>) = nodes.map(|[lon, lat]| (lon, lat)).unzip();
    let is_land = |node: usize| (20..25).contains(&(node % 30)) && node / 30 > 20;
    let u = Vec::from_iter((0..900).map(|node| if is_land(node) { f64::NAN } else { 10.0 }));
    let grid = Curvilinear::new(&lon, &lat, 30).unwrap();
    let flow = Flow::from_curvilinear(
        &grid,
        &[],
        (&u, &[0.0; 900]),
        RADIUS,
        &Options::default(),
        &serial(),
    );
    let flow = Flow::from_bytes(&flow.unwrap().to_bytes().unwrap()).unwrap();
    let parcels = [(0.1, 2.0), (-0.1, 2.0), (-0.1, 0.5)].map(|(y, days)| {
        let [lon, lat] = lambert(0.0, y);
        Parcel { point: place(lon, lat).point(), start: 0.0, end: days * DAY }
    });
    let endings = flow.paths(&parcels, &[], &Options::default(), &serial()).unwrap().endings;
    let wanted = [(Fate::EnteredGap, 20.0), (Fate::LeftGrid, 30.0), (Fate::Arrived, 21.8)];
    let columns = Vec::from_iter((0..900).map(|node| f64::from(node % 30)));
    for (ending, (fate, column)) in endings.into_iter().flatten().zip(wanted) {
        let found =
            grid.sample(&[], &columns, &[(ending.point.into(), 0.0)], &serial()).unwrap()[0];
        assert_eq!(ending.fate, fate);
        assert!(
            if column < 29.0 { (found - column).abs() < 0.1 } else { found.is_nan() },
            "{found}"
        );
    }
}
