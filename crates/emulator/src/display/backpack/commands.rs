//! What each command does on a backpack, which refuses no argument.

use perigee_protocol::{
    Command, Glyph, Id, Received,
    backpack::{self, glyph_address, glyphs_under_splash, splash_address},
    rate,
};

use super::{Backpack, Quirk};
use crate::{
    display::State,
    graphs::CustomGlyphs,
    memory::eeprom::{self, Eeprom},
    shapes::Shapes,
    warning::Problem,
};

const BANKS: u8 = 5;

impl Backpack {
    pub(super) fn command(&mut self, received: &Received, state: &mut State) {
        let spec = received.spec;
        let swallowed = state.live.lint.command(received, state.model);
        let quirk = self.act(received, state).map(Problem::from);
        let out_of_range = received.check().err().map(|error| match spec.id {
            Id::Goto => Problem::CursorMoved(error, state.live.screen.cursor()),
            Id::DefineGlyph | Id::SaveGlyph => Problem::Masked(error),
            _ => Problem::Ignored(spec, error),
        });
        // Any level but zero is on.
        let is_lenient = matches!(received.command(), Command::SaveGpo { number: 1..=4, .. });
        if let Some(problem) = quirk.or(out_of_range.filter(|_| !is_lenient)).or(swallowed) {
            state.warn(problem);
        }
    }

    fn act(&mut self, received: &Received, state: &mut State) -> Option<Quirk> {
        use Command::*;
        let live = &mut state.live;
        let id = received.spec.id;
        let is_output = |number: u8| (1..=4).contains(&number);
        match received.command() {
            Clear => self.buffer.clear(&mut live.screen),
            Home => self.buffer.goto(1, 1, &mut live.screen),
            Goto { column, row } => self.buffer.goto(column, row, &mut live.screen),
            Back => self.buffer.back(&mut live.screen),
            Forward => self.buffer.forward(&mut live.screen),
            UnderlineOn => live.settings.underline = true,
            BlockOn => live.settings.block = true,
            UnderlineOff | BlockOff => {
                let [underline, block] =
                    [&mut live.settings.underline, &mut live.settings.block].map(std::mem::take);
                return (if id == Id::BlockOff { underline } else { block })
                    .then_some(Quirk::BothCursorsOff);
            }
            ScrollOn | ScrollOff => {
                state.store(id, &|it| it.write(eeprom::SCROLL, &[u8::from(id == Id::ScrollOn)]))
            }

            BacklightOff => live.settings.backlight_minutes = None,
            BacklightOn { minutes } => return (minutes > 0).then_some(Quirk::NoTimer),
            Brightness { .. } | SaveBrightness { .. } | Colour { .. } => {
                let address = if id == Id::Colour { eeprom::COLOUR } else { eeprom::BRIGHTNESS };
                state.store_if_new(id, address, received.arguments);
                return state.light_up();
            }
            Contrast { level } | SaveContrast { level } => {
                live.settings.contrast = level;
                state.store_if_new(id, eeprom::CONTRAST, &[level]);
            }

            DefineGlyph { slot, dots } | SaveGlyph { bank: BANKS.., slot, dots } => {
                live.glyphs.define(slot % 8, dots, state.model.rom);
            }
            SaveGlyph { bank, slot, dots } => return self.save_glyph(bank, slot, dots, state),
            LoadBank { bank: bank @ ..BANKS } => {
                live.glyphs =
                    CustomGlyphs::new(state.memory.banks[usize::from(bank)], Shapes::Custom);
            }
            SaveStartup { .. } => return self.save_splash(received.arguments, state),

            GpoOn { number } | GpoOff { number } if is_output(number) => {
                live.settings.set_gpo(number, id == Id::GpoOn)
            }
            SaveGpo { number, .. } if is_output(number) => {
                state.store(id, &|it| {
                    it.write(eeprom::GPOS + usize::from(number - 1), &received.arguments[1..])
                });
            }
            Size { columns, rows } => {
                state.store_if_new(id, eeprom::SIZE, &[columns, rows]);
                let has_rows = self.buffer.resize(backpack::nearest_size(columns, rows));
                let impossible =
                    (!backpack::takes_size(columns, rows)).then_some(Quirk::ImpossibleSize);
                return impossible.or((!has_rows).then_some(Quirk::RowsAtPowerUp));
            }
            Baud { rate } => {
                self.baud = rate::from_code(state.model, 0, rate)?;
                state.store_if_new(id, eeprom::BAUD, &self.baud.to_be_bytes()[1..]);
                state.live.settings.rate = state.memory.settings.rate;
            }
            ReadBaud if !state.is_on_usb => {
                state.replies.extend(state.memory.eeprom.as_ref()?.baud().to_string().as_bytes())
            }
            _ => {}
        }
        None
    }

    fn save_glyph(&self, bank: u8, slot: u8, dots: Glyph, state: &mut State) -> Option<Quirk> {
        let has_splash = state.memory.eeprom.as_ref()?.has_own_splash();
        state.store(Id::SaveGlyph, &|it| it.write(glyph_address(bank, slot), &dots));
        let overlaps =
            has_splash && glyphs_under_splash(self.buffer.columns()).any(|it| it == (bank, slot));
        (slot > 7).then_some(Quirk::Spill).or(overlaps.then_some(Quirk::Overlap))
    }

    fn save_splash(&self, cells: &[u8], state: &mut State) -> Option<Quirk> {
        let columns = self.buffer.columns();
        let eeprom = state.memory.eeprom.as_ref()?;
        // A glyph's first rows are never the splash's, so they tell whether one was stored.
        let overlaps = glyphs_under_splash(columns)
            .any(|(bank, slot)| eeprom.read(glyph_address(bank, slot)) != [0xFF; 4]);
        state.store(Id::SaveStartup, &|eeprom| {
            for (cell, &code) in (0..).zip(cells) {
                eeprom.write(splash_address(cell % columns, cell / columns), &[code])
            }
        });
        overlaps.then_some(Quirk::Overlap)
    }
}

impl State {
    fn store(&mut self, id: Id, change: &dyn Fn(&mut Eeprom)) {
        self.memory.change_eeprom(self.model, change);
        self.memory.writes = self.memory.writes.saturating_add(1);
        // The firmware reads this from memory each time.
        self.live.settings.scroll = self.memory.settings.scroll;
        if let Some(problem) = self.live.lint.saved(id.spec()) {
            self.warn(problem);
        }
    }

    fn store_if_new(&mut self, id: Id, address: usize, bytes: &[u8]) {
        if self.memory.eeprom.as_ref().is_some_and(|it| !it.read::<3>(address).starts_with(bytes)) {
            self.store(id, &|eeprom| eeprom.write(address, bytes));
        }
    }

    /// At the stored colour and brightness. That is a quirk if the light was off.
    pub(super) fn light_up(&mut self) -> Option<Quirk> {
        let live = &mut self.live.settings;
        let stored = &self.memory.settings;
        live.colour = stored.colour;
        live.brightness = stored.brightness;
        live.backlight_minutes.replace(0).is_none().then_some(Quirk::Relit)
    }
}
