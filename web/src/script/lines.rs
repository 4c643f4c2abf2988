//! Changes to whole lines of a text. Lines count from 1, and ranges are of bytes.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LineEdit {
    ToggleComment,
    MoveUp,
    MoveDown,
}

pub(super) fn number_at(text: &str, index: usize) -> usize {
    text.bytes().take(index).filter(|&byte| byte == b'\n').count() + 1
}

/// Where a line starts, or the end of a text that lacks it.
pub(super) fn start_of(text: &str, number: usize) -> usize {
    text.split_inclusive('\n').take(number.saturating_sub(1)).map(str::len).sum()
}

/// The spaces that a line starts with.
pub(super) fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

impl LineEdit {
    /// The new text, and the selection in it.
    pub(super) fn apply(self, text: &str, selection: Range<usize>) -> (String, Range<usize>) {
        let mut lines = Vec::from_iter(text.split('\n').map(String::from));
        // A selection that ends at the start of a line has none of it.
        let end = selection.end.saturating_sub(1).max(selection.start);
        let first = number_at(text, selection.start) - 1;
        let last = number_at(text, end) - 1;
        let (start_shift, end_shift) = match self {
            Self::ToggleComment => toggle_comments(&mut lines[first..=last]),
            Self::MoveUp if first > 0 => {
                let shift = -1 - lines[first - 1].len() as isize;
                lines[first - 1..=last].rotate_left(1);
                (shift, shift)
            }
            Self::MoveDown if last + 1 < lines.len() => {
                let shift = 1 + lines[last + 1].len() as isize;
                lines[first..=last + 1].rotate_right(1);
                (shift, shift)
            }
            _ => (0, 0),
        };
        let edited = lines.join("\n");
        let least = if self == Self::ToggleComment { start_of(text, first + 1) } else { 0 };
        let shifted = |index: usize, by| index.saturating_add_signed(by).clamp(least, edited.len());
        let selection = shifted(selection.start, start_shift)..shifted(selection.end, end_shift);
        (edited, selection)
    }
}

/// Returns how much longer the first line has become, and all of them together.
fn toggle_comments(lines: &mut [String]) -> (isize, isize) {
    let is_blank = |line: &String| line.trim().is_empty();
    let are_comments =
        lines.iter().all(|line| is_blank(line) || line.trim_start().starts_with('#'));
    let mut growth = Vec::new();
    for line in lines {
        let (margin, code) = line.split_at(indent(line).len());
        let toggled = match code.strip_prefix("# ").or(code.strip_prefix('#')) {
            _ if is_blank(line) => line.clone(),
            Some(bare) if are_comments => format!("{margin}{bare}"),
            _ => format!("{margin}# {code}"),
        };
        growth.push(toggled.len() as isize - line.len() as isize);
        *line = toggled;
    }
    (growth[0], growth.iter().sum())
}
