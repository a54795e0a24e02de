//! Typed positions, so that the id of one kind of thing cannot index a table of another.

pub use index_vec::{IndexSlice, IndexVec};

/// Defines the id of what an [`IndexVec`] holds, with constants for its special values.
///
/// Unlike those of `index_vec`'s own macro, these ids neither compare with numbers nor add to them.
macro_rules! define_id {
    ($(#[$doc:meta])* pub struct $name:ident; $($(#[$first_doc:meta])* const $first:ident = 0;)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name(u32);

        impl $name {
            $($(#[$first_doc])* pub const $first: Self = Self(0);)?

            /// The id at a position, from 0.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("the limits keep a model far smaller"))
            }

            /// Its position, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl index_vec::Idx for $name {
            #[inline]
            fn from_usize(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                $name::index(self)
            }
        }
    };
}

pub(crate) use define_id;
