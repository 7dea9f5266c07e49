//! Brings u and v to the same nodes, and from a grid's own axes to east and north.

use super::array::{self, Axis, distinct, is_within};
use super::claim::Claim;
use super::column::Column;
use super::names::Rank;
use super::table::Table;
use super::units::is_among;
use super::{Purpose, Role};
use crate::error::{Result, ensure, fail};
use crate::grid::Curvilinear;
use crate::memory;

/// A coordinate counts as constant along an axis if it moves by less than this many degrees, which
/// is a few steps of single precision.
const ROUNDING: f64 = 1e-4;

const BY_NAME: &str = "its name says";

/// Averages the u and v on the two faces of each cell to its centre, if they lie so, as WRF's do.
pub(super) fn destagger(u: &mut Column, v: &mut Column) -> Result<()> {
    if is_within(&u.axes, &v.axes) || is_within(&v.axes, &u.axes) {
        return Ok(());
    }
    let own = |a: &Column, b: &Column| {
        a.axes.iter().filter(|axis| !b.axes.contains(axis)).cloned().collect()
    };
    let (of_u, of_v): (Vec<Axis>, Vec<Axis>) = (own(u, v), own(v, u));
    // Each has one axis of faces, which is one longer than the other's axis of centres.
    let faces = |[a, b]: [&Axis; 2], [c, d]: [&Axis; 2]| {
        (a.length == c.length + 1
            && d.length == b.length + 1
            && a.name.starts_with(&c.name)
            && d.name.starts_with(&b.name))
        .then(|| [(a.clone(), c.clone()), (d.clone(), b.clone())])
    };
    let found = match (&of_u[..], &of_v[..]) {
        ([a, b], [c, d]) => {
            [([a, b], [c, d]), ([a, b], [d, c]), ([b, a], [c, d]), ([b, a], [d, c])]
                .into_iter()
                .find_map(|(of_u, of_v)| faces(of_u, of_v))
        }
        _ => None,
    };
    let Some([along_x, along_y]) = found else {
        fail!(
            InvalidArgument,
            "the rows do not match: `{}` lies on ({}) and `{}` on ({}). If the grid is staggered, \
             bring both to the same nodes first",
            u.label(),
            Axis::list(&u.axes),
            v.label(),
            Axis::list(&v.axes)
        );
    };
    to_centres(u, along_x)?;
    to_centres(v, along_y)
}

fn to_centres(column: &mut Column, (faces, centres): (Axis, Axis)) -> Result<()> {
    let at = column.axes.iter().position(|axis| *axis == faces).unwrap_or_default();
    let stride = array::size(&column.axes[at + 1..])?;
    let mut means = memory::reserve(column.values.len())?;
    for block in column.values.chunks((stride * faces.length).max(1)) {
        means.extend(block.iter().zip(&block[stride..]).map(|(a, b)| (a + b) / 2.0));
    }
    (column.values, column.axes[at]) = (means, centres);
    column.remarks.push("averaged to the cells' centres".into());
    Ok(())
}

/// How places lie on their axes.
pub(super) enum Geometry {
    /// Each is listed, as in a table.
    Scattered,
    /// The longitude changes along the axis x alone, and the latitude along y alone.
    Regular {
        y: Axis,
        x: Axis,
    },
    Curvilinear {
        y: Axis,
        x: Axis,
    },
}

impl Geometry {
    pub fn of(table: &Table, lon: &Column, lat: &Column) -> Result<Self> {
        let (of_lon, of_lat) = (changing_axes(lon)?, changing_axes(lat)?);
        let both = array::union(&of_lat, &of_lon);
        Ok(match (&of_lon[..], &of_lat[..], &both[..]) {
            ([x], [y], [_, _]) => Self::Regular { y: y.clone(), x: x.clone() },
            (_, _, [_, _]) => {
                let mut axes = if of_lon.len() == 2 { of_lon } else { of_lat };
                if runs_along(table, &axes[0], 'x') || runs_along(table, &axes[1], 'y') {
                    axes.reverse();
                }
                Self::Curvilinear { y: axes[0].clone(), x: axes[1].clone() }
            }
            _ => Self::Scattered,
        })
    }
}

