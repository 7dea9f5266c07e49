//! Derivatives with their errors, and flows and draws from an analysis.

use spherewarp::analysis::{Analysis, Column, Location, Options, Section, Setting};
use spherewarp::flow::{self, Cap, Flow, FlowValue, Part, Quantity};
use spherewarp::sphere::Target;
use spherewarp::{Execution, Place};

use crate::support::*;

fn velocities(flow: &Flow, places: &[Place], time: f64) -> Vec<[f64; 2]> {
    flow.velocity(places, time, &Execution::default())
        .unwrap()
        .iter()
        .map(|wind| [wind.u, wind.v])
        .collect()
}

fn quantities(flow: &Flow, quantity: Quantity, places: &[Place]) -> Vec<f64> {
    flow.quantity(quantity, places, 0.0, &Execution::default()).unwrap()
}

fn flow_of(analysis: &Analysis, section: &Section) -> Flow {
    analysis.flow(section, &flow::Options::default(), &Execution::default()).unwrap()
}

#[test]
fn the_derivatives_of_a_known_wind_are_found_at_the_poles_too() {
    // The gradient of z, plus a rotation about the z axis.
    let truth = |place: Place| [20.0, 5.0].map(|speed| speed * place.latitude().to_radians().cos());
    let (analysis, places) = (
        Table::new(everywhere(200, 1), truth).analyze(),
        [place(0.0, 90.0), place(179.0, -90.0), place(33.0, 30.0)],
    );
    for (quantity, factor) in [
        (Quantity::Vorticity, 40.0),
        (Quantity::Divergence, -10.0),
        (Quantity::Stretching, 0.0),
        (Quantity::Shearing, 0.0),
    ] {
        for (value, place) in analysis
            .quantities(quantity, &at(&places), &Execution::default())
            .unwrap()
            .iter()
            .zip(places)
        {
            assert!(
                (value * RADIUS - factor * place.point().z).abs() < 1e-3,
                "{quantity:?} at {place:?}: {}",
                value * RADIUS
            );
        }
    }
}

/// The settings of [`Waves::new`], with the deviations 6 and 3.
fn true_settings(length: f64, noise: f64) -> Options {
    fixing(&[
        (Setting::Length, &[4.0, 2.0, 1.0].map(|times| times * length * RADIUS)),
        (Setting::RotationalVariance, &[12.0; 3]),
        (Setting::DivergentVariance, &[3.0; 3]),
        (Setting::Noise, &[noise]),
        (Setting::Elongation, &[1.0]),
    ])
}

/// No data can tell whether the eddies go on below their spacing. Estimated settings assume so, which
/// is right for a turbulent wind, and errs on the wide side for a smooth one.
#[test]
fn standard_errors_cover_the_true_vorticity_and_divergence() {
    let (places, execution) = (everywhere(400, 9), Execution::default());
    type Truth = fn(u64) -> Waves;
    let (smooth, turbulent): (Truth, Truth) =
        (|seed| Waves::new(0.15, [6.0, 3.0], seed), |seed| Waves::turbulent(0.6, seed));
    for (truth, options, highest) in [
        (smooth, true_settings(0.15, 0.3), 0.97),
        (turbulent, Options::default(), 0.97),
        (smooth, Options::default(), 0.998),
    ] {
        let rates = [1, 2, 3].map(|seed| {
            let truth = truth(seed);
            let analysis = Table::new(everywhere(600, seed), |place| truth.at(place))
                .noisy(0.3, seed)
                .analyze_with(&options);
            mean([Quantity::Vorticity, Quantity::Divergence].into_iter().flat_map(|quantity| {
                let values = analysis.quantities(quantity, &at(&places), &execution).unwrap();
                let errors = analysis.standard_errors(quantity, &at(&places), &execution).unwrap();
                let truths = places
                    .iter()
                    .map(|&place| truth.vorticity_and_divergence(place)[quantity as usize]);
                Vec::from_iter(
                    truths
                        .enumerate()
                        .map(|(i, truth)| f64::from((values[i] - truth).abs() < 1.96 * errors[i])),
                )
            }))
        });
        assert_within(mean(rates), 0.92, highest);
    }
}

