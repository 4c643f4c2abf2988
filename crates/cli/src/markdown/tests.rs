use std::collections::BTreeMap;

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use tempfile::TempDir;

use super::*;

type Files = BTreeMap<PathBuf, String>;

fn project(files: &[(&str, &str)]) -> TempDir {
    let root = TempDir::new().unwrap();
    for (name, text) in files {
        crate::files::replace(&root.path().join(name), text.as_bytes()).unwrap();
    }
    root
}

fn in_place(root: &TempDir, pages: &[&str], pictures: &str) -> Result<ExitCode> {
    run(&Arguments {
        to: None,
        pictures: pictures.into(),
        options: "model=LK162-12".into(),
        in_place: true,
        check: false,
        deny_warnings: false,
        mdbook: false,
        files: pages.iter().map(|page| root.path().join(page)).collect(),
    })
}

fn files_in(folder: &Path) -> Files {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| match fs::read_to_string(&path) {
        Ok(text) => Files::from([(path, text)]),
        Err(_) => files_in(&path),
    };
    entries.flat_map(read).collect()
}

fn read(root: &TempDir, name: &str) -> String {
    fs::read_to_string(root.path().join(name)).unwrap()
}

fn edit(root: &TempDir, name: &str, from: &str, to: &str) {
    fs::write(root.path().join(name), read(root, name).replace(from, to)).unwrap();
}

/// The text that each block shows, and the text of the picture that its image leads to.
fn shown(root: &TempDir, page: &str) -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    let defaults = Defaults { options: "model=LK162-12".into() };
    let look = |block: &Block| {
        let file = root.path().join(page).with_file_name(block.following_image().unwrap().path());
        pairs.push((block.description(), fs::read_to_string(file).unwrap()));
        Ok(String::new())
    };
    perigee_markdown::replace(&read(root, page), &defaults, look).unwrap();
    pairs
}

const FENCE: &str = "```perigee\nclear\n'Hi'\n```\n";

#[test]
fn our_words_follow_the_script_and_the_authors_stay() {
    let root = project(&[("C# (1).md", &[FENCE, FENCE].join("\n"))]);
    in_place(&root, &["C# (1).md"], "displays").unwrap();
    let second = "![LK162-12 display: Hi](displays/C%23%20%281%29-2.svg)";
    let linked = "[![Mine](displays/C%23%20%281%29-2.svg \"Title\")](big.html)";
    edit(&root, "C# (1).md", second, linked);
    edit(&root, "C# (1).md", "'Hi'", "'Bye'");
    in_place(&root, &["C# (1).md"], "displays").unwrap();
    let comment = "<!-- perigee\nclear\n'Bye'\n-->\n";
    assert_eq!(
        read(&root, "C# (1).md"),
        format!(
            "{comment}![LK162-12 display: Bye](displays/C%23%20%281%29-1.svg)\n\n{comment}{linked}\n"
        )
    );
    assert!(read(&root, "displays/C# (1)-2.svg").contains("display: Bye"));
}

#[test]
fn pages_that_an_earlier_release_gave_one_picture_get_one_each() {
    let page = |text| {
        format!(
            "<!-- perigee\nclear\n'{text}'\n-->\n![LK162-12 display: {text}](../p/index-1.svg)\n"
        )
    };
    let old = "<svg><title>LK162-12 display: B</title></svg>\n";
    let root =
        project(&[("a/index.md", &page("A")), ("b/index.md", &page("B")), ("p/index-1.svg", old)]);
    in_place(&root, &["a/index.md", "b/index.md"], "../p").unwrap();
    assert_eq!(read(&root, "a/index.md"), page("A"));
    assert_eq!(read(&root, "b/index.md"), page("B").replace("-1.svg", "-2.svg"));
    assert!(read(&root, "p/index-1.svg").contains("display: A"));
    assert!(read(&root, "p/index-2.svg").contains("display: B"));
}

#[test]
fn a_picture_that_cannot_be_written_leaves_everything_as_it_was() {
    let root = project(&[("a.md", FENCE), ("displays", "A file, where a folder should be")]);
    let before = files_in(root.path());
    assert!(
        in_place(&root, &["a.md"], "displays").unwrap_err().to_string().contains("cannot write")
    );
    assert_eq!(files_in(root.path()), before);
}

