//! The Perigee app. `state` holds all that there is and every way to change it, `views` show it,
//! and `port` runs the tasks that talk to a serial port.

mod dom;
mod examples;
mod port;
mod state;
mod store;
mod views;

fn main() {
    std::panic::set_hook(Box::new(dom::show_panic));
    if let Some(root) = dom::by_id("app") {
        yew::Renderer::<views::App>::with_root(root).render();
    }
}

/// Smaller than the standard allocator.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::GlobalTlsf = rlsf::GlobalTlsf::new();
