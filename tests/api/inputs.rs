//! Points, places and winds: what is accepted, what is refused, and what the error says.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use spherewarp::Status::{InvalidArgument, InvalidData};
use spherewarp::sphere::{Travel, Vector, Velocity, Wind};
use spherewarp::{Data, Place, Point};

use crate::support::*;

const GOOD: [f64; 3] = [0.6, 0.0, 0.8];

fn lonlat_data(rows: &[[f64; 4]]) -> spherewarp::Result<Data> {
    Data::from_lonlat(columns(rows).each_ref().map(Vec::as_slice), None)
}

#[test]
fn there_is_no_logarithm_to_the_antipode_but_there_is_a_distance() {
    let (start, end) = (Place::new(30.0, 10.0).unwrap().frame(), at(-150.0, -10.0));
    assert_eq!(start.point.log(end), None);
    assert_eq!(an_hour().velocity(&start, end), None);
    assert_eq!(start.point.angle_to(end).to_degrees(), 180.0);
}

#[test]
fn the_logarithm_undoes_the_exponential_from_a_nanoradian_to_nearly_the_antipode() {
    let start = Place::new(30.0, 10.0).unwrap().frame();
    for angle in [1e-9, 1e-3, 1.0, 3.0, 3.138] {
        let tangent = start.vector(0.6, -0.8) * angle;
        let end = start.point.exp(tangent);
        assert_abs_diff_eq!(start.point.angle_to(end), angle, epsilon = 1e-15);
        assert_abs_diff_eq!(
            start.point.log(end).unwrap(),
            tangent,
            epsilon = 1e-15 + 1e-12 * angle
        );
    }
}

#[test]
fn east_and_north_give_the_known_tangent_vector() {
    let tangent = Place::new(0.0, 60.0).unwrap().frame().vector(10.0, 10.0);
    assert_abs_diff_eq!(tangent, Vector::new(-8.660254, 10.0, 5.0), epsilon = 1e-6);
}

#[test]
fn longitudes_come_back_above_minus_180_and_up_to_180() {
    for (given, expected) in [(350.0, -10.0), (-180.0, 180.0), (540.0, 180.0), (-360.0, 0.0)] {
        let place = Place::from(at(given, 20.0));
        assert_abs_diff_eq!(place.longitude(), expected, epsilon = 1e-13);
        assert_abs_diff_eq!(place.latitude(), 20.0, epsilon = 1e-13);
    }
    assert_eq!(Place::from(at(77.0, 90.0)).degrees(), [0.0, 90.0]);
}

#[test]
fn a_latitude_of_120_names_its_row_and_suggests_a_swap() {
    let good = [10.0, 20.0, 11.0, 21.0];
    for bad in [[30.0, 120.0, 0.0, 0.0], [0.0, 0.0, 30.0, 120.0]] {
        assert_refused(lonlat_data(&[good, bad]), InvalidData, &["row 2", "120", "swapped"]);
    }
    let winds = velocity_data(&[good, good, [30.0, 120.0, 1.0, 1.0]], None, an_hour());
    assert_refused(winds, InvalidData, &["row 3", "swapped"]);
}

#[test]
fn a_west_wind_blows_east_for_the_known_distance() {
    let velocity = Wind { speed: 10.0, direction: 270.0 }.velocity().unwrap();
    assert_eq!(velocity, Velocity { u: 10.0, v: 0.0 });
    let start = Place::new(0.0, 0.0).unwrap().frame();
    let end = Place::from(an_hour().destination(&start, velocity).unwrap());
    assert_abs_diff_eq!(&end.degrees()[..], &[0.323756, 0.0][..], epsilon = 1e-6);
}

#[test]
fn winds_from_every_direction_convert_both_ways() {
    for direction in (10..=360).step_by(10).map(f64::from) {
        let back = Wind { speed: 7.0, direction }.velocity().unwrap().wind().unwrap();
        assert_relative_eq!(back.speed, 7.0, max_relative = 1e-15);
        assert_abs_diff_eq!(back.direction, direction, epsilon = 1e-12);
    }
    assert_refused(Wind { speed: -9999.0, direction: 0.0 }.velocity(), InvalidData, &["missing"]);
    assert_refused(Wind { speed: 5.0, direction: 999.0 }.velocity(), InvalidData, &["missing"]);
}

#[test]
fn a_calm_stays_where_it_is() {
    let start = Place::new(12.0, 34.0).unwrap().frame();
    for calm in [0.0, -0.0].map(|zero| Velocity { u: zero, v: zero }) {
        assert_eq!(an_hour().destination(&start, calm).unwrap(), start.point);
        assert_eq!(an_hour().velocity(&start, start.point), Some(calm));
        assert_eq!(calm.wind().unwrap(), Wind { speed: 0.0, direction: 0.0 });
    }
}

