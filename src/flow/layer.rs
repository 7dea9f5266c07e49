//! One layer of a flow: the coefficients of a field W under one zoom, at each of its own times.
//!
//! Tables and bounds are built when they are first asked for, so a flow of many times pays only for
//! those that are used. A layer whose tables would pass its budget keeps just the latest.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use super::coefficients::{combine, degree, series};
use super::unzoom::unzoom;
use crate::error::{Result, ensure, fail};
use crate::harmonics::{Family, Field, Series, degree_of};
use crate::numerics::lazy::Lazy;
use crate::parallel::Team;
use crate::warp::{Blend, ProvedField, Rate, Zoom};

/// With coefficients and a radius within this factor of 1, no quantity overflows at any zoom.
pub(super) const LARGEST: f64 = 1e60;

/// What a layer is made from.
pub(super) struct LayerData {
    pub zoom: Zoom,
    /// None if it is steady.
    pub times: Arc<[f64]>,
    /// One for each time, or one alone.
    pub fields: Vec<Vec<f64>>,
}

/// The sphere on which a layer moves parcels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sphere {
    /// The real one, where layers can be added.
    Real,
    /// Its own zoomed one, which spares a flow of one layer the zoom at every step.
    Zoomed,
}

pub(super) struct Layer {
    pub zoom: Zoom,
    pub times: Arc<[f64]>,
    snapshots: Vec<Snapshot>,
    tables: TableStore,
}

struct Snapshot {
    coefficients: Arc<Vec<f64>>,
    /// For each [`Sphere`].
    proofs: [Lazy<Arc<ProvedField>>; 2],
}

#[derive(Default)]
struct Tables {
    /// Of W, and of m² W.
    fields: [Lazy<Arc<Field>>; 2],
    potentials: [Lazy<Arc<Series>>; 2],
}

enum TableStore {
    All(Vec<Arc<Tables>>),
    /// Those of at most so many snapshots, with their indices, oldest first.
    Latest(usize, Mutex<VecDeque<(usize, Arc<Tables>)>>),
}

impl LayerData {
    pub fn check(&self) -> Result<()> {
        ensure!(
            self.fields.len() == self.times.len().max(1),
            InvalidArgument,
            "there are {} fields for {} times; a flow has one for each, or one alone if it is steady",
            self.fields.len(),
            self.times.len()
        );
        for field in &self.fields {
            let Some(degree @ 1..) = degree_of(field.len()) else {
                fail!(InvalidArgument, "{} numbers are not a field's coefficients", field.len());
            };
            let most = self.zoom.max_degree();
            ensure!(degree <= most, LimitExceeded, "the degree is {degree}, and the limit {most}");
            ensure!(
                field.iter().all(|c| c.abs() <= LARGEST),
                InvalidArgument,
                "a flow's coefficients must be finite, and at most {LARGEST:e}"
            );
        }
        Ok(())
    }
}

impl Layer {
    /// Takes data that have been checked, and keeps the tables of at most `kept` of their times.
    pub fn new(LayerData { zoom, times, fields }: LayerData, kept: usize) -> Self {
        let tables = match kept >= fields.len() {
            true => TableStore::All(fields.iter().map(|_| Arc::default()).collect()),
            false => TableStore::Latest(kept, Mutex::default()),
        };
        let snapshot =
            |field| Snapshot { coefficients: Arc::new(field), proofs: Default::default() };
        Self { zoom, times, snapshots: fields.into_iter().map(snapshot).collect(), tables }
    }

