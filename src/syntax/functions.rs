//! The built-in functions: their names, parameters and uses. `check/calls.rs` gives them meaning.

/// A built-in function, as the checker and the editor know it.
pub struct Function {
    pub builtin: Builtin,
    pub name: &'static str,
    /// A last `...` stands for any number more.
    pub parameters: &'static [&'static str],
    pub meaning: &'static str,
}

macro_rules! functions {
    ($($builtin:ident = $name:literal $parameters:tt $meaning:literal,)*) => {
        /// Which function it is. Match it without `_`, so that the compiler shows where a new one matters.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin { $($builtin),* }

        /// Every function, in the order in which an editor offers them.
        pub const FUNCTIONS: &[Function] = &[$(Function {
            builtin: Builtin::$builtin,
            name: $name,
            parameters: &$parameters,
            meaning: $meaning,
        }),*];
    };
}

functions! {
    Requires = "requires" ["a", "b"] "If `a` holds, so does `b`.",
    Causes = "causes" ["a", "b"] "If `a` holds, so does `b`.",
    Alt = "alt" ["a", "b"] "Exactly one of the two holds.",
    OneOf = "oneof" ["formula", "..."] "Exactly one holds.",
    AtMostOne = "atmostone" ["formula", "..."] "No two hold.",
    AtLeastOne = "atleastone" ["formula", "..."] "One or more hold.",
    Count = "count" ["formula", "..."] "How many hold. Of `task` or `requirement`, with `under` and `where`: how many such nodes are satisfied.",
    Min = "min" ["number", "..."] "The smallest. Of an attribute with `under` or `where`: its smallest value on a satisfied node, or 0.",
    Max = "max" ["number", "..."] "The largest. Of an attribute with `under` or `where`: its largest value on a satisfied node, or 0.",
    Abs = "abs" ["number"] "The distance from zero.",
    Total = "total" ["attribute"] "The attribute's total over the whole model.",
    Sum = "sum" ["attribute"] "The attribute's plain sum, even where its total is redefined. `under Goal` and `where` after it select the nodes. Of a pattern such as `x[*]`: the sum of all that match.",
    Default = "default" ["cell", "value"] "The cell, or the value if the cell is empty.",
    Known = "known" ["cell"] "Those names in the cell that are declared; or a name with indices, if it is declared.",
    Has = "has" ["cell", "text"] "Whether the cell's list holds the text.",
    Lex = "lex" ["item", "..."] "Optimizes the items in order of priority.",
    Pareto = "pareto" ["item", "..."] "Gives one realization for each point of the trade-off front.",
    Each = "each" ["item", "..."] "Optimizes each item on its own.",
}

/// What a call stands for.
#[derive(PartialEq)]
enum Output {
    Formula,
    Number,
    Objective,
    Cell,
}

impl Function {
    /// The function with exactly this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        FUNCTIONS.iter().find(|function| function.name == name)
    }

    /// Whether it takes any number of arguments from one up.
    pub fn is_variadic(&self) -> bool {
        self.parameters.last() == Some(&"...")
    }

    fn output(&self) -> Output {
        use Builtin::*;
        match self.builtin {
            Requires | Causes | Alt | OneOf | AtMostOne | AtLeastOne => Output::Formula,
            Count | Min | Max | Abs | Total | Sum => Output::Number,
            Lex | Pareto | Each => Output::Objective,
            Default | Known | Has => Output::Cell,
        }
    }

    /// Whether a call may stand alone as a statement.
    pub fn is_sugar(&self) -> bool {
        self.output() == Output::Formula
    }

    /// Whether a call may stand only right after `minimize` or `maximize`.
    pub fn is_objective(&self) -> bool {
        self.output() == Output::Objective
    }

    /// Whether a call may stand only in a `for`.
    pub fn reads_cell(&self) -> bool {
        self.output() == Output::Cell
    }

    /// Whether the order of the arguments makes a difference.
    pub fn is_ordered(&self) -> bool {
        use Builtin::*;
        match self.builtin {
            Requires | Causes | Lex | Pareto | Each | Default | Known | Has => true,
            Alt | OneOf | AtMostOne | AtLeastOne | Count | Min | Max | Abs | Total | Sum => false,
        }
    }

    /// A call with the parameters' names, as in `alt(a, b)`.
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}
