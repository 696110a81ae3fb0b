//! `.proc`, `.scope`, `.struct`, `.union` and `.enum`. A macro may open one that another closes.

use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::symbol::{ScopeId, SymbolId};
use sweet16_base::language::vocabulary::Directive;
use sweet16_base::source::Span;

use super::lists::split_outside_brackets;
use super::sizes::Mark;
use crate::expand::Expander;
use crate::syntax::classic::Definition;
use crate::syntax::token::{Lines, Token, TokenKind, lines};
use crate::syntax::tree::StatementKind;

/// A block whose end has not come.
pub(super) struct Open {
    opener: Span,
    closer: Directive,
    outer: ScopeId,
    name: Option<SymbolId>,
    body: Body,
}

enum Body {
    /// With its start, if its size may be asked for.
    Code(Option<Mark>),
    Fields(Fields),
    /// With the value of the next member.
    Enum(Expr),
}

#[derive(Clone, Copy)]
struct Fields {
    start: f64,
    size: f64,
    is_union: bool,
}

impl Fields {
    fn next_offset(self) -> f64 {
        self.start + if self.is_union { 0.0 } else { self.size }
    }

    fn add(&mut self, size: f64) {
        self.size = if self.is_union { self.size.max(size) } else { self.size + size };
    }
}

