//! Terms that only rustc can evaluate.

use sweet16_base::context::Context;
use sweet16_base::ir::expr::{Expr, Node};
use sweet16_base::ir::item::{Arg, Kind};
use sweet16_base::ir::symbol::{Definition, ScopeId};
use sweet16_base::ir::unit::Spread;
use sweet16_base::ir::unit::Unit;
use sweet16_base::language::vocabulary::Word;
use sweet16_base::language::{Name, Names};
use sweet16_base::source::{FileId, Span};

use super::Evaluator;
use super::call::waiting_form;
use super::library;
use super::lookup::is_rust_constant;
use crate::syntax::Source;
use crate::syntax::tree::{TermId, TermKind, Tree};

/// What the assembly wants of some Rust tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RustUse {
    /// Their value, as an integer.
    Number,
    /// Some of their elements: `TABLE[i]`.
    Array,
    /// All of their elements: `..TABLE`.
    Spread(Spread),
}

impl Evaluator<'_> {
    /// Whether a term names anything that Rust does not know: a label, a constant or a register.
    pub(super) fn names_assembly(&self, id: TermId) -> bool {
        match self.tree.term(id).kind {
            TermKind::Name(name) => {
                let text = self.name(name);
                // `true` and `false` mean the same to both. A label may be defined further on.
                !matches!(text, "true" | "false")
                    && (!is_rust_constant(text)
                        || self.memory.locals.has(name)
                        || self.unit.symbols.find(self.scopes.current(), name).is_some()
                        || matches!(self.context.names.word(name), Word::Register(_)))
            }
            TermKind::Fragment(inner) | TermKind::Unary(_, inner) | TermKind::Member(inner, _) => {
                self.names_assembly(inner)
            }
            TermKind::Binary(_, left, right) | TermKind::Index(left, right) => {
                self.names_assembly(left) || self.names_assembly(right)
            }
            TermKind::Call(name, list, _) => {
                let mut functions =
                    self.memory.functions(&self.unit.symbols, self.scopes.current(), name);
                functions.next().is_some()
                    || self.name(name).starts_with("Sweet16_")
                    || self.tree.list(list).iter().any(|&argument| self.names_assembly(argument))
            }
            TermKind::Method(receiver, _, list) => self
                .tree
                .list(list)
                .iter()
                .chain([&receiver])
                .any(|&part| self.names_assembly(part)),
            TermKind::Number(_) | TermKind::Character(_) | TermKind::Text(_) | TermKind::Rust => {
                false
            }
            _ => true,
        }
    }

    pub(super) fn is_script_constant_in_macro(&mut self, name: Name) -> bool {
        let names = &self.context.names;
        is_script_constant(names.text(name))
            && *self.kick.macro_has_scripts.get_or_insert_with(|| has_scripts(self.tree, names))
    }

    /// `{ … }` or a path.
    pub(super) fn rust_tokens(&mut self, span: Span) -> Expr {
        let text = &self.context.text(span).to_owned();
        let mut is_variable = |word: &str| {
            let name = self.context.names.intern(word);
            let symbol = self.unit.symbols.find(self.scopes.current(), name);
            let definition = symbol.map(|symbol| self.unit.symbols[symbol].definition);
            definition == Some(Definition::Variable) || self.memory.locals.has(name)
        };
        // A block that binds names of its own may well mean those.
        let binds = words(text).any(|(_, word)| matches!(word, "let" | "const" | "fn" | "match"));
        let hidden = words(text).find(|&(at, word)| {
            let (before, after) = (text[..at].trim_end(), text[at + word.len()..].trim_start());
            let is_plain =
                !before.ends_with(['.', ':', '\'']) && !after.starts_with(['(', ':', '!']);
            is_plain && word.contains(char::is_lowercase) && is_variable(word)
        });
        let Some((_, word)) = hidden.filter(|_| !binds && !text.contains('"')) else {
            return self.unit.exprs.add(Node::Rust(span));
        };
        let cause = format!("Rust cannot see `{word}`, which belongs to the assembly");
        self.error(span, cause, format!("keep it outside the braces, as in `TABLE[{word}]`"));
        self.invalid()
    }

    /// `array[index]`.
    pub(super) fn rust_element(&mut self, array: TermId, index: TermId, span: Span) -> Expr {
        if !matches!(self.tree.term(array).kind, TermKind::Index(..)) {
            let array = self.unit.exprs.add(Node::Rust(self.tree.term(array).span));
            let element = Node::Element(array, self.expr(index));
            return self.unit.exprs.add(element);
        }
        let fix = "add an offset to a label; and index an array of arrays as `{ GRID.as_flattened() }[n]`";
        self.error(span, "only a Rust array can be indexed, and only once", fix);
        self.invalid()
    }

    /// Adds the item for a value of a data directive if it is `..DATA`, and says whether it was.
    pub fn spread(&mut self, term: TermId, directive: Span) -> bool {
        let term = self.tree.term(term);
        let TermKind::Spread(Some(spread)) = term.kind else { return false };
        let count = Arg { expr: self.unit.exprs.add(Node::Rust(term.span)), span: term.span };
        self.unit.spreads.insert(count.expr, (spread, self.modes.encoding));
        self.push(
            Kind::Fill { count, value: count.with(Expr::ZERO), width: spread.width },
            directive,
        );
        true
    }

    pub(super) fn misplaced_spread(&mut self, span: Span) -> Expr {
        let fix = "write `.byte ..DATA`, `.word ..DATA` or `.text ..DATA`";
        self.error(span, "`..` gives many values, and only a data directive takes them", fix);
        self.invalid()
    }
}

