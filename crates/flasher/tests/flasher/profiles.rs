use crate::*;

#[test]
fn files_are_read_as_people_save_them() {
    let untidy = "\u{FEFF}{\r\n “Format” : “Perigee-Profile/1”,\u{A0}\" MODEL \": \"lk162-12 \",\r\n\"wrap\": TRUE, \"repeat\": \"Up-Down\", \"startup\": {\"Rows\": [\"A “b”: null\"]} }";
    let tidy = "{\n  \"format\": \"perigee-profile/1\",\n  \"model\": \"LK162-12\",\n  \"startup\": {\"rows\": [\"A “b”: null\"]},\n  \"repeat\": \"up-down\",\n  \"wrap\": true\n}\n";
    assert_eq!(Profile::from_json(untidy).unwrap().to_json(), tidy);
}

#[test]
fn errors_name_the_line_and_the_key() {
    let with = |line: &str| format!("{{\"format\": \"perigee-profile/1\",\n{line}\n}}");
    for (text, start) in [
        (with(r#""contrst": 1"#), "line 2: unknown key `contrst`, expected one of"),
        (
            with(r#""contrast": 300, "baud": 1"#),
            "line 2: `contrast`: invalid value: integer `300`, expected a whole number from 0 to 255",
        ),
        (
            with(r#""pins": "both", "baud": 1"#),
            "line 2: `pins`: unknown word `both`, expected `keypad` or `gpo`",
        ),
        (with(r#""model": "LK999""#), "line 2: unknown model; use one of LK204-7T-1U"),
        (with(r#""baud": 1, "baud": 2"#), "line 2: duplicate key `baud`"),
        (r#"{"format": "perigee-profile/2"}"#.into(), "line 1: a later Perigee may read"),
        ("{}".into(), r#"line 1: missing "format""#),
        ("clear".into(), "line 1: a profile is JSON"),
        (" ".repeat(2 << 20), "line 1: a profile is at most 1 MB"),
    ] {
        let error = Profile::from_json(&text).unwrap_err().to_string();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_profile_for_another_model_says_what_does_not_fit() {
    let profile = profile(
        r#""model": "LK202-25", "contrast": 140, "brightness": 9, "baud": 57600, "startup": { "rows": ["é"] }, "serial_number": 7"#,
    );
    let target = detect(&mut connect(prepared(model("LK404-55"), "save serial 0 1"))).unwrap();
    let misfits: Vec<String> =
        Plan::new(&profile, &target).unwrap_err().0.iter().map(Misfit::to_string).collect();
    assert_eq!(
        misfits,
        [
            "Model: this profile was made for the LK202-25, and the display is the LK404-55.",
            "Brightness: the LK404-55 cannot store this.",
            "Startup screen: row 1, column 1: the Japanese character set has no “é”; write “e” or draw it as a custom glyph.",
            "Serial number: this display already has one (00 01), and it can be set only once.",
            "Baud rate: the LK404-55 runs at 1200, 2400, 9600 or 19200 baud.",
        ]
    );
    assert_eq!(Plan::new(&profile.fitted_to(&target), &target).unwrap().bytes(), [0xFE, 0x91, 140]);
}

#[test]
fn rates_depend_on_the_firmware() {
    let bytes = |display: Display, baud: u32| {
        let plan = Plan::new(
            &profile(&format!(r#""baud": {baud}"#)),
            &detect(&mut connect(display)).unwrap(),
        );
        plan.unwrap().steps().last().unwrap().all_bytes()
    };
    let lk202 = model("LK202-25");
    assert_eq!(bytes(Display::new(lk202), 115_200), [0xFE, 0x39, 0x08]);
    assert_eq!(bytes(Display::new(lk202).with_version(0x56), 115_200), [0xFE, 0xA4, 16, 0]);
    assert_eq!(
        bytes(Display::new(lk202.with_firmware(Family::Older).unwrap()), 9600),
        [0xFE, 0x39, 0x20]
    );
}

#[test]
fn a_batch_counts_in_the_customer_data() {
    let data = |settings| profile(settings).numbered(42).customer_data.unwrap();
    assert_eq!(data(r##""customer_data": "#1 SN-#### A""##), "#1 SN-0042 A");
    assert_eq!(data(r#""contrast": 1"#), "42");
}

#[test]
fn presets_give_every_key_its_own_code() {
    for model in Model::all().iter().filter(|model| Setting::Keymap.is_on(model)) {
        for preset in KeymapPreset::ALL {
            let Keymap { down, up } = preset.keymap(model);
            let codes: std::collections::BTreeSet<_> = down.iter().chain(&up).collect();
            assert_eq!(codes.len(), 2 * model.keypad.places(), "{preset:?} on {model}");
        }
    }
    assert_eq!(KeymapPreset::Phone.keymap(model("LK162-12")).down, b"123*4560789#");
}
