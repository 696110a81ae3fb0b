//! Kick's `#define`, `#undef` and `#if`, which choose the tokens that the parser sees.

use rustc_hash::FxHashMap;
use sweet16_base::context::CallId;
use sweet16_base::diagnostic::Diagnostic;
use sweet16_base::limits;
use sweet16_base::source::{FileId, Span};

use super::lexer::{Kind, Lexer, Token};
use super::reader::Reader;

/// The preprocessor's state in one file.
#[derive(Default)]
pub(super) struct Preprocessor<'t> {
    /// How many `#if` blocks the parser is inside.
    open: usize,
    /// Where to go on after each directive that has been carried out. The parser may look ahead
    /// and come back, and a directive must act only once.
    done: FxHashMap<u32, Lexer<'t>>,
}

/// The tokens of a directive.
pub(super) struct Line<'a, 'c, 't> {
    pub lexer: Lexer<'t>,
    pub token: Token,
    pub file: FileId,
    pub reader: &'a mut Reader<'c>,
}

impl<'t> Preprocessor<'t> {
    /// Carries out the directive that starts with `hash`, and gives the lexer for the code after it.
    /// `None` means that it is not one of the preprocessor's.
    pub fn directive(
        &mut self,
        hash: Token,
        lexer: Lexer<'t>,
        file: FileId,
        reader: &mut Reader,
    ) -> Option<Lexer<'t>> {
        if let Some(&after) = self.done.get(&hash.start) {
            return Some(after);
        }
        let mut line = Line { lexer, token: hash, file, reader };
        line.advance();
        match line.text() {
            keyword @ ("define" | "undef") => line.define(keyword == "define"),
            "if" => {
                line.advance();
                let holds = line.condition(0);
                line.expect_end();
                self.open += usize::from(holds || line.skip_to_arm(true));
            }
            "elif" | "else" | "endif" if self.open == 0 => {
                line.fail(
                    format!("`#{}` follows no `#if`", line.text()),
                    "remove it, or add its `#if`",
                );
            }
            "endif" => {
                line.advance();
                line.expect_end();
                self.open -= 1;
            }
            "elif" | "else" => {
                line.skip_to_arm(false);
                self.open -= 1;
            }
            _ => return None,
        }
        self.done.insert(hash.start, line.lexer);
        Some(line.lexer)
    }
}

impl<'t> Line<'_, '_, 't> {
    fn advance(&mut self) {
        self.token = self.lexer.next(&mut self.reader.context.names);
    }

    fn text(&self) -> &'t str {
        &self.lexer.text[self.token.start as usize..self.token.end as usize]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.text() == text;
        if found {
            self.advance();
        }
        found
    }

    fn at_end(&self) -> bool {
        matches!(self.token.kind, Kind::End | Kind::Eof)
    }

    /// Reports an error at the current token, and skips the rest of the line.
    fn fail(&mut self, cause: String, fix: &str) {
        let span = Span { file: self.file, start: self.token.start, end: self.token.end };
        self.reader.context.report(CallId::default(), Diagnostic::error(span, cause).help(fix));
        while !self.at_end() {
            self.advance();
        }
    }

    fn expect_end(&mut self) {
        if !self.at_end() {
            let fix = "a preprocessor symbol is only defined or not; give a value with `.const`";
            self.fail(format!("expected the end of the directive, found `{}`", self.text()), fix);
        }
    }

    fn define(&mut self, is_defined: bool) {
        self.advance();
        let Kind::Name(name) = self.token.kind else {
            return self.fail("expected a name".into(), "write `#define NAME`");
        };
        match is_defined {
            true => self.reader.defined.insert(name),
            false => self.reader.defined.remove(&name),
        };
        self.advance();
        self.expect_end();
    }

    /// Skips to the `#endif`, or to an arm that holds if `may_take`. Says whether it took one.
    fn skip_to_arm(&mut self, may_take: bool) -> bool {
        let mut depth = 0_usize;
        while self.token.kind != Kind::Eof {
            let starts_statement = matches!(self.token.kind, Kind::End | Kind::Mark(b'{' | b'}'));
            self.advance();
            if !starts_statement || !self.eat("#") {
                continue;
            }
            let is_open = depth == 0 && may_take;
            if self.eat("if") {
                depth += 1;
            } else if self.eat("endif") {
                let Some(outer) = depth.checked_sub(1) else {
                    self.expect_end();
                    return false;
                };
                depth = outer;
            } else if is_open && (self.eat("else") || self.eat("elif") && self.condition(0)) {
                self.expect_end();
                return true;
            }
        }
        false
    }

    /// Symbols joined by `||`, `&&`, `==` and `!=`, with `!` and brackets.
    pub fn condition(&mut self, depth: usize) -> bool {
        let mut any = false;
        loop {
            let mut all = self.comparison(depth);
            while self.eat("&&") {
                all &= self.comparison(depth);
            }
            any |= all;
            if !self.eat("||") {
                return any;
            }
        }
    }

    fn comparison(&mut self, depth: usize) -> bool {
        let mut holds = self.operand(depth);
        while let operator @ ("==" | "!=") = self.text() {
            self.advance();
            holds = (holds == self.operand(depth)) == (operator == "==");
        }
        holds
    }

    fn operand(&mut self, depth: usize) -> bool {
        if depth < limits::NESTING {
            if let Kind::Name(name) = self.token.kind {
                self.advance();
                return self.reader.defined.contains(&name);
            } else if self.eat("!") {
                return !self.operand(depth + 1);
            } else if self.eat("(") {
                let holds = self.condition(depth + 1);
                if self.eat(")") {
                    return holds;
                }
            }
        }
        let fix =
            "join symbols with `!`, `&&`, `||`, `==`, `!=` and `( )`; compare values with `.if`";
        self.fail("this is no condition of the preprocessor".into(), fix);
        false
    }
}
