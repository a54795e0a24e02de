//! The words and signs that a tree keeps as values: keywords, marks, relations and operators.

use serde::{Deserialize, Serialize};

/// Declares an enum whose variants are words or signs of the language.
macro_rules! spelt {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub enum $name { $($variant),* }

        impl $name {
            /// Every variant, in order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// How it is written in a file.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text),* }
            }
        }
    };
}

spelt! {
    /// The word that declares an element.
    Keyword { Requirement = "requirement", Goal = "goal", Task = "task", Assumption = "assumption" }
}
spelt! {
    /// The state that a node is given: satisfied, denied, or left to the solver.
    Mark { Assert = "assert", Deny = "deny", Free = "free" }
}
spelt! {
    /// Which way is better for an objective.
    Sense { Minimize = "minimize", Maximize = "maximize" }
}
spelt! {
    /// The values that a variable ranges over.
    Sort { Bool = "bool", Int = "int", Real = "real" }
}
spelt! {
    /// How a statement ties two nodes. `Mutual` is `contributes` with `mutually`.
    Relation {
        Contributes = "contributes", Mutual = "contributes", Conflicts = "conflicts",
        Binds = "binds", Requires = "requires", Causes = "causes",
    }
}
spelt! {
    /// An infix operator that may form a chain.
    Operator {
        Iff = "iff", Implies = "implies", Or = "or", And = "and",
        Add = "+", Subtract = "-", Multiply = "*", Divide = "/",
    }
}
spelt! {
    /// An infix operator that compares two values, and forms no chain.
    Comparison { Equal = "==", Unequal = "!=", Less = "<", AtMost = "<=", Greater = ">", AtLeast = ">=" }
}

impl Relation {
    /// Whether its two sides may be swapped.
    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Mutual | Self::Conflicts | Self::Binds)
    }
}
