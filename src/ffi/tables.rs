//! The table handle, which tells what the columns of a caller's table mean.

use std::borrow::Cow;

use libc::c_char;

use super::guard::guard;
use super::library::spherewarp_status;
use super::pointers::{borrow, check, constant, free, give, give_array, give_handle, slice, text};
use crate::error::{Error, Result, Status};
use crate::memory;
use crate::tables::{Axis, Purpose, Reading, Role, Table, TableText, unit_ratio};

/// The description of a table or of a file's variables and, once it is read, the column that fills
/// each role. It has setters, so threads may share it only while none is setting or reading it.
/// All its text is UTF-8.
pub struct spherewarp_table {
    table: Table,
    reading: Option<Reading>,
}

impl spherewarp_table {
    fn reading(&self) -> Result<&Reading> {
        let message = "the table has not been read since it changed; call spherewarp_table_read";
        self.reading.as_ref().ok_or_else(|| Error::new(Status::Unavailable, message))
    }
}

/// An entry point that changes a table, and so puts its reading out of date.
unsafe fn change(
    table: *mut spherewarp_table,
    set: impl FnOnce(&mut Table) -> Result<()>,
) -> spherewarp_status {
    guard(|| {
        check(table, "table")?;
        set(&mut (*table).table)?;
        (*table).reading = None;
        Ok(())
    })
}

fn role_of(role: i32) -> Result<Role> {
    constant(role, Role::from_repr, "SPHEREWARP_ROLE")
}

fn lines<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().fold(String::new(), |text, item| text + item.as_ref() + "\n")
}

/// Makes an empty table, to be read for a SPHEREWARP_PURPOSE_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_new(
    purpose: i32,
    out: *mut *mut spherewarp_table,
) -> spherewarp_status {
    give_handle(out, || {
        let purpose = constant(purpose, Purpose::from_repr, "SPHEREWARP_PURPOSE")?;
        Ok(spherewarp_table { table: Table::new(purpose), reading: None })
    })
}

/// Adds a variable that lies on some axes, such as "time=4,lat=3,lon=5", of which the last varies
/// fastest. With "" it is one value. A plain column need not be added before it gets its values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_add(
    table: *mut spherewarp_table,
    name: *const c_char,
    axes: *const c_char,
) -> spherewarp_status {
    change(table, |table| table.add(text(name, "name")?, Axis::parse_all(text(axes, "axes")?)?))
}

/// Gives a variable its values, unpacked, and with NaN for each gap. A new name makes a plain
/// column, on the axis "row". Only the variables in SPHEREWARP_TABLE_TEXT_WANTED need values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_set_numbers(
    table: *mut spherewarp_table,
    name: *const c_char,
    values: *const f64,
    count: usize,
) -> spherewarp_status {
    change(table, |table| table.set_numbers(text(name, "name")?, slice(values, count, "values")?))
}

/// As spherewarp_table_set_numbers, for names or ISO 8601 times, each followed by a newline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_set_text(
    table: *mut spherewarp_table,
    name: *const c_char,
    cells: *const c_char,
) -> spherewarp_status {
    change(table, |table| table.set_text(text(name, "name")?, text(cells, "cells")?))
}

/// Sets an attribute of a variable or, if the name is "", of the whole table. Give all that a file
/// has, with numbers as text. Some more are the caller's own.
///
/// A variable's "stated_units" take the place of any that it carries. "computed", with any value,
/// says that arithmetic may have outdated its attributes.
///
/// The table's "time_units", and so on for each role, state the units of whatever fills that role.
/// "relative_to" is "grid" or "earth", for velocities on a projected grid. "radius" is that of the
/// sphere, unless it is the Earth's in metres. "language" is "python" or "r", for messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_set_attribute(
    table: *mut spherewarp_table,
    name: *const c_char,
    key: *const c_char,
    value: *const c_char,
) -> spherewarp_status {
    change(table, |table| {
        let name = Some(text(name, "name")?).filter(|name| !name.is_empty());
        table.set_attribute(name, text(key, "key")?, text(value, "value")?)
    })
}

