//! `include/spherewarp.h` is what cbindgen makes of the source. `make header` writes it again.

use std::fs;
use std::path::{Path, PathBuf};

use cbindgen::{Builder, Config, DocumentationStyle, Language, Layout, RenameRule, Style};

const HEADER: &str = "include/spherewarp.h";

/// The files and folders with constants, and then those with functions, in the order that a reader
/// needs them. Any other file with an enumeration or a function for C comes last.
const ORDER: &str = "limits error fit/model/report numerics/stopping fit/options fit/estimators fit \
    sphere warp/stage \
    warp tables analysis flow boundaries images ffi/library ffi/geometry ffi/data ffi/options ffi/fit ffi/model ffi/predict \
    ffi/uncertainty ffi/inference/settings ffi/inference/parameters ffi/inference \
    ffi/warp_constructors ffi/warp ffi/saving ffi/simulate ffi/tables ffi/analysis ffi/flow \
    ffi/boundaries ffi/hypersphere";

/// An enumeration's constants take its own name as their prefix, but for these.
const PREFIXES: [(&str, &str); 3] =
    [("Status", "Error"), ("ModelKind", "Model"), ("StageKind", "Stage")];

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}

/// The path and text of each file that has something for the header.
fn sources() -> Vec<(PathBuf, String)> {
    let mut files = files_below("src".as_ref());
    files.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
    files.sort_by_key(|path| {
        let name = path.strip_prefix("src").unwrap().with_extension("");
        let place = ORDER.split_whitespace().position(|start| name.starts_with(start));
        (place.unwrap_or(usize::MAX), name)
    });
    let texts = files.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap()));
    texts
        .filter(|(path, text)| {
            path.starts_with("src/ffi") && !path.ends_with("mod.rs") && text.contains("spherewarp_")
                || path.ends_with("limits.rs")
                || enumerations(text).next().is_some()
        })
        .collect()
}

/// The names of the public `#[repr(C)]` enumerations.
fn enumerations(text: &str) -> impl Iterator<Item = &str> {
    text.split("#[repr(C)]").skip(1).filter_map(|rest| {
        let item = rest.lines().find(|line| !line.is_empty() && !line.starts_with('#'))?;
        item.strip_prefix("pub enum ")?.split(' ').next()
    })
}

/// `SPHEREWARP_ANALYSIS_VALUE` for `AnalysisValue`.
fn prefix(name: &str) -> String {
    let name = PREFIXES.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1);
    name.chars().fold("SPHEREWARP".into(), |text, letter| {
        format!("{text}{}{}", if letter.is_uppercase() { "_" } else { "" }, letter.to_uppercase())
    })
}

fn version_macros() -> String {
    let version = env!("CARGO_PKG_VERSION");
    let parts = ["MAJOR", "MINOR", "PATCH"].into_iter().zip(version.split('.'));
    let parts: String =
        parts.map(|(name, n)| format!("#define SPHEREWARP_VERSION_{name} {n}\n")).collect();
    format!("\n/* The version of this header. */\n{parts}#define SPHEREWARP_VERSION \"{version}\"")
}

fn generate() -> String {
    let mut config = Config {
        language: Language::C,
        header: Some(fs::read_to_string("src/ffi/preamble.h").unwrap()),
        include_guard: Some("SPHEREWARP_H".into()),
        no_includes: true,
        sys_includes: vec!["stddef.h".into(), "stdint.h".into()],
        after_includes: Some(version_macros()),
        cpp_compat: true,
        usize_is_size_t: true,
        style: Style::Type,
        documentation_style: DocumentationStyle::C,
        ..Config::default()
    };
    config.function.args = Layout::Auto;
    // A caller has no way to count this work.
    config.export.exclude.push("MAX_PROOF_WORK".into());
    // Its constant shares a file with an enumeration, and would bring the type into the header.
    config.export.exclude.push("Covariance".into());
    config.enumeration.rename_variants = RenameRule::QualifiedScreamingSnakeCase;
    let sources = sources();
    let names: Vec<&str> = sources.iter().flat_map(|source| enumerations(&source.1)).collect();
    for &name in &names {
        config.export.include.push(name.into());
        config.export.rename.insert(name.into(), prefix(name));
    }
    let files = sources.iter().map(|source| &source.0);
    let mut bytes = Vec::new();
    files
        .fold(Builder::new().with_config(config), Builder::with_src)
        .generate()
        .unwrap()
        .write(&mut bytes);

    // Enumerations cross as int32_t, so their constants get no C type of their own.
    let mut text = String::from_utf8(bytes).unwrap().replace("typedef enum {", "enum {");
    for name in names {
        text = text.replace(&format!("}} {};", prefix(name)), "};");
    }
    text.replace("SPHEREWARP_ERROR_OK", "SPHEREWARP_OK")
        .replace("#define MAX_", "#define SPHEREWARP_MAX_")
}

#[test]
fn the_committed_header_is_current() {
    let header = generate();
    if std::env::var_os("SPHEREWARP_WRITE_HEADER").is_some() {
        fs::write(HEADER, &header).unwrap();
    }
    assert!(fs::read_to_string(HEADER).unwrap() == header, "{HEADER} is stale: run `make header`");
}
