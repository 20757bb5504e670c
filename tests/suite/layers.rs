//! Data flows one way: a module imports only those above it in the table of `docs/architecture.md`.
//! That leaves no room for a cycle.

use std::path::{Path, PathBuf};

use crate::harness::project;

/// The modules that the table names, from the top.
fn layers() -> Vec<String> {
    let manual = std::fs::read_to_string(project("docs/architecture.md")).unwrap();
    let cells = manual.lines().filter_map(|row| row.strip_prefix("| `src/")?.split(" | ").next());
    let names = cells.flat_map(|cell| cell.split(", ")).map(|name| name.trim_matches('`'));
    names.map(|name| name.trim_start_matches("src/").trim_end_matches(".rs").to_owned()).collect()
}

fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first word of each path from the crate's root, in code that is `depth` modules below that.
fn imports(code: &str, depth: usize) -> Vec<String> {
    let code = code.replace(&"super::".repeat(depth), "crate::");
    let word = |path: &str| -> String {
        path.trim_start().chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect()
    };
    let first_words = |path: &str| {
        let Some(list) = path.strip_prefix('{') else { return vec![word(path)] };
        let (mut words, mut nesting) = (vec![word(list)], 0);
        for (at, character) in list.char_indices() {
            match character {
                '{' => nesting += 1,
                '}' if nesting == 0 => break,
                '}' => nesting -= 1,
                ',' if nesting == 0 => words.push(word(&list[at + 1..])),
                _ => {}
            }
        }
        words
    };
    code.split("crate::").skip(1).flat_map(first_words).filter(|it| !it.is_empty()).collect()
}

#[test]
fn imports_are_found_in_every_form() {
    let code =
        "use crate::{a::{x, y}, b};\nuse super::z;\nlet _ = super::super::c::f(crate::d::G);";
    assert_eq!(imports(code, 2), ["a", "b", "c", "d"]);
}

#[test]
fn no_import_runs_the_wrong_way_and_only_the_tools_know_clap() {
    let layers = layers();
    for file in files(&project("src")) {
        let path = file.strip_prefix(project("src")).unwrap().with_extension("");
        let modules: Vec<_> = path.iter().map(|it| it.to_str().unwrap()).collect();
        if ["lib", "bin"].contains(&modules[0]) {
            continue;
        }
        let own = layers.iter().position(|layer| layer == modules[0]);
        let own = own.unwrap_or_else(|| panic!("docs/architecture.md lacks {}", modules[0]));
        let source = std::fs::read_to_string(&file).unwrap();
        let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
        let code = lines.collect::<Vec<_>>().join("\n");
        let depth = modules.iter().filter(|&&module| module != "mod").count();
        // A unit test is one module further down.
        let (main, tests) = code.split_once("\nmod tests {").unwrap_or((&code, ""));
        for import in imports(main, depth).into_iter().chain(imports(tests, depth + 1)) {
            assert!(layers[..=own].contains(&import), "{} imports {import}", file.display());
        }
        assert!(modules[0] == "cli" || !code.contains("clap"), "{} uses clap", file.display());
    }
}
