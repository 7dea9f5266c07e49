//! The units that columns are commonly in: what they measure, and how large they are.
//!
//! The rules need this to rule a name out by its unit, and to read the unit in a name such as
//! `u_cm_day`. A unit that is not known here is left to the caller's own library.

use std::f64::consts::PI;

/// The powers of length, time, angle and pressure, and a mark for anything else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind([i32; 5]);

impl Kind {
    pub const NUMBER: Self = Self([0; 5]);
    pub const LENGTH: Self = Self([1, 0, 0, 0, 0]);
    pub const TIME: Self = Self([0, 1, 0, 0, 0]);
    pub const ANGLE: Self = Self([0, 0, 1, 0, 0]);
    pub const PRESSURE: Self = Self([0, 0, 0, 1, 0]);
    pub const SPEED: Self = Self([1, -1, 0, 0, 0]);
    pub const TURNING: Self = Self([0, -1, 1, 0, 0]);
    /// Temperatures, masses and the like. They are told from the rest, but never converted.
    const OTHER: Self = Self([0, 0, 0, 0, 1]);

    pub fn name(self) -> &'static str {
        match self {
            Self::LENGTH => "a length",
            Self::TIME => "a time",
            Self::ANGLE => "an angle",
            Self::PRESSURE => "a pressure",
            _ => "a speed",
        }
    }
}

/// A size in metres, seconds, degrees and pascals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    pub size: f64,
    pub kind: Kind,
}

pub(super) const DAY: f64 = 86400.0;
/// The Julian year, as in geodesy and astronomy.
const YEAR: f64 = 365.25 * DAY;

/// The spellings of each unit. pint and UDUNITS both read the first as we do, the years aside.
const ATOMS: &[(&str, f64, Kind)] = &[
    ("m meter meters metre metres gpm", 1.0, Kind::LENGTH),
    ("km kilometer kilometers kilometre kilometres", 1e3, Kind::LENGTH),
    ("cm centimeter centimeters centimetre centimetres", 1e-2, Kind::LENGTH),
    ("mm millimeter millimeters millimetre millimetres", 1e-3, Kind::LENGTH),
    ("ft foot feet", 0.3048, Kind::LENGTH),
    ("mi mile miles", 1609.344, Kind::LENGTH),
    ("nmi", 1852.0, Kind::LENGTH),
    ("s sec secs second seconds", 1.0, Kind::TIME),
    ("min mins minute minutes", 60.0, Kind::TIME),
    ("hour h hr hrs hours", 3600.0, Kind::TIME),
    ("day d days", DAY, Kind::TIME),
    ("week weeks", 7.0 * DAY, Kind::TIME),
    ("yr a y year years", YEAR, Kind::TIME),
    ("kyr ka", 1e3 * YEAR, Kind::TIME),
    ("Myr ma myr", 1e6 * YEAR, Kind::TIME),
    ("knot kt kts kn knots", 1852.0 / 3600.0, Kind::SPEED),
    ("degree deg degs degrees °", 1.0, Kind::ANGLE),
    ("radian rad radians", 180.0 / PI, Kind::ANGLE),
    ("arcmin arcminute", 1.0 / 60.0, Kind::ANGLE),
    ("arcsec arcsecond", 1.0 / 3600.0, Kind::ANGLE),
    ("hourangle", 15.0, Kind::ANGLE),
    ("turn", 360.0, Kind::ANGLE),
    ("Pa pa pascal pascals", 1.0, Kind::PRESSURE),
    ("hPa hpa hectopascal hectopascals mb mbar millibar millibars", 100.0, Kind::PRESSURE),
    ("kPa kpa kilopascal", 1e3, Kind::PRESSURE),
    ("dbar decibar decibars", 1e4, Kind::PRESSURE),
    ("bar", 1e5, Kind::PRESSURE),
    (
        "k kelvin c f degc degf degk celsius fahrenheit °c °f kg g w j % percent psu",
        1.0,
        Kind::OTHER,
    ),
];

/// Speeds that are written as one word.
const CONTRACTIONS: [(&str, &str); 9] = [
    ("ms mps msec", "m/s"),
    ("cms cmps cmsec", "cm/s"),
    ("mms", "mm/s"),
    ("kmh kmhr kph kmph", "km/hour"),
    ("mph mih", "mi/hour"),
    ("fps fts", "ft/s"),
    ("kmd kmday", "km/day"),
    ("mmyr mmy mma", "mm/yr"),
    ("cmyr cmy cma", "cm/yr"),
];

/// Whether a word is among some, which spaces separate.
pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

fn atom(word: &str) -> Option<(&'static str, Unit)> {
    let &(spellings, size, kind) = ATOMS.iter().find(|atom| is_among(word, atom.0))?;
    Some((spellings.split(' ').next()?, Unit { size, kind }))
}

/// Whether a word of a name could be a part of a unit. Single letters mean too much else.
pub(super) fn is_unit_word(word: &str) -> bool {
    word == "per" || word.len() > 1 && atom(word).is_some()
}

/// Whether a `units` attribute says nothing.
pub(super) fn is_blank(text: &str) -> bool {
    text.is_empty() || is_among(&text.to_lowercase(), "1 - ~ none unknown dimensionless")
}

