//! `markdown`: the fenced `perigee` blocks of a page, or of a whole mdBook, as displays.

mod album;
#[cfg(test)]
mod tests;

use std::{
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, anyhow, bail, ensure};
use perigee_markdown::{Block, Defaults, Error};
use serde_json::Value;

use crate::{files::Draft, output};
use album::Album;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  perigee markdown --in-place README.md
  perigee markdown --to elements guide.md > site/guide.md
  perigee markdown --check docs/*.md")]
pub(crate) struct Arguments {
    /// What a block becomes; by default a picture, and for mdBook an element
    #[arg(long, value_enum)]
    to: Option<Product>,
    /// The folder for the pictures, from the page's own
    #[arg(long, value_name = "FOLDER", default_value = "displays")]
    pictures: String,
    /// Options for every block, such as "model=LK202-25 bezel"
    #[arg(long, default_value = "", hide_default_value = true)]
    options: String,
    /// Rewrite the page, keeping each script in a comment that the next run finds
    #[arg(long, conflicts_with_all = ["to", "mdbook", "check"])]
    in_place: bool,
    /// Only look for errors
    #[arg(long)]
    check: bool,
    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,
    /// Be an mdBook preprocessor
    #[arg(long)]
    mdbook: bool,
    /// The pages; - or nothing for standard input
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Product {
    Pictures,
    Elements,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    match &arguments.files[..] {
        // mdBook asks first whether its renderer is supported.
        [_supports, renderer] if arguments.mdbook => {
            return Ok(u8::from(renderer != Path::new("html")).into());
        }
        _ if arguments.mdbook => arguments.preprocess()?,
        [] => arguments.convert(Path::new("-"))?,
        [_, _, ..] if !arguments.in_place && !arguments.check => {
            bail!("several pages need --in-place or --check")
        }
        files => files.iter().try_for_each(|file| arguments.convert(file))?,
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    fn convert(&self, file: &Path) -> Result<()> {
        let is_piped = file == Path::new("-");
        ensure!(!is_piped || !self.in_place, "--in-place needs a file");
        let name = if is_piped { "standard input".into() } else { file.display().to_string() };
        let page = if is_piped { read_input() } else { fs::read_to_string(file) };
        let page = page.with_context(|| format!("cannot read {name}, which must be UTF-8"))?;
        // A picture's address can be right from only one folder, so it is the real page's.
        let real = file.canonicalize().ok().filter(|_| self.in_place && file.is_symlink());
        let file = real.as_deref().unwrap_or(file);
        let stem = file
            .file_stem()
            .filter(|_| !is_piped)
            .map_or("display".into(), |it| it.to_string_lossy());
        let mut album = Album::new(file, stem.into(), &self.pictures);
        self.survey(&page, &name, |block| album.reserve(block))?;
        let defaults = self.defaults();
        let replaced = if self.in_place {
            perigee_markdown::refresh(&page, &defaults, |block| album.illustrate(block))
        } else {
            perigee_markdown::replace(&page, &defaults, |block| match self.to {
                Some(Product::Elements) => Ok(block.element()),
                _ => Ok(block.image(album.illustrate(block)?.path())),
            })
        };
        let replaced = replaced.map_err(|error| anyhow!(placed(&name, &error)))?;
        if self.check {
            return Ok(());
        }
        // Nothing is replaced until all of it is on the disk.
        let pictures = album.drafts()?;
        if self.in_place && replaced != page {
            let draft = Draft::new(file, replaced.as_bytes())?;
            let is_unchanged = fs::read_to_string(file).is_ok_and(|now| now == page);
            ensure!(is_unchanged, "{name} has just been changed by something else; run this again");
            draft.commit()?;
        }
        pictures.into_iter().try_for_each(Draft::commit)?;
        if self.in_place { Ok(()) } else { output::print(replaced.as_bytes()) }
    }

    fn preprocess(&self) -> Result<()> {
        let (_, mut book): (Value, Value) = serde_json::from_str(&read_input()?)
            .context("--mdbook expects what mdBook sends; name it in book.toml")?;
        self.preprocess_chapters(&mut book)?;
        output::print(book.to_string().as_bytes())
    }

    /// Where chapters are kept differs between mdBook's versions, so they are looked for everywhere.
    fn preprocess_chapters(&self, value: &mut Value) -> Result<()> {
        let name = value["source_path"].as_str().unwrap_or("a chapter").to_owned();
        if let Some(Value::String(page)) = value.get_mut("content") {
            self.survey(page, &name, |_| {})?;
            let replaced =
                perigee_markdown::replace(page, &self.defaults(), |block| match self.to {
                    Some(Product::Pictures) => block.inline_picture(),
                    _ => Ok(block.element()),
                });
            *page = replaced.map_err(|error| anyhow!(placed(&name, &error)))?;
        }
        match value {
            Value::Array(items) => items.iter_mut().try_for_each(|it| self.preprocess_chapters(it)),
            Value::Object(fields) => {
                fields.values_mut().try_for_each(|it| self.preprocess_chapters(it))
            }
            _ => Ok(()),
        }
    }

    /// Shows `look` each block, and tells of the page's warnings and its first error.
    fn survey(&self, page: &str, name: &str, mut look: impl FnMut(&Block)) -> Result<()> {
        let mut warnings = Vec::new();
        let outcome = perigee_markdown::replace(page, &self.defaults(), |block| {
            warnings.extend(block.warnings());
            look(block);
            Ok(String::new())
        });
        for warning in &warnings {
            output::remark(format_args!("warning: {}", placed(name, warning)));
        }
        outcome.map_err(|error| anyhow!(placed(name, &error)))?;
        ensure!(
            warnings.is_empty() || !self.deny_warnings,
            "{name} has warnings, and --deny-warnings is set"
        );
        Ok(())
    }

    fn defaults(&self) -> Defaults {
        Defaults { options: self.options.clone() }
    }
}

fn placed(name: &str, Error { line, message, .. }: &Error) -> String {
    format!("{name}:{line}: {message}")
}

fn read_input() -> io::Result<String> {
    let mut text = String::new();
    io::stdin().read_to_string(&mut text).map(|_| text)
}
