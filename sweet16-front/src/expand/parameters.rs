//! The `[name = value]` parameters of Kick's segments, files and disks.

use std::path::Path;

use sweet16_base::diagnostic::suggest;
use sweet16_base::ir::expr::Expr;
use sweet16_base::ir::segments::{Contents, Disk, DiskEntry, File, Loaded, Request};
use sweet16_base::source::{FileId, Span};
use sweet16_base::target::basic_stub;
use sweet16_base::target::c64::BASIC_START;

use crate::script::{Evaluator, Value, parse_sid};
use crate::syntax::tree::{FILE_PER_BLOCK, Parameters};

/// The highest address of a segment. One that makes a cartridge passes $FFFF.
const LAST_ADDRESS: u32 = 0xFF_FFFF;

pub(super) struct SegmentParameters {
    pub contents: Contents,
    pub start: Option<Expr>,
    pub start_after: Option<String>,
    pub alignment: Option<u32>,
    pub is_virtual: bool,
    /// The requests to write it to files of its own.
    pub files: Vec<Request>,
}

/// Takes the parameters of one map by name, and remembers which names have been asked for.
pub(super) struct Reader<'r, 'a> {
    script: &'r mut Evaluator<'a>,
    given: Vec<(String, Span, Value)>,
    known: Vec<&'static str>,
    span: Span,
}

impl<'r, 'a> Reader<'r, 'a> {
    /// Evaluates a map, lets `take` read it, and reports each parameter that is left over.
    pub fn read<T>(
        script: &'r mut Evaluator<'a>,
        map: &Parameters,
        take: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut reader = Self::new(script, map);
        let result = take(&mut reader);
        reader.report_unknown();
        result
    }

    fn new(script: &'r mut Evaluator<'a>, map: &Parameters) -> Self {
        script.budget.spend(64);
        let mut given = Vec::new();
        for &(name, span, term) in &map.entries {
            let value = term.map_or(Value::Bool(true), |term| script.value(term));
            given.push((script.name(name).to_owned(), span, value));
        }
        Self { script, given, known: Vec::new(), span: map.span }
    }

