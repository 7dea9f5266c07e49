//! The names that columns have in the wild, and the units that are written into them.
//!
//! A name is cut into lower-case words. Its unit, its numbers and the words that change no meaning
//! are set aside, and what remains is run together and looked up. So `UGRD_10maboveground`,
//! `u (cm/s)` and `u_component_of_wind` come down to `ugrd`, `u` and `u`.

use super::Role;
use super::units::{self, Kind, is_among};

/// The spellings of the two parts of a vector or a place. Only those of one family go together, so
/// that a `vo` beside a `u` is left to be the vorticity.
const COMPONENTS: [[&str; 2]; 17] = [
    ["u", "v"],
    ["uu", "vv"],
    ["uo", "vo"],
    ["ua", "va"],
    ["uas", "vas"],
    ["uwnd uwind", "vwnd vwind"],
    ["ugrd", "vgrd"],
    ["ucur ucurrent", "vcur vcurrent"],
    ["uvel uvelocity velu", "vvel vvelocity velv"],
    ["ugos", "vgos"],
    ["ve veast", "vn vnorth"],
    ["eastward", "northward"],
    ["zonal", "meridional"],
    ["pmra", "pmdec pmde"],
    // The rest name a motion only beside a word such as `wind`.
    ["east", "north"],
    ["e", "n"],
    ["x", "y"],
];
const FIRST_WEAK_COMPONENT: usize = 14;
/// The families that can name nothing but a motion. They go with each other for want of better.
pub(super) const PLAIN_COMPONENTS: [usize; 7] = [0, 5, 6, 7, 8, 11, 12];
const PLACES: [[&str; 2]; 6] = [
    ["lon long lng longitude", "lat latitude"],
    ["lons longitudes navlon", "lats latitudes navlat"],
    ["xlon xlong xlongm", "xlat xlatm"],
    ["glon", "glat"],
    ["lond", "latd"],
    ["ra raj rightascension", "dec de decl dej decj declination"],
];
/// A declination and an inclination: plain, in geographic or stratigraphic coordinates, corrected
/// for tilt, or as a mean. Only the first family may be one word of a longer name.
const DIRECTIONS: [[&str; 2]; 6] = [
    ["dec decl declination", "inc incl inclination"],
    ["d", "i"],
    ["dg dgeo gdec decg decgeo", "ig igeo ginc incg incgeo"],
    ["ds dstrat sdec decs decstrat", "is istrat sinc incs incstrat"],
    ["dtc dectc", "itc inctc"],
    ["dm mdec decm", "im minc incm"],
];

const MOTION: &str = "wind wnd current water velocity vel";
const IDLE: &str = "of mean avg obs observed true icrs";
const IDLE_IN_A_MOTION: &str = "sea ice surface sfc component comp from to toward towards at \
    above ground maboveground height isobaric";
const ERROR: &str = "sigma sig sd std stdev stddev se err error errors unc uncertainty deviation";
const BACKGROUND: &str = "background bg guess";
/// A name with one of these words is that of something else than the place or the motion.
const OTHER_THINGS: &str = "var variance flag qc quality bnds bounds vertices gust gusts max min \
    peak wave waves swell ship platform aircraft vessel storm sound residual stress tau flux shear \
    tendency transport friction star bias grid rotated relative apparent";
/// The time zones that are seen in names, but for UTC.
const ZONES: &str = "et ct mt pt est edt cst cdt mst mdt pst pdt akst akdt hst ast adt nzst nzdt \
    aest aedt acst awst cet cest eet eest wet west bst ist jst kst lst ldt lt local";

/// How well something suits a role, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A word of its name does, as in `buoy_lon`.
    Word,
    /// Its whole name is a known one, such as `XLONG` or `u10`.
    Known,
    /// Its name is the usual one, such as `longitude`.
    Usual,
    /// Its metadata say so.
    Stated,
    /// The caller says so.
    Named,
}

/// How a name spells a role.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spelling {
    pub rank: Rank,
    pub family: usize,
    /// The numbers in the name, such as the height of `u10`.
    pub numbers: Vec<String>,
    /// The words that are neither the role's nor idle.
    pub others: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    words: Vec<String>,
    /// What stood in brackets, if it can be a unit.
    bracketed: Option<String>,
}

