//! Images at other times: the nearest frames, carried by an analysed motion.
//!
//! The motion is far smoother than the image. So it is evaluated on a coarse lattice, paths are followed
//! from the lattice's nodes alone, and each pixel takes its displacement from those round it. Only then
//! is the frame read, once, so it is no more blurred after an hour than after a minute.

use std::borrow::Cow;

use super::atlas::Atlas;
use super::frames::{Images, check_times};
use super::limits::{MAX_MEMBERS, MAX_NOWCAST_WIDTHS};
use super::pixels::Pixels;
use super::plane::{Plane, bilinear, planes};
use super::resample::{Locator, Resampling};
use crate::analysis::{Analysis, AnalysisValue, Location, Predictand};
use crate::error::{Result, argument, ensure};
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::{Place, Point, Vector};

/// The cap about the images holds this many nodes of the mean's lattice for each row of the analysis,
/// and at least the second number.
const MEAN_NODES: (f64, f64) = (6.0, 15_000.0);

/// What a draw adds to the mean is several times as costly, and needs less accuracy.
const DEPARTURE_NODES: (f64, f64) = (1.0, 2500.0);

/// A step of a path crosses at most this many spaces of the lattice.
const STRIDE: f64 = 0.5;

/// Rough nanoseconds for one step of a path.
const STEP_COST: f64 = 80.0;

/// The images at some times, each of which has a value for every node in turn.
///
/// After the last frame, it is that frame carried forwards by the analysed motion. Between two frames, it
/// is a blend of both, each carried to the time. Before the first, it is that one carried backwards.
/// What comes from a gap, or from outside the images, is NaN. A frame that is all gaps, or that repeats the
/// one before, is passed over.
pub fn nowcast(
    analysis: &Analysis,
    images: &Images,
    times: &[f64],
    execution: &Execution,
) -> Result<Vec<f64>> {
    let carrier = Carrier::new(analysis, images, times, &execution.part(0.0, 0.3))?;
    carrier.frames(&carrier.mean, &execution.part(0.3, 1.0).team())
}

/// The same, with one draw of the motion from its posterior. Each seed gives another member.
pub fn nowcast_draw(
    analysis: &Analysis,
    images: &Images,
    times: &[f64],
    seed: u64,
    execution: &Execution,
) -> Result<Vec<f64>> {
    let carrier = Carrier::new(analysis, images, times, &execution.part(0.0, 0.2))?;
    carrier.member(seed, &execution.part(0.2, 1.0))
}

/// The share of the members that exceed a threshold, at each time and node. The members are those of
/// [`nowcast_draw`] with `seed`, `seed + 1` and so on. Only those that are not NaN there count.
pub fn nowcast_probability(
    analysis: &Analysis,
    images: &Images,
    times: &[f64],
    threshold: f64,
    (members, seed): (usize, u64),
    execution: &Execution,
) -> Result<Vec<f64>> {
    argument("the threshold", threshold, threshold.is_finite(), "be finite")?;
    ensure!(members >= 1, InvalidArgument, "there are 0 members; there must be at least 1");
    ensure!(
        members <= MAX_MEMBERS,
        LimitExceeded,
        "{members} members are too many; the limit is {MAX_MEMBERS}"
    );
    let share = |done: usize| done as f64 / (members + 1) as f64;
    let carrier = Carrier::new(analysis, images, times, &execution.part(0.0, share(1)))?;
    let mut counts = memory::zeros::<[u16; 2]>(times.len().saturating_mul(images.nodes()))?;
    for member in 0..members {
        let part = execution.part(share(member + 1), share(member + 2));
        let values = carrier.member(seed.wrapping_add(member as u64), &part)?;
        for ([above, known], value) in counts.iter_mut().zip(values) {
            *above += u16::from(value > threshold);
            *known += u16::from(!value.is_nan());
        }
    }
    memory::collect(counts.into_iter().map(|[above, known]| f64::from(above) / f64::from(known)))
}

/// Vectors in space, at the nodes of a coarse atlas.
struct Lattice {
    atlas: Atlas,
    /// The angle between nodes.
    spacing: f64,
    /// Those of each sheet in turn.
    points: Vec<Point>,
}

