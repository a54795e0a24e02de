//! A half-typed statement can cost the model a whole `for`. Completion still needs the names from its table.

use std::ops::Range;

use crate::ide::Analysis;
use crate::ide::context::{Block, Context};
use crate::source::{FileId, Source};
use crate::syntax::Lexer;
use crate::syntax::token::Kind;

impl Analysis {
    /// The document checked without the statement at the cursor, if that may bring a `for` back.
    pub(super) fn mended(&self, context: &Context) -> Option<Analysis> {
        if self.checked.valid().is_some() || !self.lacks_loop() {
            return None;
        }
        let root = self.sources().root();
        let half_typed = self.statement_around(context);
        let mut text = root.text.to_string();
        text.replace_range(half_typed, "");
        // At the end of a file, the blocks around the cursor may be open still.
        if context.block() != Block::Top {
            text += &"\n}".repeat(open_braces(&text));
        }
        let source = Source::new(&root.name, root.path.clone(), text.as_str());
        Some(Analysis::new(source, &self.imported()))
    }

    fn lacks_loop(&self) -> bool {
        let tokens = Vec::from_iter(Lexer::new(FileId::ROOT, self.text()));
        let heads = tokens.windows(2).filter(|pair| {
            let is_domain = matches!(
                pair[1].kind,
                Kind::String | Kind::Number | Kind::Minus | Kind::OpenBracket
            );
            is_domain && self.sources().text(pair[0].span) == "in"
        });
        let loops =
            self.model().loops.all.iter().filter(|checked| checked.span.file == FileId::ROOT);
        heads.count() > loops.count()
    }

    /// From the statement's first token to its `;`, or else to a brace or the end of the line.
    fn statement_around(&self, context: &Context) -> Range<usize> {
        let first = context.tokens.first();
        let start = first.map_or(context.word.start, |first| first.span.range().start);
        let rest = &self.text()[context.word.end..];
        let length = rest.find([';', '{', '}', '\n', '\r']).unwrap_or(rest.len());
        start..context.word.end + length + usize::from(rest[length..].starts_with(';'))
    }
}

fn open_braces(text: &str) -> usize {
    Lexer::new(FileId::ROOT, text).fold(0, |open: usize, token| match token.kind {
        Kind::OpenBrace => open + 1,
        Kind::CloseBrace => open.saturating_sub(1),
        _ => open,
    })
}
