//! The motion through a flow: as a warp, and as the paths of parcels.

use std::sync::Arc;

use super::legs::Passage;
use super::{Flow, Options};
use crate::error::{Result, ensure};
use crate::limits::MAX_ROWS;
use crate::memory;
use crate::parallel::{Execution, Team, rows_per_task};
use crate::sphere::Point;
use crate::sphere::region::Region;
use crate::warp::{Motion, Size, Stage, Warp, Zoom};

/// Enough to share among any number of threads. Each task keeps a slice for every time.
const MAX_TASKS: usize = 4096;

/// What parcels do next.
enum Event {
    Move(Motion),
    /// They have reached the next of the times that were asked for.
    Arrive,
}

impl Flow {
    /// The warp that takes each parcel from where it is at `start` to where it is at `end`, which
    /// may be earlier.
    pub fn warp(
        &self,
        start: f64,
        end: f64,
        options: &Options,
        execution: &Execution,
    ) -> Result<Warp> {
        let (span, team) = ([start, end], &execution.team());
        // A warp that is far too large is refused before its tables are built.
        let [first, last] = self.snapshots_between(span[0], span[1])?;
        let coefficients = self.snapshots[first..=last].iter().map(|s| s.coefficients.len());
        Size::default().count_field(coefficients.sum(), 0)?;

        let passages = self.passages(span, options, team)?;
        let zoom = if passages.is_empty() { Zoom::none() } else { self.zoom };
        let stage = |p: Passage| Ok(Stage::Flow(Arc::new(Motion::new(p.leg, p.steps)?)));
        Warp::new(
            zoom.around(passages.into_iter().map(stage).collect::<Result<Vec<_>>>()?).collect(),
        )
    }

    /// Where parcels that are at `points` at the time `start` are at each of `times`: all the
    /// parcels at the first time, then all at the second, and so on. The times run away from the
    /// start, forwards or backwards.
    ///
    /// A parcel is missing from the moment that it is outside the flow's region.
    pub fn trajectories(
        &self,
        points: &[Point],
        start: f64,
        times: &[f64],
        options: &Options,
        execution: &Execution,
    ) -> Result<Vec<Point>> {
        let (count, team) = (points.len(), execution.team());
        ensure!(
            count.saturating_mul(times.len()) <= MAX_ROWS,
            LimitExceeded,
            "{count} parcels at {} times are past the limit of {MAX_ROWS} places",
            times.len()
        );
        let events = self.events(start, times, options, &team)?;
        let mut paths = memory::filled(Point::MISSING, count * times.len())?;
        if paths.is_empty() {
            return Ok(paths);
        }
        let motions = events.iter().map(|e| if let Event::Move(m) = e { m.cost() } else { 20.0 });
        let cost = motions.sum::<f64>();
        // Each task has its parcels' part of every time's row.
        let size = rows_per_task(cost).max(count.div_ceil(MAX_TASKS));
        let mut tasks = Vec::new();
        for parcels in points.chunks(size) {
            tasks.push((parcels, memory::reserve(times.len())?));
        }
        for row in paths.chunks_mut(count) {
            tasks.iter_mut().zip(row.chunks_mut(size)).for_each(|(task, part)| task.1.push(part));
        }
        team.run_tracked(cost * count as f64, tasks.into_iter(), |(parcels, mut rows), team| {
            self.follow(parcels, &events, &mut rows, team)
        })?;
        Ok(paths)
    }

    fn events(
        &self,
        start: f64,
        times: &[f64],
        options: &Options,
        team: &Team,
    ) -> Result<Vec<Event>> {
        times.iter().try_for_each(|&time| self.check_time(time))?;
        let end = times.last().copied().unwrap_or(start);
        let sign = if end < start { -1.0 } else { 1.0 };
        for (number, (time, before)) in (1..).zip(times.iter().zip([start].iter().chain(times))) {
            ensure!(
                sign * time >= sign * before,
                InvalidArgument,
                "the times are not sorted: number {number} (counting from 1) is {time:?}, after \
                 {before:?}; they must all run one way from the start"
            );
        }
        let passages = self.passages([start, end], options, &team.part(0.0, 0.0))?;
        let mut events = memory::reserve(2 * times.len() + passages.len())?;
        let mut times = times.iter().peekable();
        for Passage { leg, times: [from, to], steps } in passages {
            let mut done = 0.0;
            loop {
                let stop = times.next_if(|&&time| sign * time <= sign * to);
                let reached = stop.map_or(1.0, |time| (time - from) / (to - from));
                if reached > done {
                    let part = leg.part(done, reached);
                    events.push(Event::Move(Motion::new(part, steps * (reached - done))?));
                    done = reached;
                }
                let Some(_) = stop else { break };
                events.push(Event::Arrive);
            }
        }
        events.extend(times.map(|_| Event::Arrive));
        Ok(events)
    }

    fn follow(
        &self,
        parcels: &[Point],
        events: &[Event],
        rows: &mut [&mut [Point]],
        team: &Team,
    ) -> Result<()> {
        let lose_strays = |zoomed: &mut [Point]| {
            for point in zoomed.iter_mut().filter(|_| self.region != Region::SPHERE) {
                let mut real = [*point];
                self.zoom.leave(&mut real);
                if !self.region.contains(real[0]) {
                    *point = Point::MISSING;
                }
            }
        };
        let (mut parcels, mut rows) = (memory::copy(parcels)?, rows.iter_mut());
        self.zoom.enter(&mut parcels);
        lose_strays(&mut parcels);
        for event in events {
            match event {
                Event::Move(motion) => {
                    for block in parcels.chunks_mut(rows_per_task(motion.cost())) {
                        team.poll()?;
                        motion.apply_watched(block, lose_strays);
                    }
                }
                Event::Arrive => {
                    let row = rows.next().expect("there is a row for each time");
                    row.copy_from_slice(&parcels);
                    self.zoom.leave(row);
                }
            }
        }
        Ok(())
    }
}
