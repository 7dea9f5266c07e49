//! One column or variable, as the caller describes it.

use std::collections::HashMap;

use super::array::{self, Axis};
use super::names::Name;
use super::standard_names::{self, Meaning};
use super::{dates, units};
use crate::error::{Result, ensure, fail};
use crate::memory;

/// The axis of a table's plain columns.
pub(super) const ROW: &str = "row";

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub fn set(&mut self, key: &str, value: &str) {
        self.0.retain(|pair| pair.0 != key);
        self.0.push((key.into(), value.trim().into()));
    }

    /// An attribute that is empty counts as absent.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|pair| pair.0 == key && !pair.1.is_empty()).map(|pair| &*pair.1)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.parse().ok()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub label: String,
    pub name: Name,
    /// Those of length 1 are left out.
    pub axes: Vec<Axis>,
    pub attributes: Attributes,
    /// Whether another variable has the same name.
    pub is_repeated: bool,
    /// For text, each cell has the index of the first that says the same, or NaN if it is blank.
    numbers: Option<Vec<f64>>,
    text: Option<String>,
}

impl Variable {
    pub fn new(label: &str, mut axes: Vec<Axis>) -> Self {
        axes.retain(|axis| axis.length != 1);
        let (name, attributes) = (Name::new(label), Attributes::default());
        Self {
            label: label.into(),
            name,
            axes,
            attributes,
            is_repeated: false,
            numbers: None,
            text: None,
        }
    }

    pub fn set_numbers(&mut self, numbers: Vec<f64>) -> Result<()> {
        let (size, count) = (array::size(&self.axes)?, numbers.len());
        ensure!(
            count == size,
            InvalidArgument,
            "`{}` has {count} values, but its axes hold {size}",
            self.label
        );
        (self.numbers, self.text) = (Some(numbers), None);
        Ok(())
    }

    pub fn set_text(&mut self, text: &str) -> Result<()> {
        let mut numbers = memory::reserve(text.lines().count())?;
        // This covers the copy of the text, and a table in which every cell is different.
        memory::expect(2 * text.len() + 96 * numbers.capacity())?;
        let mut firsts = HashMap::new();
        numbers.extend(text.lines().map(str::trim).enumerate().map(|(index, cell)| {
            if cell.is_empty() {
                f64::NAN
            } else {
                *firsts.entry(cell.to_lowercase()).or_insert(index as f64)
            }
        }));
        self.set_numbers(numbers)?;
        self.text = Some(text.into());
        Ok(())
    }

    /// Its numbers, or the codes of its text. There are none if the caller gave none.
    pub fn values(&self) -> &[f64] {
        self.numbers.as_deref().unwrap_or_default()
    }

    pub fn has_values(&self) -> bool {
        self.numbers.is_some()
    }

    /// Its cells, if it is text and they are not all blank.
    pub fn cells(&self) -> Option<impl Iterator<Item = &str> + Clone> {
        self.text.as_ref().filter(|_| !self.is_empty()).map(|text| text.lines().map(str::trim))
    }

    /// Refuses text, where numbers are needed.
    pub fn check_numbers(&self) -> Result<()> {
        let Some(cells) = self.cells() else { return Ok(()) };
        let label = &self.label;
        match (1..).zip(cells).find(|(_, cell)| !cell.is_empty() && cell.parse::<f64>().is_err()) {
            Some((row, cell)) => {
                fail!(BadFormat, "`{label}` must hold numbers, but row {row} is \"{cell}\"")
            }
            None => fail!(BadFormat, "`{label}` must hold numbers, not text"),
        }
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes.get(key)
    }

    /// Whether arithmetic has been done on it since it got its attributes.
    pub fn is_computed(&self) -> bool {
        self.get("computed").is_some()
    }

    pub fn standard_name(&self) -> &str {
        self.get("standard_name").unwrap_or_default()
    }

    /// What its standard name says.
    pub fn meaning(&self) -> Option<Meaning> {
        standard_names::meaning(self.standard_name())
    }

    /// What its own name says, if that is a standard name.
    pub fn meaning_of_name(&self) -> Option<Meaning> {
        let label = self.label.split(['(', '[']).next()?.trim().to_lowercase();
        standard_names::meaning(&label).filter(|_| label.contains('_'))
    }

    /// The units that the caller states for it, or else those of its attribute.
    pub fn units(&self) -> Option<&str> {
        self.get("stated_units").or(self.get("units")).filter(|units| !units::is_blank(units))
    }

    /// Whether it is the coordinate of the axis that has its name.
    pub fn is_coordinate(&self) -> bool {
        matches!(&self.axes[..], [axis] if axis.name == self.label && axis.name != ROW)
    }

    pub fn varies(&self) -> bool {
        array::varies(self.values())
    }

    /// Whether it has rows, and every one is a gap.
    pub fn is_empty(&self) -> bool {
        !self.values().is_empty() && array::known(self.values()).next().is_none()
    }

    /// Whether it only numbers the rows, perhaps with some taken out.
    pub fn counts_rows(&self) -> bool {
        let values = self.values();
        let is_anonymous = self.name.is("index id row unnamed0 x") || self.label.is_empty();
        let step = |pair: &[f64]| pair[1] - pair[0] == 1.0 || is_anonymous && pair[1] > pair[0];
        self.text.is_none() && (is_anonymous || values.len() > 20) && values.windows(2).all(step)
    }

    /// Whether its units say that it holds dates, or its first cell looks like a date or an hour.
    pub fn holds_dates(&self) -> bool {
        let first = self.cells().and_then(|mut cells| cells.find(|cell| !cell.is_empty()));
        self.units().is_some_and(units::is_date) || first.is_some_and(dates::looks_like_one)
    }
}
