//! The command table. An entry reads:
//!
//! ```text
//! /// Summary.
//! Variant { field: Type = Kind } = "script name" [opcode], group, hardware, when it saves
//!     => "what comes back", Basis "a ruling";
//! ```
//!
//! Which kinds of firmware have a command is said in `dialect.rs`.

mod expand;

use crate::{
    Basis, Direction,
    Feature::*,
    Frame, Glyph, Group, Kind,
    Kind::*,
    Lock, Parameter, Repeat, Route, Spec,
    argument::Argument,
    spec::{Hardware::*, Saving},
};

const BYTE: Kind = UpTo(u8::MAX);
const SWITCH: Kind = Choice(&["off", "on"]);

expand::commands! {
    /// Blanks the screen and sends the cursor home.
    Clear = "clear" [0x58], Text, Any, Never;
    /// Moves the cursor to the top left cell.
    Home = "home" [0x48], Text, Any, Never;
    /// Moves the cursor. Columns and rows count from 1.
    Goto { column: u8 = Column, row: u8 = Row } = "goto" [0x47], Text, Any, Never,
        Manual "A column past the end goes to the start of the next row.",
        Assumption "Zero counts as 1, and a row past the last as the last.";
    /// Moves the cursor one cell back, without erasing.
    Back = "back" [0x4C], Text, Any, Never,
        Assumption "With wrap off it stops at the start of the row.",
        FieldReport "The vendor's staff confirm a fault in which this does not undo the count towards the next wrap. Its details are unknown, so it is not simulated.";
    /// Moves the cursor one cell forward, without erasing.
    Forward = "forward" [0x4D], Text, Any, Never,
        Assumption "With wrap off it stops at the end of the row.";
    /// Text that reaches the end of a row goes on in the next.
    WrapOn = "wrap on" [0x43], Text, Any, Remembered;
    /// Text fills four rows in the order 1, 3, 2, 4; two rows each hide a row's worth.
    WrapOff = "wrap off" [0x44], Text, Any, Remembered,
        FieldReport "Text never scrolls the screen while wrap is off.";
    /// The rows move up when text passes the last cell.
    ScrollOn = "scroll on" [0x51], Text, Any, Remembered,
        FieldReport "They move as soon as the last cell is written.";
    /// Text that passes the last cell goes on at the top left.
    ScrollOff = "scroll off" [0x52], Text, Any, Remembered;
    /// Shows a line under the cursor.
    UnderlineOn = "underline on" [0x4A], Text, Any, Remembered;
    /// Hides the line under the cursor.
    UnderlineOff = "underline off" [0x4B], Text, Any, Remembered;
    /// Shows a blinking block at the cursor.
    BlockOn = "block on" [0x53], Text, Any, Remembered;
    /// Hides the blinking block.
    BlockOff = "block off" [0x54], Text, Any, Remembered;

    /// Draws one of the eight custom glyphs, which codes 0 to 7 then show.
    DefineGlyph { slot: u8 = UpTo(7), dots: Glyph = Dots }
        = "glyph" [0x4E], Glyphs, Any, RememberedOnRevision4,
        Assumption "Where it is remembered, it goes to bank 0.";
    /// Stores a glyph in one of the five banks.
    SaveGlyph { bank: u8 = UpTo(4), slot: u8 = UpTo(7), dots: Glyph = Dots }
        = "save glyph" [0xC1], Glyphs, Any, Always;
    /// Stores a glyph in bank 0, which is loaded at power-up.
    SaveStartupGlyph { slot: u8 = UpTo(7), dots: Glyph = Dots }
        = "save startup-glyph" [0xC2], Glyphs, Any, Always;
    /// Replaces the custom glyphs with a stored bank.
    LoadBank { bank: u8 = UpTo(4) } = "load bank" [0xC0], Glyphs, Any, Never;

    /// Replaces the custom glyphs with the shapes of horizontal bars.
    InitHorizontalBars = "init hbars" [0x68], Graphs, Any, Never,
        Manual "The 20x2 models load bank 1; the others load the factory shapes.",
        Assumption "The factory shapes are unpublished; these are Perigee's own.";
    /// Draws a horizontal bar, five dots to a cell.
    HorizontalBar {
        column: u8 = Column, row: u8 = Row,
        direction: Direction = Choice(&["right", "left"]), length: u8 = BYTE
    } = "hbar" [0x7C], Graphs, Any, Never,
        Assumption "The rest of the row in that direction is blanked, and the cursor stays.",
        Assumption "With the European ROM, a bar in the other direction mirrors the first one's tip.",
        Manual "Two manuals give 100 as the longest bar on 20 columns; a longer one is clipped here.";
    /// Replaces the custom glyphs with the shapes of vertical bars five dots wide.
    InitWideBars = "init vbars" [0x76], Graphs, Any, Never,
        Manual "The 20x2 models load bank 2; the others load the factory shapes.";
    /// Replaces the custom glyphs with the shapes of vertical bars two dots wide.
    InitNarrowBars = "init narrow-vbars" [0x73], Graphs, Any, Never,
        Assumption "Narrow bars always have the factory shapes.";
    /// Draws a vertical bar from the bottom, eight dots to a row.
    VerticalBar { column: u8 = Column, height: u8 = BYTE } = "vbar" [0x3D], Graphs, Any, Never,
        Assumption "The whole column is rewritten, and the cursor stays.",
        Manual "The LK202-25's manual gives 32 as the highest bar; a higher one is clipped here.";
    /// Replaces the custom glyphs with the shapes of medium digits.
    InitMediumDigits = "init medium-digits" [0x6D], Graphs, Any, Never,
        Manual "The 20x2 models load bank 3; the others load the factory shapes.",
        Assumption "The factory shapes are unpublished; these are Perigee's own.";
    /// Draws a digit one column wide and two rows high. The row comes first.
    MediumDigit { row: u8 = Row, column: u8 = Column, digit: u8 = UpTo(9) }
        = "medium-digit" [0x6F], Graphs, Any, Never,
        FieldReport "A digit on the last row is clipped.",
        Assumption "The cursor stays.";
    /// Replaces the custom glyphs with the shapes of large digits.
    InitLargeDigits = "init large-digits" [0x6E], Graphs, FourRows, Never,
        Assumption "The factory shapes are unpublished; these are Perigee's own.";
    /// Draws a digit three columns wide and four rows high, leaving the cursor at its bottom right.
    LargeDigit { column: u8 = WideColumn, digit: u8 = UpTo(9) }
        = "large-digit" [0x23], Graphs, FourRows, Never;

    /// Turns the backlight on for some minutes, or for good with 0.
    BacklightOn { minutes: u8 = Minutes } = "backlight on" [0x42], Light, Any, Remembered,
        FieldReport "It is on now, for that long; three manuals say that it comes on afterwards.";
    /// Turns the backlight off, which hides the text on inverse glass and on a VFD.
    BacklightOff = "backlight off" [0x46], Light, Any, Remembered;
    /// Sets the backlight's brightness.
    Brightness { level: u8 = BYTE } = "brightness" [0x99], Light, Backlit, Remembered,
        FieldReport "It does not relight a backlight that is off.";
    /// Sets and stores the backlight's brightness.
    SaveBrightness { level: u8 = BYTE } = "save brightness" [0x98], Light, Backlit, Always;
    /// Sets the contrast; higher is darker.
    Contrast { level: u8 = BYTE } = "contrast" [0x50], Light, Lcd, Remembered;
    /// Sets and stores the contrast.
    SaveContrast { level: u8 = BYTE } = "save contrast" [0x91], Light, Lcd, Always;
    /// Sets a VFD's brightness, from 0 (bright) to 3 (dim).
    VfdBrightness { level: u8 = UpTo(3) } = "vfd-brightness" [0x59], Light, Tube, Remembered;
    /// Sets and stores a VFD's brightness.
    SaveVfdBrightness { level: u8 = UpTo(3) } = "save vfd-brightness" [0x91], Light, Tube, Always;
    /// Sets and stores the colour of a tricolour backlight.
    SaveColour { red: u8 = BYTE, green: u8 = BYTE, blue: u8 = BYTE }
        = "save colour" [0x82], Light, With(Panel), Always;
    /// Turns the keys' light off.
    KeyLightOff = "key-light off" [0x9B], Light, With(Panel), Remembered;
    /// Sets the brightness of the keys' light.
    KeyLight { level: u8 = BYTE } = "key-light" [0x9C], Light, With(Panel), Remembered,
        Assumption "It also relights the keys, since no other command does.";
    /// Sets and stores the brightness of the keys' light.
    SaveKeyLight { level: u8 = BYTE } = "save key-light" [0x9D], Light, With(Panel), Always;

    /// Turns an output on.
    GpoOn { number: u8 = Gpo } = "gpo on" [0x57], Outputs, WithOutputs, RememberedBeforeRevision4,
        Manual "On the 1U panel each pair drives an LED: odd alone is green, even alone red, neither yellow, both dark.",
        FieldReport "Host programs treat the LEDs as inverted; the app offers that as an option.";
    /// Turns an output off.
    GpoOff { number: u8 = Gpo } = "gpo off" [0x56], Outputs, WithOutputs, RememberedBeforeRevision4,
        Manual "56 is off and 57 is on; one summary table swaps them.";
    /// Turns the only output on. It takes no number.
    OutputOn = "output on" [0x57], Outputs, Any, Never;
    /// Turns the only output off. It takes no number.
    OutputOff = "output off" [0x56], Outputs, Any, Never;
    /// Stores an output's state at power-up, without changing it now.
    SaveGpo { number: u8 = Gpo, state: bool = SWITCH } = "save gpo" [0xC3], Outputs, WithOutputs, Always;
    /// Gives the shared pins to the keypad or to the outputs.
    Pins { outputs: bool = Choice(&["keypad", "gpo"]) }
        = "pins" [0x25], Outputs, With(SharedPins), Remembered,
        Assumption "The keypad has them from the factory.";

    /// Sends each key as it is pressed.
    AutoTransmitOn = "auto-transmit on" [0x41], Keys, Keyed, Remembered;
    /// Keeps up to ten keys until they are polled.
    AutoTransmitOff = "auto-transmit off" [0x4F], Keys, Keyed, Remembered,
        Assumption "Keys after the tenth are dropped.";
    /// Asks for the oldest key that is waiting.
    Poll = "poll" [0x26], Keys, Keyed, Never
        => "the key's code, with bit 7 set if more wait; 00 if none",
        Manual "On the LK162-12 and LK404-55 an I2C read gives the keys with no command before it. Over I2C, the LK162-12 ignores this and `auto-transmit`.";
    /// Forgets the keys that are waiting.
    ClearKeys = "clear keys" [0x45], Keys, Keyed, Never;
    /// Sets how long a key must be held to count, in steps of 6.554 ms.
    Debounce { steps: u8 = BYTE } = "debounce" [0x55], Keys, Keyed, Remembered;
    /// Makes a held key repeat, or send a second code on release.
    RepeatMode { mode: Repeat = Choice(&["typematic", "up-down"]) }
        = "repeat" [0x7E], Keys, Keyed, Remembered,
        Manual "Repeats come every 200 ms after 500 ms (1 s on the 20x2 models), and not while polled.",
        Assumption "Of several held keys, only the latest repeats.";
    /// Makes a held key send its code once.
    RepeatOff = "repeat off" [0x60], Keys, Keyed, RememberedOnRevision4;
    /// Stores the codes that keys send, row by row: all presses, then all releases.
    SaveKeymap { down: &'a [u8] = KeyCodes, up: &'a [u8] = KeyCodes }
        = "save keymap" [0xD5], Keys, Remappable, Always,
        FieldReport "FF means that key's factory code.";

    /// Stores the screen that shows at power-up.
    SaveStartup { cells: &'a [u8] = Screen } = "save startup" [0x40], Memory, Any, Always,
        FieldReport "It takes exactly one byte for each cell, though the 20x2 manual says 80.",
        Assumption "Text overwrites it, from the top left.";
    /// While on, most settings are stored as they change. It is off after every power-up.
    Remember { state: bool = SWITCH } = "remember" [0x93], Memory, Any, Never;
    /// Locks parts of the display until the next power-up.
    SetLock { level: Lock = LockLevel } = "lock" [0xCA, 0xF5, 0xA0], Memory, Any, Remembered,
        Manual "Under the settings lock, live values still change but nothing is stored.";
    /// Locks parts of the display, now and after every power-up.
    SaveLock { level: Lock = LockLevel } = "save lock" [0xCB, 0xF5, 0xA0], Memory, Any, Always;
    /// Stores sixteen bytes of your own.
    SaveData { data: &'a [u8] = Data(16) } = "save data" [0x34], Memory, Any, Always;
    /// Asks for the sixteen bytes of customer data.
    ReadData = "read data" [0x35], Memory, Any, Never => "16 bytes",
        Assumption "Blank data reads FF.";
    /// Stores a serial number. It works once in the display's life.
    SaveSerial { number: &'a [u8] = Data(2) } = "save serial" [0x34], Memory, Any, Always
        => "the 2 bytes now stored";
    /// Asks for the serial number.
    ReadSerial = "read serial" [0x35], Memory, Any, Never => "2 bytes",
        Assumption "A blank number reads FF FF.";

    /// Asks for the firmware version.
    ReadVersion = "read version" [0x36], Link, Any, Never => "1 byte: 57 is version 5.7",
        Assumption "The simulator answers 57, or 19 for the older firmware.";
    /// Asks which model this is.
    ReadType = "read type" [0x37], Link, Any, Never => "1 byte";
    /// Changes and stores the baud rate, at once.
    Baud { rate: u8 = RateCode } = "baud" [0x39], Link, Any, Always,
        FieldReport "A code from another family leaves the display at an unknown rate until a manual override.",
        Manual "Only the 1U and the LK404-55 take it over I2C.";
    /// Changes and stores a non-standard rate: crystal / (8 × (divisor + 1)).
    BaudDivisor { divisor: u16 = Divisor } = "baud divisor" [0xA4], Link, Any, Always,
        Manual "The crystal is 16 MHz. The 1U manual names both 8 and 16, and is simulated at 8.",
        Assumption "A divisor out of range does nothing; the manuals warn that it may lose the display.";
    /// Changes and stores the 8-bit I2C write address. Most libraries want half of it.
    I2cAddress { address: u8 = Address } = "i2c-address" [0x33], Link, Any, Always;
    /// Sends replies and keys to the serial line, or keeps them for I2C reads.
    Replies { route: Route = Choice(&["i2c", "serial"]) }
        = "replies" [0xA0], Link, Any, Remembered;

    /// Lists the devices on the 1-Wire bus.
    OneWireSearch = "one-wire search" [0xC8, 0x02], OneWire, With(OneWire), Never
        => "a 14-byte packet for each device",
        Assumption "An empty bus gives one packet, with error 02 and zeros.";
    /// Sends bits to the 1-Wire bus, then reads bits. Flags: 1 reset, 2 check CRC8, 8 append CRC8.
    OneWireTransfer {
        flags: u8 = BYTE, send_bits: u8 = BYTE, receive_bits: u8 = BYTE, data: &'a [u8] = WireData
    } = "one-wire transfer" [0xC8, 0x01], OneWire, With(OneWire), Never
        => "23 2A, a size, 31, an error code, then the data",
        FieldReport "The counts are bits, though one manual says bytes; the size counts from the error code.",
        Assumption "A failed CRC8 check gives error 03.";

    /// Restarts the display, as a power cycle would. It needs firmware 8.4 or later.
    Reset = "reset" [0xFD, 0x4D, 0x4F, 0x75, 0x6E], Memory, Any, Never => "FE D4, once it has restarted",
        FieldReport "Only the LK162A-4T's manual has it. Earlier firmware prints “MOun”.";
    /// Sets and stores the colour of a backpack's backlight, and lights it.
    Colour { red: u8 = BYTE, green: u8 = BYTE, blue: u8 = BYTE } = "colour" [0xD0], Light, Any, Always;
    /// Stores the size of a backpack's panel. More rows take effect at the next power-up.
    Size { columns: u8 = Between(1, 20), rows: u8 = Between(1, 4) } = "size" [0xD1], Memory, Any, Always;
    /// Asks a backpack for its stored rate. The answer goes to its serial pins, and never to USB.
    ReadBaud = "read baud" [0xD2], Link, Any, Never => "the rate, in decimal digits";

    /// Makes the display send FE while at most `free` bytes of its buffer are free, and FF once it holds only `held`.
    FlowControlOn { free: u8 = BYTE, held: u8 = BYTE } = "flow-control on" [0x3A], Link, Any, Never,
        FieldReport "It is from the older manuals of the LK202-25, LK162-12, LCD4041 and LK204-24-USB.";
    /// Stops the display telling how full its buffer is.
    FlowControlOff = "flow-control off" [0x3B], Link, Any, Never;
    /// Drives a fan, from 0 (off) to 255 (full power).
    Fan { number: u8 = Between(1, 4), level: u8 = BYTE } = "fan" [0xC0], Outputs, WithOutputs, Never,
        FieldReport "The LK204-24-USB's manual gives four fans in one place, and three in another.";
    /// Stores an output's level at power-up, without changing it now. For a fan, 1 is nearly off and 255 is on.
    SaveFan { number: u8 = Gpo, level: u8 = BYTE } = "save fan" [0xC3], Outputs, WithOutputs, Always,
        FieldReport "Outputs 5 and 6 are on at any level but 0.";
    /// Asks how fast a fan turns.
    ReadFan { number: u8 = Between(1, 4) } = "read fan" [0xC1], Outputs, WithOutputs, Never
        => "23 2A 03 52, the fan's number, then its period in two bytes",
        Assumption "The simulator has no fans, and answers FF FF, the longest period.";
}
