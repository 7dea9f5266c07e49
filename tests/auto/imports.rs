//! No files of the library import each other in a circle, and no layer imports one above it.
//!
//! A file imports another if a `use` outside its tests names something that the other defines. A
//! re-export is looked through, so `use super::Model` leads to `model.rs` and not to `mod.rs`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The folders and files at the top of `src`. Each may import only those before it.
const LAYERS: &str = "debug error limits memory float_mode simd parallel archive numerics sphere \
                      harmonics warp simulate gp grid boundaries flow analysis fit hypersphere images tables ffi";

type Module = Vec<String>;

/// A name that a `use` brings in, and its path from the root of the crate.
struct Import {
    name: String,
    path: Vec<String>,
    is_public: bool,
}

fn read_sources(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let child = [&module[..], &[stem.into()]].concat();
        if path.is_dir() {
            read_sources(&path, &child, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") && stem != "tests" {
            let name = if matches!(stem, "mod" | "lib") { module.clone() } else { child };
            sources.insert(name, std::fs::read_to_string(&path).unwrap());
        }
    }
}

/// The whole path of each leaf of a tree such as `a::{b, c::{self, d as e}}`, and its name here.
fn leaves(tree: &str) -> Vec<(Vec<String>, String)> {
    let (mut found, mut prefixes) = (Vec::new(), vec![String::new()]);
    for piece in tree.split_inclusive(['{', '}', ',', ';']) {
        let (text, mark) = piece.split_at(piece.len() - 1);
        let whole = format!("{}{}", prefixes[prefixes.len() - 1], text.trim());
        if mark == "{" {
            prefixes.push(whole);
            continue;
        } else if !text.trim().is_empty() {
            let (path, alias) =
                whole.split_once(" as ").map_or((&*whole, None), |(a, b)| (a, Some(b)));
            let path: Vec<String> =
                path.trim_end_matches("::self").split("::").map(Into::into).collect();
            let name = alias.unwrap_or(&path[path.len() - 1]).into();
            found.push((path, name));
        }
        if mark == "}" {
            prefixes.pop();
        }
    }
    found
}

fn outside_tests(source: &str) -> &str {
    source.split("#[cfg(test)]\nmod tests {").next().unwrap()
}

fn imports(module: &Module, source: &str) -> Vec<Import> {
    let code = outside_tests(source);
    let (mut found, mut offset) = (Vec::new(), 0);
    for line in code.split_inclusive('\n') {
        let (rest, is_public) = (&code[offset..], line.starts_with("pub"));
        offset += line.len();
        let before = line.split_once("use ").map(|(before, _)| before.trim());
        if before.is_some_and(|b| b.is_empty() || b == "pub" || (is_public && b.ends_with(')'))) {
            let tree = &rest[rest.find("use ").unwrap() + 4..=rest.find(';').unwrap()];
            for (relative, name) in leaves(tree) {
                let mut path = module.clone();
                for segment in relative {
                    match &*segment {
                        "crate" => path.clear(),
                        "super" => _ = path.pop(),
                        "self" => {}
                        _ => path.push(segment),
                    }
                }
                found.push(Import { name, path, is_public });
            }
        }
    }
    found
}

/// The file that defines what a path names. That of another crate's item is the importer itself.
fn definer<'a>(path: &[String], all: &'a BTreeMap<Module, Vec<Import>>) -> &'a Module {
    let (module, imports) =
        (0..=path.len()).rev().find_map(|n| all.get_key_value(&path[..n])).unwrap();
    let passed_on = |import: &&Import| {
        // An item may have the name of the crate that it comes from.
        Some(&import.name) == path.get(module.len())
            && !import.path.starts_with(&path[..=module.len()])
    };
    match imports.iter().find(passed_on) {
        Some(import) => definer(&import.path, all),
        None => module,
    }
}

