//! The description of a table: its variables, their attributes, and what the caller says of them.

use super::advice::{Advice, quoted};
use super::array::{self, Axis};
use super::variable::{Attributes, ROW, Variable};
use super::{Purpose, Role};
use crate::error::{Error, Result, Status};
use crate::memory;

/// The columns of a table, or the variables of a file, ready to be read.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) purpose: Purpose,
    pub(super) variables: Vec<Variable>,
    pub(super) attributes: Attributes,
    /// The index of the variable that the caller gives each role, or none to do without the role.
    pub(super) named: Vec<(Role, Option<usize>)>,
}

impl Table {
    /// An empty one.
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            variables: Vec::new(),
            attributes: Attributes::default(),
            named: Vec::new(),
        }
    }

    /// Adds a variable, as yet without values. A name may come twice, unless that one is read.
    pub fn add(&mut self, name: &str, axes: Vec<Axis>) -> Result<()> {
        array::size(&axes)?;
        match self.position(name) {
            Some(index) => self.variables[index].is_repeated = true,
            None => self.variables.push(Variable::new(name, axes)),
        }
        Ok(())
    }

    /// Gives a variable its values, with NaN for a gap. A new name makes a plain column.
    pub fn set_numbers(&mut self, name: &str, values: &[f64]) -> Result<()> {
        let values = memory::copy(values)?;
        self.column(name, values.len()).set_numbers(values)
    }

    /// As [`Self::set_numbers`], for text with a line for each value.
    pub fn set_text(&mut self, name: &str, lines: &str) -> Result<()> {
        self.column(name, lines.lines().count()).set_text(lines)
    }

    /// Sets an attribute of a variable or, with no name, of the whole table.
    pub fn set_attribute(&mut self, name: Option<&str>, key: &str, value: &str) -> Result<()> {
        match name.map(|name| self.index(name, "has the attribute", key)).transpose()? {
            Some(index) => self.variables[index].attributes.set(key, value),
            None => self.attributes.set(key, value),
        }
        Ok(())
    }

    /// Says which variable fills a role, or that none does.
    pub fn set_role(&mut self, role: Role, name: Option<&str>) -> Result<()> {
        let index =
            name.map(|name| self.index(name, "is given the role", role.name())).transpose()?;
        let accumulates = role == Role::Covariate && index.is_some();
        self.named.retain(|old| old.0 != role || accumulates && old.1.is_some() && old.1 != index);
        self.named.push((role, index));
        Ok(())
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable.label == name)
    }

    fn index(&self, name: &str, verb: &str, object: &str) -> Result<usize> {
        self.position(name).ok_or_else(|| {
            let message =
                format!("`{name}` {verb} {object}, but is no column; {}", self.contents());
            Error::new(Status::InvalidArgument, message)
        })
    }

    fn column(&mut self, name: &str, length: usize) -> &mut Variable {
        let index = self.position(name).unwrap_or_else(|| {
            self.variables.push(Variable::new(name, vec![Axis { name: ROW.into(), length }]));
            self.variables.len() - 1
        });
        &mut self.variables[index]
    }

    pub(super) fn variable(&self, name: &str) -> Option<&Variable> {
        self.position(name).map(|index| &self.variables[index])
    }

    /// The variables that the caller gives a role.
    pub(super) fn named(&self, role: Role) -> impl Iterator<Item = &Variable> {
        let indices =
            self.named.iter().filter(move |named| named.0 == role).flat_map(|named| named.1);
        indices.map(|index| &self.variables[index])
    }

    pub(super) fn is_named(&self, role: Role) -> bool {
        self.named(role).next().is_some()
    }

    /// Whether the caller does without a role.
    pub(super) fn declines(&self, role: Role) -> bool {
        self.named.contains(&(role, None))
    }

    /// The variables that the caller gives no role.
    pub(super) fn unnamed(&self) -> impl Iterator<Item = &Variable> {
        let is_free = |index| self.named.iter().all(|named| named.1 != Some(index));
        self.variables.iter().enumerate().filter(move |item| is_free(item.0)).map(|item| item.1)
    }

    /// Says what the table has, for a message.
    pub(super) fn contents(&self) -> String {
        format!(
            "the columns are {}",
            quoted(self.variables.iter().map(|variable| &*variable.label))
        )
    }

    pub(super) fn advice(&self) -> Advice {
        Advice::for_language(self.attributes.get("language"))
    }
}
