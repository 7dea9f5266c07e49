//! A rigid plate as GNSS sees it: on the ellipsoid, and with noise that neighbours share.

use approx::assert_relative_eq;
use spherewarp::Place;
use spherewarp::Status::InvalidArgument;
use spherewarp::fit::{Pole, Value, Warning};
use spherewarp::nalgebra::{DMatrix, DVector};
use spherewarp::sphere::Strain;
use spherewarp::sphere::{Ellipsoid, Travel};

use super::*;

/// Australia's, in degrees a year.
const RATE: f64 = 0.63e-6;

fn sites(count: usize) -> Vec<Point> {
    in_box(count, [115.0, 150.0], [-35.0, -15.0])
}

/// The rows of ω × r in mm/yr, from the textbook's Cartesian coordinates of WGS84, with some noise.
fn plate(sites: &[Point], mut noise: impl FnMut(usize) -> [f64; 2]) -> Vec<[f64; 4]> {
    let (spin, squared_eccentricity) = (*at(38.0, 32.0) * RATE.to_radians(), 6.694_379_990_14e-3);
    let row = |(index, &normal): (usize, &Point)| {
        let across = 6_378_137e3 / (1.0 - squared_eccentricity * normal.z * normal.z).sqrt();
        let position =
            Vector3::new(normal.x, normal.y, normal.z * (1.0 - squared_eccentricity)) * across;
        let ([u, v], [du, dv]) =
            (Frame::from(normal).components(spin.cross(&position)), noise(index));
        [Place::from(normal).longitude(), Place::from(normal).latitude(), u + du, v + dv]
    };
    sites.iter().enumerate().map(row).collect()
}

fn yearly(rows: &[[f64; 4]], ellipsoid: Ellipsoid, sigma: f64) -> Data {
    let data = velocity_data(rows, None, Travel::new(1.0, 6371e6).unwrap().on(ellipsoid)).unwrap();
    data.with_errors(|_| StatedError { east: sigma, north: sigma, correlation: 0.0 }).unwrap()
}

fn covers_the_rate(model: &Model, variance: Variance) -> f64 {
    let end = |key| model.pole(key, level(), variance).unwrap();
    f64::from((end(Pole::RateLower)..end(Pole::RateUpper)).contains(&RATE))
}

#[test]
fn an_exact_plate_gives_its_pole_and_no_strain_with_either_radius() {
    let rows = plate(&sites(20), |_| [0.0; 2]);
    for radius in [6371e6, 6_378_137e3] {
        let travel = Travel::new(1.0, radius).unwrap().on(Ellipsoid::Wgs84);
        let data = velocity_data(&rows, None, travel).unwrap();
        let pole = |key| rigid(&data).pole(key, level(), Variance::Model).unwrap();
        assert_relative_eq!(pole(Pole::Rate), RATE, max_relative = 1e-6);
        assert_relative_eq!(pole(Pole::Latitude), 32.0, epsilon = 1e-4);
        assert_relative_eq!(pole(Pole::Longitude), 38.0, epsilon = 1e-4);
        let flexible = fit::parametric(&data, Parametric::Projective, &options()).unwrap();
        let strain = flexible.strain(&[Place::new(130.0, -25.0).unwrap()], 1.0, None, &serial());
        assert!(strain.unwrap().values[0][Strain::Magnitude as usize] < 1e-6 * RATE);
    }
}

#[test]
fn rigid_australia_passes_for_rigid_on_the_ellipsoid_and_not_on_a_sphere() {
    let measure = |ellipsoid, trials| {
        let runs = Vec::from_iter((0..trials).map(|seed| {
            let mut random = Random::new(seed);
            let rows = plate(&sites(60), |_| [0.1 * random.normal(), 0.1 * random.normal()]);
            let (data, model) =
                (yearly(&rows, ellipsoid, 0.1), rigid(&yearly(&rows, ellipsoid, 0.1)));
            let is_rejected = model.test(None, &data, &options()).unwrap().p_value < 0.05;
            [f64::from(is_rejected), covers_the_rate(&model, Variance::Model)]
        }));
        let [rejected, covered] = [0, 1].map(|column| mean(runs.iter().map(|run| run[column])));
        println!(
            "{ellipsoid:?}: rigidity is rejected in {rejected}, and the rate covered in {covered}"
        );
        (rejected, covered)
    };
    let (rejected, covered) = measure(Ellipsoid::Wgs84, 1000);
    assert!((0.03..0.07).contains(&rejected) && (0.93..0.97).contains(&covered));
    assert!(measure(Ellipsoid::Sphere, 100).0 > 0.15);
}

/// Shares of some trials.
#[derive(Debug)]
struct Trials {
    warned: f64,
    covered: f64,
    covered_by_spatial_variance: f64,
    missed_unwarned: f64,
}