/// Says which variable fills a SPHEREWARP_ROLE_ constant or, if the name is "", that none does.
/// A role that is not set is found by metadata, or else by name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_set_role(
    table: *mut spherewarp_table,
    role: i32,
    name: *const c_char,
) -> spherewarp_status {
    change(table, |table| {
        table.set_role(role_of(role)?, Some(text(name, "name")?).filter(|name| !name.is_empty()))
    })
}

/// Finds the role of each variable. What can be read in two ways is an error, whose message says how
/// to ask for each. Text where numbers are needed is SPHEREWARP_ERROR_BAD_FORMAT. For
/// SPHEREWARP_PURPOSE_PLACES, a table with no sign of a place is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_read(table: *mut spherewarp_table) -> spherewarp_status {
    guard(|| {
        check(table, "table")?;
        (*table).reading = Some((*table).table.read()?);
        Ok(())
    })
}

/// Gives the text that a SPHEREWARP_TABLE_TEXT_ constant names, with its closing NUL, which the size
/// counts. Text that is not about one role takes any. If nothing fills the role, it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_text(
    table: *const spherewarp_table,
    key: i32,
    role: i32,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer.cast::<u8>(), capacity, size, || {
        let (table, role) = (borrow(table, "table")?, role_of(role)?);
        let first = || table.reading().map(|reading| reading.columns(role).next());
        let words = match constant(key, TableText::from_repr, "SPHEREWARP_TABLE_TEXT")? {
            TableText::Wanted => lines(table.table.wanted()),
            TableText::Candidates => lines(table.table.candidates(role)),
            TableText::Names => {
                lines(table.reading()?.columns(role).flat_map(|column| &column.name))
            }
            TableText::Units if role == Role::Covariate => lines(
                table
                    .reading()?
                    .columns(role)
                    .map(|column| column.units.as_deref().unwrap_or_default()),
            ),
            TableText::Units => {
                first()?.and_then(|column| column.units.clone()).unwrap_or_default()
            }
            TableText::Axes => first()?.map_or(String::new(), |column| Axis::list(&column.axes)),
            TableText::GivenUnits => {
                let name = first().ok().flatten().and_then(|column| column.name.as_deref());
                table.table.given_units(role, name).unwrap_or_default()
            }
            TableText::Medium => table.reading()?.medium().into(),
            TableText::Summary => table.reading()?.summary().into(),
            TableText::Warnings => lines(table.reading()?.warnings()),
        };
        Ok((words + "\0").into_bytes())
    })
}

/// Gives the numbers that fill a SPHEREWARP_ROLE_ constant, which are in the unit that
/// SPHEREWARP_TABLE_TEXT_UNITS names. If nothing fills it, that is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_column(
    table: *const spherewarp_table,
    role: i32,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || {
        let role = role_of(role)?;
        let columns: Vec<_> = borrow(table, "table")?.reading()?.columns(role).collect();
        match columns[..] {
            [] => Err(Error::new(
                Status::Unavailable,
                format!("nothing fills the role {}", role.name()),
            )),
            [only] => Ok(Cow::Borrowed(&only.values[..])),
            _ => {
                let mut all =
                    memory::reserve(columns.iter().map(|column| column.values.len()).sum())?;
                columns.iter().for_each(|column| all.extend(&column.values));
                Ok(Cow::Owned(all))
            }
        }
    })
}

/// Frees a table. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_table_free(table: *mut spherewarp_table) {
    free(table);
}

/// Gives how many of the unit `target` make one of `units`, such as 0.514 for "kt" and "m s-1".
/// It knows the usual units of length, time, speed, angle and pressure, and a year has 365.25 days.
/// Any other unit, or two of different kinds, is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_unit_ratio(
    units: *const c_char,
    target: *const c_char,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let (units, target) = (text(units, "units")?, text(target, "target")?);
        unit_ratio(units, target).ok_or_else(|| {
            Error::new(Status::Unavailable, format!("\"{units}\" cannot be converted to {target}"))
        })
    })
}