#[test]
fn a_velocity_is_predicted_as_it_was_read_at_the_poles_and_backwards_in_time_too() {
    for travel in [an_hour(), Travel::new(-86400.0, 6371e3).unwrap()] {
        for start in grid_places(45).map(Place::frame) {
            let end = travel.destination(&start, Velocity { u: 30.0, v: -12.0 }).unwrap();
            let Velocity { u, v } = travel.velocity(&start, end).unwrap();
            assert_abs_diff_eq!(&[u, v][..], &[30.0, -12.0][..], epsilon = 1e-11);
        }
    }
}

#[test]
fn a_wind_that_passes_the_antipode_suggests_a_missing_value_code() {
    let rows = [[0.0, 0.0, 10.0, 0.0], [5.0, 5.0, -9999.0, 0.0]];
    assert_refused(velocity_data(&rows, None, an_hour()), InvalidData, &["row 2", "missing-value"]);
    let masked = velocity_data(&rows, Some(&[1.0, 0.0]), an_hour()).unwrap();
    assert_eq!((masked.rows(), masked.used()), (2, 1));
}

#[test]
fn rounded_input_is_accepted_and_made_exact() {
    for xyz in [[0.6f32, 0.8, 0.0].map(f64::from), [0.5774, 0.5774, 0.5774]] {
        let point = Point::new(xyz).unwrap();
        assert_abs_diff_eq!(point.norm(), 1.0, epsilon = 3e-16);
        assert_abs_diff_eq!(*point, Vector::from(xyz), epsilon = 1e-4);
    }
    assert_eq!(at(12.0, 90.000003), Point::NORTH);
    let entries = paper::rotation().stages()[0].parameters();
    let matrix = spherewarp::nalgebra::Matrix3::from_row_slice(&entries);
    assert!(matrix.is_orthogonal(1e-15));
    assert_abs_diff_eq!(matrix.m12, 0.2134, epsilon = 1e-4);
}

#[test]
fn a_vector_of_the_wrong_length_names_its_row_and_the_likely_cause() {
    for (bad, cause) in [([0.0; 3], "missing value"), ([57.0, 0.0, 0.0], "degrees")] {
        let outcome = Data::from_xyz(&[GOOD, bad], &[GOOD; 2], None);
        assert_refused(outcome, InvalidData, &["row 2", "x: ", cause]);
        let outcome = Data::from_xyz(&[GOOD; 2], &[bad, GOOD], None);
        assert_refused(outcome, InvalidData, &["row 1", "y: ", cause]);
    }
}

#[test]
fn a_transposed_array_is_recognised() {
    let points = uniform(20, 1);
    let by_column: Vec<f64> = (0..3).flat_map(|j| points.iter().map(move |p| p[j])).collect();
    let rows = by_column.as_chunks().0;
    assert_refused(Data::from_xyz(rows, rows, None), InvalidData, &["row 1", "transposed"]);
}

#[test]
fn a_number_that_is_not_finite_names_its_row_in_every_column() {
    for (bad, column) in
        [f64::NAN, f64::INFINITY].into_iter().flat_map(|b| [0, 1, 2, 3].map(|c| (b, c)))
    {
        let mut rows = [[10.0, 20.0, 11.0, 21.0]; 3];
        rows[1][column] = bad;
        assert_refused(lonlat_data(&rows), InvalidData, &["row 2"]);
        assert_refused(velocity_data(&rows, None, an_hour()), InvalidData, &["row 2"]);
        let mut x = [GOOD; 3];
        x[1][column % 3] = bad;
        assert_refused(Data::from_xyz(&x, &[GOOD; 3], None), InvalidData, &["row 2"]);
    }
}

#[test]
fn lengths_that_differ_are_an_error() {
    assert_refused(Data::from_xyz(&[GOOD; 3], &[GOOD; 2], None), InvalidArgument, &["2", "3"]);
    let weights = Data::from_xyz(&[GOOD; 3], &[GOOD; 3], Some(&[1.0]));
    assert_refused(weights, InvalidArgument, &["weights"]);
    let columns: [&[f64]; 4] = [&[1.0, 2.0], &[1.0, 2.0], &[1.0], &[1.0, 2.0]];
    assert_refused(Data::from_lonlat(columns, None), InvalidArgument, &["column"]);
    assert_refused(Data::from_xyz(&[], &[], None), InvalidArgument, &["no rows"]);
}

#[test]
fn a_duration_or_radius_that_makes_no_sense_is_an_error() {
    for bad in [0.0, f64::NAN, f64::INFINITY] {
        assert_refused(Travel::new(bad, 1.0), InvalidArgument, &["duration"]);
        assert_refused(Travel::new(1.0, bad), InvalidArgument, &["radius"]);
    }
    assert_refused(Travel::new(1.0, -1.0), InvalidArgument, &["radius"]);
}
