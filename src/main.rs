//! The `cgm` program.

// The server does without it: under a cap on address space, its reserves leave no room for a large message.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    cgm::cli::main()
}
