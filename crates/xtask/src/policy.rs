//! The Content Security Policy of the site's pages.

use anyhow::{Context, Result};
use base64::{Engine, prelude::BASE64_STANDARD};
use sha2::{Digest, Sha256};

pub(crate) const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
    img-src 'self' blob: data:; font-src 'self'; frame-src 'self'; connect-src 'self'; worker-src 'self'; \
    base-uri 'none'; form-action 'none'";

/// Names a page's one inline script in its policy, by its hash, so that no other can run.
pub(crate) fn allow_inline_script(page: &str) -> Result<String> {
    // A browser hashes the script after doing the same, and Git may check out either line ending.
    let page = page.replace("\r\n", "\n");
    let (_, rest) = page.split_once("<script>").context("the page has no inline script")?;
    let (script, _) = rest.split_once("</script>").context("the inline script has no end")?;
    let hash = BASE64_STANDARD.encode(Sha256::digest(script));
    Ok(page.replacen("script-src ", &format!("script-src 'sha256-{hash}' "), 1))
}