    fn report_unknown(self) {
        for (name, span, _) in &self.given {
            let fix = match suggest(name, self.known.clone()) {
                Some(same) if same == name => "give it once".into(),
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!("here there can be {}", self.known.join(", ")),
            };
            self.script.error(*span, format!("unexpected parameter `{name}`"), fix);
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.given.iter().position(|(given, ..)| given == name)
    }

    fn take(&mut self, name: &'static str) -> Option<(Value, Span)> {
        self.known.push(name);
        let (_, span, value) = self.given.remove(self.position(name)?);
        Some((value, span))
    }

    fn number(&mut self, name: &'static str, min: u32, max: u32) -> Option<u32> {
        let (value, span) = self.take(name)?;
        let number = self.script.number_now(value, span, "be a parameter")?;
        if !(min.into()..=max.into()).contains(&(number as i64)) {
            self.script.error(
                span,
                format!("`{name}` cannot be {number}"),
                format!("give {min} to {max}"),
            );
            return None;
        }
        Some(number as u32)
    }

    fn flag(&mut self, name: &'static str) -> bool {
        self.number(name, 0, 1) == Some(1)
    }

    fn text(&mut self, name: &'static str) -> Option<(String, Span)> {
        let (value, span) = self.take(name)?;
        Some((self.script.show(value, span)?.to_string(), span))
    }

    /// The names in a text such as `"Code, Data"`.
    fn names(&mut self, name: &'static str) -> (Vec<String>, Span) {
        let (text, span) = self.text(name).unwrap_or_default();
        let mut names = Vec::new();
        for name in text.split(',') {
            if !name.trim().is_empty() {
                names.push(name.trim().into());
            }
        }
        (names, span)
    }

    /// The position among `choices` of a parameter's text, which is 0 if it is not given.
    fn choice(&mut self, given: Option<(String, Span)>, choices: &[&str]) -> usize {
        let Some((text, span)) = given else { return 0 };
        choices.iter().position(|choice| choice.eq_ignore_ascii_case(&text)).unwrap_or_else(|| {
            self.script.error(
                span,
                format!("this cannot be {text:?}"),
                format!("give one of {choices:?}"),
            );
            0
        })
    }

    /// The name of a file to write, in which `%o` stands for that of the first source.
    fn file_name(&mut self, name: &'static str) -> Option<String> {
        let (text, _) = self.text(name)?;
        let source = Path::new(self.script.context.sources.name(FileId::default()));
        Some(text.replace("%o", &source.file_stem().unwrap_or_default().to_string_lossy()))
    }

    fn required_file_name(&mut self, name: &'static str) -> String {
        if self.position(name).is_none() {
            self.script.error(
                self.span,
                format!("`{name}` is missing"),
                format!("add `{name}=\"…\"`"),
            );
        }
        self.file_name(name).unwrap_or_default()
    }

    pub fn contents(&mut self) -> Contents {
        let (min, max) = (self.number("min", 0, LAST_ADDRESS), self.number("max", 0, LAST_ADDRESS));
        let byte = self
            .take("fillByte")
            .and_then(|(value, span)| self.script.number_now(value, span, "be a parameter"));
        let fill = self.flag("fill").then_some(byte.unwrap_or(0.0) as i64 as u8);
        if fill.is_some() && min.and(max).is_none() {
            self.script.error(
                self.span,
                "`fill` needs to know how far to fill",
                "give both `min` and `max`",
            );
        }
        Contents {
            place: self.script.place(self.span),
            own: None,
            segments: self.names("segments").0,
            loaded: self.loaded(),
            allows_overlap: self.flag("allowOverlap"),
            min,
            max,
            fill,
        }
    }

    /// The blocks that come from files, and from the one modifier that is built in.
    fn loaded(&mut self) -> Vec<Loaded> {
        let mut blocks = Vec::new();
        for &parameter in &["prgFiles", "sidFiles"] {
            let (names, span) = self.names(parameter);
            for name in &names {
                let block = self.script.read_file(name, span).and_then(|bytes| {
                    match (parameter, &bytes[..]) {
                        ("prgFiles", [low, high, rest @ ..]) => {
                            Ok((u16::from_le_bytes([*low, *high]), rest.into()))
                        }
                        ("prgFiles", _) => crate::script::fail(
                            format!("`{name}` is too short for a PRG"),
                            "name another file",
                        ),
                        _ => parse_sid(name, &bytes).map(|sid| (sid.location, sid.data)),
                    }
                });
                if let Some((address, bytes)) = self.script.reported(block, span) {
                    let name = name.rsplit(['/', '\\']).next().unwrap_or_default().into();
                    blocks.push(Loaded { name, address, bytes });
                }
            }
        }
        match self.text("modify") {
            Some((modifier, span)) if modifier == "BasicUpstart" => {
                if self.position("_start").is_none() {
                    self.script.error(span, "`_start` is missing", "add `_start=ADDRESS`");
                }
                let start = self.number("_start", 0, 0xFFFF).unwrap_or(0) as u16;
                let bytes = basic_stub(BASIC_START, start);
                blocks.push(Loaded { name: modifier, address: BASIC_START, bytes });
            }
            Some((modifier, span)) => {
                let cause = format!("`{modifier}` is a Java plug-in, and those cannot be run here");
                self.script.error(
                    span,
                    cause,
                    "write the segment as it is, and run the tool on the file",
                );
            }
            None => {}
        }
        self.given.retain(|(name, ..)| !name.starts_with('_') && !name.starts_with("marg"));
        blocks
    }

    pub fn segment(&mut self, name: &str) -> SegmentParameters {
        // These only speak to Kick's memory map and to a debugger.
        let _ = (self.take("hide"), self.take("dest"));
        let place = self.script.place(self.span);
        let mut files = Vec::new();
        for &(parameter, has_address) in &[("outPrg", true), ("outBin", false)] {
            let contents = Contents { place, segments: vec![name.into()], ..Contents::default() };
            if let Some(name) = self.file_name(parameter) {
                files.push(Request::File(File { name, has_address, per_block: false, contents }));
            }
        }
        SegmentParameters {
            contents: self.contents(),
            start: self.take("start").map(|(value, span)| self.script.expr_of(value, span)),
            start_after: self.text("startAfter").map(|(name, _)| name),
            alignment: self.number("align", 1, 0x1_0000),
            is_virtual: self.flag("virtual"),
            files,
        }
    }

    pub fn file(&mut self) -> File {
        let (kind, _) = (self.text("type"), self.take("hide"));
        File {
            name: self.required_file_name("name"),
            has_address: self.choice(kind, &["prg", "bin"]) == 0,
            per_block: self.flag(FILE_PER_BLOCK),
            contents: self.contents(),
        }
    }

    fn disk_entry(&mut self, interleave: u32) -> DiskEntry {
        const PRG: u8 = 2;
        const CLOSED: u8 = 0x80;
        const LOCKED: u8 = 0x40;
        let mut kind = self.text("type").unwrap_or(("prg".into(), self.span));
        let is_locked = kind.0.ends_with('<');
        kind.0.truncate(kind.0.len() - usize::from(is_locked));
        let kind = self.choice(Some(kind), &["del", "seq", "prg", "usr", "rel"]) as u8;
        let name = self.text("name").unwrap_or_default().0;
        let has_address = !self.flag("noStartAddr") && kind == PRG;
        DiskEntry {
            kind: CLOSED | kind | if is_locked { LOCKED } else { 0 },
            is_hidden: self.flag("hide"),
            interleave: self.number("interleave", 0, 255).unwrap_or(interleave) as u8,
            file: File { name, has_address, per_block: false, contents: self.contents() },
        }
    }
}

pub(super) fn disk(script: &mut Evaluator, parameters: &Parameters, files: &[Parameters]) -> Disk {
    let (mut disk, interleave) = Reader::read(script, parameters, |reader| {
        let (format, _) = (reader.text("format"), reader.take("showInfo"));
        let format = reader.choice(format, &["commodore", "speeddos", "dolphindos"]);
        let disk = Disk {
            place: reader.script.place(reader.span),
            file_name: reader.required_file_name("filename"),
            name: reader.text("name").map_or("UNNAMED".into(), |(name, _)| name),
            id: reader.text("id").map_or("   2A".into(), |(id, _)| id),
            extended_bam: [None, Some(0xB0), Some(0xC4)][format],
            uses_directory_track: reader.flag("storeFilesInDir"),
            splits_files: !reader.flag("dontSplitFilesOverDir"),
            entries: Vec::new(),
        };
        (disk, reader.number("interleave", 0, 255).unwrap_or(10))
    });
    for file in files {
        disk.entries.push(Reader::read(script, file, |reader| reader.disk_entry(interleave)));
    }
    disk
}
