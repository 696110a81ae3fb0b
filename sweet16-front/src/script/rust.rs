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
use crate::syntax::tree::{Term, TermId, TermKind, TermList, Tree};
use crate::syntax::{Source, is_name_character};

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
                self.has_function(name)
                    || self.name(name).starts_with("Sweet16_")
                    || library::usage(self.name(name)).is_some() && self.any_names_assembly(list)
            }
            TermKind::Method(receiver, _, list) => {
                self.any_names_assembly(list) || self.names_assembly(receiver)
            }
            TermKind::Number(_) | TermKind::Character(_) | TermKind::Text(_) | TermKind::Rust => {
                false
            }
            _ => true,
        }
    }

    fn any_names_assembly(&self, list: TermList) -> bool {
        self.tree.list(list).iter().any(|&term| self.names_assembly(term))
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
        let (mut binds, mut hidden) = (false, None);
        for &(at, word) in &words(text) {
            // A block that binds names of its own may well mean those.
            binds |= matches!(word, "let" | "const" | "fn" | "match");
            let (before, after) = (text[..at].trim_end(), text[at + word.len()..].trim_start());
            let is_plain = !matches!(before.as_bytes(), [.., b'.' | b':' | b'\''])
                && !matches!(after.as_bytes(), [b'(' | b':' | b'!', ..]);
            if hidden.is_none()
                && is_plain
                && word.contains(char::is_lowercase)
                && is_variable(word)
            {
                hidden = Some(word);
            }
        }
        let Some(word) = hidden.filter(|_| !binds && !text.contains('"')) else {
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
            library::usage(names.text(name)).is_some()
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
fn words(text: &str) -> Vec<(usize, &str)> {
    let mut words = Vec::new();
    for word in text.split(|c| !is_name_character(c)) {
        if !word.is_empty() {
            words.push((word.as_ptr().addr() - text.as_ptr().addr(), word));
        }
    }
    words
}

/// The names that are spelt as Rust's constants, but that a file seems to define for itself.
fn defined_constants<'t>(text: &'t str, terms: &[&Term]) -> Vec<&'t str> {
    // A name that stands anywhere but in a term is being defined there.
    let mut is_in_term = vec![false; text.len() + 1];
    for term in terms {
        let (start, end) = (term.span.start as usize, term.span.end as usize);
        is_in_term[start] = true;
        if matches!(term.kind, TermKind::Rust | TermKind::Spread(_)) {
            is_in_term[start..end].fill(true);
        }
    }
    let mut defined = Vec::new();
    for &(at, word) in &words(text) {
        let after = text[at + word.len()..].trim_start();
        if is_rust_constant(word)
            && !Word::of(word).is_instruction()
            && !is_in_term[at]
            && matches!(after.as_bytes(), [b':' | b'=' | b',' | b')' | b'{' | b';', ..])
        {
            defined.push(word);
        }
    }
    defined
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
    let mut terms = Vec::new();
    for term in &tree.terms {
        if term.span.file == file {
            terms.push(term);
        }
    }
    let defined = defined_constants(context.sources.text(file), &terms);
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
                return terms.iter().all(|term| match term.kind {
                    TermKind::Name(name) if (span.start..span.end).contains(&term.span.start) => {
                        is_rust_name(name)
                    }
                    _ => true,
                });
            }
            _ => return matches!(kind, TermKind::Rust),
        }
    };

    let mut found = Vec::new();
    for term in &terms {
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
                if let Node::Rust(span) = unit.exprs.node(array)
                    && span.file == file
                {
                    found.push((span, RustUse::Array));
                }
            }
            _ => {}
        }
    }
    outermost(&found)
}

/// Of spans that nest, such as `LEVEL` and `LEVEL.width`, only the outermost is a value. Of equal
/// ones, any other use beats that as a number. They come out in the order of the source.
fn outermost(found: &[(Span, RustUse)]) -> Vec<(Span, RustUse)> {
    let mut order = Vec::new();
    for (index, (span, _)) in found.iter().enumerate() {
        order.push((u64::from(span.start), index));
    }
    order.sort_unstable();
    let mut kept: Vec<(Span, RustUse)> = Vec::new();
    for &(_, index) in &order {
        let (span, wanted) = found[index];
        match kept.last_mut() {
            Some((last, used)) if last.start == span.start => {
                if span.end > last.end || span.end == last.end && *used == RustUse::Number {
                    (*last, *used) = (span, wanted);
                }
            }
            Some((last, _)) if span.end <= last.end => {}
            _ => kept.push((span, wanted)),
        }
    }
    kept
}
