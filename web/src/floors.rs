//! Checks that no module of the app imports one from a higher floor.

use std::{fs, path::Path};

/// From the bottom up.
const FLOORS: [&[&str]; 6] = [
    &["place", "request", "ui"],
    &["module"],
    &[
        "configure",
        "connection",
        "firmware",
        "glyphs",
        "inspector",
        "reference",
        "script",
        "share",
        "tools",
    ],
    &["storage"],
    &["shell"],
    &["app", "floors", "main"],
];

/// The code of a file, or of all the files in a folder, without the lines of comment.
fn code_in(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| code_in(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The first name of every path that starts at the crate's root.
fn imports(code: &str) -> Vec<&str> {
    let mut paths = Vec::new();
    for rest in code.split("crate::").skip(1) {
        paths.push(rest.trim_start_matches('{'));
        let mut depth = 0;
        for (index, character) in rest.char_indices() {
            match character {
                '{' => depth += 1,
                '}' => depth -= 1,
                ',' if depth == 1 => paths.push(&rest[index + 1..]),
                _ => {}
            }
            if depth == 0 {
                break;
            }
        }
    }
    let ends_name = |character: char| !character.is_alphanumeric() && character != '_';
    paths.into_iter().filter_map(|path| path.trim_start().split(ends_name).next()).collect()
}

#[test]
fn imports_are_found_alone_and_in_groups() {
    let code = "use crate::a::B;\nuse crate::{\n    c::{self, d},\n    e\n};\nf(crate::g::h(), i)";
    assert_eq!(imports(code), ["a", "c", "e", "g"]);
}

#[test]
fn no_floor_imports_a_higher_one() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let Some(floor) = FLOORS.iter().position(|floor| floor.contains(&name)) else {
            panic!("`{name}` is on no floor");
        };
        let above = FLOORS[floor + 1..].concat();
        for import in imports(&code_in(&path)) {
            assert!(!above.contains(&import), "`{name}` imports `{import}`, which is above it");
        }
    }
}
