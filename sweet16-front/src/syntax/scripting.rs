//! The directives of Kick's script language: definitions, conditions, loops and assertions.

use sweet16_base::language::Name;
use sweet16_base::language::vocabulary::{Directive, Word};
use sweet16_base::source::Span;

use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use super::tree::{
    Assert, Asserted, Block, For, Function, If, ScopeStyle, StatementKind, TermId, TermKind,
};

impl Parser<'_, '_, '_> {
    pub(super) fn script_directive(
        &mut self,
        directive: Directive,
        span: Span,
        block: &mut Block,
    ) -> Parsed<()> {
        let kind = match directive {
            Directive::Const => return self.constant(StatementKind::ScriptConstant, block),
            Directive::Label => return self.constant(StatementKind::Constant, block),
            Directive::Var => {
                self.variable(block)?;
                return self.expect_end();
            }
            Directive::Eval => {
                self.effect(block)?;
                return self.expect_end();
            }
            Directive::Enum => return self.enumeration(block),
            Directive::Function | Directive::Struct => {
                return self.function_definition(directive, block);
            }
            Directive::If => StatementKind::If(Box::new(self.conditional()?)),
            Directive::For => StatementKind::For(Box::new(self.for_loop()?)),
            Directive::While => {
                let (start, condition, step) = (Vec::new(), Some(self.condition()?), Vec::new());
                let header = For { start, condition, step, body: Vec::new(), is_script: false };
                StatementKind::For(Box::new(looped(header, self.body()?)))
            }
            Directive::Define => {
                StatementKind::Define(Box::new((self.parameters()?, self.braces()?)))
            }
            Directive::Return => {
                let value = if self.at_end() { None } else { Some(self.expression()?) };
                return self.finish(block, StatementKind::Return(value), span);
            }
            Directive::Print => {
                let value = self.expression()?;
                return self.finish(block, StatementKind::Print(value), span);
            }
            Directive::ErrorIf => {
                let condition = self.expression()?;
                let message = self.after_comma(Self::expression)?;
                return self.finish(block, StatementKind::ErrorIf(condition, message), span);
            }
            Directive::Assert | Directive::AssertError => {
                let (description, found) = (self.expression()?, self.after_comma(Self::asserted)?);
                let wanted = match directive {
                    Directive::Assert => Some(self.after_comma(Self::asserted)?),
                    _ => None,
                };
                StatementKind::Assert(Box::new(Assert { description, found, wanted }))
            }
            _ => return self.shared_directive(directive, span, block),
        };
        self.push(block, kind, span);
        Ok(())
    }

    fn after_comma<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if !self.comma() {
            self.expect(b',')?;
        }
        rule(self)
    }

    fn asserted(&mut self) -> Parsed<Asserted> {
        Ok(if self.at(b'{') {
            Asserted::Code(self.braces()?)
        } else {
            Asserted::Value(self.expression()?)
        })
    }

    /// `name = value`, which a block of its members may follow.
    fn constant(
        &mut self,
        kind: fn(Name, TermId) -> StatementKind,
        block: &mut Block,
    ) -> Parsed<()> {
        let is_global = self.eat(b'@');
        let (name, span) = self.name("a constant")?;
        self.expect(b'=')?;
        let value = self.definition_value();
        self.push_definition(block, kind(name, value), span, is_global);
        match self.kind() {
            Kind::Mark(b'{') => self.scope(ScopeStyle::OfConstant(name), span, block),
            Kind::Mark(b')' | b',') if self.cursor.brackets > 0 => Ok(()),
            _ => self.expect_end(),
        }
    }

    fn variable(&mut self, block: &mut Block) -> Parsed<()> {
        let is_global = self.eat(b'@');
        let (name, span) = self.name("a variable")?;
        let value = if self.eat(b'=') { Some(self.definition_value()) } else { None };
        self.push_definition(block, StatementKind::Variable(name, value), span, is_global);
        Ok(())
    }

    /// `var x = 1`, `const x = 1`, or an expression such as `x++`.
    fn effect(&mut self, block: &mut Block) -> Parsed<()> {
        let span = self.span();
        match self.text(span) {
            keyword @ ("var" | "const")
                if matches!(self.peek(), Kind::Name(_) | Kind::Mark(b'@')) =>
            {
                self.advance();
                if keyword == "var" {
                    self.variable(block)
                } else {
                    self.constant(StatementKind::ScriptConstant, block)
                }
            }
            _ => {
                let term = self.expression()?;
                self.push(block, StatementKind::Eval(term), span);
                Ok(())
            }
        }
    }

    /// `{ a, b = 5, c }`: constants. Those without a value count from 0, whatever lies between.
    fn enumeration(&mut self, block: &mut Block) -> Parsed<()> {
        let mut counter = 0..;
        self.braced_list(&mut |parser| {
            let is_global = parser.eat(b'@');
            let (name, span) = parser.name("a constant")?;
            let value = match parser.eat(b'=') {
                true => parser.expression()?,
                false => parser.leaf(TermKind::Number(counter.next().unwrap_or(0).into()), span),
            };
            parser.push_definition(
                block,
                StatementKind::ScriptConstant(name, value),
                span,
                is_global,
            );
            Ok(())
        })
    }

    /// Entries in braces, split by commas, on any number of lines.
    pub(super) fn braced_list(
        &mut self,
        entry: &mut dyn FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.skip_ends();
        let open = self.cursor;
        self.expect(b'{')?;
        let mut entries = || loop {
            self.skip_ends();
            if self.eat(b'}') {
                return Ok(());
            }
            entry(self)?;
            self.skip_ends();
            if !self.eat(b',') {
                return self.expect(b'}');
            }
        };
        // Recovery skips a block whole only if it starts before it.
        entries().inspect_err(|_| self.cursor = open)
    }

    fn function_definition(&mut self, directive: Directive, block: &mut Block) -> Parsed<()> {
        let is_global = self.eat(b'@');
        let (name, span) = self.name("a function or a struct")?;
        let (mut parameters, mut body) = (Vec::new(), None);
        if directive == Directive::Struct {
            self.braced_list(&mut |parser| {
                parameters.push(parser.name("a field")?.0);
                Ok(())
            })?;
        } else {
            self.expect(b'(')?;
            parameters = self.parameters()?;
            self.expect(b')')?;
            (body, self.reader.tree.has_functions) = (Some(self.body()?), true);
        }
        let function = Function { name, parameters, body, is_global };
        self.push(block, StatementKind::Function(Box::new(function)), span);
        Ok(())
    }

    fn conditional(&mut self) -> Parsed<If> {
        let scoped = !self.reader.context.file(self.file).built_in;
        let mut arms = Vec::new();
        loop {
            arms.push((self.condition()?, self.body()?));
            let before = self.cursor;
            self.skip_ends();
            if self.word() != Word::Else {
                self.cursor = before;
                return Ok(If { arms, otherwise: Vec::new(), scoped });
            }
            self.advance();
            if self.word() != Word::Directive(Directive::If) {
                return Ok(If { arms, otherwise: self.body()?, scoped });
            }
            self.advance();
        }
    }

    fn condition(&mut self) -> Parsed<TermId> {
        if !self.eat(b'(') {
            return self.unexpected("`(`", "write `.if (condition) { … }`");
        }
        let condition = self.expression()?;
        self.expect(b')')?;
        Ok(condition)
    }

    fn for_loop(&mut self) -> Parsed<For> {
        let open = self.cursor;
        let header = self.for_header();
        if header.is_err() {
            // Step over the header, whose `;` would look like the end of the statement.
            self.cursor = open;
            while !matches!(self.kind(), Kind::Eof | Kind::Mark(b'{'))
                && self.text(self.span()) != "\n"
            {
                self.cursor.brackets = 0;
                self.advance();
            }
        }
        let header = header?;
        Ok(looped(header, self.body()?))
    }

    fn for_header(&mut self) -> Parsed<For> {
        self.expect(b'(')?;
        let start = self.effects()?;
        self.semicolon()?;
        let condition = if self.kind() == Kind::End { None } else { Some(self.expression()?) };
        self.semicolon()?;
        let step = self.effects()?;
        self.expect(b')')?;
        Ok(For { start, condition, step, body: Vec::new(), is_script: false })
    }

    fn effects(&mut self) -> Parsed<Block> {
        let mut block = Vec::new();
        while self.kind() != Kind::End && !self.at(b')') {
            self.effect(&mut block)?;
            if !self.eat(b',') {
                break;
            }
        }
        Ok(block)
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.text(self.span()) != ";" {
            return self.unexpected("`;`", "write `.for (var i = 0; i < n; i++) { … }`");
        }
        self.advance();
        Ok(())
    }
}

fn looped(header: For, body: Block) -> For {
    For { is_script: only_computes(&header.start) && only_computes(&body), body, ..header }
}

fn only_computes(block: &Block) -> bool {
    block.iter().all(|statement| match &statement.kind {
        StatementKind::Variable(..) | StatementKind::Eval(_) | StatementKind::Print(_) => true,
        StatementKind::For(inner) => inner.is_script,
        StatementKind::If(inner) => {
            inner.arms.iter().all(|(_, arm)| only_computes(arm)) && only_computes(&inner.otherwise)
        }
        _ => false,
    })
}
