//! Tests of a parametric model against a larger one.

use std::borrow::Cow;

use super::Test;
use super::rigidity::against_any_deformation;
use crate::error::{Result, ensure, fail};
use crate::fit::estimators::parametric::{self, ParametricEstimate};
use crate::fit::{Array, Data, Model, ModelKind, Options, Value, Variance};

impl Model {
    /// Tests this parametric model against a larger one that holds it. Both were fitted to `data`.
    ///
    /// If the larger one is automatic, or absent, the alternative is any smooth deformation: for a
    /// rotation, that is the test of rigidity. Rows that a resistant fit doubted are left out of both:
    /// the larger model's, if both are resistant.
    pub fn test(&self, larger: Option<&Model>, data: &Data, options: &Options) -> Result<Test> {
        let (team, family) = (options.execution.team(), self.estimate()?.transform.family);
        team.report(0.0)?;
        let alternative = larger.filter(|larger| larger.report.kind() != ModelKind::Auto);
        if let Some(alternative) = alternative {
            let Some(other) = parametric::MapFamily::of(&alternative.report) else {
                fail!(
                    InvalidArgument,
                    "the larger model must be parametric or automatic; compare any others by \
                     cross-validation"
                );
            };
            ensure!(
                family.is_within(other),
                InvalidArgument,
                "the models are not nested: {family} is not a special case of {other}; {}",
                if other.is_within(family) {
                    "give the smaller one first"
                } else {
                    "compare them by cross-validation, or by AIC"
                }
            );
        }
        let reflects = |model: &Model| model.report.value(Value::Reflected).is_some();
        ensure!(
            larger.is_none_or(|larger| reflects(larger) == reflects(self)),
            InvalidArgument,
            "the models are not nested: one reflects, and the other does not"
        );

        let own = self.sample(data, &team)?;
        let other = larger.map(|larger| larger.sample(data, &team)).transpose()?;
        let is_resistant = larger.is_some_and(|m| m.report.array(Array::DoubtedRows).is_some());
        let sample = other.as_ref().filter(|_| is_resistant).unwrap_or(&own);
        let again = Options {
            execution: options.execution.part(0.0, 0.0),
            reflection: reflects(self),
            ..Options::default()
        };
        let on_sample = |model, doubted: &[usize]| {
            on_common_rows(model, (doubted != sample.doubted).then(|| sample.kept()), &again)
        };
        let smaller = on_sample(self, &own.doubted)?;
        let test = match alternative.zip(other.as_ref()) {
            Some((alternative, other)) => {
                between(&smaller, &*on_sample(alternative, &other.doubted)?, options.variance)?
            }
            None => against_any_deformation(&smaller, sample.kept(), options.variance, &team)?,
        };
        team.report(1.0)?;
        // Rounding is no evidence.
        Ok(if smaller.is_perfect() { Test { statistic: 0.0, p_value: 1.0, ..test } } else { test })
    }
}

/// The model's own estimate, or one from other rows.
fn on_common_rows<'a>(
    model: &'a Model,
    other_rows: Option<&Data>,
    options: &Options,
) -> Result<Cow<'a, ParametricEstimate>> {
    let own = model.estimate()?;
    let Some(data) = other_rows else { return Ok(Cow::Borrowed(own)) };
    Ok(Cow::Owned(parametric::fit(data, own.transform.family, options)?.estimate()?.clone()))
}

/// By the fall in the sum of squares; or, with the sandwich or the spatial variance, by
/// Wald's statistic for the added terms.
fn between(
    smaller: &ParametricEstimate,
    larger: &ParametricEstimate,
    variance: Variance,
) -> Result<Test> {
    let (dispersion, shared) =
        (larger.dispersion(variance)?, smaller.transform.family.parameters());
    let added = larger.transform.family.parameters() - shared;
    let square = match variance {
        Variance::Sandwich | Variance::Spatial => {
            let root = dispersion.named_root()?.rows(shared, added).into_owned();
            let terms = larger.transform.parameters()?.rows(shared, added).into_owned();
            let factor = (&root * root.transpose()).cholesky();
            factor.map_or(f64::NAN, |factor| factor.solve(&terms).dot(&terms))
        }
        _ => (smaller.squares - larger.squares).max(0.0) / dispersion.noise.max(f64::MIN_POSITIVE),
    };
    let freedom = added as f64;
    let (statistic, residual_freedom) = dispersion.distribution.statistic(square, freedom);
    let p_value = dispersion.distribution.tail(square, freedom);
    ensure!(
        !p_value.is_nan() || smaller.is_perfect(),
        Unavailable,
        "the data are too few to test {added} parameters with a sandwich"
    );
    Ok(Test { statistic, freedom, residual_freedom, p_value })
}
