//! The state of one reading: its settings, and what it has found worth telling.

use super::draft::Links;
use super::role::Role;
use super::settings::Settings;
use std::path::Path;
use std::rc::Rc;

const WARNING: &str = "warning";

/// A choice that reading made, such as the columns or the distance, for showing to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    topic: String,
    text: String,
}

impl Note {
    /// One word: `columns`, `weights`, `distance`, `cost`, `capacity`, `note` or `warning`. Later releases may add
    /// others.
    pub fn topic(&self) -> &str {
        &self.topic
    }

    /// The choice in words, which may change between releases.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.topic == WARNING
    }
}

pub(super) fn warnings(notes: &[Note]) -> impl Iterator<Item = &str> {
    notes.iter().filter(|note| note.is_warning()).map(Note::text)
}

/// What a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The main file of a discrete problem.
    Instance,
    /// Weighted points alone.
    Customers,
    /// Points alone.
    Sites,
}

/// A column of numbers that has no role.
#[derive(Debug)]
pub(crate) struct Spare {
    pub(crate) name: String,
    /// Whether it may well be the weight, as an id or an altitude may not.
    pub(crate) plausible: bool,
}

#[derive(Debug)]
pub(crate) struct Context<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) purpose: Purpose,
    pub(crate) notes: Vec<Note>,
    /// The roles whose named column was found in some file.
    pub(crate) found: Vec<Role>,
    /// The headers seen so far.
    pub(crate) headers: Vec<String>,
    /// The clients' columns that might have been meant as weights.
    pub(crate) spare: Vec<Spare>,
    /// Whether `--crs` has applied to some file.
    pub(crate) crs_used: bool,
    /// The table of links whose nodes the clients and sites are on.
    pub(crate) links: Option<Rc<Links>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(settings: &'a Settings, purpose: Purpose) -> Self {
        let (notes, found, headers, spare) = Default::default();
        Self { settings, purpose, notes, found, headers, spare, crs_used: false, links: None }
    }

    pub(crate) fn note(&mut self, topic: &str, text: impl Into<String>) {
        let note = Note { topic: topic.to_owned(), text: text.into() };
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The headers seen so far, for a message.
    pub(crate) fn columns(&self) -> String {
        match crate::error::listed(self.headers.iter().map(String::as_str)) {
            none if none.is_empty() => "the input has no named columns".to_owned(),
            headers => format!("the columns are {headers}"),
        }
    }

    /// Tells of a reading that is legitimate but looks like a slip. The text gives the remedy.
    pub(crate) fn warn(&mut self, path: &Path, text: impl AsRef<str>) {
        self.note(WARNING, format!("{}: {}", path.display(), text.as_ref()));
    }
}
