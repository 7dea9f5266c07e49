//! Which variables could fill a role. The caller's word comes first, then metadata, then names.

use super::advice::quoted;
use super::array::{Axis, is_within};
use super::claim::Claim;
use super::names::{Name, Rank};
use super::standard_names::is_well_formed;
use super::table::Table;
use super::units::{self, Kind, Unit};
use super::variable::Variable;
use super::{Purpose, Role, directions};
use crate::error::{Result, fail};

impl Table {
    /// The variables that could fill a role: the one that is named, or else any that suit it.
    pub(super) fn claims(&self, role: Role) -> Vec<Claim<'_>> {
        if self.is_named(role) || self.declines(role) {
            return self
                .named(role)
                .map(|variable| Claim::new(role, variable, Rank::Named))
                .collect();
        }
        self.suitors(role)
    }

    /// The variables that suit a role, whatever the caller says of it.
    pub(super) fn suitors(&self, role: Role) -> Vec<Claim<'_>> {
        let usual = |role| -> Vec<Claim> {
            let claims = self.unnamed().filter_map(|variable| claim(role, variable));
            claims.filter(|claim| self.objection(claim).is_none()).collect()
        };
        let angles = directions::suitors(self, role, &usual);
        if angles.is_empty() { usual(role) } else { angles }
    }

    /// The claims to a role that a table can do without. A column that says nothing has none.
    pub(super) fn optional_claims(&self, role: Role, axes: Option<&[Axis]>) -> Vec<Claim<'_>> {
        let mut claims = self.claims(role);
        claims.retain(|claim| {
            let fits = axes.is_none_or(|axes| is_within(&claim.variable.axes, axes));
            let is_needed = claim.rank == Rank::Named && role != Role::Station;
            is_needed || (fits || claim.rank == Rank::Named) && !claim.variable.is_empty()
        });
        claims
    }

    /// Why a variable's metadata rule out what its name suggests.
    fn objection(&self, claim: &Claim) -> Option<String> {
        let (role, variable) = (claim.role, claim.variable);
        let standard = variable.standard_name();
        let agrees = match variable.meaning() {
            Some(meaning) => {
                meaning.role == role || [meaning.role, role] == [Role::Depth, Role::Height]
            }
            None => {
                !is_well_formed(standard)
                    || role == Role::Station
                    || role == Role::Time && standard.starts_with("forecast_")
                    || Name::new(standard).spelling(role).is_some_and(|name| name.rank > Rank::Word)
            }
        };
        let axis = match role {
            Role::Lon => "X",
            Role::Lat => "Y",
            Role::Time => "T",
            Role::Pressure | Role::Height | Role::Depth => "Z",
            Role::Bearing => variable.get("axis").unwrap_or_default(),
            _ => "",
        };
        if !agrees {
            return Some(format!("its standard name is {standard}"));
        } else if variable.get("axis").is_some_and(|own| own != axis) {
            return Some("it is another axis".into());
        } else if variable.get("flag_meanings").is_some() {
            return Some("it is a flag".into());
        }
        let kind = role.kind()?;
        let units = variable.units().map(Into::into).or_else(|| variable.name.unit(role));
        let is_error = matches!(role, Role::SigmaU | Role::SigmaV);
        if is_error && variable.units().is_none() && variable.get("units") == Some("1") {
            return Some("it has no dimension".into());
        }
        let own = Unit::parse_as(units.as_ref()?, kind)?.kind;
        // A fit also takes a displacement or a rate of turning for a velocity.
        let is_a_move = matches!(self.purpose, Purpose::Fit | Purpose::Velocity)
            && kind == Kind::SPEED
            && [Kind::LENGTH, Kind::ANGLE, Kind::TURNING].contains(&own);
        let is_stated = self.attributes.get(&format!("{}_units", role.name())).is_some();
        (own != kind && !is_a_move && !(is_stated && claim.rank > Rank::Word && !is_error)).then(
            || {
                format!(
                    "its units, {}, are not those of {}",
                    units.unwrap_or_default(),
                    kind.name()
                )
            },
        )
    }

    /// Says, for a message, why variables whose names suit some roles were passed over.
    pub(super) fn objections(&self, roles: &[Role]) -> String {
        let claims =
            roles.iter().flat_map(|&role| self.unnamed().filter_map(move |one| claim(role, one)));
        let explain = |claim: Claim| {
            Some(format!(
                "; `{}` is not {}: {}",
                claim.label(),
                claim.role.name(),
                self.objection(&claim)?
            ))
        };
        claims.filter_map(explain).take(2).collect()
    }

    /// The best of some claims to one role, which must be better than the rest.
    pub(super) fn only<'a>(&self, mut claims: Vec<Claim<'a>>) -> Result<Option<Claim<'a>>> {
        keep_best(&mut claims, |claim| claim.rank);
        if let [first, second, ..] = &claims[..] {
            fail!(
                InvalidArgument,
                "each of {} could be {}: give {} or {}",
                quoted(claims.iter().map(Claim::label)),
                first.role.name(),
                self.advice().role(first.role, first.label()),
                self.advice().role(first.role, second.label())
            );
        }
        Ok(claims.pop())
    }

    /// As `only`, for the two parts of a place or a motion.
    pub(super) fn only_pair<'a>(
        &self,
        mut pairs: Vec<[Claim<'a>; 2]>,
    ) -> Result<Option<[Claim<'a>; 2]>> {
        if let [first, second, ..] = &pairs[..] {
            let listed =
                pairs.iter().take(4).map(|[a, b]| format!("`{}` with `{}`", a.label(), b.label()));
            let spell = |pair: &[Claim; 2]| {
                self.advice().roles(&pair.each_ref().map(|c| (c.role, c.label())))
            };
            fail!(
                InvalidArgument,
                "the table can be read as {}: give {} or else {}",
                listed.collect::<Vec<_>>().join(", or as "),
                spell(first),
                spell(second)
            );
        }
        Ok(pairs.pop())
    }
}

