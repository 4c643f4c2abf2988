//! What the targets share.

use perigee_protocol::Model;

/// The length picks the model, so that a plain file is a seed as it is.
pub fn model_for(input: impl AsRef<[u8]>) -> &'static Model {
    &Model::all()[input.as_ref().len() % Model::all().len()]
}