/// Whether a macro calls on Kick's library. Only such a macro sees the library's constants, so that
/// in any other, `PI` is Rust's.
fn has_scripts(tree: &Tree, names: &Names) -> bool {
    tree.terms.iter().any(|term| match term.kind {
        TermKind::Call(name, ..) => {
            library::is_function(names.text(name))
                && waiting_form(names.text(name)).is_none()
                && !names.text(name).starts_with("Sweet16_")
        }
        TermKind::Method(_, name, _) => names.text(name) == "getType",
        _ => false,
    })
}

/// Whether the library has a constant of this name. `E` and `SEC` are too likely to be the user's.
fn is_script_constant(name: &str) -> bool {
    (name == "PI" || name.contains('_'))
        && library::constant(name, &mut Default::default()).is_some()
}

/// Each run of letters, digits and `_`, with its offset.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words =
        text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    words.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

/// Every run of Rust tokens in the first file, which has been expanded into `unit`.
///
/// A module must list them where it is written, for its constants to resolve there. Expansion has
/// not seen the bodies of macros that only its users call, so those are judged by their spelling.
pub fn rust_values(
    Source { tree, .. }: &Source,
    unit: &Unit,
    context: &Context,
) -> Vec<(Span, RustUse)> {
    let (file, names) = (FileId::default(), &context.names);
    let terms = || tree.terms.iter().filter(|term| term.span.file == file);
    let mut mentions: Vec<_> = terms().map(|term| term.span.start as usize).collect();
    mentions.sort_unstable();
    // A name that stands anywhere but in a term is being defined there.
    let rust_spans: Vec<_> = terms()
        .filter(|term| matches!(term.kind, TermKind::Rust | TermKind::Spread(_)))
        .map(|term| term.span.start as usize..term.span.end as usize)
        .collect();
    let text = context.sources.text(file);
    let defined: Vec<&str> = words(text)
        .filter(|&(at, word)| {
            is_rust_constant(word)
                && !Word::of(word).is_instruction()
                && mentions.binary_search(&at).is_err()
                && text[at + word.len()..].trim_start().starts_with([':', '=', ',', ')', '{', ';'])
                && !rust_spans.iter().any(|span| span.contains(&at))
        })
        .map(|(_, word)| word)
        .collect();
    let is_rust_name = |name| {
        is_rust_constant(names.text(name))
            && !matches!(names.word(name), Word::Register(_) | Word::Letter(b'a'))
            && unit.symbols.find(ScopeId::PROGRAM, name).is_none()
            && !defined.contains(&names.text(name))
            && !(is_script_constant(names.text(name)) && has_scripts(tree, names))
    };
    let is_rust = |mut kind: TermKind, span: Span| loop {
        match kind {
            TermKind::Member(owner, _) => kind = tree.term(owner).kind,
            TermKind::Name(name) => return is_rust_name(name),
            TermKind::Fragment(_) => {
                let mut inside =
                    terms().filter(|term| (span.start..span.end).contains(&term.span.start));
                return inside
                    .all(|term| !matches!(term.kind, TermKind::Name(name) if !is_rust_name(name)));
            }
            _ => return matches!(kind, TermKind::Rust),
        }
    };

    let mut found = Vec::new();
    for term in terms() {
        match term.kind {
            TermKind::Spread(Some(spread)) => found.push((term.span, RustUse::Spread(spread))),
            TermKind::Index(array, _) if is_rust(tree.term(array).kind, tree.term(array).span) => {
                found.push((tree.term(array).span, RustUse::Array));
            }
            kind if is_rust(kind, term.span) => found.push((term.span, RustUse::Number)),
            _ => {}
        }
    }
    for expr in unit.exprs.ids() {
        match unit.exprs.node(expr) {
            Node::Rust(span) if span.file == file => found.push((span, RustUse::Number)),
            Node::Element(array, _) => {
                if let Node::Rust(span) = unit.exprs.node(array) {
                    found.extend((span.file == file).then_some((span, RustUse::Array)));
                }
            }
            _ => {}
        }
    }
    // Of spans that nest, such as `LEVEL` and `LEVEL.width`, only the outermost is a value.
    found.sort_by_key(|&(span, wanted)| (span.start, !span.end, wanted == RustUse::Number));
    found.dedup_by(|(inner, _), (outer, _)| inner.end <= outer.end);
    found
}
