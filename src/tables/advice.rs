//! How a message spells the call that settles a doubt, in the caller's own language.

use super::Role;

/// So many names are listed in a message.
const MOST_LISTED: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Advice {
    C,
    Python,
    R,
}

impl Advice {
    pub fn for_language(language: Option<&str>) -> Self {
        match language {
            Some("python") => Self::Python,
            Some("r") => Self::R,
            _ => Self::C,
        }
    }

    /// Gives roles to variables.
    pub fn roles(self, pairs: &[(Role, &str)]) -> String {
        let spell = |&(role, name): &(Role, &str)| match (self, role.name()) {
            (Self::C, role) => format!("\"{name}\" the role {role}"),
            (Self::Python, role) => format!("{role}=\"{name}\""),
            (Self::R, role) => format!("{role} = \"{name}\""),
        };
        self.call(pairs.iter().map(spell).collect::<Vec<_>>().join(", "))
    }

    pub fn role(self, role: Role, name: &str) -> String {
        self.roles(&[(role, name)])
    }

    /// Does without a role.
    pub fn none(self, role: Role) -> String {
        self.call(match (self, role.name()) {
            (Self::C, role) => format!("\"\" the role {role}"),
            (Self::Python, role) => format!("{role}=None"),
            (Self::R, role) => format!("{role} = NA"),
        })
    }

    pub fn units(self, role: Role, units: &str) -> String {
        self.call(match (self, role.name()) {
            (Self::C, role) => format!("the table the attribute {role}_units = \"{units}\""),
            (Self::Python, role) => format!("units={{\"{role}\": \"{units}\"}}"),
            (Self::R, role) => format!("units = c({role} = \"{units}\")"),
        })
    }

    pub fn relative_to(self, frame: &str) -> String {
        self.call(match self {
            Self::C => format!("the table the attribute relative_to = \"{frame}\""),
            Self::Python => format!("relative_to=\"{frame}\""),
            Self::R => format!("relative_to = \"{frame}\""),
        })
    }

    fn call(self, arguments: String) -> String {
        if matches!(self, Self::R) { format!("name_columns(x, {arguments})") } else { arguments }
    }
}

/// Lists names for a message.
pub(super) fn quoted<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let mut listed: Vec<_> =
        names.by_ref().take(MOST_LISTED).map(|name| format!("`{name}`")).collect();
    listed.extend(names.next().map(|_| "...".into()));
    listed.join(", ")
}
