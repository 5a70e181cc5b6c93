//! Sharing for what is too large, or too lazy, to be compared by content.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// What compares by identity.
pub struct Shared<T>(pub Rc<T>);

impl<T> Shared<T> {
    pub(super) fn new(content: T) -> Self {
        Self(Rc::new(content))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}