fn changing_axes(column: &Column) -> Result<Vec<Axis>> {
    let mut changing = Vec::new();
    for (at, axis) in column.axes.iter().enumerate() {
        let stride = array::size(&column.axes[at + 1..])?.max(1);
        let moves = |block: &[f64]| {
            let differs = |(a, b): (&f64, &f64)| (a - b).abs() > ROUNDING;
            block.iter().zip(block[..stride].iter().cycle()).any(differs)
        };
        if column.axes.len() == 1 || column.values.chunks((stride * axis.length).max(1)).any(moves)
        {
            changing.push(axis.clone());
        }
    }
    Ok(changing)
}

/// Whether an axis says that it is a grid's x or y. If neither does, the one that varies faster is x.
fn runs_along(table: &Table, axis: &Axis, letter: char) -> bool {
    let (names, standard) = match letter {
        'x' => (
            "x xc xi xirho i ni nx rlon lon westeast easting xgrid0 col column",
            "projection_x_coordinate grid_longitude",
        ),
        _ => (
            "y yc eta etarho j nj ny rlat lat southnorth northing ygrid0 row",
            "projection_y_coordinate grid_latitude",
        ),
    };
    let by_metadata = table.variable(&axis.name).is_some_and(|variable| {
        is_among(variable.standard_name(), standard)
            || variable.get("axis").is_some_and(|own| own.eq_ignore_ascii_case(&letter.to_string()))
    });
    by_metadata || is_among(&axis.name.to_lowercase().replace('_', ""), names)
}

/// What the parts of a vector are measured along, and what says so.
enum Frame {
    Earth,
    Grid(String),
    /// The grid is a projected one, and nothing says.
    Projected(String),
    Unsaid,
}

fn frame_of(table: &Table, claim: &Claim) -> Frame {
    let variable = claim.variable;
    let is_component = claim.role == Role::U;
    // Readers of GRIB give every u the standard name of an eastward wind, so its own flag comes first.
    match variable.attributes.number("GRIB_uvRelativeToGrid") {
        Some(0.0) => return Frame::Earth,
        Some(_) => return Frame::Grid("its GRIB flag says".into()),
        None => {}
    }
    let is_plain = |grid: &str| {
        grid.ends_with("_ll") && !grid.contains("rotated")
            || grid.ends_with("_gg")
            || grid == "mercator"
    };
    if let Some(grid) = variable.get("GRIB_gridType").filter(|grid| !is_plain(grid)) {
        return Frame::Projected(format!("GRIB's grid {grid}"));
    } else if !is_component {
        return Frame::Earth;
    }
    let is_model_output =
        variable.name.is("u u10 uu ua") && table.attributes.get("MAP_PROJ").is_some();
    let mapping = variable.get("grid_mapping").and_then(|name| table.variable(name));
    let mapping = mapping.and_then(|mapping| mapping.get("grid_mapping_name"));
    match variable.meaning().filter(|meaning| meaning.role == Role::U) {
        Some(meaning) if meaning.along_grid => {
            Frame::Grid(format!("its standard name, {}, says", variable.standard_name()))
        }
        Some(_) => Frame::Earth,
        None if variable.name.has("x grid") => Frame::Grid(BY_NAME.into()),
        None if variable.name.has("e east eastward ve") => Frame::Earth,
        None if is_model_output => Frame::Grid("WRF's winds do".into()),
        None => match mapping.filter(|&mapping| mapping != "latitude_longitude") {
            Some(mapping) => Frame::Projected(format!("a {mapping} grid")),
            None => Frame::Unsaid,
        },
    }
}

/// Whether listed places are the nodes of a grid of meridians and parallels, perhaps with gaps.
fn is_lattice(lon: &Column, lat: &Column) -> Result<bool> {
    let [columns, rows] = [distinct(&lon.values)?.len(), distinct(&lat.values)?.len()];
    Ok(columns.min(rows) >= 2 && columns * rows < 2 * lon.values.len())
}

