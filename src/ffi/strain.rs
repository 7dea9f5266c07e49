//! Where a caller wants a table of strain, and perhaps its standard errors.

use super::rows::{Output, Rows};
use crate::error::Result;
use crate::sphere::Strains;

pub(super) struct StrainOutput {
    values: Output<10>,
    errors: Option<Output<10>>,
}

impl StrainOutput {
    /// `errors` may be null.
    pub unsafe fn new(rows: &mut Rows, values: *mut f64, errors: *mut f64) -> Result<Self> {
        let values = rows.output(values, "values")?;
        let errors = (!errors.is_null()).then(|| rows.output(errors, "standard_errors"));
        Ok(Self { values, errors: errors.transpose()? })
    }

    pub fn wants_errors(&self) -> bool {
        self.errors.is_some()
    }

    pub unsafe fn write(self, strains: Strains) {
        let tables = [(self.values, strains.values)].into_iter();
        for (out, table) in tables.chain(self.errors.zip(strains.standard_errors)) {
            table.into_iter().enumerate().for_each(|(row, columns)| out.set(row, columns));
        }
    }
}
