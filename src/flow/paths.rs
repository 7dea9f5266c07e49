//! The paths of parcels through a flow, and what becomes of each.
//!
//! All parcels take the same Runge-Kutta steps, one leg after another, so each table is needed once.
//! A parcel that starts or ends within a step takes just its own part of it.

use super::domain::Domain;
use super::kinds::Fate;
use super::landfall::landfall;
use super::legs::Passage;
use super::{Flow, Options};
use crate::boundaries::{Boundary, Segment, Web};
use crate::error::{Result, ensure};
use crate::limits::MAX_ROWS;
use crate::memory;
use crate::parallel::{Execution, Team, rows_per_task};
use crate::sphere::Point;
use crate::warp::{Motion, Zoom};

/// So many parcels take all the steps of a motion together, which keeps their tables in the cache.
const BLOCK: usize = 32;

/// A step is searched for an edge at no more places than this, and the edge is then found to a
/// millionth of their spacing.
const MOST_LOOKS: f64 = 64.0;
const BISECTIONS: usize = 20;

/// A parcel to follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parcel {
    /// Where it is at its start.
    pub point: Point,
    /// When it sets out.
    pub start: f64,
    /// When it is to arrive, which may be earlier.
    pub end: f64,
}

/// How a parcel's path ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ending {
    /// Whether it arrived, and otherwise why not.
    pub fate: Fate,
    /// When it arrived, reached a coast, or first left the flow's data.
    pub time: f64,
    /// Where it then was.
    pub point: Point,
}

/// The paths of some parcels.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paths {
    /// All the parcels at the first time, then all at the second, and so on. A parcel is missing
    /// before its start, after its end, and once it has left the flow's data or reached a coast.
    pub points: Vec<Point>,
    /// One for each parcel, unless it has a NaN.
    pub endings: Vec<Option<Ending>>,
}

/// A parcel on its way.
#[derive(Clone, Copy)]
struct Traveller {
    /// On the sphere where the steps are taken. It is missing once the parcel has been stopped.
    point: Point,
    /// The start and the end, times the direction of travel, so that they rise.
    span: [f64; 2],
    ending: Option<Ending>,
}

/// What all the parcels of a call share.
struct Journey<'a> {
    domains: &'a [Domain],
    coasts: Option<&'a Web>,
    /// The zoom of the sphere on which the steps are taken.
    zoom: Zoom,
    /// 1 forwards in time, and -1 backwards.
    sign: f64,
    extrapolates: bool,
}

impl Flow {
    /// The points of [`Self::paths`], for parcels that all set out at `start`. The times run away from
    /// it, forwards or backwards.
    pub fn trajectories(
        &self,
        points: &[Point],
        start: f64,
        times: &[f64],
        options: &Options,
        execution: &Execution,
    ) -> Result<Vec<Point>> {
        let end = times.last().copied().unwrap_or(start);
        self.check_times([start].iter().chain(times), (end - start).signum(), 0)?;
        let parcels = memory::collect(points.iter().map(|&point| Parcel { point, start, end }))?;
        Ok(self.paths(&parcels, times, options, execution)?.points)
    }

