//! What a test finds.

/// The outcome of a test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Test {
    /// F; or chi-square, if `residual_freedom` is infinite.
    pub statistic: f64,
    /// The number of parameters that are tested. Against any deformation, it is an effective number.
    pub freedom: f64,
    /// The degrees of freedom of the noise. They are infinite if it is taken as stated.
    pub residual_freedom: f64,
    /// The chance of so large a statistic, if the smaller model holds.
    pub p_value: f64,
}
