//! The picture files of one page. Each ends with a line that names its page, so that no page
//! overwrites another's picture, or a file of the author's.

use std::{
    fs,
    path::{Component, Path, PathBuf},
};

use anyhow::Result;
use perigee_markdown::{Block, Illustration, Image};

use crate::{files::Draft, output::remark};

const MARK_START: &str = "<!-- perigee-picture/1 ";
const MARK_END: &str = " -->\n";

pub(super) struct Album<'a> {
    page: &'a Path,
    /// The pictures' folder, from the page's own.
    folder: &'a str,
    stem: String,
    /// The line that says that a picture is this page's.
    mark: String,
    /// The files that the page's images show already, which a new picture must not take.
    reserved: Vec<PathBuf>,
    pictures: Vec<(PathBuf, String)>,
}

/// What is at a path.
enum Found {
    Nothing,
    Own(String),
    /// A picture of another page's.
    Others(String),
    /// A display's picture that names no page, as those of earlier releases do not.
    Unmarked(String),
    Foreign,
}

impl<'a> Album<'a> {
    pub(super) fn new(page: &'a Path, stem: String, folder: &'a str) -> Self {
        let way_back = way(&resolved(&page.parent().unwrap_or(page).join(folder)), &resolved(page));
        // A comment in XML cannot hold two hyphens.
        let mark = format!("{MARK_START}{}{MARK_END}", way_back.replace('-', "%2D"));
        let folder = folder.trim_end_matches('/');
        Self { page, folder, stem, mark, reserved: Vec::new(), pictures: Vec::new() }
    }

    pub(super) fn reserve(&mut self, block: &Block) {
        let own = block.following_image().filter(|image| self.is_generated(image));
        self.reserved.extend(own.map(|image| self.file(&image.path())));
    }

    /// Takes a block's picture under a free name, and returns its path from the page.
    fn add(&mut self, block: &Block) -> Result<String, String> {
        let picture = block.picture()? + "\n";
        let is_free = |path: &String| {
            let file = self.file(path);
            let is_spare = match self.look_at(&file) {
                Found::Nothing | Found::Own(_) => true,
                Found::Unmarked(old) => old == picture,
                Found::Others(_) | Found::Foreign => false,
            };
            is_spare && !self.reserved.contains(&file) && !self.has(&file)
        };
        let separator = if self.folder.is_empty() { "" } else { "/" };
        let mut paths =
            (1..).map(|number| format!("{}{separator}{}-{number}.svg", self.folder, self.stem));
        let path = paths.find(is_free).unwrap_or_default();
        self.pictures.push((self.file(&path), picture + &self.mark));
        Ok(path)
    }

    /// The same, but a block that has a picture keeps its name, and any words that the author gave it.
    pub(super) fn illustrate(&mut self, block: &Block) -> Result<Illustration, String> {
        let Some(image) = block.following_image().filter(|image| self.is_generated(image)) else {
            return Ok(Illustration::New { path: self.add(block)? });
        };
        let file = self.file(&image.path());
        let found = self.look_at(&file);
        let is_in_folder = file.parent() == Some(&self.file(self.folder));
        let path = if is_in_folder && !self.has(&file) && !matches!(found, Found::Others(_)) {
            self.pictures.push((file, format!("{}\n{}", block.picture()?, self.mark)));
            image.path()
        } else {
            self.add(block)?
        };
        let has_our_words = match &found {
            Found::Own(svg) | Found::Others(svg) | Found::Unmarked(svg) => {
                title(svg).is_some_and(|title| image.says(&title))
            }
            _ if image.says(&block.description()) => true,
            _ => {
                remark(format_args!(
                    "note: {path} was missing, so its image keeps the words that it has"
                ));
                false
            }
        };
        Ok(if has_our_words {
            Illustration::Renewed { path }
        } else {
            Illustration::Moved { path }
        })
    }

    /// The pictures that have changed.
    pub(super) fn drafts(&self) -> Result<Vec<Draft>> {
        let has_changed = |(file, svg): &&(PathBuf, String)| {
            !fs::read_to_string(file).is_ok_and(|old| old.replace('\r', "") == *svg)
        };
        let changed = self.pictures.iter().filter(has_changed);
        changed.map(|(file, svg)| Draft::new(file, svg.as_bytes())).collect()
    }

    fn is_generated(&self, image: &Image) -> bool {
        match self.look_at(&self.file(&image.path())) {
            Found::Own(_) => true,
            // The page has been copied or renamed, unless its author is only showing that picture too.
            Found::Others(svg) => {
                image.stem().as_ref() == Some(&self.stem)
                    || title(&svg).is_some_and(|it| image.says(&it))
            }
            Found::Unmarked(_) => image.stem().as_ref() == Some(&self.stem),
            Found::Nothing => {
                let is_in_folder =
                    self.file(&image.path()).parent() == Some(&self.file(self.folder));
                // The page may have been renamed and moved, without its pictures.
                let is_named_so = |stem| stem == self.stem || image.describes_a_display();
                is_in_folder && image.stem().is_some_and(is_named_so)
            }
            Found::Foreign => false,
        }
    }

    fn look_at(&self, file: &Path) -> Found {
        if file.metadata().is_ok_and(|it| !it.is_file()) {
            return Found::Foreign;
        }
        let svg = match fs::read_to_string(file) {
            // Git may have changed the line ends.
            Ok(text) => text.replace('\r', ""),
            Err(_) if !file.exists() => return Found::Nothing,
            Err(_) => return Found::Foreign,
        };
        if svg.ends_with(&self.mark) {
            Found::Own(svg)
        } else if svg.contains(MARK_START) {
            Found::Others(svg)
        } else if title(&svg).is_some_and(|title| title.contains(" display: ")) {
            Found::Unmarked(svg)
        } else {
            Found::Foreign
        }
    }

    fn has(&self, file: &Path) -> bool {
        self.pictures.iter().any(|(taken, _)| taken == file)
    }

    fn file(&self, path: &str) -> PathBuf {
        resolved(&self.page.parent().unwrap_or(self.page).join(path))
    }
}

fn title(svg: &str) -> Option<String> {
    let (title, _) = svg.split_once("<title>")?.1.split_once("</title>")?;
    Some(
        title
            .replace("&quot;", "\"")
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&"),
    )
}

/// A whole path with no links or `..` in it, whether it exists or not.
fn resolved(path: &Path) -> PathBuf {
    let mut whole = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or(path.into()).components() {
        if part == Component::ParentDir {
            whole.pop();
        } else {
            whole.push(part);
            whole = whole.canonicalize().unwrap_or(whole);
        }
    }
    whole
}

/// The path of `file` from `folder`, which is the same in every copy of a project.
fn way(folder: &Path, file: &Path) -> String {
    let shared = folder.iter().zip(file).take_while(|(one, other)| one == other).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    let down = file.iter().skip(shared).map(|part| part.to_string_lossy());
    Vec::from_iter(up.chain(down)).join("/")
}
