//! Kick's directives that say where bytes go: origins, segments, files and disks.

use sweet16_base::ir::item::Segment;
use sweet16_base::language::vocabulary::Directive;
use sweet16_base::source::Span;

use super::lexer::Kind;
use super::parser::{Parsed, Parser, plugin_needed};
use super::tree::{Block, FILE_PER_BLOCK, Parameters, Placement, StatementKind};

impl Parser<'_, '_, '_> {
    /// `= address "name" virtual`, after `*` or `.pc`.
    pub(super) fn origin(&mut self, span: Span, block: &mut Block) -> Parsed<()> {
        self.expect(b'=')?;
        let address = self.definition_value();
        let name = if self.kind() == Kind::Quoted { Some(self.expression()?) } else { None };
        let is_virtual = self.text(self.span()) == "virtual";
        if is_virtual {
            self.advance();
        }
        let segment = if is_virtual { Segment::Virtual } else { Segment::Placed };
        self.finish(block, StatementKind::Origin(address, segment), span)?;
        if let Some(name) = name {
            self.place(block, Placement::NameBlock(name), span);
        }
        Ok(())
    }

    pub(super) fn placement(
        &mut self,
        directive: Directive,
        span: Span,
        block: &mut Block,
    ) -> Parsed<()> {
        let placement = match directive {
            Directive::Segment | Directive::SegmentDef => {
                let (name, span) = self.name("a segment")?;
                if self.at(b'[') || directive == Directive::SegmentDef {
                    let parameters = self.parameter_map(span)?;
                    self.place(block, Placement::DefineSegment(name, parameters), span);
                }
                if directive == Directive::Segment {
                    self.place(block, Placement::SwitchSegment(name), span);
                    if !self.at_end() {
                        return self.placement(Directive::MemBlock, span, block);
                    }
                }
                return self.expect_end();
            }
            Directive::MemBlock => {
                self.place(block, Placement::NewBlock, span);
                if self.at_end() {
                    return Ok(());
                }
                Placement::NameBlock(self.expression()?)
            }
            Directive::SegmentOut => Placement::SegmentOut(self.parameter_map(span)?),
            Directive::File => Placement::File(self.parameter_map(span)?),
            _ if matches!(self.kind(), Kind::Name(_)) => {
                return plugin_needed(self.span(), self.text(self.span()));
            }
            _ => {
                let (disk, mut files) = (self.parameter_map(span)?, Vec::new());
                self.braced_list(&mut |parser| {
                    files.push(parser.parameter_map(parser.span())?);
                    Ok(())
                })?;
                Placement::Disk(disk, files)
            }
        };
        self.place(block, placement, span);
        self.expect_end()
    }

    fn place(&mut self, block: &mut Block, placement: Placement, span: Span) {
        self.push(block, StatementKind::Placement(Box::new(placement)), span);
    }

    /// `[name = value, flag]`, or nothing.
    fn parameter_map(&mut self, span: Span) -> Parsed<Parameters> {
        let mut entries = Vec::new();
        if !self.at_end() {
            self.expect(b'[')?;
            while !self.at(b']') {
                let (name, span) = self.name("a parameter")?;
                if self.reader.context.names.text(name) == FILE_PER_BLOCK {
                    self.reader.tree.has_file_per_block = true;
                }
                let value = if self.eat(b'=') { Some(self.expression()?) } else { None };
                entries.push((name, span, value));
                if !self.eat(b',') {
                    break;
                }
            }
            self.expect(b']')?;
        }
        Ok(Parameters { entries, span })
    }
}