/// The three components of a vector at each node of a lattice, for each of its sheets.
type LatticeField = Vec<[Plane; 3]>;

impl Lattice {
    fn new(pixels: &Pixels, analysis: &Analysis, (per_row, least): (f64, f64)) -> Result<Self> {
        let count = least.max(per_row * analysis.report().statuses().len() as f64);
        let spacing = (pixels.cap.area() / count).sqrt().max(pixels.spacing / 2.0);
        let atlas = Atlas::new(pixels, spacing, pixels.spacing);
        let sizes = atlas.sheets.iter().map(|sheet| sheet.shape[0] * sheet.shape[1]);
        let mut points = memory::reserve(sizes.sum())?;
        for sheet in &atlas.sheets {
            let [width, height] = sheet.shape;
            let at = |node: usize| [(node % width) as f64, (node / width) as f64];
            points.extend((0..width * height).map(|node| sheet.point(at(node))));
        }
        Ok(Self { atlas, spacing, points })
    }

    /// Takes a vector for each of the points.
    fn store(&self, mut vectors: &[Vector]) -> Result<LatticeField> {
        let of_sheet = |shape: [usize; 2]| {
            let own = vectors.split_off(..shape[0] * shape[1]).unwrap_or_default();
            planes(|axis| Plane::from_fn(shape, |node| own[node][axis] as f32))
        };
        self.atlas.sheets.iter().map(|sheet| sheet.shape).map(of_sheet).collect()
    }

    #[inline]
    fn read(&self, components: &LatticeField, point: Point) -> Vector {
        let owner = self.atlas.owner(point);
        let at = self.atlas.sheets[owner].project(point).map(|x| x as f32);
        bilinear(&components[owner], at).map(f64::from).into()
    }
}

/// What the members of a nowcast share. Velocities are in radians for each unit of time.
struct Carrier<'a> {
    analysis: &'a Analysis,
    images: Cow<'a, Images>,
    times: &'a [f64],
    locator: Locator<'a>,
    lattice: Lattice,
    /// At the points of the lattice.
    mean: Vec<Vector>,
}

impl<'a> Carrier<'a> {
    fn new(
        analysis: &'a Analysis,
        images: &'a Images,
        times: &'a [f64],
        execution: &Execution,
    ) -> Result<Self> {
        check_times(times)?;
        ensure!(
            !images.times.is_empty(),
            InvalidArgument,
            "the images have no times, so they cannot be carried to others"
        );
        ensure!(
            analysis.report().value(AnalysisValue::HasBackground) != Some(1.0),
            Unavailable,
            "this analysis is only the difference from a background, so it would move things the \
             wrong way; give it its background as a flow"
        );
        let locator = Locator::for_nearby_places(&images.pixels, &execution.part(0.0, 0.0).team())?;
        let lattice = Lattice::new(&images.pixels, analysis, MEAN_NODES)?;
        let images = images.without_idle_frames()?;
        let mut carrier = Self { analysis, images, times, locator, lattice, mean: Vec::new() };
        let locations = carrier.locations(&carrier.lattice)?;
        let winds = analysis.velocities(&locations, execution)?;
        let vectors = locations.iter().zip(winds).map(|(at, w)| carrier.in_space(at, [w.u, w.v]));
        carrier.mean = memory::collect(vectors)?;
        Ok(carrier)
    }

    /// An analysis that has times is read at that of the last frame.
    fn locations(&self, lattice: &Lattice) -> Result<Vec<Location>> {
        let has_times = self.analysis.report().value(AnalysisValue::LastTime).is_some();
        let time = self.images.times.last().copied().filter(|_| has_times);
        let location = |&point: &Point| Location { place: Place::from(point), level: None, time };
        memory::collect(lattice.points.iter().map(location))
    }

    /// An analysis has no velocity beyond its background, and nothing moves there.
    fn in_space(&self, location: &Location, [u, v]: [f64; 2]) -> Vector {
        let vector = location.place.frame().vector(u, v) / self.analysis.radius();
        if (u + v).is_nan() { Vector::zeros() } else { vector }
    }

