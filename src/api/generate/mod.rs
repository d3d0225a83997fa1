//! Writes each operation's wrappers and manual entry from its description. The test fails if a file is stale, and
//! `make header` rewrites them.

mod c;
mod gp;
mod magma;
mod manual;
mod prose;
mod python;

use std::path::Path;

use super::table::all;

const MARK: &str = "`make header` writes the rest of this file from src/api/operations.";

#[test]
fn the_generated_files_are_current() {
    let on_curve = || all().filter(|operation| operation.needs_curve());
    let alone = || all().filter(|operation| !operation.needs_curve());
    let files: [(&str, String); 7] = [
        ("src/ffi/operations.rs", all().map(c::function).collect()),
        ("bindings/gp/functions.gp", all().map(gp::function).collect()),
        ("bindings/magma/operations.m", all().map(magma::intrinsic).collect()),
        ("bindings/python/coleman/_operations.py", on_curve().map(python::function).collect()),
        ("bindings/python/coleman/_functions.py", alone().map(python::function).collect()),
        ("bindings/python/coleman/__init__.py", alone().map(python::export).collect()),
        ("docs/operations.md", all().map(manual::entry).collect()),
    ];
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    // The packaged crate has no bindings.
    for (name, text) in
        files.iter().filter(|file| !file.0.starts_with("bindings") || root.join("bindings").exists())
    {
        let found = std::fs::read_to_string(root.join(name)).unwrap();
        let mark = found.find(MARK).unwrap_or_else(|| panic!("{name} has lost its mark"));
        let end = mark + found[mark..].find('\n').unwrap();
        let expected = format!("{}\n{text}", &found[..end]);
        if found != expected {
            assert!(std::env::var_os("COLEMAN_REGENERATE").is_some(), "{name} is stale: run `make header`");
            std::fs::write(root.join(name), expected).unwrap();
        }
    }
}

#[test]
fn every_description_suits_every_system() {
    for operation in all() {
        let (name, parameters) = (operation.name, operation.parameters);
        assert!(operation.help.is_ascii() && !operation.help.contains(['{', '}', '\\']), "{name}: the help");
        assert!(!operation.help.contains("*/") && !operation.help.ends_with('"'), "{name}: the help");
        assert!(parameters.is_sorted_by_key(|it| (it.late, !it.is_required())), "{name}: the order");
        for late in parameters.iter().filter(|it| it.late) {
            assert!(
                !late.is_required() && operation.settings.is_some(),
                "{name}: {} needs settings",
                late.name
            );
        }
        assert_eq!(all().filter(|other| other.name == name || other.gp == operation.gp).count(), 1, "{name}");
    }
}
