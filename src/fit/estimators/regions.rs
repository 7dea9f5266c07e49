//! One fit for each region of some boundaries: the paper's map with jumps on a set of measure zero.

use crate::boundaries::Boundaries;
use crate::error::{Result, ensure};
use crate::fit::model::Mapping;
use crate::fit::model::piecewise::{Piecewise, groups, only};
use crate::fit::{Array, Data, Model, ModelKind, Options, Report, Stop, Value, Warning};
use crate::memory;
use crate::sphere::Place;

/// Two sites fix a rotation, and a third checks it.
const LEAST_SITES: usize = 3;

/// The numbers of a report that are sums over the regions, and those that are means over their rows.
const SUMS: [Value; 8] = [
    Value::Iterations,
    Value::RowsUsed,
    Value::RowsDoubted,
    Value::LogLikelihood,
    Value::LogMarginalLikelihood,
    Value::DegreesOfFreedom,
    Value::LikelihoodParameters,
    Value::ChiSquare,
];
const MEANS: [Value; 2] = [Value::TrainingError, Value::ValidationError];

/// Those that every region shares.
const SHARED: [Value; 4] = [Value::Duration, Value::Radius, Value::Ellipsoid, Value::Reflected];

/// Fits an estimator to the pairs that start in each region. With rotations, that is a plate model.
///
/// At least two regions must hold sites, and each that holds any must hold three. A region with none
/// has no model, and predicts NaN.
pub fn by_region(
    data: &Data,
    boundaries: &Boundaries,
    options: &Options,
    estimator: &dyn Fn(&Data, &Options) -> Result<Model>,
) -> Result<Model> {
    ensure!(
        boundaries.regions() > 1,
        InvalidArgument,
        "the boundaries do not divide the sphere, so there is no region to fit; close a line round one \
         plate, or give open lines to an analysis"
    );
    let ellipsoid = data.travel().map(|travel| travel.ellipsoid()).unwrap_or_default();
    let mut parts = Piecewise { boundaries: boundaries.clone(), ellipsoid, maps: Vec::new() };
    let groups = groups(&parts.regions_of(data.x.iter().copied())?)?;
    ensure!(
        groups.len() > 1,
        InvalidData,
        "every site is in region {}, and the other side of the boundaries has too few sites: none; are \
         the lines longitude first, in degrees?",
        groups[0].0
    );
    for (region, pairs) in &groups {
        check_sites(data, *region, pairs)?;
    }
    let mut done = 0;
    for (region, pairs) in groups {
        let [from, to] = [done, done + pairs.len()].map(|count| count as f64 / data.used() as f64);
        let options = Options { execution: options.execution.part(from, to), ..options.clone() };
        let model = estimator(&only(data, &pairs)?, &options)
            .map_err(|error| error.within(format_args!("region {region}")))?;
        parts.maps.push((region, model));
        done += pairs.len();
    }
    Ok(Model { report: pooled_report(&parts.maps, data)?, map: Mapping::Regions(parts) })
}

fn check_sites(data: &Data, region: usize, pairs: &[usize]) -> Result<()> {
    let mut sites = Vec::new();
    for site in pairs.iter().map(|&pair| data.x[pair]) {
        if sites.len() < LEAST_SITES && !sites.contains(&site) {
            sites.push(site);
        }
    }
    let [lon, lat] = Place::from(sites[0]).degrees();
    ensure!(
        sites.len() >= LEAST_SITES,
        InvalidData,
        "region {region} has too few sites: {}, near longitude {lon:.2}, latitude {lat:.2}; a region \
         needs {LEAST_SITES} or none, so give its rows weight 0, or remove a line",
        sites.len()
    );
    Ok(())
}

/// The report of all the regions together. It has a number only if each of them does.
fn pooled_report(models: &[(usize, Model)], data: &Data) -> Result<Report> {
    let reports = || models.iter().map(|(_, model)| &model.report);
    let stop = reports().map(Report::stop).find(|&stop| stop != Stop::Converged);
    let mut report = Report::new(ModelKind::Regions, stop.unwrap_or(Stop::Converged), 0);
    let sum = |term: &dyn Fn(&Report) -> Option<f64>| reports().map(term).sum::<Option<f64>>();
    for key in SUMS {
        report.values.extend(sum(&|own| own.value(key)).map(|total| (key, total)));
    }
    for key in MEANS {
        let total = sum(&|own| Some(own.value(key)? * own.value(Value::RowsUsed)?));
        let mean = total.zip(report.value(Value::RowsUsed)).map(|(total, rows)| total / rows);
        report.values.extend(mean.map(|mean| (key, mean)));
    }
    report
        .values
        .extend(SHARED.iter().filter_map(|&key| Some((key, models[0].1.report.value(key)?))));
    report.set(Value::RowsLeftOut, (data.rows() - data.used()) as f64);
    for key in [Array::DoubtedRows, Array::OutlierRows] {
        let lists = || reports().filter_map(|own| own.array(key));
        if lists().next().is_some() {
            let count = lists().map(<[f64]>::len).sum();
            let mut rows = memory::collect_up_to(count, lists().flatten().copied())?;
            rows.sort_unstable_by(f64::total_cmp);
            report.arrays.insert(key, rows);
        }
    }
    report.arrays.insert(Array::Regions, models.iter().map(|entry| entry.0 as f64).collect());
    let warnings: Vec<Warning> = reports().flat_map(Report::warnings).collect();
    warnings.into_iter().for_each(|warning| report.warn_if(true, warning));
    Ok(report)
}
