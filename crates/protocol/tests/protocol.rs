#![cfg(test)]

use perigee_protocol::{one_wire::*, *};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

fn model(name: &str) -> &'static Model {
    Model::named(name).unwrap()
}

fn opcodes(name: &str) -> String {
    // Reset is later than every one of these manuals.
    let in_manual = Spec::on(model(name)).filter(|spec| spec.id != Id::Reset);
    let mut opcodes: Vec<u8> = in_manual.map(|spec| spec.opcode[0]).collect();
    opcodes.sort_unstable();
    opcodes.dedup();
    Hex(&opcodes).to_string()
}

#[test]
fn each_model_has_the_opcodes_of_its_manual() {
    assert_eq!(
        opcodes("LK404-55"),
        "23 26 33 34 35 36 37 39 3D 40 41 42 45 46 47 48 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57 \
         58 60 68 6E 73 76 7C 7E 91"
    );
    assert_eq!(
        opcodes("LK204-7T-1U"),
        "23 26 33 34 35 36 37 39 3D 40 41 42 43 44 45 46 47 48 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 \
         56 57 58 60 68 6D 6E 6F 73 76 7C 7E 82 91 93 98 99 9B 9C 9D A0 A4 C0 C1 C2 C3 C8 CA CB D5"
    );
    assert_eq!(
        opcodes("LK202-25"),
        "26 33 34 35 36 37 39 3D 40 41 42 43 44 45 46 47 48 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 \
         57 58 60 68 6D 6F 73 76 7C 7E 91 93 98 99 A0 A4 C0 C1 C2 C3 C8 CA CB D5"
    );
    assert_eq!(
        opcodes("VK202-25"),
        opcodes("LK202-25").replace("50 ", "").replace("98 99 ", "").replace("58", "58 59")
    );
    assert_eq!(opcodes("LK162-12"), format!("25 {}", opcodes("LK202-25")));
    assert_eq!(
        opcodes("LCD2041"),
        "23 33 34 35 36 37 39 3D 40 42 43 44 46 47 48 4A 4B 4C 4D 4E 50 51 52 53 54 56 57 58 68 6D \
         6E 6F 73 76 7C 91 93 98 99 A0 A4 C0 C1 C2 C3 CA CB"
    );
}

#[test]
fn no_model_has_two_commands_with_one_opcode() {
    for model in Model::all() {
        for spec in Spec::on(model) {
            assert_eq!(Spec::on(model).filter(|it| it.opcode == spec.opcode).count(), 1);
        }
    }
}

#[test]
fn the_encoder_says_why_it_refuses() {
    let refusal = |name, command: Command| command.encode(model(name)).unwrap_err().to_string();
    assert_eq!(
        refusal("LK202-25", Command::InitLargeDigits),
        "the LK202-25 has no `init large-digits`; it exists on LK204-7T-1U, LCD2041, LK404-55"
    );
    assert_eq!(
        refusal("LK162-12", Command::Goto { column: 17, row: 1 }),
        "column must be 1 to 16, not 17"
    );
    assert_eq!(
        refusal("LK404-55", Command::SaveStartup { cells: &[b' '; 300] }),
        "`save startup` takes 160 bytes here, not 300"
    );
    assert_eq!(
        refusal("LK162-12", Command::SaveKeymap { down: &[1; 11], up: &[1; 13] }),
        "`save keymap` takes 12 bytes here, not 11"
    );
    assert!(refusal("LK202-25", Command::Baud { rate: 0x0F }).starts_with("rate must be one of"));
}

#[test]
fn text_maps_to_each_rom() {
    let encode = |rom: Rom, text| {
        rom.cells(text).map(|it| rom.sendable(it.1?)).collect::<Result<Vec<_>, _>>()
    };
    assert_eq!(encode(Rom::European, "°üu\u{308} µ①"), Ok(vec![0xB2, 0x81, 0x81, 0x20, 0xEA, 1]));
    assert_eq!(encode(Rom::Japanese, "°ü→ン█"), Ok(vec![0xDF, 0xF5, 0x7E, 0xDD, 0xFF]));
    assert_eq!(
        encode(Rom::Japanese, "é").unwrap_err().to_string(),
        "the Japanese character set has no “é”; write “e” or draw it as a custom glyph"
    );
    assert!(encode(Rom::European, "🅂").unwrap_err().to_string().contains("starts a command"));
}

#[test]
fn every_code_has_an_exact_character() {
    for rom in [Rom::European, Rom::Japanese] {
        for code in 0..=255 {
            assert_eq!(rom.code(rom.exact_character(code)), Some(code));
        }
    }
}

#[test]
fn the_roms_differ_in_24_ascii_codes() {
    let differs = |&code: &u8| Rom::European.glyph(code) != Rom::Japanese.glyph(code);
    assert_eq!((0x20..=0x7F).filter(differs).count(), 24);
}