/// Each largest set of files that all lead to each other.
fn circles(sources: &BTreeMap<Module, String>) -> BTreeSet<Vec<String>> {
    let all: BTreeMap<_, _> =
        sources.iter().map(|(m, source)| (m.clone(), imports(m, source))).collect();
    let reach = |start: &Module| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start.clone()]);
        while let Some(module) = pending.pop() {
            let used = all[&module].iter().filter(|import| {
                // A name that is passed on counts only if the file's own code has it too.
                let words = sources[&module].lines().filter(|line| !line.trim().starts_with("//"));
                let words =
                    words.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
                let declared = sources[&module].contains(&format!("mod {};", import.name));
                !import.is_public
                    || (!declared && words.filter(|word| *word == import.name).count() > 1)
            });
            let files =
                used.map(|import| definer(&import.path, &all)).filter(|&file| *file != module);
            pending.extend(files.filter(|&file| seen.insert(file.clone())).cloned());
        }
        seen
    };
    let reached: BTreeMap<_, _> = all.keys().map(|module| (module, reach(module))).collect();
    let circle = |module: &&Module| {
        let back = reached[module].iter().filter(|&other| reached[other].contains(*module));
        back.map(|file| file.join("/")).collect::<Vec<_>>()
    };
    reached.keys().map(circle).filter(|files| !files.is_empty()).collect()
}

/// Each file that names something in a higher layer, by a `use` or by a path in its code.
fn upward_imports(sources: &BTreeMap<Module, String>) -> Vec<String> {
    let all: BTreeMap<_, _> =
        sources.iter().map(|(m, source)| (m.clone(), imports(m, source))).collect();
    let height = |layer: &str| {
        let place = LAYERS.split_whitespace().position(|listed| listed == layer);
        place.unwrap_or_else(|| panic!("give src/{layer} its place in LAYERS"))
    };
    let mut found = BTreeSet::new();
    for (module, source) in sources.iter().filter(|(module, _)| !module.is_empty()) {
        let code = outside_tests(source).lines().filter(|line| !line.trim().starts_with("//"));
        let named = code.flat_map(|line| line.split("crate::").skip(1)).map(|rest| {
            vec![rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()]
        });
        for path in all[module].iter().map(|import| import.path.clone()).chain(named) {
            let above =
                definer(&path, &all).first().filter(|used| height(used) > height(&module[0]));
            found.extend(above.map(|layer| format!("{} imports {layer}", module.join("/"))));
        }
    }
    Vec::from_iter(found)
}

fn library() -> BTreeMap<Module, String> {
    let mut sources = BTreeMap::new();
    read_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut sources);
    sources
}

fn sources_of(files: &[(&str, &str)]) -> BTreeMap<Module, String> {
    let module = |name: &str| name.split_terminator('/').map(Into::into).collect();
    files.iter().map(|&(name, text)| (module(name), text.into())).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles(&library());
    assert!(circles.is_empty(), "{circles:?}");
}

#[test]
fn no_layer_imports_one_above_it() {
    let upward = upward_imports(&library());
    assert!(upward.is_empty(), "{upward:?}");
}

#[test]
fn an_upward_import_is_found_through_the_root_and_in_a_path_within_code() {
    let with = |text: &str| {
        let root = "mod gp;\npub use fit::Model;\n";
        upward_imports(&sources_of(&[("", root), ("fit", ""), ("sphere", ""), ("gp", text)]))
    };
    assert_eq!(with("use crate::Model;\n"), ["gp imports fit"]);
    assert_eq!(with("fn f() { crate::fit::auto() }\n"), ["gp imports fit"]);
    assert!(with("/// See [`crate::fit`].\nuse crate::sphere::Point;\n").is_empty());
}

#[test]
fn a_circle_is_found_through_a_re_export_and_a_nested_list() {
    let with = |last: &str| {
        let files = [
            ("", "pub mod fit;"),
            ("fit", "mod auto;\nmod model;\npub use model::Model;\n"),
            (
                "fit/auto",
                "use std::{fmt, ops::Range};\nuse crate::{fit::{self, Model as Fitted}};\n",
            ),
            ("fit/model", last),
        ];
        Vec::from_iter(circles(&sources_of(&files)))
    };
    assert_eq!(with("use super::auto::Posterior;\n"), [["fit/auto", "fit/model"]]);
    assert!(with("use other::{Item, other};\n").is_empty());
    assert!(with("// use super::auto::Posterior;\n").is_empty());
}
