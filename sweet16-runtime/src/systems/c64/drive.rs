//! Drive 8, at the level of its channels: files to read and write, the directory, and the status.
//!
//! It runs no code of its own, so it takes no time, and fast loaders cannot talk to it.

use std::sync::Arc;

use crate::image::{D64, Damage, FileType, ImageError};

const LOAD_CHANNEL: usize = 0;
const SAVE_CHANNEL: usize = 1;
const COMMAND_CHANNEL: usize = 15;

/// More than a disk holds. What is written beyond it is dropped, and closing says the disk is full.
const MAX_FILE_LEN: usize = 200_000;

/// A status of the DOS: its number and its text.
type Status = (u8, &'static str);

const OK: Status = (0, " OK");
const FILES_SCRATCHED: Status = (1, " FILES SCRATCHED");
const UNKNOWN_COMMAND: Status = (31, "SYNTAX ERROR");
const BAD_NAME: Status = (33, "SYNTAX ERROR");
const FILE_NOT_FOUND: Status = (62, " FILE NOT FOUND");
const FILE_EXISTS: Status = (63, " FILE EXISTS");
const TYPE_MISMATCH: Status = (64, " FILE TYPE MISMATCH");
const ILLEGAL_SECTOR: Status = (66, "ILLEGAL TRACK OR SECTOR");
const DISK_FULL: Status = (72, " DISK FULL");
const POWER_ON: Status = (73, "CBM DOS V2.6 1541");

#[derive(Clone, Default)]
enum Channel {
    #[default]
    Closed,
    /// The file, how much of it has been sent, and what goes wrong at its end.
    Reading {
        bytes: Vec<u8>,
        sent: usize,
        damage: Option<Damage>,
    },
    Writing {
        name: Vec<u8>,
        kind: FileType,
        bytes: Vec<u8>,
    },
}

#[derive(Clone)]
pub(super) struct Drive {
    /// Whether it is the device that the computer last told to listen or to talk.
    pub is_addressed: bool,
    disk: Arc<D64>,
    channels: [Channel; COMMAND_CHANNEL],
    /// What is left of the status line.
    status: Vec<u8>,
    /// The channel that bytes go to and come from.
    channel: usize,
    /// Whether what arrives is a name to open.
    is_opening: bool,
    /// That name, or a command.
    received: Vec<u8>,
}

impl Drive {
    pub fn new(disk: D64) -> Self {
        let mut drive = Self {
            is_addressed: false,
            disk: Arc::new(disk),
            channels: [const { Channel::Closed }; COMMAND_CHANNEL],
            status: Vec::new(),
            channel: 0,
            is_opening: false,
            received: Vec::new(),
        };
        drive.set_status(POWER_ON, (0, 0));
        drive
    }

    pub fn disk(&self) -> &D64 {
        &self.disk
    }

    /// Takes a secondary address: $6n chooses channel n, $En closes it, and $Fn is to open it.
    pub fn select(&mut self, secondary: u8) {
        self.channel = usize::from(secondary & 15);
        self.is_opening = secondary >> 4 == 0xF;
        match (secondary >> 4, self.channel) {
            (0xE, COMMAND_CHANNEL) => {
                for channel in 0..COMMAND_CHANNEL {
                    self.close(channel);
                }
            }
            (0xE, channel) => self.close(channel),
            _ => {}
        }
    }

    /// Takes a byte, unless the channel is not open for writing.
    pub fn write(&mut self, byte: u8) -> bool {
        let bytes = match self.channels.get_mut(self.channel) {
            Some(Channel::Writing { bytes, .. }) if !self.is_opening => bytes,
            Some(_) if !self.is_opening => return false,
            _ => &mut self.received,
        };
        if bytes.len() < MAX_FILE_LEN {
            bytes.push(byte);
        }
        true
    }

    /// The computer has finished sending.
    pub fn unlisten(&mut self) {
        let received = std::mem::take(&mut self.received);
        let text = received.strip_suffix(b"\r").unwrap_or(&received);
        if self.channel == COMMAND_CHANNEL && !text.is_empty() {
            self.execute(text);
        } else if self.is_opening && !text.is_empty() {
            let (channel, status) = match self.open(text) {
                Ok(channel) => (channel, OK),
                Err(status) => (Channel::Closed, status),
            };
            self.set_status(status, (0, 0));
            self.channels[self.channel] = channel;
        }
        self.is_opening = false;
    }

    /// The next byte and whether it is the last, or nothing if the drive has none to send.
    pub fn read(&mut self) -> Option<(u8, bool)> {
        let Some(channel) = self.channels.get_mut(self.channel) else {
            // The status is never empty, since another follows its last byte.
            let (byte, is_last) = (self.status.remove(0), self.status.is_empty());
            if is_last {
                self.set_status(OK, (0, 0));
            }
            return Some((byte, is_last));
        };
        let Channel::Reading { bytes, sent, damage } = channel else { return None };
        if let Some(&byte) = bytes.get(*sent) {
            *sent += 1;
            return Some((byte, *sent == bytes.len() && damage.is_none()));
        }
        match damage.take()? {
            Damage::ReadError(place, code) => self.set_status((code, "READ ERROR"), place),
            Damage::NoSuchSector(at) | Damage::Loop(at) => self.set_status(ILLEGAL_SECTOR, at),
        }
        None
    }

    fn set_status(&mut self, (code, text): Status, (track, sector): (u8, u8)) {
        self.status = format!("{code:02},{text},{track:02},{sector:02}\r").into_bytes();
    }

    /// `text` is like `@0:NAME,S,W`, in which all but the name may be left out.
    fn open(&mut self, text: &[u8]) -> Result<Channel, Status> {
        let mut parts = split_at_commas(after_colon(text).unwrap_or(text));
        let name = parts.next().unwrap_or_default();
        let mut options = Vec::new();
        for part in parts {
            if let [letter, ..] = *part {
                options.push(letter);
            }
        }
        if text.starts_with(b"$") {
            let bytes = self.disk.listing(after_colon(text).unwrap_or(b"*"));
            return Ok(Channel::Reading { bytes, sent: 0, damage: None });
        }
        let kind = if options.contains(&b'S') {
            Some(FileType::Sequential)
        } else if options.contains(&b'P') {
            Some(FileType::Program)
        } else if options.contains(&b'U') {
            Some(FileType::User)
        } else {
            (self.channel <= SAVE_CHANNEL).then_some(FileType::Program)
        };
        let appends = options.contains(&b'A');
        let writes =
            self.channel == SAVE_CHANNEL || self.channel != LOAD_CHANNEL && options.contains(&b'W');
        if writes && !appends {
            return if name.is_empty() || name.contains(&b'*') || name.contains(&b'?') {
                Err(BAD_NAME)
            } else if self.disk.find(name, None).is_some() && !text.starts_with(b"@") {
                Err(FILE_EXISTS)
            } else {
                let kind = kind.unwrap_or(FileType::Sequential);
                Ok(Channel::Writing { name: name.into(), kind, bytes: Vec::new() })
            };
        }
        let exists = self.disk.find(name, None).is_some();
        let file = self.disk.find(name, kind);
        let file = file.ok_or(if exists { TYPE_MISMATCH } else { FILE_NOT_FOUND })?;
        Ok(match appends {
            true => {
                Channel::Writing { name: name.into(), kind: file.kind, bytes: file.bytes.clone() }
            }
            false => Channel::Reading { bytes: file.bytes.clone(), sent: 0, damage: file.damage },
        })
    }

    fn close(&mut self, channel: usize) {
        let Channel::Writing { name, kind, mut bytes } =
            std::mem::take(&mut self.channels[channel])
        else {
            return;
        };
        // The drive cannot store an empty file.
        if bytes.is_empty() {
            bytes.push(b'\r');
        }
        // Work on a copy, so that a file is not lost if its replacement does not fit.
        let mut disk = D64::clone(&self.disk);
        disk.scratch(&name);
        match disk.add_file(&name, kind, &bytes) {
            Ok(()) => self.disk = Arc::new(disk),
            Err(ImageError::NameTaken { .. }) => self.set_status(FILE_EXISTS, (0, 0)),
            Err(_) => self.set_status(DISK_FULL, (0, 0)),
        }
    }

    /// Scratch and initialise are the commands that it knows.
    fn execute(&mut self, command: &[u8]) {
        match (command[0], after_colon(command)) {
            (b'S', Some(patterns)) => {
                let (disk, mut count) = (Arc::make_mut(&mut self.disk), 0);
                for pattern in split_at_commas(patterns) {
                    count += disk.scratch(pattern);
                }
                self.set_status(FILES_SCRATCHED, (count as u8, 0));
            }
            (b'I', _) => self.set_status(OK, (0, 0)),
            _ => self.set_status(UNKNOWN_COMMAND, (0, 0)),
        }
    }
}

fn split_at_commas(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b',')
}

/// What follows a prefix such as `0:` or `S0:`.
fn after_colon(text: &[u8]) -> Option<&[u8]> {
    text.iter().position(|&byte| byte == b':').map(|colon| &text[colon + 1..])
}