#[test]
fn rates_follow_the_manuals_examples() {
    assert_eq!(rate::divisor_for(16_000_000, 13_500), Some(0x93));
    assert_eq!(rate::divisor_for(8_000_000, 13_500), Some(0x49));
    assert_eq!(rate::from_divisor(16_000_000, 0x93), 13_514);
    assert_eq!([0, 900, 200_000, u32::MAX].map(|it| rate::divisor_for(16_000_000, it)), [None; 4]);
    assert_eq!(rate::code_for(model("LK202-25"), 0x57, 115_200), Some(0x08));
    assert_eq!(rate::code_for(model("LK202-25"), 0x56, 115_200), None);
    assert_eq!(rate::code_for(model("LK162-12"), 0x57, 76_800), None);
}

#[test]
fn type_bytes_are_named() {
    assert_eq!(ModuleType::of(0x2A), ModuleType::Graphic("GLK19264-7T-1U"));
    assert_eq!(ModuleType::of(0x31), ModuleType::Character("LK404-AT"));
    assert_eq!(ModuleType::of(0x14), ModuleType::Unlisted);
    assert_eq!(
        ModuleType::of(0x10),
        ModuleType::Ambiguous { character: "OK162-12", graphic: "GLC12232" }
    );
    for model in Model::all().iter().filter(|it| ![0, 0x10].contains(&it.type_byte)) {
        assert_eq!(ModuleType::of(model.type_byte), ModuleType::Supported(model));
        let older = model.with_firmware(Family::Older).map(|it| it.name);
        assert_eq!(older, (!model.has(Feature::BayInsert)).then_some(model.name));
    }
}

#[test]
fn one_wire_packets_are_found_among_keys() {
    // The worked example of Maxim's application note 27.
    assert_eq!(crc8(&[0x02, 0x1C, 0xB8, 0x01, 0, 0, 0]), 0xA2);
    let packet = Packet { more: true, status: 0, data: &[7, 8] };
    let stream = [b"A#".as_slice(), &packet.header(), packet.data, b"B"].concat();
    assert_eq!(Packet::find(&stream), Some((packet, b"B".as_slice())));
    assert_eq!(Packet::find(&stream[..8]), None);
}

/// Arguments that `model` accepts, drawn from `noise`.
fn valid_arguments(spec: &Spec, model: &Model, noise: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for Parameter { kind, .. } in spec.parameters {
        let noise = &noise[bytes.len()..][..kind.length(model, &bytes)];
        match (kind, kind.range(model)) {
            (_, Some(range)) => {
                let value = range.start() + u16::from(noise[0]) % (range.len() as u16);
                bytes.extend(&value.to_le_bytes()[..noise.len()]);
            }
            (Kind::Choice(_), _) => bytes.push(noise[0] % 2),
            (Kind::Address, _) => bytes.push(noise[0] & 0xFE),
            (Kind::LockLevel, _) => bytes.push(noise[0] & 0xD8),
            (Kind::RateCode, _) => bytes.push(rate::codes(model, 0x57).last().unwrap().1),
            (Kind::Dots, _) => bytes.extend(noise.iter().map(|row| row & 0x1F)),
            _ => bytes.extend(noise),
        }
    }
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn encoding_and_decoding_are_inverse(index: Index, noise in prop::collection::vec(any::<u8>(), 160)) {
        let model = index.get(Model::all());
        for spec in Spec::on(model) {
 let mut decoder = Decoder::new(model).with_version(rate::RESET_FIRMWARE);
            let bytes = [&[PREFIX], spec.opcode, &valid_arguments(spec, model, &noise)].concat();
            let (&last, start) = bytes.split_last().unwrap();
            prop_assert!(start.iter().all(|&byte| decoder.push(byte).is_none()));
            let Some(Token::Command(received)) = decoder.push(last) else { panic!("{spec:?}") };
            prop_assert_eq!(received.command().id(), spec.id);
            prop_assert_eq!(&*received.command().encode(model).unwrap(), &bytes);
        }
    }
}

#[test]
fn part_numbers_give_their_model_and_colour() {
    let read = |text| {
        perigee_protocol::PartNumber::parse(text)
            .map(|it| (it.model.name, it.glass.map(|it| it.code())))
    };
    assert_eq!(read("LK204-25-WB"), Some(("LK204-25", Some("WB"))));
    assert_eq!(read(" lk202-25-fa-usb-e"), Some(("LK202-25-USB", Some("FA"))));
    assert_eq!(read("LK204-7T-1U-USB-TCI-LV"), Some(("LK204-7T-1U-USB", Some("TCI"))));
    assert_eq!(read("LK404-55-VPT"), Some(("LK404-55", None)));
    assert!(Model::all().iter().all(|model| read(model.name) == Some((model.name, None))));
    for unknown in ["LK204-25PC", "LK162-12-TC", "LK162-12-WB-GW", "LK162-12-", "é", ""] {
        assert_eq!(read(unknown), None, "{unknown}");
    }
}
