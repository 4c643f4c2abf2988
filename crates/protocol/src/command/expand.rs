/// Expands the command table into the typed [`Command`](crate::Command), its [`Id`](crate::Id) and
/// its [`Spec`](crate::Spec). Prose sits behind methods of `Id`, so that the linker drops it from
/// programs that never show it.
macro_rules! commands {
    ($(
        #[doc = $summary:literal]
        $variant:ident $({ $($field:ident: $type:ty = $kind:expr),+ })?
            = $name:literal $opcode:tt, $group:ident, $hardware:expr, $saving:ident
            $(=> $reply:literal)?
            $(, $basis:ident $ruling:literal)*;
    )*) => {
        /// A command with its arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Command<'a> {
            $(#[doc = $summary] $variant $({ $($field: $type),+ })?,)*
        }

        /// A command without its arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Id {
            $(#[doc = $summary] $variant,)*
        }

        pub(crate) static SPECS: &[Spec] = &[$(Spec {
            id: Id::$variant,
            name: $name,
            opcode: &$opcode,
            parameters: &[$($(Parameter { name: stringify!($field), kind: $kind }),+)?],
            group: Group::$group,
            hardware: $hardware,
            saving: Saving::$saving,
        }),*];

        impl Id {
            pub fn spec(self) -> &'static Spec {
                &SPECS[self as usize]
            }

            /// What it does, according to the manuals.
            pub fn summary(self) -> &'static str {
                [$($summary),*][self as usize].trim_ascii()
            }

            /// What the display sends back, in words; empty if nothing.
            pub fn reply(self) -> &'static str {
                [$(concat!($($reply)?)),*][self as usize]
            }

            /// What is ruled where the manuals disagree or are silent, and on what basis.
            pub fn rulings(self) -> &'static [(Basis, &'static str)] {
                const RULINGS: &[&[(Basis, &str)]] = &[$(&[$((Basis::$basis, $ruling)),*]),*];
                RULINGS[self as usize]
            }
        }

        impl<'a> Command<'a> {
            pub fn id(&self) -> Id {
                match self {
                    $(Self::$variant { .. } => Id::$variant,)*
                }
            }

            pub(crate) fn read(id: Id, mut arguments: impl Iterator<Item = (&'static Parameter, &'a [u8])>) -> Self {
                match id {
                    $(Id::$variant => Self::$variant $({ $($field: Argument::read_next(&mut arguments)),+ })?,)*
                }
            }

            pub(crate) fn write_arguments(&self, frame: &mut Frame) {
                match self {
                    $(Self::$variant $({ $($field),+ })? => { $($($field.write(frame);)+)? })*
                }
            }
        }
    };
}

pub(super) use commands;