    fn member(&self, seed: u64, execution: &Execution) -> Result<Vec<f64>> {
        let coarse = Lattice::new(&self.images.pixels, self.analysis, DEPARTURE_NODES)?;
        let (locations, quiet) = (self.locations(&coarse)?, execution.part(0.0, 0.0));
        let draw = |part| self.analysis.predict_draw(part, &locations, &[], seed, &quiet);
        let (u, v) = (draw(Predictand::U)?, draw(Predictand::V)?);
        let means = self.analysis.velocities(&locations, &quiet)?;
        let departure =
            |i: usize| self.in_space(&locations[i], [u[i] - means[i].u, v[i] - means[i].v]);
        let departures = coarse.store(&memory::collect((0..locations.len()).map(departure))?)?;
        let nodes = self.lattice.points.iter().zip(&self.mean);
        let drawn = memory::collect(nodes.map(|(&at, mean)| mean + coarse.read(&departures, at)))?;
        self.frames(&drawn, &execution.part(0.3, 1.0).team())
    }

    /// The images at all the times, given the velocity at the points of the lattice.
    fn frames(&self, velocities: &[Vector], team: &Team) -> Result<Vec<f64>> {
        let (known, nodes) = (&self.images.times, self.images.nodes());
        let mut frames = memory::reserve(self.times.len().saturating_mul(nodes))?;
        for (done, &time) in self.times.iter().enumerate() {
            team.report(done as f64 / self.times.len() as f64)?;
            let carried = |index: usize| self.carried(index, time - known[index], velocities, team);
            let later = known.partition_point(|&given| given < time);
            if later == 0 || later == known.len() || known[later] == time {
                frames.extend(carried(later.min(known.len() - 1))?);
                continue;
            }
            let share = (time - known[later - 1]) / (known[later] - known[later - 1]);
            // `max` passes over NaN, so one frame stands in where the other knows nothing.
            let blend = |(a, b): (f64, f64)| match a + share * (b - a) {
                both if both.is_nan() => a.max(b),
                both => both,
            };
            frames.extend(carried(later - 1)?.into_iter().zip(carried(later)?).map(blend));
        }
        team.report(1.0).map(|()| frames)
    }

    /// A frame after some time, which may be negative.
    fn carried(
        &self,
        index: usize,
        duration: f64,
        velocities: &[Vector],
        team: &Team,
    ) -> Result<Vec<f64>> {
        let (frame, points) = (self.images.frame(index), &self.images.pixels.points);
        if duration == 0.0 {
            return memory::copy(frame);
        }
        let displacements = self.displacements(velocities, -duration, team)?;
        let mut values = memory::zeros(frame.len())?;
        team.blocks(&mut values, self.locator.cost(), |first, block| {
            for (node, value) in (first..).zip(block) {
                let origin = *points[node] + self.lattice.read(&displacements, points[node]);
                *value = self.locator.read(frame, Point::along(origin), node, Resampling::Linear);
            }
        })?;
        Ok(values)
    }

    /// The chord of the path from each point of the lattice, by the midpoint rule.
    fn displacements(
        &self,
        velocities: &[Vector],
        duration: f64,
        team: &Team,
    ) -> Result<LatticeField> {
        let longest = velocities.iter().map(Vector::norm).fold(0.0, f64::max) * duration.abs();
        let widths = longest / (2.0 * self.images.pixels.cap.radius());
        ensure!(
            widths <= MAX_NOWCAST_WIDTHS as f64,
            LimitExceeded,
            "a time {:?} from the nearest frame would carry it {widths:.3e} times its own width, and \
             the limit is {MAX_NOWCAST_WIDTHS}; the times must have the frames' unit and origin",
            -duration
        );
        let steps = (longest / (STRIDE * self.lattice.spacing)).ceil().max(1.0);
        let (lattice, step) = (&self.lattice, duration / steps);
        let field = lattice.store(velocities)?;
        let advance = |from: Point, _| {
            let middle = Point::along(*from + lattice.read(&field, from) * (step / 2.0));
            Point::along(*from + lattice.read(&field, middle) * step)
        };
        let mut chords = memory::filled(Vector::zeros(), lattice.points.len())?;
        team.blocks(&mut chords, STEP_COST * steps, |first, block| {
            for (chord, &start) in block.iter_mut().zip(&lattice.points[first..]) {
                *chord = *(0..steps as usize).fold(start, advance) - *start;
            }
        })?;
        lattice.store(&chords)
    }
}