fn words_of(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for letter in text.chars() {
        let goes_on = last.is_alphanumeric()
            && last.is_numeric() == letter.is_numeric()
            && !(last.is_lowercase() && letter.is_uppercase());
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(letter.to_lowercase()),
            _ => words.push(letter.to_lowercase().collect()),
        }
        last = letter;
    }
    words
}

fn is_number(word: &str) -> bool {
    word.starts_with(char::is_numeric)
}

impl Name {
    pub fn new(text: &str) -> Self {
        let split =
            text.trim().strip_suffix([')', ']']).and_then(|text| text.split_once(['(', '[']));
        if let Some((stem, inside)) = split {
            let inside = inside.trim_start_matches("unit=").trim_matches(['"', ' ']);
            let remark = match &words_of(inside)[..] {
                [number, metres] if is_number(number) => metres == "m",
                [word, ..] => {
                    is_among(word, "to toward towards from utc gmt true") || is_among(word, ZONES)
                }
                [] => inside.is_empty(),
            };
            if !remark {
                return Self { words: words_of(stem), bracketed: Some(inside.into()) };
            }
        }
        // `u*` is the friction velocity.
        let text = text.strip_suffix('*').map_or(text.into(), |stem| format!("{stem} star"));
        Self { words: words_of(&text), bracketed: None }
    }

    /// Whether any of its words is among some.
    pub fn has(&self, words: &str) -> bool {
        self.words.iter().any(|word| is_among(word, words))
    }

    /// Whether its words, run together, are among some.
    pub fn is(&self, words: &str) -> bool {
        is_among(&self.words.concat(), words)
    }

    /// Whether it names a time zone other than UTC.
    pub fn has_zone(&self) -> bool {
        let is_offset = |pair: &[String]| {
            is_among(&pair[0], "utc gmt") && pair[1].parse().is_ok_and(|hours: u32| hours > 0)
        };
        self.has(ZONES) || self.words.windows(2).any(is_offset)
    }

    /// Its unit of a kind, if it has one, and its other words.
    fn split_unit(&self, kind: Option<Kind>) -> (Option<String>, Vec<&str>) {
        let mut words: Vec<&str> = self.words.iter().map(String::as_str).collect();
        let (Some(kind), None) = (kind, &self.bracketed) else {
            return (self.bracketed.clone(), words);
        };
        // A unit never comes first: `rad_lon` may be a radar's.
        for start in 1..words.len() {
            for end in (start + 1..=words.len().min(start + 3)).rev() {
                let is_height = is_number(words[start - 1]) && words[start] == "m";
                let unit = units::spelled_by(&words[start..end], kind);
                if unit.as_ref().is_some_and(|unit| !is_height || unit == "m/s") {
                    words.drain(start..end);
                    return (unit, words);
                }
            }
        }
        (None, words)
    }

    /// The unit that it gives to a role.
    pub fn unit(&self, role: Role) -> Option<String> {
        let implied = match role {
            Role::Speed if self.is("sknt") => "knot",
            Role::Lon if self.is("rah rahr rahrs rahour rahours lonhours") => "hourangle",
            Role::Lon | Role::Lat
                if self.bracketed.as_ref().is_some_and(|point| is_among(point, "E W N S")) =>
            {
                return self.bracketed.as_ref().map(|point| format!("degrees_{point}"));
            }
            Role::Pressure if self.is("isobaricinhpa") => "hPa",
            Role::Pressure if self.is("isobaricinpa") => "Pa",
            Role::Time if self.words.len() == 1 && self.bracketed.is_none() => {
                let plural = self.words[0].len() > 1 && !self.is("hour day min year yr hr");
                return units::spelled_by(&[&self.words[0]], Kind::TIME).filter(|_| plural);
            }
            _ => return self.split_unit(role.kind()).0,
        };
        Some(implied.into())
    }

