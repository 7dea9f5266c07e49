//! What CF's standard names, and their aliases, say about a variable.

use super::Role;
use super::units::is_among;

/// A role, and how the variable lies in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Meaning {
    pub role: Role,
    /// A direction is where the motion goes; a radial or a bearing points at the instrument.
    pub reversed: bool,
    /// A component lies along its grid's own axis.
    pub along_grid: bool,
}

/// The names that have one meaning each, and whether it is the reversed one.
const EXACT: [(&str, Role, bool); 12] = [
    ("longitude", Role::Lon, false),
    ("latitude", Role::Lat, false),
    ("time", Role::Time, false),
    ("wind_speed sea_water_speed sea_ice_speed", Role::Speed, false),
    (
        "wind_from_direction sea_water_velocity_from_direction sea_water_from_direction",
        Role::Direction,
        false,
    ),
    (
        "wind_to_direction sea_water_velocity_to_direction sea_water_to_direction \
         direction_of_sea_water_velocity direction_of_sea_ice_velocity",
        Role::Direction,
        true,
    ),
    ("direction_of_radial_vector_away_from_instrument", Role::Bearing, false),
    ("direction_of_radial_vector_toward_instrument", Role::Bearing, true),
    ("air_pressure sea_water_pressure sea_water_pressure_due_to_sea_water", Role::Pressure, false),
    ("height altitude height_above_mean_sea_level height_above_sea_floor", Role::Height, false),
    ("depth depth_below_geoid", Role::Depth, false),
    ("platform_id platform_name", Role::Station, false),
];

/// Whether some text has the form of a standard name, and so can rule other meanings out. Files
/// also hold such as "unknown" and "U wind" there.
pub(super) fn is_well_formed(name: &str) -> bool {
    name.contains('_') && name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_' | ' '))
}

pub(super) fn meaning(name: &str) -> Option<Meaning> {
    let plain = |role, reversed| Meaning { role, reversed, along_grid: false };
    if let Some(of) = name.strip_suffix(" standard_error") {
        return match meaning(of)?.role {
            Role::U | Role::Radial => Some(plain(Role::SigmaU, false)),
            Role::V => Some(plain(Role::SigmaV, false)),
            _ => None,
        };
    }
    if let Some(&(_, role, reversed)) = EXACT.iter().find(|known| is_among(name, known.0)) {
        return Some(plain(role, reversed));
    }
    if name.starts_with("radial_") && name.contains("velocity") && name.ends_with("_instrument") {
        return Some(plain(Role::Radial, name.ends_with("toward_instrument")));
    }
    // A part of a velocity is a velocity, but a tendency or a product of one is not.
    let name = name.split("_due_to_").next()?.split("_assuming_").next()?;
    if name.contains("_of_") || name.contains("_wave_") || name.contains("_friction_") {
        return None;
    }
    [(Role::U, "eastward", 'x'), (Role::V, "northward", 'y')].into_iter().find_map(
        |(role, way, axis)| {
            let ends = |ending: String| format!("_{name}").ends_with(&format!("_{ending}"));
            let things = ["wind", "sea_water_velocity", "sea_ice_velocity"];
            let of = |way: &dyn std::fmt::Display| {
                things.iter().any(|thing| ends(format!("{way}_{thing}")))
            };
            let along_grid =
                of(&axis) || ends(format!("{axis}_velocity")) || ends(format!("grid_{way}_wind"));
            (along_grid || of(&way)).then_some(Meaning { role, reversed: false, along_grid })
        },
    )
}
