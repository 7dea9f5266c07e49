//! Seeded scenarios that look for the places where an analysis is confidently wrong.
//!
//! A seed chooses a family of winds, a network, a fault and a size. The analysis is then compared with
//! the truth, overall and in strata of activity, distance to the data, speed and time. `make test` runs a
//! few small scenarios. `make challenge` runs the seeds that `SPHEREWARP_SCENARIOS` names, such as `0..200`.

mod families;
mod faults;
mod networks;
mod scenario;
mod strata;

use scenario::Scenario;

/// No stratum may cover less than this, and the median stratum must cover within the other two.
const LEAST_COVERAGE: f64 = 0.8;
const MEDIAN_COVERAGE: [f64; 2] = [0.92, 0.98];

fn scenarios() -> Vec<Scenario> {
    let Ok(range) = std::env::var("SPHEREWARP_SCENARIOS") else {
        return (0..)
            .map(Scenario::new)
            .filter(|scenario| scenario.rows <= 1000)
            .take(16)
            .collect();
    };
    let (first, end) = range.split_once("..").expect("SPHEREWARP_SCENARIOS is FIRST..END");
    (first.parse().unwrap()..end.parse().unwrap()).map(Scenario::new).collect()
}

#[test]
fn the_regions_cover_the_truth_in_every_stratum() {
    println!(
        "| Seed | Family | Network | Fault | Rows | Error | Covered | Worst stratum | Covered there |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    let (mut all, mut worst) = (Vec::new(), Vec::new());
    for scenario in scenarios() {
        let Scenario { seed, family, network, fault, rows } = scenario;
        let outcome = scenario.run();
        let (name, least) = outcome.strata.iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        println!(
            "| {seed} | {family:?} | {network:?} | {fault:?} | {rows} | {:.3} | {:.1}% | {name} | {:.1}% |",
            outcome.error,
            100.0 * outcome.coverage,
            100.0 * least
        );
        worst.push((*least, seed));
        all.extend(outcome.strata.iter().map(|stratum| stratum.1));
    }
    all.sort_by(f64::total_cmp);
    worst.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (median, short) = (all[all.len() / 2], worst.partition_point(|w| w.0 < LEAST_COVERAGE));
    println!(
        "\nThe median stratum covers {:.1}%, and the median of each scenario's worst {:.1}%.",
        100.0 * median,
        100.0 * worst[worst.len() / 2].0
    );
    println!("The worst of all covers {:.1}%, at seed {}.", 100.0 * worst[0].0, worst[0].1);
    assert!(
        short == 0,
        "{short} of {} scenarios have a stratum that covers too little",
        worst.len()
    );
    assert!((MEDIAN_COVERAGE[0]..=MEDIAN_COVERAGE[1]).contains(&median));
}
