use perigee_protocol::{Feature, Id, Model, Saves};

use super::Profile;

macro_rules! settings {
    ($($variant:ident $field:ident $label:literal $($id:ident)|+;)*) => {
        /// One entry of a profile.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Setting { $($variant),* }

        impl Setting {
            /// In the order of writing: what could cut the display off comes last.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub const fn label(self) -> &'static str {
                match self { $(Self::$variant => $label),* }
            }

            /// The commands that can store it.
            const fn commands(self) -> &'static [Id] {
                match self { $(Self::$variant => &[$(Id::$id),+]),* }
            }
        }

        impl Profile {
            pub fn has(&self, setting: Setting) -> bool {
                match setting { $(Setting::$variant => self.$field.is_some()),* }
            }

            /// Takes `setting` from `other`, whether present there or not.
            pub fn copy(&mut self, setting: Setting, other: &Self) {
                match setting { $(Setting::$variant => self.$field = Clone::clone(&other.$field)),* }
            }
        }
    };
}

settings! {
    Contrast contrast "Contrast" SaveContrast;
    Brightness brightness "Brightness" SaveBrightness | SaveVfdBrightness;
    Backlight backlight "Backlight" BacklightOn;
    Colour colour "Backlight colour" SaveColour | Colour;
    KeyLight key_light "Key light" SaveKeyLight;
    Glyphs glyphs "Custom characters" SaveGlyph;
    Startup startup "Startup screen" SaveStartup;
    Wrap wrap "Line wrap" WrapOn;
    Scroll scroll "Scrolling" ScrollOn;
    Underline underline "Underline cursor" UnderlineOn;
    Block block "Block cursor" BlockOn;
    Keymap keymap "Keymap" SaveKeymap;
    Debounce debounce "Debounce" Debounce;
    Repeat repeat "Held keys" RepeatMode;
    AutoTransmit auto_transmit "Send keys unasked" AutoTransmitOn;
    Gpos gpos "Outputs at power-up" SaveGpo | SaveFan;
    Pins pins "Shared pins" Pins;
    CustomerData customer_data "Customer data" SaveData;
    SerialNumber serial_number "Serial number" SaveSerial;
    I2cAddress i2c_address "I2C address" I2cAddress;
    Replies replies "Replies go to" Replies;
    Baud baud "Baud rate" Baud;
    Lock lock "Lock" SaveLock;
    Size size "Panel size" Size;
}

impl Setting {
    /// Whether `model` can store it. One that is known only by name gets what its whole family has.
    pub fn is_on(self, model: &Model) -> bool {
        let stores = |id: &Id, model: &Model| {
            let is_sure = match id.spec().saves(model) {
                Saves::Never => false,
                Saves::WhileRemembering => !model.has(Feature::MayLackRemember),
                Saves::Always => true,
            };
            model.has_command(*id) && is_sure
        };
        if !model.has(Feature::OnlyByName) {
            return self.commands().iter().any(|id| stores(id, model));
        }
        let family = || {
            Model::all()
                .iter()
                .filter(|it| it.has(Feature::Answers) && !it.has(Feature::BayInsert))
                .filter_map(|it| it.with_firmware(model.family))
        };
        self != Self::Startup && self.commands().iter().any(|id| family().all(|it| stores(id, it)))
    }
}

impl Profile {
    /// Leaves `setting` alone from now on.
    pub fn remove(&mut self, setting: Setting) {
        self.copy(setting, &Self::default());
    }

    pub fn is_empty(&self) -> bool {
        self.settings().next().is_none()
    }

    /// Those that it has, in the order of writing.
    pub(crate) fn settings(&self) -> impl Iterator<Item = Setting> {
        Setting::ALL.iter().copied().filter(|&setting| self.has(setting))
    }
}
