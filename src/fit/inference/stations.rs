//! The cross-validation of an analysis, which holds out whole stations.

use crate::analysis::{Observations, Options, RowStatus, analyze};
use crate::error::{Result, argument, ensure};
use crate::fit::Folds;
use crate::fit::data::check_length;
use crate::memory;
use crate::simulate::Random;

/// What became of each report when its fold was held out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeldOutReports {
    /// The squared length of its error, or NaN if it was not scored.
    pub losses: Vec<f64>,
    /// The number of its station, from 1, or NaN if it is missing or a copy.
    pub stations: Vec<f64>,
}

/// Analyses the observations without each fold in turn, and scores the analysis on that fold.
///
/// A station's reports vouch for one another, so they are held out together, and a copy is never used. A
/// report that the analysis of all the rows rejects still meets quality control in each fold. But it is not
/// scored, since one gross error would outweigh all the rest.
pub fn cross_validate_analysis(
    observations: &Observations,
    folds: Folds,
    options: &Options,
) -> Result<HeldOutReports> {
    let team = options.execution.team();
    let stations = observations.stations(&team.part(0.0, 0.0))?;
    let (labels, count) = fold_of_each_row(folds, &stations)?;
    let analysed = |observations: &Observations, run: usize| {
        let [from, to] = [run, run + 1].map(|runs| runs as f64 / (count + 1) as f64);
        let execution = options.execution.part(from, to);
        analyze(observations, &Options { execution, ..options.clone() })
    };
    let statuses = memory::copy(analysed(observations, 0)?.report().statuses())?;
    let is_good = |row: usize| matches!(statuses[row], RowStatus::Used | RowStatus::Doubted);
    let mut losses = memory::filled(f64::NAN, stations.len())?;
    for fold in 0..count {
        let is_scored = |row: usize| labels[row] == Some(fold) && is_good(row);
        if !(0..losses.len()).any(is_scored) {
            continue;
        }
        let is_kept = |row: usize| stations[row].is_some() && labels[row] != Some(fold);
        let analysis = analysed(&observations.only(is_kept)?, fold + 1)?;
        let done = (fold + 2) as f64 / (count + 1) as f64;

        team.report(done)?;
        let errors =
            analysis.squared_errors(&observations.only(is_scored)?, &team.part(done, done))?;
        (0..losses.len()).filter(|&row| is_scored(row)).for_each(|row| losses[row] = errors[row]);
    }
    team.report(1.0)?;
    let number = |station: &Option<usize>| station.map_or(f64::NAN, |index| (index + 1) as f64);
    Ok(HeldOutReports { losses, stations: memory::collect(stations.iter().map(number))? })
}

/// The fold of each row that is held out, and the number of folds.
fn fold_of_each_row(
    folds: Folds,
    stations: &[Option<usize>],
) -> Result<(Vec<Option<usize>>, usize)> {
    let total = stations.iter().flatten().max().map_or(0, |last| last + 1);
    let dealt = |seed: u64, label: &dyn Fn(usize) -> i32| -> Result<Vec<i32>> {
        let mut labels = memory::collect((0..total).map(label))?;
        Random::new(seed).shuffle(&mut labels);
        Ok(labels)
    };
    let labels = match folds {
        Folds::Random { count, seed } => {
            ensure!(
                (2..=total).contains(&count),
                InvalidArgument,
                "there are {count} folds; there must be from 2 to the number of stations, which is {total}"
            );
            dealt(seed, &|station| (station % count) as i32)?
        }
        Folds::Holdout { fraction, seed } => {
            argument(
                "the fraction",
                fraction,
                0.0 < fraction && fraction < 1.0,
                "be between 0 and 1",
            )?;
            dealt(seed, &|station| -i32::from(station as f64 >= fraction * total as f64))?
        }
        Folds::Assigned(labels) => labels_of_stations(labels, stations, total)?,
    };
    let mut names =
        memory::collect_up_to(total, labels.iter().copied().filter(|&label| label >= 0))?;
    let held_out = names.len();
    names.sort_unstable();
    names.dedup();
    ensure!(held_out > 0, InvalidArgument, "the folds hold no station out");
    ensure!(
        held_out < total || names.len() > 1,
        InvalidArgument,
        "the folds hold every station out at once"
    );
    let fold = |station: &Option<usize>| names.binary_search(&labels[(*station)?]).ok();
    Ok((memory::collect(stations.iter().map(fold))?, names.len()))
}

/// The label that all the rows of each station share.
fn labels_of_stations(
    labels: &[i32],
    stations: &[Option<usize>],
    total: usize,
) -> Result<Vec<i32>> {
    check_length("folds", labels.len(), stations.len())?;
    let mut first_rows = memory::filled(None, total)?;
    for (row, station) in stations.iter().enumerate() {
        let Some(station) = *station else { continue };
        let first = *first_rows[station].get_or_insert(row);
        ensure!(
            labels[row].max(-1) == labels[first].max(-1),
            InvalidArgument,
            "the folds part rows {} and {} (counting from 1), which are of one station or place; give them one label",
            first + 1,
            row + 1
        );
    }
    memory::collect(first_rows.iter().map(|first| first.map_or(-1, |row| labels[row])))
}
