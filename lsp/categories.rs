//! The colour and the icons of each category of word.

use cgm::ide::Category;
use cgm::model::Role;
use tower_lsp::lsp_types::{CompletionItemKind, SymbolKind};

/// The legend of the semantic tokens.
pub const TOKEN_TYPES: [&str; 15] = [
    "class",
    "interface",
    "function",
    "enumMember",
    "typeParameter",
    "property",
    "variable",
    "namespace",
    "type",
    "macro",
    "keyword",
    "comment",
    "string",
    "number",
    "parameter",
];

/// How a client shows a category. Its icons are among those that every client must know.
pub struct Look {
    /// A position in [`TOKEN_TYPES`].
    pub token_type: u32,
    pub symbol: SymbolKind,
    pub completion: CompletionItemKind,
}

/// The protocol's nearest match for a category, since it knows only those of programming languages.
pub fn look(category: Category) -> Look {
    use {CompletionItemKind as Item, SymbolKind as Symbol};
    let (token_type, symbol, completion) = match category {
        Category::Node(Role::Requirement) => (0, Symbol::CLASS, Item::CLASS),
        Category::Node(Role::Intermediate) => (1, Symbol::INTERFACE, Item::INTERFACE),
        Category::Node(Role::Task) => (2, Symbol::METHOD, Item::METHOD),
        Category::Node(Role::Assumption) => (3, Symbol::CONSTANT, Item::VALUE),
        Category::Node(Role::Refinement) => (4, Symbol::CONSTRUCTOR, Item::CONSTRUCTOR),
        Category::Attribute => (5, Symbol::PROPERTY, Item::PROPERTY),
        Category::Value => (6, Symbol::VARIABLE, Item::VARIABLE),
        Category::Copy => (7, Symbol::MODULE, Item::MODULE),
        Category::Scenario => (8, Symbol::ENUM, Item::ENUM),
        Category::Row => (14, Symbol::ARRAY, Item::VARIABLE),
        Category::Column => (5, Symbol::FIELD, Item::FIELD),
        Category::Function => (9, Symbol::FUNCTION, Item::FUNCTION),
        Category::Keyword => (10, Symbol::STRING, Item::KEYWORD),
        Category::Snippet => (10, Symbol::STRING, Item::SNIPPET),
        Category::Comment => (11, Symbol::STRING, Item::TEXT),
        Category::String => (12, Symbol::STRING, Item::TEXT),
        Category::Number => (13, Symbol::NUMBER, Item::VALUE),
        Category::File => (12, Symbol::FILE, Item::FILE),
        Category::Folder => (12, Symbol::FILE, Item::FOLDER),
    };
    Look { token_type, symbol, completion }
}
