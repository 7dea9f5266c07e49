//! One variable's claim to a role.

use super::Role;
use super::names::{Name, PLAIN_COMPONENTS, Rank, Spelling};
use super::variable::Variable;

/// What moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Medium {
    Air,
    Sea,
    Ice,
    Ground,
}

/// A variable that could fill a role.
#[derive(Clone, Debug)]
pub(super) struct Claim<'a> {
    pub role: Role,
    pub variable: &'a Variable,
    pub rank: Rank,
    /// How its name spells the role, if it does.
    pub spelling: Option<Spelling>,
}

impl<'a> Claim<'a> {
    pub fn new(role: Role, variable: &'a Variable, rank: Rank) -> Self {
        let spelling =
            variable.name.spelling(role).or_else(|| variable.name.angle_of_direction(role));
        Self { role, variable, rank, spelling }
    }

    pub fn label(&self) -> &'a str {
        &self.variable.label
    }

    /// What is moving, by its standard name, its name or its long name.
    pub fn medium(&self) -> Option<Medium> {
        let of = |name: &Name| {
            let lists = [
                ("ice", Medium::Ice),
                (
                    "water current currents ocean uo vo ucur vcur ugos vgos velu velv drift",
                    Medium::Sea,
                ),
                ("wind wnd uwnd vwnd ugrd vgrd ws wd wspd wdir sknt drct", Medium::Air),
                ("ve vn pmra pmdec", Medium::Ground),
            ];
            lists.into_iter().find(|list| name.has(list.0)).map(|list| list.1)
        };
        let described = |key| of(&Name::new(self.variable.get(key)?));
        described("standard_name")
            .or_else(|| of(&self.variable.name))
            .or_else(|| described("long_name"))
    }

    /// Whether two variables can be the parts of one place or motion.
    pub fn goes_with(&self, other: &Self) -> bool {
        let media = self.medium().zip(other.medium());
        let by_name = self.spelling.as_ref().zip(other.spelling.as_ref()).is_some_and(|(a, b)| {
            let unnumbered =
                self.role == Role::Speed && (a.numbers.is_empty() || b.numbers.is_empty());
            (a.family, &a.others) == (b.family, &b.others) && (a.numbers == b.numbers || unnumbered)
        });
        let by_metadata = self.rank == Rank::Stated && other.rank == Rank::Stated
            || self.role == Role::Speed && self.rank.max(other.rank) == Rank::Stated;
        media.is_none_or(|(a, b)| a == b) && (by_name || by_metadata)
    }

    /// Whether two components are spelled in different ways but plainly, as `uwnd` and `v_wind` are.
    pub fn is_akin_to(&self, other: &Self) -> bool {
        let Some((a, b)) = self.spelling.as_ref().zip(other.spelling.as_ref()) else {
            return false;
        };
        let is_plain =
            |name: &Spelling| name.rank == Rank::Known && PLAIN_COMPONENTS.contains(&name.family);
        let agree = self.medium().zip(other.medium()).is_none_or(|(a, b)| a == b);
        self.role == Role::U && is_plain(a) && is_plain(b) && a.numbers == b.numbers && agree
    }
}
