#![cfg(test)]

use perigee_emulator::Display;
use perigee_protocol::{Glass, Model};
use perigee_render::*;

fn showing(model: &'static Model, bytes: &[u8]) -> Display {
    let mut display = Display::new(model);
    display.write(bytes);
    display
}

fn distance(one: Rgb, other: Rgb) -> u32 {
    one.iter().zip(other).map(|(&a, b)| u32::from(a.abs_diff(b))).sum()
}

#[test]
fn pixels_show_the_dots_on_every_glass_at_any_width() {
    for model in Model::all().iter().filter(|model| !model.is_usb()) {
        let display = showing(model, b"\xFE\x58Dots & gaps, 0123456789");
        for (index, width) in [0, 171, 320, 356, 701, 1100].into_iter().enumerate() {
            let picture = Picture::of(&display, model.glasses[index % model.glasses.len()], false);
            let mut painter = Painter::new(Layout::new(model, width));
            painter.paint(&picture);
            let layout = painter.layout();
            for (y, row) in dot_rows(&display).iter().enumerate() {
                let read: String = (0..row.len())
                    .map(|x| {
                        let (left, top) = layout.dot_centre(x, y);
                        let pixel = &painter.rgba()[(top * layout.width + left) * 4..][..3];
                        if pixel == picture.palette.lit { '#' } else { '.' }
                    })
                    .collect();
                assert_eq!(&read, row, "{model} at {width}");
            }
        }
    }
}

#[test]
fn cells_fit_the_image_at_every_width() {
    for model in Model::all() {
        for width in (0..2000).chain([usize::MAX]) {
            let layout = Layout::new(model, width);
            let column = usize::from(model.columns - 1);
            let row = usize::from(model.rows - 1);
            let [left, top, width, height] = layout.cell(column, row);
            assert!(left + width <= layout.width && top + height <= layout.height);
            assert_eq!(layout.cell_at(left, top), (column, row));
        }
    }
}

#[test]
fn only_changed_rows_are_repainted() {
    let mut display = showing(Model::DEFAULT, b"\xFE\x58");
    let layout = Layout::new(Model::DEFAULT, 400);
    let picture = |display: &Display| Picture::of(display, Glass::YellowGreen, false);
    let mut painter = Painter::new(layout);
    assert_eq!(painter.paint(&picture(&display)), Some(0..layout.height));
    assert_eq!(painter.paint(&picture(&display)), None);

    display.write(b"\nsecond row");
    let [_, top, _, height] = layout.cell(0, 1);
    assert_eq!(painter.paint(&picture(&display)), Some(top..top + height));
    let mut fresh = Painter::new(layout);
    fresh.paint(&picture(&display));
    assert!(fresh.rgba() == painter.rgba());
}

#[test]
fn settings_change_the_colours() {
    let palette =
        |glass, bytes: &[u8]| Palette::new(glass, showing(Model::DEFAULT, bytes).settings());
    let legibility = |palette: Palette| distance(palette.lit, palette.unlit);
    let usual = palette(Glass::YellowGreen, b"");
    assert!(distance(usual.unlit, usual.background) > 0);
    assert_eq!(legibility(palette(Glass::YellowGreen, b"\xFE\x50\x00")), 0);
    assert!(legibility(palette(Glass::YellowGreen, b"\xFE\x50\xFF")) < legibility(usual) / 3);
    assert!(legibility(palette(Glass::YellowGreen, b"\xFE\x46")) > 100);
    assert_eq!(legibility(palette(Glass::InverseRed, b"\xFE\x46")), 0);
    assert!(palette(Glass::WhiteBlue, b"\xFE\x99\x20").lit < palette(Glass::WhiteBlue, b"").lit);
    assert_eq!(palette(Glass::Tricolour, b"\xFE\x82\xFF\x00\x80").lit, [0xFF, 0x00, 0x80]);
}

#[test]
fn cursors_are_in_the_picture_but_not_in_the_dots() {
    let display = showing(Model::DEFAULT, b"\xFE\x58\xFE\x4A\xFE\x53");
    let first_cell = |blink| Picture::of(&display, Glass::YellowGreen, blink).cells[0];
    assert_eq!(first_cell(false), [0, 0, 0, 0, 0, 0, 0, 31]);
    assert_eq!(first_cell(true), [31; 8]);
    assert!(!dot_rows(&display).concat().contains('#'));
}

#[test]
fn the_state_is_json_whatever_the_text() {
    let display = showing(Model::DEFAULT, b"\xFE\x58\"\\\x01\xFE\x39\x0F\xFE\x47");
    let state: serde_json::Value = serde_json::from_str(&state_json(&display)).unwrap();
    assert_eq!(state["text"][0], "\"\\①                 ");
    assert_eq!(state["baud"], serde_json::Value::Null);
    assert_eq!(state["pending"], 2);
    assert_eq!(state["warnings"][1]["offset"], 8);
}
