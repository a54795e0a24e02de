//! The kinds of token.

use logos::Logos;

use crate::source::Span;

macro_rules! kinds {
    (
        keywords { $($keyword:ident = $word:literal,)* }
        punctuation { $($sign:ident = $text:literal,)* }
    ) => {
        /// What a token is. The lexer finishes those that logos only starts.
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(skip r"[ \t\r\n\x0B\x0C]+")]
        pub enum Kind {
            #[regex("[A-Za-z_][A-Za-z0-9_]*")]
            #[token("`")]
            Name,
            #[regex(r"[0-9][0-9_]*(\.[0-9][0-9_]*)?([eE][+-]?[0-9][0-9_]*)?")]
            Number,
            #[token("\"")]
            String,
            #[token("//")]
            #[token("/*")]
            Comment,
            /// An operator from another language.
            #[regex(r"&&?|\|\|?|!|=>|->|<->|<=>|=<|<>|===|:=")]
            Foreign,
            /// Text that the lexer has already reported.
            Invalid,
            $(#[token($word)] $keyword,)*
            $(#[token($text)] $sign,)*
        }

        /// The reserved words.
        pub const KEYWORDS: &[&str] = &[$($word),*];

        impl Kind {
            pub fn is_keyword(self) -> bool {
                matches!(self, $(Kind::$keyword)|*)
            }

            /// The keyword or sign that is spelt this way.
            pub fn spelt(text: &str) -> Option<Kind> {
                match text {
                    $($word => Some(Kind::$keyword),)*
                    $($text => Some(Kind::$sign),)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    keywords {
        Always = "always", And = "and", As = "as", Assert = "assert", Assumption = "assumption",
        Attribute = "attribute", Binds = "binds", Causes = "causes", Conflicts = "conflicts",
        Constraint = "constraint", Contributes = "contributes", Deny = "deny", Else = "else",
        Expect = "expect", Extends = "extends", False = "false", Free = "free", Goal = "goal",
        If = "if", Iff = "iff", Implies = "implies", Import = "import", Let = "let",
        Mandatory = "mandatory", Maximize = "maximize", Minimize = "minimize",
        Mutually = "mutually", Not = "not", Or = "or", Otherwise = "otherwise", Over = "over",
        Possible = "possible", Prefer = "prefer", Realizable = "realizable", Refines = "refines",
        Requirement = "requirement", Requires = "requires", Scenario = "scenario", Task = "task",
        Then = "then", True = "true", Unrealizable = "unrealizable", Var = "var",
    }
    punctuation {
        Semicolon = ";", Comma = ",", Colon = ":", Dot = ".", OpenBrace = "{", CloseBrace = "}",
        OpenParen = "(", CloseParen = ")", Assign = "=", Equal = "==", Unequal = "!=", Less = "<",
        AtMost = "<=", Greater = ">", AtLeast = ">=", Plus = "+", Minus = "-", Star = "*",
        Slash = "/",
    }
}

impl Kind {
    /// Whether it is the keyword of an element's declaration.
    pub fn declares_element(self) -> bool {
        matches!(self, Kind::Requirement | Kind::Goal | Kind::Task | Kind::Assumption)
    }

    /// Whether it is a keyword that starts a statement.
    pub fn starts_statement(self) -> bool {
        use Kind::*;
        self.declares_element()
            || matches!(self, Mandatory | Refines | Attribute | Let | Var | Import | Scenario)
            || matches!(
                self,
                Prefer | Constraint | Assert | Deny | Free | Minimize | Maximize | Expect
            )
    }

    /// Whether a statement may start after it.
    pub fn is_boundary(self) -> bool {
        matches!(self, Kind::Semicolon | Kind::OpenBrace | Kind::CloseBrace)
    }
}

/// A word, number, string or sign, and where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}
