//! Finding the files that a source names, and remembering them for Cargo to watch.

use std::path::{Component, Path, PathBuf};

use super::FileId;

/// Finds the files that sources name.
#[derive(Default)]
pub struct Locator {
    /// Where to look for a file that is not beside the one that names it.
    include_dirs: Vec<PathBuf>,
    /// Whether a Rust macro is asking, whose user cannot add to those folders.
    is_for_macro: bool,
    /// The folder of each source, by its id.
    folders: Vec<PathBuf>,
    /// Every file that has been found.
    pub found: Vec<PathBuf>,
}

impl Locator {
    /// A locator that knows no source yet.
    pub fn new(include_dirs: Vec<PathBuf>, is_for_macro: bool) -> Self {
        Self { include_dirs, is_for_macro, ..Self::default() }
    }

    /// Notes where the next source is, if it is a file.
    pub fn add_file(&mut self, file: FileId, path: Option<&Path>) {
        self.folders.resize(usize::from(file.0), PathBuf::new());
        self.folders.push(path.and_then(Path::parent).unwrap_or(Path::new("")).into());
    }

    /// The folder in which a source is.
    pub fn folder_of(&self, file: FileId) -> &Path {
        &self.folders[usize::from(file.0)]
    }

    /// Looks beside `from`, in each include folder, and beside the first source. The error is the fix.
    pub fn find(&mut self, name: &str, from: FileId) -> Result<PathBuf, String> {
        let mut folders = vec![self.folder_of(from).to_owned()];
        let mut add = |folder: PathBuf| {
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        };
        for folder in &self.include_dirs {
            add(folder.clone());
        }
        add(self.folder_of(FileId::default()).to_owned());
        let Some(path) = find_in(&folders, name) else {
            let mut looked = Vec::new();
            for folder in &folders {
                looked.push(match folder.as_os_str().is_empty() {
                    true => "the current folder".into(),
                    false => format!("`{}`", folder.display()),
                });
            }
            let fix = match self.is_for_macro {
                true => "write its path from one of these folders",
                false => "add its folder with `-I`",
            };
            return Err(format!("check the name, or {fix}; looked in {}", looked.join(", ")));
        };
        if !self.found.contains(&path) {
            self.found.push(path.clone());
        }
        Ok(path)
    }
}

fn find_in(folders: &[PathBuf], name: &str) -> Option<PathBuf> {
    // Sources from Windows have backslashes and any letter case. Kick also joins `/name` to a folder.
    let portable = name.replace('\\', "/");
    let relative = portable.trim_start_matches('/');
    for folder in folders {
        for name in &[name, relative] {
            let path = folder.join(name);
            if path.exists() {
                return Some(path);
            }
        }
    }
    folders.iter().find_map(|folder| in_any_case(folder, relative))
}

/// The one file whose path from `folder` differs from `name` only in letter case.
fn in_any_case(folder: &Path, name: &str) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in Path::new(name).components() {
        if !matches!(part, Component::Normal(_)) || path.join(part).exists() {
            path.push(part);
            continue;
        }
        let mut alike = None;
        for entry in std::fs::read_dir(path.join(".")).ok()? {
            let Ok(entry) = entry else { continue };
            if entry.file_name().eq_ignore_ascii_case(part)
                && alike.replace(entry.file_name()).is_some()
            {
                return None;
            }
        }
        path.push(alike?);
    }
    path.exists().then_some(path)
}
