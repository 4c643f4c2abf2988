use crate::ModuleType;

/// The numbers by which a USB device names its maker and itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UsbId {
    pub vendor: u16,
    pub product: u16,
}

const MATRIX_ORBITAL: u16 = 0x1B3D;
const FTDI: u16 = 0x0403;

impl UsbId {
    /// The module that it suggests. Where they have been seen, the vendor's product numbers are
    /// 0100 plus the type byte. That makes this a hint, which the display's own answer outranks.
    pub fn module(self) -> Option<ModuleType> {
        let type_byte = u8::try_from(self.product.checked_sub(0x0100)?).ok()?;
        let module = ModuleType::of(type_byte);
        (self.vendor == MATRIX_ORBITAL && module != ModuleType::Unlisted).then_some(module)
    }

    /// Whether it is one of the vendor's own, and not just any serial adapter.
    pub const fn is_matrix_orbital(self) -> bool {
        matches!((self.vendor, self.product), (MATRIX_ORBITAL, _) | (FTDI, 0xFA00..=0xFA06))
    }
}

impl core::fmt::Display for UsbId {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{:04X}:{:04X}", self.vendor, self.product)
    }
}
