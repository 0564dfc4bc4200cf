//! The C interface. `rastergold.h` documents each function, and is the contract that makes each `unsafe`
//! sound: a pointer is null, or else valid for what the header says it points to, and not in use elsewhere.

#![allow(unsafe_code, reason = "C passes raw pointers, and finds functions by their unmangled names")]

mod handle;

use std::ffi::{CStr, c_char, c_int};

use handle::Handle;

use super::word::Packing;
use crate::{Error, Result};

pub(super) const INTERFACE: c_int = 1;
const OK: c_int = 0;
const MISMATCH: c_int = 1;
const ERROR: c_int = 2;
const NONE: c_int = 3;

fn null(argument: &str) -> Error {
    Error::new(format!("the argument `{argument}` is null"), "see rastergold.h")
}

/// # Safety
/// `pointer` is null or a string that ends in a zero.
unsafe fn text<'a>(pointer: *const c_char, argument: &str) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(null(argument));
    }
    // SAFETY: it is not null, and the caller vouches for the rest.
    let text = unsafe { CStr::from_ptr(pointer) }.to_str();
    text.map_err(|_| Error::new(format!("the argument `{argument}` is not UTF-8"), "pass UTF-8"))
}

/// The number of elements in a word, once its pointer and width are known to be usable.
#[inline]
fn length(packing: &Packing, word: *const u32, bits: c_int) -> Result<usize> {
    packing.check_width(bits.into())?;
    if word.is_null() { Err(null("word")) } else { Ok(packing.elements()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rastergold_open(
    version: c_int,
    profile: *const c_char,
    board: *mut *mut Handle,
) -> c_int {
    if board.is_null() {
        return ERROR;
    }
    let mut handle = Box::new(Handle::new());
    // SAFETY: `profile` is null or a string.
    let status = handle.guard(|handle| handle.open(version, unsafe { text(profile, "profile") }));
    // SAFETY: `board` is not null, so it has room for a pointer.
    unsafe { board.write(Box::into_raw(handle)) };
    status
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rastergold_set(
    board: Option<&mut Handle>,
    key: *const c_char,
    value: *const c_char,
) -> c_int {
    let Some(handle) = board else { return ERROR };
    handle.guard_input(|handle| {
        // SAFETY: each is null or a string. They are copied, since one may be the handle's own message.
        let (key, value) = unsafe { (text(key, "key")?.to_owned(), text(value, "value")?.to_owned()) };
        handle.set(&key, &value)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rastergold_submit(board: Option<&mut Handle>, word: *const u32, bits: c_int) -> c_int {
    let Some(handle) = board else { return ERROR };
    handle.guard_input(|handle| {
        let session = handle.session()?;
        let length = length(session.triangle_packing(), word, bits)?;
        // SAFETY: `word` is not null, and has `bits` bits.
        session.submit(unsafe { std::slice::from_raw_parts(word, length) }).map(|()| OK)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rastergold_observe(
    board: Option<&mut Handle>,
    word: *const u32,
    unknown: *const u32,
    bits: c_int,
) -> c_int {
    let Some(handle) = board else { return ERROR };
    handle.guard_input(|handle| {
        let session = handle.session()?;
        let length = length(session.row_packing(), word, bits)?;
        // SAFETY: it is called only with `word` or `unknown`, if not null, and each has `bits` bits.
        let read = |pointer| unsafe { std::slice::from_raw_parts(pointer, length) };
        let matches = session.observe(read(word), (!unknown.is_null()).then(|| read(unknown)))?;
        Ok(if matches { OK } else { MISMATCH })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rastergold_expected(board: Option<&mut Handle>, word: *mut u32, bits: c_int) -> c_int {
    let Some(handle) = board else { return ERROR };
    handle.guard(|handle| {
        let session = handle.session()?;
        let length = length(session.row_packing(), word, bits)?;
        // SAFETY: `word` is not null, and has room for `bits` bits. Zeros go in first, as it may be uninitialised.
        let word = unsafe {
            word.write_bytes(0, length);
            std::slice::from_raw_parts_mut(word, length)
        };
        Ok(if session.expected(word)? { OK } else { NONE })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rastergold_query(
    board: Option<&mut Handle>,
    name: *const c_char,
    value: *mut i64,
) -> c_int {
    let Some(handle) = board else { return ERROR };
    handle.guard(|handle| {
        if value.is_null() {
            return Err(null("value"));
        }
        // SAFETY: `name` is null or a string, and `value` is not null, so it has room for a number.
        unsafe { value.write(handle.query(text(name, "name")?)?) };
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
extern "C" fn rastergold_finish(board: Option<&mut Handle>) -> c_int {
    board.map_or(ERROR, |handle| handle.guard(Handle::finish))
}

#[unsafe(no_mangle)]
extern "C" fn rastergold_message(board: Option<&Handle>) -> *const c_char {
    board.map_or(c"the scoreboard's handle is null".as_ptr(), |handle| handle.message.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn rastergold_close(board: Option<Box<Handle>>) {
    drop(board);
}
