//! `include/spherewarp.h` is what cbindgen makes of the source. `make header` writes it again.

use cbindgen::{Builder, Config, DocumentationStyle, Language, Layout, RenameRule, Style};

const HEADER: &str = "include/spherewarp.h";

/// The files with constants, and then those with functions, in the order that a reader needs them.
const SOURCES: &str = "limits error fit/report fit/options fit/parametric fit/auto/choices \
    fit/auto/uncertainty warp/stage warp/roughness ffi/library ffi/geometry ffi/data ffi/options \
    ffi/fit ffi/model ffi/predict ffi/uncertainty ffi/warp_constructors ffi/warp ffi/saving \
    ffi/simulate";

/// Each enumeration, and the prefix of its constants.
const ENUMERATIONS: [(&str, &str); 12] = [
    ("Status", "error"),
    ("ModelKind", "model"),
    ("Stop", "stop"),
    ("Warning", "warning"),
    ("Value", "value"),
    ("Array", "array"),
    ("Solver", "solver"),
    ("Penalty", "penalty"),
    ("Parametric", "parametric"),
    ("Choice", "choice"),
    ("Target", "target"),
    ("StageKind", "stage"),
];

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
        header: Some(std::fs::read_to_string("src/ffi/preamble.h").unwrap()),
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
    config.enumeration.rename_variants = RenameRule::QualifiedScreamingSnakeCase;
    for (name, prefix) in ENUMERATIONS {
        config.export.include.push(name.into());
        config.export.rename.insert(name.into(), format!("SPHEREWARP_{}", prefix.to_uppercase()));
    }
    let files = SOURCES.split_whitespace().map(|file| format!("src/{file}.rs"));
    let mut bytes = Vec::new();
    files
        .fold(Builder::new().with_config(config), Builder::with_src)
        .generate()
        .unwrap()
        .write(&mut bytes);

    // Enumerations cross as int32_t, so their constants get no C type of their own.
    let mut text = String::from_utf8(bytes).unwrap().replace("typedef enum {", "enum {");
    for (_, prefix) in ENUMERATIONS {
        text = text.replace(&format!("}} SPHEREWARP_{};", prefix.to_uppercase()), "};");
    }
    text.replace("SPHEREWARP_ERROR_OK", "SPHEREWARP_OK")
        .replace("#define MAX_", "#define SPHEREWARP_MAX_")
}

#[test]
fn the_committed_header_is_current() {
    let header = generate();
    if std::env::var_os("SPHEREWARP_WRITE_HEADER").is_some() {
        std::fs::write(HEADER, &header).unwrap();
    }
    assert!(
        std::fs::read_to_string(HEADER).unwrap() == header,
        "{HEADER} is stale: run `make header`"
    );
}