/// Turns components that lie along a grid's own axes to the east and the north. They are on the
/// same axes, and `claim` is the variable that tells of them.
pub(super) fn turn(
    table: &Table,
    claim: &Claim,
    [u, v]: [&mut Column; 2],
    places: Option<[&Column; 2]>,
) -> Result<()> {
    let (label, advice) = (claim.label(), table.advice());
    let frame = match table.attributes.get("relative_to") {
        Some("earth") => Frame::Earth,
        Some("grid") => Frame::Grid("the call says".into()),
        Some(other) => {
            fail!(InvalidArgument, "relative_to is \"{other}\"; it must be \"earth\" or \"grid\"")
        }
        None => frame_of(table, claim),
    };
    if matches!(frame, Frame::Earth) {
        return Ok(());
    }
    let geometry =
        places.map_or(Ok(Geometry::Scattered), |[lon, lat]| Geometry::of(table, lon, lat))?;
    let is_told = table.attributes.get("relative_to").is_some();
    let ask = |doubt: String| {
        fail!(
            InvalidArgument,
            "{doubt}: give {} if it lies along the grid's own axes, or {} if it is measured from \
             true east and north",
            advice.relative_to("grid"),
            advice.relative_to("earth")
        )
    };
    match (frame, geometry, places) {
        (Frame::Earth, ..)
        | (_, Geometry::Regular { .. }, _)
        | (Frame::Unsaid, Geometry::Scattered, _) => Ok(()),
        (_, Geometry::Scattered, Some([lon, lat])) if is_lattice(lon, lat)? => Ok(()),
        (Frame::Unsaid, ..) if table.purpose == Purpose::Velocity => Ok(()),
        (Frame::Unsaid, ..) => {
            ask(format!("`{label}` is on a curvilinear grid, and nothing says which way it points"))
        }
        (Frame::Projected(grid), ..) => {
            ask(format!("`{label}` is on {grid}, and nothing says which way it points"))
        }
        (Frame::Grid(_), Geometry::Curvilinear { .. }, _)
            if claim.variable.is_computed() && !is_told =>
        {
            ask(format!(
                "`{label}` was computed from a file's variable, so it may have been turned already"
            ))
        }
        (Frame::Grid(_), Geometry::Curvilinear { y, x }, Some(places))
            if table.purpose != Purpose::Velocity =>
        {
            turn_on(table, [y, x], [u, v], places)
        }
        // To name such a column as u is to vouch for it.
        (Frame::Grid(why), Geometry::Scattered, _)
            if claim.rank == Rank::Named && why == BY_NAME =>
        {
            Ok(())
        }
        (Frame::Grid(why), ..) => fail!(
            InvalidArgument,
            "`{label}` lies along its grid's own axes, as {why}. To have it turned, read it as a table \
             or a grid with two-dimensional longitudes and latitudes. If those axes run east and \
             north, give {}",
            advice.relative_to("earth")
        ),
    }
}

fn turn_on(
    table: &Table,
    plane: [Axis; 2],
    [u, v]: [&mut Column; 2],
    [lon, lat]: [&Column; 2],
) -> Result<()> {
    ensure!(is_within(&plane, &u.axes), InvalidArgument, "`{}` does not cover its grid", u.label());
    let grid = Curvilinear::new(&lon.along(&plane)?, &lat.along(&plane)?, plane[1].length)?;
    // A component is positive towards the rising coordinate, whichever way the file is stored.
    let x = table.variable(&plane[1].name).map_or(&[][..], |variable| variable.values());
    let sign = if matches!(x, [first, second, ..] if second < first) { -1.0 } else { 1.0 };
    let turns = grid.turns()?;
    for ((node, u), v) in array::indices(&plane, &u.axes).zip(&mut u.values).zip(&mut v.values) {
        [*u, *v] = turns[node].apply([sign * *u, sign * *v]);
    }
    u.remarks.push("turned from the grid's axes".into());
    Ok(())
}
