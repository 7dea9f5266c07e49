//! Writing the records of an analysis, in the order of their tags.

use strum::VariantArray;

use super::sides::{write_obstacles, write_sides};
use super::*;
use crate::analysis::calibration::Calibration;
use crate::analysis::input::location::{Dimensions, LEVEL, TIME};
use crate::analysis::prior::activity::Activity;
use crate::analysis::prior::multiscale::Scale;
use crate::analysis::settings::Setting;
use crate::archive::Writer;
use crate::gp::observation::{Probe, Superob};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::Layout;
use crate::gp::patches::split::Split;
use crate::memory;
use crate::sphere::Vector;

pub(super) fn write(analysis: &Analysis, background: Option<&Flow>) -> Result<Vec<u8>> {
    let mut writer = Writer::new(Content::Analysis);
    let Analysis { patchwork, prior, calibration, report, .. } = analysis;
    writer.record(SUMMARY, &summary(analysis))?;
    table(&mut writer, SCALES, prior.scales(), |&Scale { length, variances: [a, b], ranges }| {
        [length, a, b, ranges[LEVEL], ranges[TIME]]
    })?;
    table(&mut writer, NOISE, &patchwork.process.noise, |noise| [noise.independent])?;
    table(&mut writer, DATA, &patchwork.data, superob_row)?;
    layout(&mut writer, &patchwork.layout)?;
    table(&mut writer, STATUSES, &report.statuses, |&status| [f64::from(status as u8)])?;
    if let Some(Calibration { misfits, factor, far_variance, .. }) = calibration {
        let mut numbers = memory::reserve(2 + misfits.len())?;
        numbers.extend([factor, far_variance].into_iter().chain(misfits));
        writer.record(CALIBRATION, &numbers)?;
    }
    scalar_and_covariates(&mut writer, analysis)?;
    let noise = &patchwork.process.noise;
    if noise.iter().any(|noise| noise.shared + noise.bias > 0.0) {
        table(&mut writer, SHARED_NOISE, noise, |noise| [noise.shared, noise.bias])?;
    }
    local_variations(&mut writer, analysis)?;
    background.iter().try_for_each(|flow| writer.nest(BACKGROUND, |writer| flow.write(writer)))?;
    write_sides(&mut writer, analysis)?;
    write_obstacles(&mut writer, &analysis.obstacles)?;

    for &setting in Setting::VARIANTS {
        if let Some(values) = analysis.settings.get(setting) {
            writer.record(SETTINGS + setting as u32, values)?;
        }
    }
    for (&key, &value) in &report.values {
        writer.record(VALUES + key as u32, &[value])?;
    }
    for (&key, values) in &report.arrays {
        writer.record(ARRAYS + key as u32, values)?;
    }
    Ok(writer.finish())
}

fn table<T, R: IntoIterator<Item = f64>>(
    writer: &mut Writer,
    tag: u32,
    items: &[T],
    row: impl Fn(&T) -> R,
) -> Result<()> {
    let mut numbers =
        memory::reserve(items.iter().map(|item| row(item).into_iter().count()).sum())?;
    numbers.extend(items.iter().flat_map(row));
    writer.record(tag, &numbers)
}

fn summary(analysis: &Analysis) -> Vec<f64> {
    let Patchwork { trend, layout, anisotropy, .. } = &analysis.patchwork;
    let Dimensions { vertical, time, background, .. } = analysis.dimensions;
    let is_wind = analysis.names.scalar.is_none();
    let parts: [&[f64]; 6] = [
        &[analysis.radius, f64::from(vertical as u8), time.into(), background.into()],
        &[analysis.report.warnings.into(), anisotropy.ratio, anisotropy.directions as f64],
        &[analysis.stated_variance, trend.variance],
        if is_wind { &trend.coefficients.as_slice()[..3] } else { &[0.0; 3] },
        &layout.metric.origins,
        &layout.metric.rates,
    ];
    parts.concat()
}

