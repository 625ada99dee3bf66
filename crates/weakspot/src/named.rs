//! Enums whose variants users choose by name.

/// Declares a public enum with `ALL`, `name`, `Display`, `FromStr` and serde by name.
///
/// With a type after the noun and `=> value` after each name, it is a registry: `definition` gives a variant's value.
macro_rules! named_enum {
    (
        $(#[$attribute:meta])*
        $type:ident, $noun:literal, $definition:ty {
            $($(#[$variant_attribute:meta])* $variant:ident = $name:literal => $value:expr,)+
        }
    ) => {
        named_enum! { $(#[$attribute])* $type, $noun { $($(#[$variant_attribute])* $variant = $name,)+ } }

        impl $type {
            pub(crate) fn definition(self) -> &'static $definition {
                match self {
                    $(Self::$variant => &$value,)+
                }
            }
        }
    };
    (
        $(#[$attribute:meta])*
        $type:ident, $noun:literal {
            $($(#[$variant_attribute:meta])* $variant:ident = $name:literal,)+
        }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        $(#[$attribute])*
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_attribute])* #[serde(rename = $name)] $variant,)+
        }

        impl $type {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name used on the command line and in files.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|variant| variant.name() == name).ok_or_else(|| {
                    let known = [$($name),+].join(", ");
                    $crate::Error::invalid(format!("unknown {} {name:?}; choose from {known}", $noun))
                })
            }
        }
    };
}

pub(crate) use named_enum;
