//! The Perigee app. Each feature is a folder with its state, its actions and its components. A
//! feature's state changes only through its own `Action`, and it asks for anything else with a
//! [`request::Request`]. [`shell::Workbench`] routes both, and [`app::App`] joins it to the browser.

mod app;
mod configure;
mod connection;
mod firmware;
#[cfg(test)]
mod floors;
mod glyphs;
mod inspector;
mod module;
mod place;
mod reference;
mod request;
mod script;
mod share;
mod shell;
mod storage;
mod tools;
mod ui;

fn main() {
    std::panic::set_hook(Box::new(ui::dom::show_panic));
    if let Some(root) = ui::dom::by_id("app") {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}

/// Smaller than the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::GlobalTlsf = rlsf::GlobalTlsf::new();