#[cfg(unix)]
#[test]
fn a_page_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let root = project(&[("real.md", FENCE)]);
    let real = root.path().join("real.md");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, root.path().join("link.md")).unwrap();
    in_place(&root, &["link.md"], "displays").unwrap();
    assert!(read(&root, "real.md").starts_with("<!-- perigee"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_linked_page_has_its_pictures_beside_the_real_one() {
    let root = project(&[("docs/index.md", FENCE)]);
    std::os::unix::fs::symlink("docs/index.md", root.path().join("README.md")).unwrap();
    in_place(&root, &["README.md", "docs/index.md"], "displays").unwrap();
    assert!(read(&root, "docs/index.md").ends_with("(displays/index-1.svg)\n"));
    assert!(read(&root, "docs/displays/index-1.svg").contains("display: Hi"));
    assert!(!root.path().join("displays").exists());
}

#[test]
fn a_page_that_was_renamed_and_moved_gets_its_picture_back() {
    let page = "<!-- perigee\nclear\n'Hi'\n-->\n![LK162-12 display: Hi](displays/old-1.svg)\n";
    let root = project(&[("docs/new.md", page)]);
    in_place(&root, &["docs/new.md"], "displays").unwrap();
    assert_eq!(read(&root, "docs/new.md"), page);
    assert!(read(&root, "docs/displays/old-1.svg").contains("display: Hi"));
}

/// One part of a page, with `TEXT` for what its display shows.
fn part() -> impl Strategy<Value = String> {
    let kinds = vec![
        "```perigee\nclear\n'TEXT'\n```",
        "~~~perigee bezel\nclear\n\n  'TEXT' # mine\n~~~\nMine at once.",
        "<!-- perigee\nclear\n'TEXT'\n-->\n![Wiring](photos/wiring.jpg)",
        "<!-- perigee\nclear\n'TEXT'\n-->\n\n![Mine](../p/index-1.svg) and more",
        "```perigee\nclear\n'TEXT'\n```\n![Wiring](photos/wiring-1.svg)",
        "Some *words*.",
        "```sh\nperigee\n```",
    ];
    let margins = vec![("", ""), ("  ", "  "), ("> ", "> "), ("1. ", "   "), ("- > ", "  > ")];
    (select(kinds), select(margins)).prop_map(|(kind, (first, others))| {
        format!("{first}{}\n\n# Heading\n", kind.replace('\n', &format!("\n{others}")))
    })
}

fn page() -> impl Strategy<Value = String> {
    let parts = prop::collection::vec(part(), 1..5);
    (parts, select(vec!["", "\u{FEFF}"]), select(vec!["\n", "\r\n", "\r"])).prop_map(
        |(parts, start, line_end)| {
            let numbered = parts
                .iter()
                .enumerate()
                .map(|(index, it)| it.replace("TEXT", &format!("TEXT{index}")));
            format!("{start}{}", Vec::from_iter(numbered).join("\n").replace('\n', line_end))
        },
    )
}

/// The words of a page, apart from a block's own frame and picture.
fn authors_words(page: &str) -> Vec<&str> {
    let is_ours = |line: &&str| {
        ["```", "~~~", "<!--", "-->", " display: "].iter().any(|it| line.contains(it))
    };
    let lines = page.split(['\r', '\n']).filter(|line| !is_ours(line));
    lines.flat_map(str::split_whitespace).filter(|word| *word != ">").collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(25), cases: 60, ..Default::default() })]

    #[test]
    fn only_our_own_work_changes_and_a_second_run_changes_nothing(
        a in page(),
        b in page(),
        folder in select(vec!["displays", "../p", "../p/", "."]),
    ) {
        let pages = ["a/index.md", "b/index.md"];
        let texts = [a.replace("TEXT", "A"), b.replace("TEXT", "B")];
        let drawing = ("p/index-1.svg", "<svg><title>Mine</title></svg>");
        let root = project(&[(pages[0], &texts[0]), (pages[1], &texts[1]), drawing]);
        for round in 0..2 {
            in_place(&root, &pages, folder).unwrap();
            let after = files_in(root.path());
            in_place(&root, &pages, folder).unwrap();
            prop_assert_eq!(files_in(root.path()), after);
            prop_assert_eq!(read(&root, drawing.0), drawing.1);
            for (page, text) in pages.iter().zip(&texts) {
                let shown = shown(&root, page);
                prop_assert_eq!(shown.len(), text.matches("clear").count());
                for (words, picture) in shown {
                    let title = format!("<title>{words}</title>");
                    prop_assert!(picture.contains(&title) && read(&root, page).contains(&words));
                }
                let now = read(&root, page).replace("'New", "'");
                prop_assert_eq!(authors_words(&now), authors_words(text), "round {}", round);
                edit(&root, page, "'A", "'NewA");
            }
        }
    }
}
