use std::{ops::Deref, rc::Rc};

/// A value that components hold as a property. It equals only its own clones, so telling whether
/// to redraw costs nothing, however large it is.
#[derive(Debug, Default)]
pub(crate) struct Shared<T>(Rc<T>);

impl<T: Clone> Shared<T> {
    /// The value, to be changed. It no longer equals what components were given.
    pub(crate) fn edit(&mut self) -> &mut T {
        Rc::make_mut(&mut self.0)
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Self {
        Self(Rc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> yew::html::ImplicitClone for Shared<T> {}