/// What a variable's metadata, or else its name, say for it.
fn claim(role: Role, variable: &Variable) -> Option<Claim<'_>> {
    let units = variable.units().unwrap_or_default();
    let measures = |kind| Unit::parse(units).is_some_and(|unit| unit.kind == kind);
    let is_vertical = variable.get("positive").is_some() || variable.get("axis") == Some("Z");
    let is_stated = variable.meaning().is_some_and(|meaning| meaning.role == role)
        || match role {
            Role::Lon => units::compass_point(units) == Some('e'),
            Role::Lat => {
                units::compass_point(units) == Some('n') && !variable.name.has("dir direction")
            }
            Role::Time => variable.get("axis") == Some("T"),
            Role::Pressure => measures(Kind::PRESSURE) && (is_vertical || variable.is_coordinate()),
            Role::Height => {
                is_vertical && (measures(Kind::LENGTH) || units.is_empty() && variable.name.is("z"))
            }
            _ => false,
        };
    let is_hinted = match role {
        Role::Time => units::is_date(units) || variable.is_coordinate() && measures(Kind::TIME),
        Role::Height => variable.is_coordinate() && measures(Kind::LENGTH),
        Role::Station => variable.get("cf_role").is_some(),
        _ => false,
    };
    let spelling = variable.name.spelling(role);
    let ranks = [
        is_stated.then_some(if role == Role::Station { Rank::Word } else { Rank::Stated }),
        variable.meaning_of_name().filter(|meaning| meaning.role == role).map(|_| Rank::Known),
        spelling.as_ref().map(|spelling| spelling.rank),
        is_hinted.then_some(Rank::Word),
    ];
    Some(Claim { role, variable, rank: ranks.into_iter().max()??, spelling })
}

/// Keeps the items that have the greatest key.
pub(super) fn keep_best<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let best = items.iter().map(&key).max();
    items.retain(|item| Some(key(item)) == best);
}

/// The best ways to take one claim from each list. Parts whose names differ go together only if
/// `any_will_do`, if they are akin or if the caller has named one, and only if nothing else does.
pub(super) fn pairs<'a>(
    firsts: &[Claim<'a>],
    seconds: &[Claim<'a>],
    any_will_do: bool,
) -> Vec<[Claim<'a>; 2]> {
    let all = firsts.iter().flat_map(|a| seconds.iter().map(move |b| [a.clone(), b.clone()]));
    let mut pairs: Vec<_> = all.collect();
    pairs.retain(|[a, b]| {
        let is_named = a.rank.max(b.rank) == Rank::Named;
        is_named || a.label() != b.label() && (any_will_do || a.goes_with(b) || a.is_akin_to(b))
    });
    keep_best(&mut pairs, |[a, b]| (a.goes_with(b), a.rank.min(b.rank), a.rank.max(b.rank)));
    pairs
}