impl Expander<'_> {
    /// Declares the names that the lines define up to the end of their block, so that an earlier
    /// use is not taken for that of an outer or a predefined name.
    pub(super) fn declare_ahead(&mut self, mut rest: Lines) {
        use Directive::*;
        let mut depth = 0_usize;
        while !self.is_in_fields()
            && let Some(mut line) = rest.next()
        {
            self.script.budget.spend_on_script(line.len());
            while let Some((label, statement)) = self.split_label(line) {
                self.declare_token(label, depth);
                line = statement;
            }
            let names = &self.script.context.names;
            if let Some(Definition { name, operator, .. }) = Definition::of(line, names) {
                if operator.directive(names) != Some(Set) {
                    self.declare_token(name, depth);
                }
                continue;
            }
            let Some(directive) = line.first().and_then(|it| it.directive(names)) else { continue };
            match directive {
                Proc | Scope | Struct | Union | Enum => {
                    if let Some(&name) = line.get(1) {
                        self.declare_token(name, depth);
                    }
                    depth += 1;
                }
                Macro | Repeat | If | IfTest => {
                    if directive == Macro && depth == 0 {
                        self.foresee_macro(line, rest);
                    }
                    depth += 1;
                }
                Else | ElseIf | End | ExitMacro if depth == 0 => return,
                EndProc | EndScope | EndStruct | EndUnion | EndEnum | EndMacro | EndRepeat
                | EndIf => {
                    let Some(outer) = depth.checked_sub(1) else { return };
                    depth = outer;
                }
                Export | ExportZeroPage => {
                    for &entry in &split_outside_brackets(&line[1..]) {
                        if Definition::of(entry, &self.script.context.names).is_some() {
                            self.declare_token(entry[0], depth);
                        }
                    }
                }
                Include | Use if depth == 0 => {
                    if let Some(block) = self.classic.tree.prepared.get(&line[0].written) {
                        self.declare_all(block);
                    }
                }
                _ => {}
            }
        }
    }

    pub(in crate::expand) fn declare_classic(&mut self, tokens: &[Token]) {
        self.declare_ahead(lines(tokens));
    }

    fn declare_token(&mut self, token: Token, depth: usize) {
        if let (TokenKind::Name(name), 0) = (token.kind, depth)
            && !self.classic.macros.is_known(name)
        {
            self.script.declare(name);
        }
    }

    pub(super) fn open_scope(&mut self, directive: Directive, line: &[Token], rest: Lines) {
        self.flush();
        let (opener, outer) = (line[0].span, self.script.scopes.current());
        if !self.may_nest(opener) {
            return;
        }
        let colon = line.iter().position(|it| it.is(b':')).unwrap_or(line.len());
        let (written, size) = (&line[1..colon], line.get(colon + 1));
        if let Some(size) = size
            && size.text(&self.script.context.names).eq_ignore_ascii_case("far")
        {
            let fix = "remove it, and write `jsl`, `rtl` and `f:` where they are meant";
            self.script.error(size.span, "a far scope is not supported", fix);
        }
        let is_named = !written.is_empty() || directive == Directive::Proc;
        let name = if is_named { self.name_after(line[0], written, "this block") } else { None };
        let scope = match (name, directive) {
            (Some(name), Directive::Proc) => {
                self.add_statement(StatementKind::Label(name), written[0].span);
                self.flush();
                let label = self.label_before.take();
                self.owned_scope(outer, label)
            }
            (Some(name), _) => self.namespace(name, opener),
            (None, Directive::Proc | Directive::Scope) => {
                let label = self.label_before.take();
                self.owned_scope(outer, label)
            }
            (None, _) => outer,
        };
        let start = match self.classic.scopes.last() {
            Some(Open { body: Body::Fields(outer), .. }) if name.is_none() => outer.next_offset(),
            _ => 0.0,
        };
        let fields = |is_union| Body::Fields(Fields { start, size: 0.0, is_union });
        let (closer, body) = match directive {
            Directive::Proc => (Directive::EndProc, Body::Code(self.mark(opener))),
            Directive::Scope => (Directive::EndScope, Body::Code(self.mark(opener))),
            Directive::Struct => (Directive::EndStruct, fields(false)),
            Directive::Union => (Directive::EndUnion, fields(true)),
            _ => (Directive::EndEnum, Body::Enum(Expr::ZERO)),
        };
        let name = name.map(|name| self.script.declare(name));
        self.classic.scopes.push(Open { opener, closer, outer, name, body });
        self.script.scopes.switch(scope);
        self.declare_ahead(rest);
    }

    pub(super) fn close_scope(&mut self, closer: Directive, line: &[Token]) {
        self.flush();
        self.expect_line_end(line);
        let Some(open) = self.classic.scopes.pop_if(|open| open.closer == closer) else {
            // The parser says that it is out of place.
            return self.add_line(&line[..1]);
        };
        self.script.scopes.switch(open.outer);
        let size = match open.body {
            Body::Code(start) => start.and_then(|start| self.size_since(&start, open.opener)),
            Body::Fields(Fields { size, .. }) => {
                if let Some(Open { body: Body::Fields(outer), .. }) = self.classic.scopes.last_mut()
                {
                    outer.add(size);
                }
                Some(self.script.unit.exprs.number(size))
            }
            Body::Enum(_) => None,
        };
        if let (Some(name), Some(size)) = (open.name, size) {
            self.classic.sizes.insert(name, size);
        }
    }

    /// Reports and closes the blocks that a file has left open.
    pub(super) fn close_scopes_after(&mut self, count: usize) {
        while self.classic.scopes.len() > count
            && let Some(open) = self.classic.scopes.pop()
        {
            self.report_unclosed(open.opener, open.closer);
            self.script.scopes.switch(open.outer);
        }
    }

    /// Whether lines are the members of a struct, a union or an enum.
    pub(super) fn is_in_fields(&self) -> bool {
        self.classic.scopes.last().is_some_and(|open| !matches!(open.body, Body::Code(_)))
    }

    /// Deals with a line if it is a member, and says whether it did.
    pub(super) fn field_line(&mut self, line: &[Token]) -> bool {
        use Directive::*;
        let names = &self.script.context.names;
        let (name, rest) = match (line[0].kind, line[0].directive(names)) {
            (TokenKind::Name(name), _) if self.classic.macros.is_defined(name) => return false,
            (TokenKind::Name(name), _) => (Some(name), &line[1..]),
            (_, Some(Struct | Union | EndStruct | EndUnion | EndEnum | Repeat | Error | Fatal)) => {
                return false;
            }
            _ => (None, line),
        };
        self.flush();
        let symbol = name.map(|name| self.script.declare(name));
        let value = match self.classic.scopes.last() {
            Some(&Open { body: Body::Fields(fields), .. }) => {
                self.field(fields, symbol, line[0], rest)
            }
            Some(&Open { body: Body::Enum(next), .. }) => self.enum_member(next, line),
            _ => return false,
        };
        if let Some(symbol) = symbol
            && self.script.claim(symbol, line[0].span)
        {
            self.script.equate(symbol, value, line[0].span);
            self.script.scopes.end_cheap_locals();
        }
        true
    }

    /// Makes room for a field, and gives its offset.
    fn field(
        &mut self,
        mut fields: Fields,
        name: Option<SymbolId>,
        at: Token,
        storage: &[Token],
    ) -> Expr {
        let (offset, size) = (fields.next_offset(), self.field_size(at, storage).unwrap_or(0.0));
        fields.add(size);
        self.set_body(Body::Fields(fields));
        let size = self.script.unit.exprs.number(size);
        if let Some(name) = name {
            self.classic.sizes.insert(name, size);
        }
        self.script.unit.exprs.number(offset)
    }

    fn field_size(&mut self, at: Token, storage: &[Token]) -> Option<f64> {
        let (&kind, rest) = storage.split_first().unwrap_or((&at, &[]));
        let each = match &*kind.text(&self.script.context.names).to_ascii_lowercase() {
            ".tag" => {
                let size = self.size_token(kind, rest)?;
                return self.number_after(kind, &[size]);
            }
            ".byte" | ".byt" | ".res" => 1.0,
            ".word" | ".addr" | ".dbyt" => 2.0,
            ".faraddr" => 3.0,
            ".dword" => 4.0,
            _ => {
                let fix = "write `.byte`, `.word`, `.addr`, `.dword`, `.res n` or `.tag Type`";
                self.script.error(kind.span, "expected the size of a field", fix);
                return None;
            }
        };
        let count = if rest.is_empty() { 1.0 } else { self.number_after(kind, rest)? };
        if !(0.0..=65536.0).contains(&count) {
            self.script.error(
                kind.span,
                format!("a field cannot have {count} parts"),
                "give 0 to 65536",
            );
        }
        Some(each * count)
    }

    /// The value of `name` or `name = value`.
    fn enum_member(&mut self, next: Expr, line: &[Token]) -> Expr {
        let value = match Definition::of(line, &self.script.context.names) {
            Some(Definition { operator, value, .. }) => {
                let term = self.term_after(operator, value);
                self.script.expr(term)
            }
            None => {
                self.name_after(line[0], line, "a member");
                next
            }
        };
        let value = self.script.shallow(value, line[0].span);
        let next = self.script.unit.exprs.offset(value, 1);
        self.set_body(Body::Enum(next));
        value
    }

    fn set_body(&mut self, body: Body) {
        if let Some(open) = self.classic.scopes.last_mut() {
            open.body = body;
        }
    }
}
