//! The kinds of token.
//!
//! The list of reserved keywords is final. A *contextual* keyword is a [`Kind::Name`] to the lexer.
//! The parser hands it to the grammar under its own kind, and the grammar takes that either as the
//! keyword, where a rule says `Contextual<"word">`, or as a name.

use logos::Logos;

use crate::source::Span;

macro_rules! kinds {
    (
        reserved { $($keyword:ident = $word:literal,)* }
        contextual { $($contextual:ident = $name:literal,)* }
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
            $($contextual,)*
            $(#[token($text)] $sign,)*
        }

        /// The reserved words.
        pub const KEYWORDS: &[&str] = &[$($word),*];

        /// The words that are keywords only in their own place.
        pub const CONTEXTUAL: &[&str] = &[$($name),*];

        impl Kind {
            /// Whether it is a reserved word.
            pub fn is_keyword(self) -> bool {
                matches!(self, $(Kind::$keyword)|*)
            }

            /// The contextual keyword that is spelt this way.
            pub fn contextual(text: &str) -> Option<Kind> {
                match text {
                    $($name => Some(Kind::$contextual),)*
                    _ => None,
                }
            }

            /// The reserved keyword or the sign that is spelt this way.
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
    reserved {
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
    contextual {
        Bool = "bool", Int = "int", Real = "real", By = "by", Exclusively = "exclusively",
        For = "for", In = "in", Set = "set", Stages = "stages", Takes = "takes", Text = "text",
        Under = "under", Where = "where", With = "with",
    }
    punctuation {
        Semicolon = ";", Comma = ",", Colon = ":", Dot = ".", OpenBrace = "{", CloseBrace = "}",
        OpenParen = "(", CloseParen = ")", Assign = "=", Equal = "==", Unequal = "!=", Less = "<",
        AtMost = "<=", Greater = ">", AtLeast = ">=", Plus = "+", Minus = "-", Star = "*",
        Slash = "/", OpenBracket = "[", CloseBracket = "]", DotDot = "..", At = "@",
    }
}

impl Kind {
    /// Whether it is the keyword of an element's declaration.
    pub fn declares_element(self) -> bool {
        matches!(self, Kind::Requirement | Kind::Goal | Kind::Task | Kind::Assumption)
    }

    /// Whether it is a reserved keyword that starts a statement.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;
    use crate::syntax::{Lexer, parse};

    #[test]
    fn every_contextual_keyword_is_a_name_too() {
        let uses = "task _ { _ = _._; } refines _ { _: _, _; _; } _ requires _; _(_); deny _;
            let _ = _ + _; attribute _; import \"m.cgm\" as _; scenario _ extends _ { _ binds _; }";
        for word in CONTEXTUAL {
            let (tree, errors) = parse(FileId::ROOT, &uses.replace('_', word));
            assert_eq!(errors, [], "{word}");
            assert_eq!(tree.contextual_keywords, [], "{word}");
        }
    }

    #[test]
    fn a_contextual_keyword_is_one_only_in_its_place() {
        // The missing `;` makes the parser read the statement several times.
        let text = "var real: real\nvar int: `int`;";
        let (tree, _) = parse(FileId::ROOT, text);
        let words = Lexer::new(FileId::ROOT, text).filter(|token| token.kind == Kind::Name);
        let kinds: Vec<Kind> = words.map(|token| tree.in_context(token).kind).collect();
        assert_eq!(kinds, [Kind::Name, Kind::Real, Kind::Name, Kind::Name]);
        assert_eq!(tree.contextual_keywords.len(), 1);
    }
}
