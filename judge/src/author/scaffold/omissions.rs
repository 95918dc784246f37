//! What an import or an export has to leave behind.

/// Each is in words, and is listed once however often it is met.
#[derive(Clone, Default)]
pub struct Omissions(Vec<String>);

impl Omissions {
    pub fn add(&mut self, what: impl Into<String>) {
        let what = what.into();
        if !self.0.contains(&what) {
            self.0.push(what);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &String> {
        self.0.iter()
    }
}