    /// Follows each parcel from its own start to its own end, and gives where all are at some times.
    /// The parcels all go one way in time, and the times run that way too.
    pub fn paths(
        &self,
        parcels: &[Parcel],
        times: &[f64],
        options: &Options,
        execution: &Execution,
    ) -> Result<Paths> {
        let (count, team) = (parcels.len(), execution.team());
        ensure!(
            count.saturating_mul(times.len()) <= MAX_ROWS,
            LimitExceeded,
            "{count} parcels at {} times are past the limit of {MAX_ROWS} places",
            times.len()
        );
        self.check_movable()?;
        let sign = self.direction(parcels, times)?;
        let (zoom, extrapolates) = (self.moving_zoom(), options.extrapolate);
        let coasts = self.boundaries().map(|all| all.web(Boundary::Coast));
        let coasts = coasts.filter(|coasts| !coasts.lines().is_empty());
        let journey = Journey { domains: &self.domains, coasts, zoom, sign, extrapolates };
        let mut points = memory::reserve(count * times.len())?;
        let mut travellers = memory::collect(parcels.iter().map(|parcel| journey.set_out(parcel)))?;

        let spans =
            || travellers.iter().map(|traveller| traveller.span).filter(|span| span[0] < span[1]);
        let first = spans().map(|span| span[0]).reduce(f64::min).unwrap_or(0.0);
        let last = spans().map(|span| span[1]).reduce(f64::max).unwrap_or(0.0);
        let mut times = times.iter().map(|time| sign * time).peekable();
        self.for_each_passage([sign * first, sign * last], options, &team, |passage, team| {
            let Passage { leg, steps, .. } = &passage;
            let [from, to] = passage.times.map(|time| sign * time);
            let (mut now, fraction) = (from, |time: f64| (time - from) / (to - from));
            loop {
                let stop = times.next_if(|&time| time <= to);
                let next = stop.unwrap_or(to);
                if next > now {
                    let (done, reached) = (fraction(now), fraction(next));
                    let motion = Motion::new(leg.part(done, reached), steps * (reached - done))?;
                    journey.advance(
                        &mut travellers,
                        &motion,
                        [now, next],
                        &team.part(done, reached),
                    )?;
                    now = next;
                }
                let Some(time) = stop else { return Ok(()) };
                points.extend(travellers.iter().map(|traveller| journey.seen(traveller, time)));
            }
        })?;
        for time in times {
            points.extend(travellers.iter().map(|traveller| journey.seen(traveller, time)));
        }
        let ending = |&Traveller { point, span: [_, end], ending }: &Traveller| {
            let arrival =
                Ending { fate: Fate::Arrived, time: sign * end, point: journey.real(point) };
            ending.or((!point.is_missing()).then_some(arrival))
        };
        Ok(Paths { points, endings: memory::collect(travellers.iter().map(ending))? })
    }

    /// 1 if the parcels go forwards in time, and -1 if they go backwards.
    fn direction(&self, parcels: &[Parcel], times: &[f64]) -> Result<f64> {
        let mut sign = None;
        for (row, &Parcel { start, end, .. }) in parcels.iter().enumerate() {
            if start.is_nan() || end.is_nan() {
                continue;
            }
            let mut check = || {
                self.check_time(start).and(self.check_time(end))?;
                let own = (end - start).signum();
                ensure!(
                    start == end || own == *sign.get_or_insert(own),
                    InvalidData,
                    "the parcel goes from the time {start:?} to {end:?}, but those before it go the \
                     other way; follow each direction in a call of its own"
                );
                Ok(())
            };
            check().map_err(|error| error.at_row(row))?;
        }
        let sign = sign.unwrap_or(if times.last() < times.first() { -1.0 } else { 1.0 });
        self.check_times(times, sign, 1).map(|()| sign)
    }

    /// Checks that times are in the flow's range and run one way. A message counts from `first`.
    fn check_times<'a>(
        &self,
        times: impl IntoIterator<Item = &'a f64>,
        sign: f64,
        first: usize,
    ) -> Result<()> {
        let mut before = f64::NAN;
        for (number, &time) in (first..).zip(times) {
            self.check_time(time)?;
            ensure!(
                (sign * time).partial_cmp(&(sign * before)).is_none_or(|order| order.is_ge()),
                InvalidArgument,
                "the times are not sorted: number {number} (counting from 1) is {time:?}, after \
                 {before:?}; they must all run one way from the start"
            );
            before = time;
        }
        Ok(())
    }
}