    /// The coefficients at each of its times.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.snapshots.iter().map(|snapshot| &snapshot.coefficients[..])
    }

    pub fn degree_at(&self, index: usize) -> usize {
        degree(&self.snapshots[index].coefficients)
    }

    /// The same zoom and times, with other fields.
    pub fn with(&self, fields: impl Iterator<Item = Result<Vec<f64>>>) -> Result<LayerData> {
        let fields = fields.collect::<Result<_>>()?;
        Ok(LayerData { zoom: self.zoom, times: self.times.clone(), fields })
    }

    /// The indices of the one or two snapshots that make the wind at a time, with their weights.
    pub fn weights(&self, time: f64) -> impl Iterator<Item = (usize, f64)> + Clone + use<> {
        let index = self.index_before(time);
        let share = self.share(index, time);
        (index..index + 2).zip([1.0 - share, share]).filter(|term| term.1 != 0.0)
    }

    /// The coefficients of W at a time.
    pub fn coefficients_at(&self, time: f64) -> Result<Vec<f64>> {
        combine(self.weights(time).map(|(i, weight)| (weight, &self.snapshots[i].coefficients[..])))
    }

    /// The indices of the snapshots that a span of time draws on.
    pub fn indices_between(&self, [start, end]: [f64; 2]) -> std::ops::RangeInclusive<usize> {
        self.index_before(start.min(end))
            ..=self.times.partition_point(|&time| time < start.max(end))
    }

    /// Whether it has no wind throughout a span of time.
    pub fn is_calm(&self, span: [f64; 2]) -> bool {
        let mut fields = self.snapshots[self.indices_between(span)].iter();
        fields.all(|snapshot| snapshot.coefficients.iter().all(|&c| c == 0.0))
    }

    /// Its velocity from one time to another, which none of its own times lies between.
    pub fn blend(&self, span: [f64; 2], sphere: Sphere, team: &Team) -> Result<Blend> {
        let (first, last) = self.indices_between(span).into_inner();
        let rates = [self.rate(first, sphere, team)?, self.rate(last, sphere, team)?];
        Ok(Blend { rates, shares: span.map(|time| self.share(first, time)) })
    }

    /// The table of W.
    pub fn field(&self, index: usize, team: &Team) -> Result<Arc<Field>> {
        let coefficients = self.snapshots[index].coefficients.clone();
        let build = || Field::share(coefficients, team).map(Arc::new);
        self.tables(index).fields[Sphere::Real as usize].get(team, build).cloned()
    }

    /// A family's potential, for a radius of 1. Its mean over the real sphere is 0.
    pub fn potential(&self, index: usize, family: Family, team: &Team) -> Result<Arc<Series>> {
        let build = || {
            let coefficients = &self.snapshots[index].coefficients;
            let mut potential = series(coefficients, family, |k| k.sqrt().recip())?;
            if !self.zoom.is_none() {
                potential[0] = -unzoom(&potential, self.zoom.factor, 0, team)?[0];
            }
            Series::new(&potential, team).map(Arc::new)
        };
        self.tables(index).potentials[family as usize].get(team, build).cloned()
    }

    fn rate(&self, index: usize, sphere: Sphere, team: &Team) -> Result<Rate> {
        let Snapshot { coefficients, proofs } = &self.snapshots[index];
        let (sphere, zoom, field) = if sphere == Sphere::Real || self.zoom.is_none() {
            (Sphere::Real, self.zoom, self.field(index, team)?)
        } else {
            let build = || Field::build(self.zoom.velocity(coefficients)?, team).map(Arc::new);
            let field = self.tables(index).fields[sphere as usize].get(team, build).cloned()?;
            (sphere, Zoom::none(), field)
        };
        let level = ProvedField::usual_level(field.degree());
        let prove = || ProvedField::new(&field, zoom, level, team).map(Arc::new);
        Ok(Rate { proved: proofs[sphere as usize].get(team, prove)?.clone(), table: Some(field) })
    }

    fn tables(&self, index: usize) -> Arc<Tables> {
        let (kept, latest) = match &self.tables {
            TableStore::All(all) => return all[index].clone(),
            TableStore::Latest(kept, latest) => (*kept, latest),
        };
        let mut latest = latest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, tables)) = latest.iter().rfind(|entry| entry.0 == index) {
            return tables.clone();
        }
        let tables = Arc::<Tables>::default();
        latest.push_back((index, tables.clone()));
        if latest.len() > kept {
            latest.pop_front();
        }
        tables
    }

    fn index_before(&self, time: f64) -> usize {
        self.times.partition_point(|&given| given <= time).saturating_sub(1)
    }

    /// The share of the snapshot after this one, if there is one, at a time between them.
    fn share(&self, index: usize, time: f64) -> f64 {
        match self.times.get(index..index + 2) {
            Some(&[from, to]) => (time - from) / (to - from),
            _ => 0.0,
        }
    }
}