    /// Its words without a role's unit and the idle ones, and apart from them its numbers.
    fn telling_words(&self, role: Role) -> (Vec<&str>, Vec<String>) {
        let mut words = self.split_unit(role.kind()).1;
        let mut numbers = Vec::new();
        // The metres of `u_10_m` go with its number.
        words.dedup_by(|word, before| is_number(before) && *word == "m");
        words.retain(|&word| {
            numbers.extend(is_number(word).then(|| word.to_string()));
            !is_number(word) && !is_among(word, IDLE)
        });
        (words, numbers)
    }

    /// How it spells a declination, for the longitude, or an inclination, for the latitude.
    pub fn angle_of_direction(&self, role: Role) -> Option<Spelling> {
        let part = [Role::Lon, Role::Lat].iter().position(|&angle| angle == role)?;
        let (words, numbers) = self.telling_words(role);
        // MagIC's tables have `dir_dec` and `dir_inc`.
        let words = without(&words, "dir");
        let key = words.concat();
        let (rank, family, others) =
            match DIRECTIONS.iter().position(|family| is_among(&key, family[part])) {
                Some(0) if numbers.is_empty() => (Rank::Known, 0, Vec::new()),
                Some(family) => (Rank::Word, family, Vec::new()),
                None => as_a_word(&words, DIRECTIONS[0][part])?,
            };
        Some(Spelling { rank, family, numbers, others })
    }

    /// How it spells a role, if it does.
    pub fn spelling(&self, role: Role) -> Option<Spelling> {
        use Role::*;
        let (words, numbers) = self.telling_words(role);
        let whole = |usual: &str, known: &str, lesser: &str| {
            let lists = [(Rank::Usual, usual), (Rank::Known, known), (Rank::Word, lesser)];
            let key = words.concat();
            let rank = lists.iter().find(|list| !key.is_empty() && is_among(&key, list.1))?.0;
            Some((rank, 0, Vec::new()))
        };
        let (rank, family, others) = match role {
            Lon | Lat if self.unit(role).as_deref() == Some("hourangle") => {
                place(&words[..1], 0, false).filter(|_| role == Lon)
            }
            Lon | Lat => place(&words, usize::from(role == Lat), !numbers.is_empty()),
            U | V => component(&words, usize::from(role == V)),
            Speed => motion(&words, "speed spd ws wspd wspeed windspeed sknt ff", "speed ws wspd")
                .or_else(|| whole("", "sfcwind", "")),
            Direction => {
                let known = "direction dir wd wdir winddir winddirection drct dd";
                motion(&words, known, "direction dir wd wdir")
            }
            Radial => whole("", "radial radialvelocity radialvel radialspeed vr", "velo velocity"),
            Bearing => whole("head", "bearing azimuth", "bear"),
            SigmaU | SigmaV => error(&words, usize::from(role == SigmaV)),
            Correlation => {
                let key = words.concat().replace("pmrapmdec", "");
                let stem = ["uv", "en", "ne"].iter().fold(&*key, |key, parts| {
                    key.strip_suffix(parts).or(key.strip_prefix(parts)).unwrap_or(key)
                });
                is_among(stem, "corr correlation rho cor").then_some((Rank::Known, 0, Vec::new()))
            }
            BackgroundU | BackgroundV => {
                let rest = without(&words, &format!("{BACKGROUND} first"));
                let part = component(&rest, usize::from(role == BackgroundV));
                part.filter(|part| self.has(BACKGROUND) && part.0 == Rank::Known)
            }
            Time => {
                let known = "time times date datetime timestamp valid validtime observationtime \
                    xtime weeks days hours minutes seconds";
                let key = without(&words, &format!("{ZONES} utc gmt")).concat();
                (is_among(&key, known) || self.is("utc")).then_some((Rank::Known, 0, Vec::new()))
            }
            Pressure => {
                let known = "pressure pres press plev airpressure pressurelevel isobaric \
                    isobaricinh isobaricin pfull lvisbl";
                whole("", known, "level lev")
            }
            Height => whole("", "height altitude alt heightaboveground lvhtgl", "level lev"),
            Depth => whole("", "depth deptht depthu depthv", ""),
            Station => whole(
                "station",
                "stationid stationidentification stn stid icao wmoid flight callsign",
                "stationname wmo site siteid sitename flightid flightname platform platformid \
                 platformname buoy buoyid buoyname",
            ),
            ErrorSharing => whole("errorsharing", "", ""),
            ToDirection | Value | Sigma | Background | Weights | Covariate => None,
        }?;
        Some(Spelling { rank, family, numbers, others })
    }

