//! The names of a scalar and of covariates, which messages and saved analyses carry.

use crate::analysis::limits::{MAX_COVARIATES, MAX_NAME_BYTES};
use crate::error::{Result, ensure};

#[derive(Clone, Default, PartialEq)]
pub(in crate::analysis) struct Names {
    /// A wind has none.
    pub scalar: Option<String>,
    pub covariates: Vec<String>,
}

impl Names {
    pub fn of_scalar(name: &str) -> Result<Self> {
        Ok(Self { scalar: Some(checked(name)?), covariates: Vec::new() })
    }

    pub fn add_covariate(&mut self, name: &str) -> Result<()> {
        ensure!(
            self.covariates.len() < MAX_COVARIATES,
            LimitExceeded,
            "`{name}` is one covariate too many; the limit is {MAX_COVARIATES}"
        );
        ensure!(
            !self.covariates.iter().chain(&self.scalar).any(|other| other == name),
            InvalidArgument,
            "the observations have `{name}` already"
        );
        checked(name).map(|name| self.covariates.push(name))
    }

    /// Checks that other observations are of the same kind of field, and have the same covariates.
    pub fn expect_like(&self, other: &Self) -> Result<()> {
        ensure!(
            self.scalar.is_some() == other.scalar.is_some(),
            InvalidArgument,
            "a scalar and a wind cannot be taken together; analyse them apart"
        );
        ensure!(
            self.covariates == other.covariates,
            InvalidArgument,
            "the covariates are {:?} and {:?}; they must be the same, in the same order",
            self.covariates,
            other.covariates
        );
        Ok(())
    }

    /// Checks that a query gives every covariate, and no more.
    pub fn expect_covariates(&self, given: usize) -> Result<()> {
        ensure!(
            given == 0 || !self.covariates.is_empty(),
            InvalidArgument,
            "the observations had no covariates, so a query may not have one"
        );
        ensure!(
            given == self.covariates.len(),
            InvalidArgument,
            "the observations had the covariates {:?}, so every query needs them; this one has {given}",
            self.covariates
        );
        Ok(())
    }
}

fn checked(name: &str) -> Result<String> {
    ensure!(
        (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains('\0'),
        InvalidArgument,
        "a name must have from 1 to {MAX_NAME_BYTES} bytes, none of them 0"
    );
    Ok(name.into())
}
