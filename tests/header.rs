//! The committed header is the generated one, and compiles alone as C99 and as C++.

use std::path::Path;

const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/coleman.h");
const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/coleman.h"));

#[test]
fn the_committed_header_is_current() {
    if std::env::var_os("COLEMAN_REGENERATE").is_some() {
        std::fs::write(COMMITTED, GENERATED).unwrap();
    }
    assert!(
        std::fs::read_to_string(COMMITTED).unwrap() == GENERATED,
        "include/coleman.h is stale: run `make header`"
    );
    assert!(!GENERATED.contains("mpz") && !GENERATED.contains("gmp"));
}

/// Regenerating only adds to the list, so the check of the ABI still notices a function that has gone.
#[test]
fn every_function_is_among_the_guarded_symbols() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("c-tests/abi/symbols.txt");
    // The packaged crate has no C tests.
    let Ok(listed) = std::fs::read_to_string(&path) else { return };
    let declarations = GENERATED
        .lines()
        .filter(|line| line.starts_with(char::is_alphabetic) && !line.starts_with("typedef"));
    let functions = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let names: std::collections::BTreeSet<_> = functions.chain(listed.lines()).collect();
    let expected: String = names.iter().map(|name| format!("{name}\n")).collect();
    if listed != expected {
        assert!(std::env::var_os("COLEMAN_REGENERATE").is_some(), "symbols.txt is stale: run `make header`");
        std::fs::write(path, expected).unwrap();
    }
}

#[test]
fn the_header_compiles_alone() {
    for (cpp, language, standard) in [(false, "c", "-std=c99"), (true, "c++", "-std=c++11")] {
        let target = env!("COLEMAN_TARGET");
        let compiler = cc::Build::new()
            .cpp(cpp)
            .target(target)
            .host(target)
            .opt_level(0)
            .cargo_metadata(false)
            .get_compiler();
        let mut command = compiler.to_command();
        command.args([standard, "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-x", language]);
        assert!(
            command.arg(Path::new(env!("OUT_DIR")).join("coleman.h")).status().unwrap().success(),
            "{language}"
        );
    }
}