fn superob_row(superob: &Superob) -> impl Iterator<Item = f64> + use<> {
    let Superob {
        probe: Probe { point: p, axis: a, coordinates }, values: y, known_error: e, ..
    } = *superob;
    let place = [p.x, p.y, p.z, a.x, a.y, a.z, coordinates[LEVEL], coordinates[TIME]];
    let numbers = [y.x, y.y, e.m11, e.m21, e.m22, superob.noise_share];
    let labels = [superob.set, superob.station, superob.components as u32].map(f64::from);
    place.into_iter().chain(numbers).chain(labels)
}

fn layout(writer: &mut Writer, Layout { partition, patches, .. }: &Layout) -> Result<()> {
    table(writer, SPLITS, &partition.splits, |&Split { normal: n, offset, width }| {
        [n.x, n.y, n.z, n.w, n.a, offset, width]
    })?;
    table(writer, PATCHES, patches, |patch| {
        let [count, near, own] = [patch.members.len(), patch.near, patch.own].map(|n| n as f64);
        let [up, first] = patch.frame.unwrap_or_default();
        [count, near, own, patch.width, up.x, up.y, up.z, first.x, first.y, first.z]
    })?;
    table(writer, MEMBERS, patches, |patch| patch.members.clone().into_iter().map(f64::from))
}

fn scalar_and_covariates(writer: &mut Writer, analysis: &Analysis) -> Result<()> {
    let Analysis { names, prior, patchwork, dimensions, .. } = analysis;
    if let Some(name) = &names.scalar {
        let trend = patchwork.trend.coefficients.iter().copied();
        writer.record(SCALAR, &Vec::from_iter(trend.chain(name.bytes().map(f64::from))))?;
    }
    if dimensions.covariates > 0 {
        let names = names.covariates.join("\0");
        writer.record(COVARIATE_NAMES, &Vec::from_iter(names.bytes().map(f64::from)))?;
        let covariates = |all: [f64; _]| dimensions.covariate_coordinates().map(move |k| all[k]);
        table(writer, COVARIATE_RANGES, prior.scales(), |scale| covariates(scale.ranges))?;
        table(writer, COVARIATES, &patchwork.data, |superob| {
            covariates(superob.probe.coordinates)
        })?;
    }
    Ok(())
}

fn local_variations(writer: &mut Writer, analysis: &Analysis) -> Result<()> {
    let Analysis {
        patchwork: Patchwork { data, layout, adaptations, anisotropy, .. },
        activities,
        ..
    } = analysis;
    if data.iter().any(|superob| superob.noise_factor != 1.0) {
        table(writer, NOISE_FACTORS, data, |superob| [superob.noise_factor])?;
    }
    if let Some(footprint) = &layout.partition.footprint {
        writer.record(GROWTH, &[footprint.growth])?;
    }
    if !activities.iter().all(Activity::is_usual) {
        table(
            writer,
            ACTIVITIES,
            activities,
            |&Activity { amplitude, roughness: [a, b], gain }| [amplitude, a, b, gain],
        )?;
    }
    if adaptations.iter().any(|adaptation| adaptation.drift != Vector::zeros()) {
        table(writer, DRIFTS, adaptations, |adaptation| <[f64; 3]>::from(adaptation.drift))?;
    }
    if let Some(Calibration { unresolved, peaks, .. }) = &analysis.calibration {
        if !unresolved.is_empty() {
            writer.record(UNRESOLVED, unresolved)?;
        }
        peaks.map_or(Ok(()), |peaks| writer.record(PEAKS, &[peaks.shrinkage, peaks.power]))?;
    }
    if adaptations.iter().any(|adaptation| adaptation.elongation.is_some()) {
        table(writer, ELONGATIONS, adaptations, |own| {
            [own.elongation.unwrap_or(anisotropy.ratio)]
        })?;
    }
    Ok(())
}