    /// Whether it names the stated error or the background of a value that has another name.
    pub fn qualifies(&self, role: Role, value: &Self) -> bool {
        let marks = if role == Role::Sigma { ERROR } else { BACKGROUND };
        let rest = without(&self.split_unit(None).1, &format!("{marks} standard first"));
        self.has(marks) && rest == value.words || self.is(role.name())
    }
}

type Found = Option<(Rank, usize, Vec<String>)>;

fn without<'a>(words: &[&'a str], idle: &str) -> Vec<&'a str> {
    words.iter().copied().filter(|word| !is_among(word, idle)).collect()
}

/// Finds one of some spellings as a word of a name that is not plainly of something else.
fn as_a_word(words: &[&str], spellings: &str) -> Found {
    let others = without(words, spellings);
    let is_odd = |word: &&str| {
        [OTHER_THINGS, ERROR, BACKGROUND].iter().any(|list| is_among(word, list))
            || units::is_unit_word(word) && *word != "rad"
    };
    (others.len() + 1 == words.len() && !others.iter().any(is_odd))
        .then(|| (Rank::Word, 0, others.into_iter().map(Into::into).collect()))
}

fn place(words: &[&str], part: usize, is_numbered: bool) -> Found {
    // `lat_s` may count southwards, or be the latitude of a start.
    if words.iter().any(|word| is_among(word, "w west s south")) {
        return None;
    }
    match PLACES.iter().position(|family| is_among(&words.concat(), family[part])) {
        Some(0) => Some((if is_numbered { Rank::Word } else { Rank::Usual }, 0, Vec::new())),
        Some(family) => Some((Rank::Known, family, Vec::new())),
        None => as_a_word(words, PLACES[0][part]),
    }
}

fn motion(words: &[&str], known: &str, as_words: &str) -> Found {
    let words = without(&without(words, MOTION), IDLE_IN_A_MOTION);
    let is_known = is_among(&words.concat(), known);
    is_known.then_some((Rank::Known, 0, Vec::new())).or_else(|| as_a_word(&words, as_words))
}

fn component(words: &[&str], part: usize) -> Found {
    let moves = words.iter().any(|word| is_among(word, MOTION));
    let words = without(&without(words, MOTION), IDLE_IN_A_MOTION);
    let families = &COMPONENTS[..if moves { COMPONENTS.len() } else { FIRST_WEAK_COMPONENT }];
    let key = words.concat();
    let key = key.strip_prefix("grid").filter(|rest| rest.ends_with("ward")).unwrap_or(&key);
    if let Some(family) = families.iter().position(|family| is_among(key, family[part])) {
        return Some((Rank::Known, family, Vec::new()));
    }
    let mut strong = COMPONENTS[..FIRST_WEAK_COMPONENT].iter().enumerate();
    strong.find_map(|(family, spellings)| {
        as_a_word(&words, spellings[part]).map(|(rank, _, others)| (rank, family, others))
    })
}

fn error(words: &[&str], part: usize) -> Found {
    let key = without(words, "standard").concat();
    // GMT's names. They count only as a pair: alone, `sn` may be a serial number.
    if is_among(&key, ["se sve", "sn svn"][part]) {
        return Some((Rank::Word, 0, Vec::new()));
    }
    let is_part = |rest: &str| {
        let motions = MOTION.split(' ').chain([""]);
        let mut stems = motions.flat_map(|word| [rest.strip_suffix(word), rest.strip_prefix(word)]);
        stems.any(|stem| {
            stem.is_some_and(|stem| COMPONENTS[..16].iter().any(|of| is_among(stem, of[part])))
        })
    };
    let mut rests =
        ERROR.split(' ').flat_map(|word| [key.strip_prefix(word), key.strip_suffix(word)]);
    let found =
        rests.any(|rest| rest.is_some_and(|rest| is_part(rest) || part == 0 && rest == "radial"));
    (found || part == 0 && key == "sigma").then_some((Rank::Known, 0, Vec::new()))
}
