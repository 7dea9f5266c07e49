//! Lays values out on their grid as (time, y, x), from arrays in any order or from a row for each node.

use super::advice::quoted;
use super::array::{self, Axis, distinct, is_within};
use super::column::Column;
use super::components::Geometry;
use super::dates;
use super::table::Table;
use crate::error::{Result, ensure, fail};
use crate::memory;

/// Listed places are a grid if they fill at least this share of the crossings of their meridians
/// and parallels.
const LEAST_FILLED: f64 = 0.05;

/// An axis of the result, and how to find where on it each value belongs.
struct Ruler {
    axis: Axis,
    /// The positions, on the axes `along`.
    positions: Vec<usize>,
    along: Vec<Axis>,
}

impl Ruler {
    fn of_axis(axis: &Axis) -> Result<Self> {
        Ok(Self {
            axis: axis.clone(),
            positions: memory::collect(0..axis.length)?,
            along: vec![axis.clone()],
        })
    }

    /// Makes a column into the axis of its different values, in rising order.
    fn of_values(column: &mut Column) -> Result<Self> {
        ensure!(
            !column.values.iter().any(|value| value.is_nan()),
            InvalidArgument,
            "`{}` has a gap, but every node of a grid needs its place and time",
            column.label()
        );
        let ticks = distinct(&column.values)?;
        let position = |value: &f64| ticks.partition_point(|tick| tick < value);
        let positions = memory::collect(column.values.iter().map(position))?;
        let axis = Axis { name: column.role.name().into(), length: ticks.len() };
        let along = std::mem::replace(&mut column.axes, vec![axis.clone()]);
        column.values = ticks;
        Ok(Self { axis, positions, along })
    }
}

/// `columns` are the longitude, the latitude and any time.
pub(super) fn lay_out(table: &Table, columns: &mut [Column], fields: &mut [Column]) -> Result<()> {
    let [lon, lat, rest @ ..] = columns else { return Ok(()) };
    let geometry = Geometry::of(table, lon, lat)?;
    let [y, x] = match &geometry {
        Geometry::Regular { y, x } => {
            lon.spread(std::slice::from_ref(x))?;
            lat.spread(std::slice::from_ref(y))?;
            [Ruler::of_axis(y)?, Ruler::of_axis(x)?]
        }
        Geometry::Curvilinear { y, x } => {
            lon.spread(&[y.clone(), x.clone()])?;
            lat.spread(&[y.clone(), x.clone()])?;
            [Ruler::of_axis(y)?, Ruler::of_axis(x)?]
        }
        Geometry::Scattered => {
            let (count, moves) = (lon.values.len().max(lat.values.len()), lon.axes.len() > 2);
            let [y, x] = [Ruler::of_values(lat)?, Ruler::of_values(lon)?];
            let crossings = y.axis.length as f64 * x.axis.length as f64;
            ensure!(
                !moves
                    && y.axis.length.min(x.axis.length) >= 2
                    && count as f64 >= LEAST_FILLED * crossings
                    && count > y.axis.length.max(x.axis.length),
                InvalidArgument,
                "`{}` and `{}` are not a grid: they must be two axes, two arrays of rank 2 that do not \
                 change with time, or a row for each node of meridians and parallels. Make an \
                 analysis of scattered reports",
                lon.label(),
                lat.label()
            );
            [y, x]
        }
    };
    let mut rulers = vec![y, x];
    if let [time] = rest {
        let count = time.values.len();
        let times = Ruler::of_values(time)?;
        if times.axis.length < count
            && !rulers.iter().any(|ruler| is_within(&ruler.along, &times.along))
        {
            check_once(time, &times, &fields[0])?;
        }
        rulers.insert(0, times);
    }
    fields.iter_mut().try_for_each(|field| arrange(field, &rulers))
}

/// Refuses a time that has two layers, unless all but one are empty.
fn check_once(time: &Column, ruler: &Ruler, field: &Column) -> Result<()> {
    let mut owners = memory::filled(None, ruler.axis.length)?;
    let layers = array::indices(&ruler.along, &field.axes).zip(&field.values);
    for (layer, _) in layers.filter(|item| !item.1.is_nan()) {
        let position = ruler.positions[layer];
        if *owners[position].get_or_insert(layer) != layer {
            let (value, units) = (time.values[position], time.units.as_deref().unwrap_or_default());
            let when = if units == dates::SINCE_1970 {
                dates::format(value)
            } else {
                format!("{value} {units}")
            };
            fail!(
                InvalidArgument,
                "`{}` has the time {} twice, along {}: keep one of them",
                time.label(),
                when.trim(),
                quoted(ruler.along.iter().map(|axis| &*axis.name))
            );
        }
    }
    Ok(())
}

fn arrange(field: &mut Column, rulers: &[Ruler]) -> Result<()> {
    let axes: Vec<Axis> = rulers.iter().map(|ruler| ruler.axis.clone()).collect();
    let mut laid = memory::filled(f64::NAN, array::size(&axes)?)?;
    let mut walks: Vec<_> =
        rulers.iter().map(|ruler| (ruler, array::indices(&ruler.along, &field.axes))).collect();
    for (row, &value) in (1..).zip(&field.values) {
        let node = walks.iter_mut().fold(0, |node, (ruler, walk)| {
            node * ruler.axis.length + walk.next().map_or(0, |index| ruler.positions[index])
        });
        if !value.is_nan() {
            ensure!(
                laid[node].is_nan(),
                InvalidArgument,
                "row {row} of `{}` repeats a node; give one level, and name any time",
                field.label()
            );
            laid[node] = value;
        }
    }
    (field.values, field.axes) = (laid, axes);
    Ok(())
}
