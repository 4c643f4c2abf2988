use crate::*;

#[test]
fn files_are_read_as_people_save_them() {
    let untidy = "\u{FEFF}{\r\n “Format” : “Perigee-Profile/1”,\u{A0}\" MODEL \": \"lk162-12 \",\r\n\"wrap\": TRUE, \"repeat\": \"Up-Down\", \"startup\": {\"Rows\": [\"A “b”: null\"]} }";
    let tidy = "{\n  \"format\": \"perigee-profile/1\",\n  \"model\": \"LK162-12\",\n  \"startup\": {\"rows\": [\"A “b”: null\"]},\n  \"repeat\": \"up-down\",\n  \"wrap\": true\n}\n";
    assert_eq!(Profile::from_json(untidy).unwrap().to_json(), tidy);
}

#[test]
fn numbers_commas_and_fences_are_forgiven_and_text_stays_text() {
    let pasted = "```json\n{ \"format\": \"perigee-profile/1\", \"baud\": \"9600\", \"contrast\": 140.0,\n\"customer_data\": \"007\", \"startup\": { \"rows\": [\"9600.0\",], }, \"colour\": [\"1\", 2.00, 3],\n}\n```\n";
    let plain = r#""baud": 9600, "contrast": 140, "customer_data": "007", "startup": { "rows": ["9600.0"] }, "colour": [1, 2, 3]"#;
    assert_eq!(Profile::from_json(pasted).unwrap(), profile(plain));
    assert_eq!(profile(plain).startup.unwrap().rows, ["9600.0"]);
}

#[test]
fn what_looks_dead_or_cannot_be_certain_has_a_caution() {
    for (name, settings, words) in [
        ("LK202-25", r#""contrast": 0"#, "look dead"),
        ("LK202-25", r#""brightness": 0"#, "look dead"),
        ("VK202-25", r#""backlight": "off""#, "A VFD that is switched off"),
        ("LK202-25", r#""backlight": 5"#, "manuals disagree on this timer"),
        ("LK202-25", r#""startup": { "rows": [] }"#, "factory's logo"),
        ("LK202-25", r#""baud": 31250"#, "adapters round"),
    ] {
        let plan = Plan::new(&profile(settings), &Target::typical(model(name))).unwrap();
        assert!(plan.steps()[1].caution.unwrap().contains(words), "{settings}");
    }
    let bright_tube =
        Plan::new(&profile(r#""brightness": 0, "lock": []"#), &Target::typical(model("VK202-25")));
    assert!(bright_tube.unwrap().steps().iter().all(|step| step.caution.is_none()));
}

#[test]
fn a_prefix_among_arguments_goes_only_to_a_unit_known_to_have_the_command() {
    let data = profile(r#""customer_data": "þ9""#);
    assert!(Plan::new(&data, &Target::typical(Model::DEFAULT)).is_ok());
    let unverified = Target::unverified(Model::DEFAULT, 19_200);
    assert!(Plan::new(&data, &unverified).unwrap_err().to_string().contains("254 (FE)"));

    let mut lacking = connect(Display::new(model("LK404-55")));
    let script = steps(unverified.model, "brightness 254;'9!'");
    block_on(lacking.play(&Review::new(&script, &unverified), &mut unverified.clone(), &()))
        .unwrap();
    assert_eq!(settled(&mut lacking).baud(), Some(19_200));
}

#[test]
fn errors_name_the_line_and_the_key() {
    let with = |line: &str| format!("{{\"format\": \"perigee-profile/1\",\n{line}\n}}");
    for (text, start) in [
        (with(r#""contrst": 1"#), "line 2: unknown key `contrst`; use one of"),
        (
            with(r#""contrast": 300, "baud": 1"#),
            "line 2: `contrast` must be a whole number from 0 to 255, not 300",
        ),
        (
            with(r#""pins": "both", "baud": 1"#),
            "line 2: `pins` must be `keypad` or `gpo`, not both",
        ),
        (with(r#""model": "LK999""#), "line 2: unknown model; use one of LK204-7T-1U"),
        (with(r#""baud": 1, "baud": 2"#), "line 2: the key `baud` is given twice"),
        (
            with(r#""baud": 9600.5"#),
            "line 2: `baud` must be a whole number, such as 9600, not 9600.5",
        ),
        (with(r#""baud": 115.000"#), "line 2: `baud` must be a whole number"),
        (
            with(r#""baud": "fast""#),
            r#"line 2: `baud` must be a whole number, such as 9600, not "fast""#,
        ),
        (with(r#""wrap": no"#), "line 2: a value must be a decimal number, true, false"),
        (with(r#""wrap": 1"#), "line 2: `wrap` must be true or false, not 1"),
        (with(r#""baud": 1 "wrap": true"#), "line 2: a comma or a closing } is missing"),
        (
            with(r#""colour": [1, 2]"#),
            "line 2: `colour` must be a list of 3 numbers, not a list of 2",
        ),
        (with(r#""colour": [1, 2, 3, 4]"#), "line 2: `colour` has too many numbers"),
        (with(r#""startup": "Hi""#), r#"line 2: `startup` must be like { "rows""#),
        (with("// slow"), "line 2: a key in double quotes is missing"),
        (r#"{"format": "perigee-profile/1""#.into(), "line 1: the file ends too soon"),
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
        for preset in KeymapPreset::ALL.iter().chain(KeymapPreset::suiting(model)) {
            let Keymap { down, up } = preset.keymap(model);
            let codes: std::collections::BTreeSet<_> = down.iter().chain(&up).collect();
            assert_eq!(codes.len(), 2 * model.keypad.places(), "{preset:?} on {model}");
        }
    }
    assert_eq!(KeymapPreset::Phone.keymap(model("LK162-12")).down, b"123*4560789#");
}

#[test]
fn the_panel_is_offered_layouts_for_its_seven_keys() {
    let panel = model("LK204-7T-1U");
    let offered = Vec::from_iter(KeymapPreset::suiting(panel).iter().map(|it| it.name()));
    assert_eq!(offered, ["Factory", "Arrows", "Numbers"]);
    let keymap = KeymapPreset::Numbers.keymap(panel);
    // The top row, the middle row with the right arrow, and the bottom row.
    assert_eq!(&[0, 1, 3, 4, 2, 6, 7].map(|index| keymap.down[index]), b"1234567");

    let mut profile = Profile::default();
    profile.keymap = Some(keymap);
    let plan = Plan::new(&profile, &Target::typical(panel)).unwrap();
    assert!(plan.steps().iter().any(|step| step.words.ends_with("Numbers layout, 7 keys")));
}

#[test]
fn a_usual_plan_is_in_the_owners_words_and_warns_only_of_the_lost_screen() {
    let settings = r#""baud": 9600, "startup": { "rows": ["⓪ Acme", "⓪"] },
        "glyphs": [{ "bank": 0, "slot": 0, "rows": [1, 2, 3, 4, 5, 6, 7, 8] }]"#;
    let plan = Plan::new(&profile(settings), &Target::typical(model("LK202-25"))).unwrap();
    assert_eq!(plan.steps()[1].words, "Custom characters: 1 for the startup screen");
    assert_eq!(plan.steps()[2].words, "Startup screen: “Acme”, with a picture");
    let warned = plan.steps().iter().filter(|step| step.warning().is_some());
    assert_eq!(Vec::from_iter(warned.map(|step| step.setting)), [Some(Setting::Startup)]);
    assert_eq!(plan.steps().iter().filter_map(|step| step.remark()).count(), 2);
}
