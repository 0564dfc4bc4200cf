//! What a C handle stands for, with no pointer in sight.

use std::{
    ffi::{CString, c_int},
    panic::{AssertUnwindSafe, catch_unwind},
};

use super::{ERROR, INTERFACE, MISMATCH, OK};
use crate::{
    Error, MismatchKind, Profile, Result, Verdict,
    bind::{session::Session, settings::Settings, word::Packing},
    error::quoted,
    keyword::Keyword,
};

#[derive(Debug)]
enum Phase {
    Setting(Box<Settings>),
    Running(Box<Session>),
    Finished(Box<Verdict>),
    /// Every call gives this error.
    Broken(Error),
}

#[derive(Debug)]
pub(super) struct Handle {
    phase: Phase,
    pub message: CString,
    /// The first error that left the check short of some input.
    lost: Option<Error>,
}

impl Handle {
    pub fn new() -> Self {
        let closed = Error::new("the scoreboard could not be opened", "close it");
        Self { phase: Phase::Broken(closed), message: CString::default(), lost: None }
    }

    /// Turns an error or a panic into a status and a message.
    #[inline]
    pub fn guard(&mut self, call: impl FnOnce(&mut Self) -> Result<c_int>) -> c_int {
        let outcome = catch_unwind(AssertUnwindSafe(|| call(self))).unwrap_or_else(|_| {
            let error = Error::new("rastergold has failed, through a bug of its own", "please report it");
            self.phase = Phase::Broken(error.clone());
            Err(error)
        });
        outcome.unwrap_or_else(|error| {
            self.say(error.to_string());
            ERROR
        })
    }

    /// As [`Handle::guard`], for a call whose failure must also fail the check.
    #[inline]
    pub fn guard_input(&mut self, call: impl FnOnce(&mut Self) -> Result<c_int>) -> c_int {
        self.guard(|handle| {
            call(handle).inspect_err(|error| _ = handle.lost.get_or_insert_with(|| error.clone()))
        })
    }

    fn say(&mut self, text: String) {
        self.message = CString::new(text.replace('\0', "\\0")).unwrap_or_default();
    }

    pub fn open(&mut self, version: c_int, profile: Result<&str>) -> Result<c_int> {
        let profile = match profile {
            _ if version != INTERFACE => Err(Error::new(
                format!(
                    "the caller uses version {version} of the interface, and this library has {INTERFACE}"
                ),
                "take the kit or header and the library from the same release of rastergold",
            )),
            Ok(text) if text.contains('\n') => Profile::parse("profile", text),
            name => name.and_then(Profile::load),
        };
        let profile = profile.inspect_err(|error| self.phase = Phase::Broken(error.clone()))?;
        self.phase = Phase::Setting(Box::new(Settings { profile, ..Settings::default() }));
        Ok(OK)
    }

    pub fn set(&mut self, key: &str, value: &str) -> Result<c_int> {
        if let Phase::Setting(settings) = &mut self.phase {
            return settings.set(key, value).map(|()| OK);
        }
        let session = self.session()?;
        let key = key.strip_prefix("state.").ok_or_else(|| {
            let remedy = "set it before the first query or triangle; only keys of the state can change later";
            Error::new(format!("it is too late to set {}", quoted(key)), remedy)
        })?;
        session.set_state(key, value).map(|()| OK)
    }

    /// The first use settles the options.
    #[inline]
    pub fn session(&mut self) -> Result<&mut Session> {
        if let Phase::Setting(settings) = &self.phase {
            self.phase = Phase::Running(Box::new(Session::new(settings)?));
        }
        match &mut self.phase {
            Phase::Running(session) => Ok(session),
            Phase::Broken(error) => Err(error.clone()),
            _ => Err(Error::new("the check has ended", "close this scoreboard and open another")),
        }
    }

    pub fn query(&mut self, name: &str) -> Result<i64> {
        let found = if let Phase::Finished(verdict) = &self.phase {
            let count = MismatchKind::ALL
                .iter()
                .find(|kind| kind.count_name() == name)
                .map(|&kind| verdict.count(kind));
            count.or((name == "bad_triangles").then(|| verdict.bad_triangles())).map(|count| count as usize)
        } else {
            let session = self.session()?;
            match name.split_once('.') {
                Some(("triangle", rest)) => measure(session.triangle_packing(), rest),
                Some(("row", rest)) => measure(session.row_packing(), rest),
                _ => (name == "drained").then(|| session.is_drained().into()),
            }
        };
        found.map(|number| number as i64).ok_or_else(|| {
            let remedy =
                "rastergold.h lists the names, and says which hold before and after rastergold_finish";
            Error::new(format!("there is no number {}", quoted(name)), remedy)
        })
    }

    pub fn finish(&mut self) -> Result<c_int> {
        if let Some(error) = &self.lost {
            return Err(error.clone().about("the check has no verdict, since an earlier call failed"));
        }
        self.session()?;
        let failed = Error::new("the check could not be ended", "close this scoreboard");
        let Phase::Running(session) = std::mem::replace(&mut self.phase, Phase::Broken(failed.clone()))
        else {
            return Err(failed);
        };
        let verdict = session.finish()?;
        let status = if verdict.passed() { OK } else { MISMATCH };
        self.say(verdict.to_string());
        self.phase = Phase::Finished(Box::new(verdict));
        Ok(status)
    }
}

fn measure(packing: &Packing, name: &str) -> Option<usize> {
    let Some((name, property)) = name.rsplit_once('.') else {
        return (name == "bits").then_some(packing.bits);
    };
    let field = packing.find(name)?;
    match property {
        "low" => Some(field.low),
        "bits" => Some(field.bits),
        "signed" => Some(field.signed.into()),
        "count" => Some(field.count),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_and_the_check_cannot_pass_after_it() {
        let mut handle = Handle::new();
        assert_eq!(handle.guard(|handle| handle.open(INTERFACE, Ok("fpga"))), OK);
        assert_eq!(handle.guard(|_| panic!("on purpose")), ERROR);
        assert_eq!(handle.guard(Handle::finish), ERROR);
        assert!(handle.message.to_string_lossy().contains("a bug of its own"));
    }
}