#[test]
fn a_flow_matches_its_analysis_over_a_region_at_a_level_and_at_times() {
    let truth = Waves::new(0.02, [6.0, 2.0], 1);
    let table =
        Table::new(in_box(200, (10.0, 45.0), 10.0, 1), |place| truth.at(place)).noisy(0.5, 1);
    let analysis = table
        .with(Column::Time, |i| (i % 5 * 900) as f64)
        .with(Column::Height, |i| (i % 7) as f64)
        .analyze();
    let (places, section) = (
        in_box(100, (10.0, 45.0), 9.0, 2),
        Section { level: Some(3.0), times: &[0.0, 3600.0], region: None },
    );
    let flow = flow_of(&analysis, &section);
    assert!(flow.value(FlowValue::Zoom).unwrap() > 10.0 && flow.times() == section.times);
    for time in [0.0, 3600.0] {
        let locations: Vec<_> = places
            .iter()
            .map(|&place| Location { place, level: Some(3.0), time: Some(time) })
            .collect();
        let cut = mean(
            velocities(&flow, &places, time)
                .into_iter()
                .zip(winds(&analysis, &locations))
                .map(|(a, b)| distance(a, b).powi(2)),
        );
        let variance =
            mean(covariances(&analysis, &locations, Target::Mean).iter().map(|c| c.east + c.north));
        assert_within((cut / variance).sqrt(), 0.0, 0.15);
    }
    let region = Some(Cap::new(places[0].point(), 0.01).unwrap());
    let steady = flow_of(&analysis, &Section { times: &[1800.0], region, ..section });
    assert!(steady.times().is_empty() && steady.value(FlowValue::Zoom).unwrap() > 150.0);
}

#[test]
fn the_flow_of_a_non_divergent_analysis_has_no_divergence() {
    let truth = Waves::new(0.05, [6.0, 0.0], 1);
    let table =
        Table::new(in_box(150, (10.0, 45.0), 15.0, 1), |place| truth.at(place)).noisy(0.5, 1);
    let flow = flow_of(
        &table.analyze_with(&options(|options| options.part = Part::Rotational)),
        &Section::default(),
    );
    let size =
        |quantity| mean(quantities(&flow, quantity, &table.places).iter().map(|value| value.abs()));
    assert_within(size(Quantity::Divergence) / size(Quantity::Vorticity), 0.0, 1e-6);
}

#[test]
fn draws_cover_the_true_vorticity_at_the_nominal_rate() {
    check_draws(&true_settings(0.07, 0.7), 4, 0.93);
}

#[test]
fn draws_from_estimated_settings_cover_it_at_least_so_often() {
    check_draws(&Options::default(), 2, 0.99);
}

/// Also checks their variance against the stated one.
fn check_draws(options: &Options, truths: u64, highest: f64) {
    const MEMBERS: u64 = 19;
    let (places, execution) = (in_box(200, (10.0, 45.0), 24.0, 9), Execution::default());
    let (mut rates, mut ratios, mut strains) = (Vec::new(), Vec::new(), Vec::new());
    for seed in 1..=truths {
        let truth = Waves::new(0.07, [6.0, 3.0], seed);
        let analysis = Table::new(in_box(120, (10.0, 45.0), 25.0, seed), |place| truth.at(place))
            .noisy(0.7, seed)
            .analyze_with(options);
        let draw = |member| {
            analysis
                .draw(member, &Section::default(), &flow::Options::default(), &execution)
                .unwrap()
        };
        let members: Vec<_> = (0..MEMBERS).map(draw).collect();
        assert!(draw(0).to_bytes().unwrap() == members[0].to_bytes().unwrap());

        // A truth that is one more member lies within the range of 19 with probability 0.9.
        let vorticities: Vec<_> =
            members.iter().map(|flow| quantities(flow, Quantity::Vorticity, &places)).collect();
        rates.extend(places.iter().enumerate().map(|(i, &place)| {
            let below = vorticities
                .iter()
                .filter(|member| member[i] < truth.vorticity_and_divergence(place)[0])
                .count() as u64;
            f64::from(0 < below && below < MEMBERS)
        }));
        let (means, stated) =
            (winds(&analysis, &at(&places)), covariances(&analysis, &at(&places), Target::Mean));
        let shears = analysis.quantities(Quantity::Shearing, &at(&places), &execution).unwrap();
        let errors =
            analysis.standard_errors(Quantity::Shearing, &at(&places), &execution).unwrap();
        for flow in &members {
            ratios.extend(velocities(flow, &places, 0.0).into_iter().enumerate().map(
                |(i, wind)| distance(wind, means[i]).powi(2) / (stated[i].east + stated[i].north),
            ));
            strains.extend(
                quantities(flow, Quantity::Shearing, &places)
                    .into_iter()
                    .enumerate()
                    .map(|(i, shear)| ((shear - shears[i]) / errors[i]).powi(2)),
            );
        }
    }
    assert_within(mean(rates), 0.87, highest);
    assert_within(mean(ratios), 0.85, 1.1);
    assert_within(mean(strains), 0.7, 1.1);
}
