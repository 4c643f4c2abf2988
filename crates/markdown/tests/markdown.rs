#![cfg(test)]

use perigee_markdown::{Block, Defaults, replace};

fn kept(page: &str) -> String {
    let show = |block: &Block| Ok(format!("{}\n{}", block.comment(), block.image("a b.svg")));
    replace(page, &Defaults::default(), show).unwrap()
}

#[test]
fn a_block_is_replaced_wherever_it_stands_and_is_found_again() {
    let shown = "<!-- perigee bezel\nclear\n\"*a--\\x3E\"\n-->\n![LK204-7T-1U display: \\*a--\\>](a%20b.svg)";
    for (start, margin, line_end) in [
        ("", "", "\n"),
        ("\u{FEFF}", "", "\r\n"),
        ("", "", "\r"),
        ("1. ", "   ", "\n"),
        ("> ", "> ", "\n"),
    ] {
        let nested = |text: &str| text.replace('\n', &format!("{line_end}{margin}"));
        let page =
            kept(&format!("{start}{}", nested("~~~perigee bezel\nclear\n\"*a-->\"\n~~~\nAfter")));
        assert_eq!(
            page,
            format!("{start}{}{line_end}{}{}", nested(shown), margin.trim_end(), nested("\nAfter"))
        );
        assert_eq!(kept(&page), page);
    }
}

#[test]
fn other_blocks_are_left_alone() {
    let page = "````md\n```perigee\nclaer\n```\n````\n\n    ```perigee\n\n```perigees\nx\n```\n<!-- perigee -->\n";
    assert_eq!(kept(page), page);
}

#[test]
fn front_matter_is_left_alone_but_not_what_is_between_two_rules() {
    let fence = "  ```perigee\n  clear\n  ```\n";
    let page = format!("---\nexample: |\n{fence}---\n");
    assert_eq!(kept(&page), page);
    assert!(kept(&format!("{page}{fence}")).contains("---\n  <!-- perigee"));
    assert!(kept(&format!("---\n{fence}---\n")).contains("<!-- perigee"));
}

#[test]
fn a_block_is_found_in_a_note_a_tab_and_a_footnote() {
    for start in ["!!! note", "???+ tip \"Wiring\"\n", "=== \"Arduino\"\n", "[^1]: See\n"] {
        let page = kept(&format!("Text\n\n{start}\n    ```perigee\n    clear\n    ```\n"));
        let shown = "    <!-- perigee\n    clear\n    -->\n    ![LK204-7T-1U display";
        assert!(page.starts_with(&format!("Text\n\n{start}\n{shown}")), "{page}");
        assert_eq!(kept(&page), page);
    }
}

#[test]
fn an_error_names_the_line_of_the_page() {
    for (block, expected) in [
        ("\nclear\nclaer", "line 7: unknown command `claer`"),
        (" bezle\nclear", "line 5: unknown option `bezle`"),
        (" model=LK162-12\ngoto 17 1", "line 6: expected column (1 to 16)"),
        (" colour=XX\nclear", "line 5: the LK204-7T-1U does not come in"),
    ] {
        let page = format!("```perigee\nclear\n```\n\n```perigee{block}\n```");
        let error = replace(&page, &Defaults::default(), |block| Ok(block.element())).unwrap_err();
        assert!(error.to_string().starts_with(expected), "{error}");
    }
}

#[test]
fn an_indented_block_stays_as_deep_and_an_authors_image_stays() {
    let page = kept("  ```perigee\n  clear\n  ```\n");
    assert_eq!(kept(&page), page);
    let wiring = "![Wiring](photos/wiring.jpg)";
    assert!(kept(&format!("<!-- perigee\nclear\n-->\n{wiring}")).ends_with(wiring));
}
