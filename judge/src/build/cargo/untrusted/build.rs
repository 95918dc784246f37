//! The steps of an untrusted crate's build: copy, look in the cache, fetch, compile, store.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::fetch::fetch;
use super::locate::UntrustedCrate;
use super::manifest::{ManifestRewriter, safe_lock};
use crate::build::cache::builds::{BuildInputs, CacheEntry};
use crate::build::cargo::command::Cargo;
use crate::build::cargo::messages::CargoMessages;
use crate::build::cargo::target::MANIFEST;
use crate::build::context::BuildContext;
use crate::build::error::BuildError;
use crate::build::invoke::Invocation;
use crate::build::program::{PathRewriter, Program};
use crate::build::request::BuildRequest;
use crate::build::sandbox::build_sandbox::BuildSandbox;
use crate::build::toolchain::installation::BuildTools;
use crate::error::FileContext;
use crate::files::{self, Stamp};
use crate::paths::{real_path, relative};

/// One build of an untrusted crate.
struct CrateBuild<'a> {
    request: &'a BuildRequest,
    target: &'a UntrustedCrate,
    cargo: &'a Cargo,
    context: &'a BuildContext<'a>,
    files: Vec<PathBuf>,
    /// The user's paths that the crate may depend on.
    readable: Vec<PathBuf>,
}

pub fn build_untrusted_crate(
    request: &BuildRequest,
    target: &UntrustedCrate,
    cargo: &Cargo,
    context: &BuildContext,
    cache: &Path,
) -> Result<Program, BuildError> {
    let policy = context.access.policy_for(request);
    let mut files = request.files_in(&target.folder)?;
    files.retain(|file| file.is_file() && policy.may_copy(&real_path(file)));
    files.sort();

    let build = CrateBuild {
        request,
        target,
        cargo,
        context,
        files,
        readable: policy.access_for_build(&[]).readable,
    };
    build.run(cache)
}

impl CrateBuild<'_> {
    fn run(&self, cache: &Path) -> Result<Program, BuildError> {
        let mut tools = BuildTools::new(self.context.toolchain);
        let rustc = tools.add_rust()?;
        let entry = CacheEntry::new(cache, self.request);
        let key = self.key(&rustc)?;

        let record = match entry.lookup(&key) {
            Some(record) => record,
            None => {
                let pending = entry.pending()?;
                let compiled = self.compile(tools, &rustc, pending.path());
                entry.check_pending(&pending)?;
                let warnings = compiled?;
                let inputs = BuildInputs {
                    key,
                    files: self.users_files(),
                    ..BuildInputs::default()
                };
                entry.store(pending, inputs, warnings)?
            }
        };
        Ok(Program {
            warnings: record.warnings.clone(),
            ..Program::native(&self.request.path, &record.folder().join("program"))
        })
    }

    fn key(&self, rustc: &Path) -> Result<String, BuildError> {
        let mut contents = Vec::new();
        for file in &self.files {
            contents.push((file.as_os_str(), files::digest_file(file)?));
        }
        let rules = self
            .context
            .access
            .policy_for(self.request)
            .build_settings();
        Ok(files::digest(&(contents, Stamp::of(rustc), rules)))
    }

    /// Every file under the `readable` paths, since the crate's `build.rs` may read any of them.
    fn users_files(&self) -> Vec<PathBuf> {
        let under = |path: &PathBuf| files::walk(path).unwrap_or_default();
        self.readable.iter().flat_map(under).collect()
    }

    /// Leaves only `program` in `folder`, and returns the compiler's warnings.
    fn compile(
        &self,
        tools: BuildTools,
        rustc: &Path,
        folder: &Path,
    ) -> Result<String, BuildError> {
        let (work, vendor) = (folder.join("work"), folder.join("vendor"));
        let copy = work.join("crate");
        let mut names = PathRewriter::default();
        names.add_folder(&copy, &self.target.folder);
        let with_real_names = |error| match error {
            BuildError::Compile(error) => BuildError::compile(names.apply(&error.words)),
            other => other,
        };

        let mut args = self.arguments(rustc, &copy, &work);
        if self.copy_to(&copy)?.has_external_dependencies {
            let root = &self.context.workspace.root;
            let fetched = fetch(self.cargo, &copy.join(MANIFEST), &vendor, root);
            args.extend(fetched.map_err(with_real_names)?);
        }
        let mut sandbox = self.context.sandbox(self.request, tools, &[], &work)?;
        sandbox.access.readable.push(vendor.clone());
        // Cargo looks for a workspace in the folders above a user's library.
        let above = self.readable.iter().flat_map(|path| path.ancestors());
        let manifests: BTreeSet<_> = above.map(|folder| folder.join(MANIFEST)).collect();
        sandbox.access.readable.extend(manifests);

        let messages = self.call_cargo(args, rustc, &sandbox);
        sandbox.clean_up()?;
        let messages = messages?;
        let main = copy.join(relative(&self.target.main, &self.target.folder));
        // Check the path, since a macro can print a fake Cargo message.
        match messages.executable_of(&main).map(real_path) {
            Some(made) if made.starts_with(real_path(&work)) => {
                files::copy_tree(&made, &folder.join("program"))?;
            }
            _ => {
                return Err(with_real_names(sandbox.failure(&messages.errors_of(&main))));
            }
        }

        for spent in [work, vendor] {
            files::remove_tree(&spent).cannot("remove", &spent)?;
        }
        Ok(names.apply(&messages.warnings_of(&main)))
    }

    fn copy_to(&self, copy: &Path) -> Result<ManifestRewriter<'_>, BuildError> {
        let mut checker = ManifestRewriter {
            top: &self.target.folder,
            readable: &self.readable,
            has_external_dependencies: false,
        };
        for file in &self.files {
            let place = copy.join(relative(file, &self.target.folder));
            if file.ends_with(MANIFEST) {
                files::write(&place, checker.safe_copy(file)?)?;
            } else if !file.ends_with("Cargo.lock") {
                files::copy_tree(file, &place)?;
            } else if let Some(lock) = safe_lock(file) {
                files::write(&place, lock)?;
            }
        }
        Ok(checker)
    }

    fn arguments(&self, rustc: &Path, copy: &Path, work: &Path) -> Vec<OsString> {
        let mut args = vec![rustc.with_file_name("cargo").into()];
        let flags = "build --release --quiet --offline --color=never --message-format=json";
        args.extend(flags.split(' ').map(OsString::from));
        args.push(format!("--bin={}", self.target.binary).into());
        args.extend(["--manifest-path".into(), copy.join(MANIFEST).into()]);
        args.extend(["--target-dir".into(), work.join("target").into()]);
        if let Some(instrumentation) = self.request.instrumentation() {
            args.extend(instrumentation.for_cargo().into_iter().map(OsString::from));
        }
        args
    }

    fn call_cargo(
        &self,
        args: Vec<OsString>,
        rustc: &Path,
        sandbox: &BuildSandbox,
    ) -> Result<CargoMessages, BuildError> {
        let invocation = Invocation {
            args,
            // Cargo looks for settings in the folder that it starts in, and in each above.
            folder: Path::new("/"),
            env: vec![("RUSTC".into(), rustc.into())],
            time_limit: self.cargo.time_limit,
            sandbox: Some(sandbox),
        };
        let mut stdout = Vec::new();
        let finished = invocation.run(&mut stdout, &self.cargo.cancel)?;
        Ok(CargoMessages::parse(&stdout, finished.stderr))
    }
}