/// The compass point of a unit such as `degrees_east`, as its first letter. A true bearing has `t`.
pub(super) fn compass_point(text: &str) -> Option<char> {
    let text = text.to_lowercase().replace([' ', '_'], "");
    let point =
        ["degrees", "degree", "deg", "°"].iter().find_map(|unit| text.strip_prefix(unit))?;
    is_among(point, "e east w west n north s south t true").then(|| point.chars().next())?
}

/// Whether a unit is one of CF's dates, such as `hours since 2020-01-01`.
pub(super) fn is_date(text: &str) -> bool {
    text.contains(" since ")
}

impl Unit {
    /// Reads a product of powers, as CF and pint write it. Of a date, it reads the step.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.split(" since ").next()?.trim();
        if let Some(point) = compass_point(text) {
            let size = if matches!(point, 'w' | 's') { -1.0 } else { 1.0 };
            return Some(Self { size, kind: Kind::ANGLE });
        }
        // A capital is the only mark of the prefix mega.
        if text.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, "Mm Ms MPa Mbar")) {
            return None;
        }
        let mut text = text.to_lowercase().replace(" ** ", "").replace("**", "");
        text = text.replace(" ^ ", "").replace(['^', '(', ')'], "");
        for (from, to) in [("⁻", "-"), ("¹", "1"), ("²", "2"), ("/", " per "), ("decimal", "")]
        {
            text = text.replace(from, to);
        }
        let mut product = Self { size: 1.0, kind: Kind::NUMBER };
        let mut sign = 1;
        for term in text.split([' ', '*', '_', '·']).filter(|term| !term.is_empty()) {
            if term == "per" {
                sign = -1;
                continue;
            } else if let Ok(size) = term.parse::<f64>() {
                product = product.times(Self { size, kind: Kind::NUMBER }, sign);
            } else {
                for factor in term.split('.') {
                    let name = factor.trim_end_matches(|c: char| c == '-' || c.is_ascii_digit());
                    let power = &factor[name.len()..];
                    let power = if power.is_empty() { 1 } else { power.parse::<i8>().ok()?.into() };
                    product = product.times(atom(name)?.1, sign * power);
                }
            }
            sign = 1;
        }
        product.size.is_normal().then_some(product)
    }

    fn times(self, other: Self, power: i32) -> Self {
        let mut powers: [i32; 5] =
            std::array::from_fn(|i| self.kind.0[i] + power * other.kind.0[i]);
        powers[4] = self.kind.0[4].max(other.kind.0[4]);
        let factor = other.size.powi(power.abs());
        let size = if power < 0 { self.size / factor } else { self.size * factor };
        Self { size, kind: Kind(powers) }
    }

    /// As `parse`, where a kind is expected. So `ms-1` is a speed, and not a frequency.
    pub fn parse_as(text: &str, kind: Kind) -> Option<Self> {
        let strict = Self::parse(text);
        if kind != Kind::SPEED || strict.is_some_and(|unit| unit.kind == kind) {
            return strict;
        }
        let plain = text.to_lowercase().replace("**", "").replace('^', "").replace("⁻¹", "-1");
        let word = plain.trim().trim_end_matches("-1");
        spelled_by(&[word], kind).and_then(|speed| Self::parse(&speed)).or(strict)
    }
}

/// The unit of a kind that some words of a name spell, as `cm`, `per`, `day` do.
pub(super) fn spelled_by(words: &[&str], kind: Kind) -> Option<String> {
    let of_kind = |word: &str, kind| Some(atom(word).filter(|atom| atom.1.kind == kind)?.0);
    match (kind, words) {
        (Kind::SPEED, [length, time] | [length, "per", time] | [length, time, "1"]) => {
            let ratio = of_kind(length, Kind::LENGTH).zip(of_kind(time, Kind::TIME));
            let contracted = || spelled_by(&[length], kind).filter(|_| *time == "1");
            ratio.map(|(length, time)| format!("{length}/{time}")).or_else(contracted)
        }
        (Kind::SPEED, [word]) => {
            let contraction = CONTRACTIONS.iter().find(|known| is_among(word, known.0));
            contraction.map(|known| known.1).or(of_kind(word, kind)).map(Into::into)
        }
        (Kind::ANGLE, ["deg" | "degree" | "degrees", point]) => {
            Some(format!("degrees_{point}")).filter(|unit| compass_point(unit).is_some())
        }
        (Kind::ANGLE, ["decimal", word]) => of_kind(word, kind).map(Into::into),
        // A change of case splits `hPa` in two.
        (Kind::PRESSURE, [prefix, "pa"]) => of_kind(&format!("{prefix}pa"), kind).map(Into::into),
        (Kind::TIME, ["a" | "y"]) => None,
        (_, [word]) => of_kind(word, kind).map(Into::into),
        _ => None,
    }
}

/// How many of the unit `to` make one of `from`. It is `None` if they measure different things, or
/// if either is not among the usual units of length, time, speed, angle and pressure.
pub fn unit_ratio(from: &str, to: &str) -> Option<f64> {
    if from == to {
        return Some(1.0);
    }
    let to = Unit::parse_as(to, Unit::parse(from).map_or(Kind::SPEED, |unit| unit.kind))?;
    let from = Unit::parse_as(from, to.kind)?;
    (from.kind == to.kind && to.kind.0[4] == 0).then(|| from.size / to.size)
}
