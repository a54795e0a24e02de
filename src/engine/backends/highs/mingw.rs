//! Runs the destructors of C++ `thread_local`s, of which HiGHS has one.
//!
//! MinGW's own way runs them after it has freed their memory (GCC bug 83562), which corrupts the heap.
//! Windows calls Rust's destructors before that, so they are run from there.

use std::cell::RefCell;
use std::ffi::{c_int, c_void};

/// A call that is due when the thread ends.
struct Destructor {
    function: unsafe extern "C" fn(*mut c_void),
    object: *mut c_void,
}

/// The destructors of one thread, in the order in which their objects were made.
struct Pending(RefCell<Vec<Destructor>>);

thread_local! {
    static PENDING: Pending = const { Pending(RefCell::new(Vec::new())) };
}

impl Drop for Pending {
    fn drop(&mut self) {
        for Destructor { function, object } in self.0.take().into_iter().rev() {
            // SAFETY: the C++ compiler gave the two together, for one call on this thread.
            unsafe { function(object) }
        }
    }
}

/// The C++ compiler calls this, and the linker finds it before that of the C++ library.
#[unsafe(no_mangle)]
extern "C" fn __cxa_thread_atexit(
    function: unsafe extern "C" fn(*mut c_void),
    object: *mut c_void,
    _library: *mut c_void,
) -> c_int {
    let added =
        PENDING.try_with(|pending| pending.0.borrow_mut().push(Destructor { function, object }));
    c_int::from(added.is_err())
}