impl Journey<'_> {
    fn set_out(&self, &Parcel { point, start, end }: &Parcel) -> Traveller {
        // The times of a missing place still count, so that it does not change the others' steps.
        let span = [start, end].map(|time| self.sign * time);
        if point.is_missing() || start.is_nan() || end.is_nan() {
            return Traveller { point: Point::MISSING, span, ending: None };
        }
        let mut zoomed = [point];
        self.zoom.enter(&mut zoomed);
        let mut traveller = Traveller { point: zoomed[0], span, ending: None };
        self.watch(&mut traveller, zoomed[0], [span[0]; 2], &|from, _| from);
        traveller
    }

    fn real(&self, point: Point) -> Point {
        let mut real = [point];
        self.zoom.leave(&mut real);
        real[0]
    }

    /// Where a parcel is, if a time that has just been reached is within its span.
    fn seen(&self, &Traveller { point, span: [start, end], .. }: &Traveller, time: f64) -> Point {
        if (start..=end).contains(&time) { self.real(point) } else { Point::MISSING }
    }

    /// Takes the parcels through a motion between two times.
    fn advance(
        &self,
        travellers: &mut [Traveller],
        motion: &Motion,
        [from, to]: [f64; 2],
        team: &Team,
    ) -> Result<()> {
        let steps = motion.steps();
        let time = |step: usize| {
            if step == steps { to } else { from + (to - from) * step as f64 / steps as f64 }
        };
        let (cost, size) = (motion.cost() * travellers.len() as f64, rows_per_task(motion.cost()));
        team.run_tracked(cost, travellers.chunks_mut(size), |task, team| {
            for block in task.chunks_mut(BLOCK) {
                team.poll()?;
                (0..steps).for_each(|step| {
                    self.take_step(block, motion, step, [time(step), time(step + 1)])
                });
            }
            Ok(())
        })
    }

    fn take_step(&self, block: &mut [Traveller], motion: &Motion, step: usize, times: [f64; 2]) {
        let between = |from: Point, span: [f64; 2]| {
            let mut point = [from];
            motion.take_step(
                step,
                span.map(|time| (time - times[0]) / (times[1] - times[0])),
                &mut point,
            );
            point[0]
        };
        let (mut points, mut owners, mut count) = ([Point::MISSING; BLOCK], [0; BLOCK], 0);
        for (index, traveller) in
            block.iter_mut().enumerate().filter(|(_, t)| !t.point.is_missing())
        {
            let own = [times[0].max(traveller.span[0]), times[1].min(traveller.span[1])];
            if own == times {
                (points[count], owners[count]) = (traveller.point, index);
                count += 1;
            } else if own[0] < own[1] {
                self.watch(traveller, between(traveller.point, own), own, &between);
            }
        }
        motion.take_step(step, [0.0, 1.0], &mut points[..count]);
        for (&owner, &point) in owners[..count].iter().zip(&points) {
            self.watch(&mut block[owner], point, times, &between);
        }
    }

    /// Moves a parcel to the end of a step, unless a coast or an edge of the data stops it on the way.
    /// `between` carries a point between two times within the step.
    fn watch(
        &self,
        traveller: &mut Traveller,
        to: Point,
        mut times: [f64; 2],
        between: &dyn Fn(Point, [f64; 2]) -> Point,
    ) {
        let start = std::mem::replace(&mut traveller.point, to);
        if self.domains.is_empty() && self.coasts.is_none() {
            return;
        }
        let time = |[first, last]: [f64; 2], share: f64| first * (1.0 - share) + last * share;
        let mut chord = Segment { from: self.real(start), to: self.real(to) };
        let path = |share: f64| self.real(between(start, [times[0], time(times, share)]));
        let beach = self.coasts.and_then(|coasts| landfall(coasts, chord, &path));
        if let Some((share, point)) = beach {
            (chord.to, times[1], traveller.point) = (point, time(times, share), Point::MISSING);
        }
        let at = |share: f64| (chord.at(share), self.sign * time(times, share));
        let mut first: Option<(f64, Fate)> = None;
        for domain in self.domains {
            let is_fatal = |fate: Fate| {
                !self.extrapolates || fate == Fate::LeftGrid || matches!(domain, Domain::Region(_))
            };
            let is_new = traveller.ending.is_none();
            let fate_at = |share: f64| {
                let (point, time) = at(share);
                domain.fate_at(point, time).filter(|&fate| is_new || is_fatal(fate))
            };
            let Some((share, fate)) = first_fate(chord.chord() / domain.grain(), fate_at) else {
                continue;
            };
            first = first.filter(|first| first.0 <= share).or(Some((share, fate)));
            if is_fatal(fate) {
                traveller.point = Point::MISSING;
            }
        }
        if let Some((share, fate)) = first.or(beach.map(|_| (1.0, Fate::Beached))) {
            let (point, time) = at(share);
            traveller.ending.get_or_insert(Ending { fate, time, point });
        }
    }
}

/// The share of a step at which a parcel first meets a fate, if it does at one of about so many looks.
fn first_fate(looks: f64, fate_at: impl Fn(f64) -> Option<Fate>) -> Option<(f64, Fate)> {
    let (looks, look) =
        (looks.ceil().clamp(1.0, MOST_LOOKS), |share: f64| Some((share, fate_at(share)?)));
    let mut outside = (1..=looks as u32).find_map(|number| look(f64::from(number) / looks))?;
    let mut inside = outside.0 - looks.recip();
    for _ in 0..BISECTIONS {
        let middle = (inside + outside.0) / 2.0;
        match look(middle) {
            Some(nearer) => outside = nearer,
            None => inside = middle,
        }
    }
    Some(outside)
}