fn noise_covariance(sites: &[Point], share: f64, correlation: fn(f64) -> f64) -> DMatrix<f64> {
    DMatrix::from_fn(sites.len(), sites.len(), |a, b| {
        share * correlation(6371.0 * sites[a].angle_to(sites[b]))
            + (1.0 - share) * f64::from(a == b)
    })
}

fn with_shared_noise(count: usize, share: f64, correlation: fn(f64) -> f64, trials: u64) -> Trials {
    let sites = sites(count);
    let root = noise_covariance(&sites, share, correlation).cholesky().unwrap().unpack() * 0.3;
    let runs = Vec::from_iter((0..trials).map(|seed| {
        let mut random = Random::new(seed);
        let [east, north] =
            [(); 2].map(|()| &root * DVector::from_fn(count, |_, _| random.normal()));
        let model = rigid(&yearly(&plate(&sites, |i| [east[i], north[i]]), Ellipsoid::Wgs84, 0.3));
        let warns = f64::from(warnings(&model).contains(&Warning::SpatialCorrelation));
        let [usual, spatial] =
            [Variance::Model, Variance::Spatial].map(|kind| covers_the_rate(&model, kind));
        [warns, usual, spatial, (1.0 - warns) * (1.0 - usual)]
    }));
    let [warned, covered, covered_by_spatial_variance, missed_unwarned] =
        std::array::from_fn(|column| mean(runs.iter().map(|run| run[column])));
    let found = Trials { warned, covered, covered_by_spatial_variance, missed_unwarned };
    println!("{count} sites, {share} shared: {found:.3?}");
    found
}

/// The power of the best test at the 5% level that does not know the noise's size or the rotation. It is
/// told the true correlation (King, 1980), so no warning can do better.
fn best_possible_power(count: usize, share: f64, correlation: fn(f64) -> f64) -> f64 {
    const DRAWS: usize = 2000;
    let (sites, mut random) = (sites(count), Random::new(1));
    let covariance =
        DMatrix::identity(2, 2).kronecker(&noise_covariance(&sites, share, correlation));
    let turns = DMatrix::from_fn(2 * count, 3, |row, axis| {
        let site = sites[row % count];
        Frame::from(site).components(Vector3::ith(axis, 1.0).cross(&site))[row / count]
    });
    let residual_form = |precision: DMatrix<f64>| {
        let weighted = &precision * &turns;
        precision
            - &weighted * turns.tr_mul(&weighted).try_inverse().unwrap() * weighted.transpose()
    };
    let forms =
        [DMatrix::identity(2 * count, 2 * count), covariance.clone().try_inverse().unwrap()]
            .map(residual_form);
    let white = DMatrix::from_fn(2 * count, DRAWS, |_, _| random.normal());
    let ratios = |noise: DMatrix<f64>| {
        let [plain, told] =
            forms.each_ref().map(|form| (form * &noise).component_mul(&noise).row_sum());
        Vec::from_iter(plain.component_div(&told).iter().copied())
    };
    let (shared, mut clean) = (ratios(covariance.cholesky().unwrap().l() * &white), ratios(white));
    clean.sort_by(f64::total_cmp);
    mean(shared.iter().map(|&ratio| f64::from(ratio > clean[DRAWS * 19 / 20])))
}

fn shared_noise_is_a_warning_and_the_spatial_variance_covers(
    count: usize,
    correlation: fn(f64) -> f64,
) {
    let found = with_shared_noise(count, 0.36, correlation, 200);
    let best = best_possible_power(count, 0.36, correlation);
    println!("the best possible test would warn in {best:.3}");
    assert!(found.warned > best - 0.06 && found.missed_unwarned <= 0.1);
    assert!(found.covered < 0.8 && found.covered_by_spatial_variance >= 0.9);
}

cases! { shared_noise_is_a_warning_and_the_spatial_variance_covers:
    rough(60, |km| (-km / 700.0).exp()),
    smooth(60, |km| (-0.5 * (km / 700.0).powi(2)).exp()),
    many_sites(400, |km| (-km / 200.0).exp()),
}

#[test]
fn noise_of_each_sites_own_warns_at_the_level_of_the_test() {
    let found = with_shared_noise(60, 0.0, |_| 0.0, 300);
    assert!(found.warned < 0.075 && found.covered_by_spatial_variance >= 0.95);
}

#[test]
fn the_spatial_variance_answers_its_warning_and_cannot_test_rigidity() {
    let rows = plate(&sites(40), |i| [(sites(40)[i].z * 20.0).sin(), 0.1 * (i as f64).sin()]);
    let (data, spatial) = (yearly(&rows, Ellipsoid::Wgs84, 1.0), with_variance(Variance::Spatial));
    let model = fit::parametric(&data, Parametric::Rotation, &spatial).unwrap();
    assert!(value(&model, Value::SpatialPValue) < 1e-4 && warnings(&model).is_empty());
    assert_refused(model.test(None, &data, &spatial), InvalidArgument, &["correlated"]);
}
