//! A module uses only those above it, and only the command line prints or exits.

use std::fs;
use std::path::Path;

fn source_below(folder: &Path) -> String {
    let read = |path: &Path| {
        if path.is_dir() { source_below(path) } else { fs::read_to_string(path).unwrap() }
    };
    fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn imports_point_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let library = fs::read_to_string(root.join("lib.rs")).unwrap();
    let layers: Vec<&str> =
        library.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert_eq!((layers.first(), layers.last()), (Some(&"support"), Some(&"cli")));
    for (depth, layer) in layers.iter().enumerate() {
        let source = source_below(&root.join(layer));
        let code: Vec<&str> =
            source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let code = code.join("\n");
        for path in code.split("crate::").skip(1) {
            let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(layers[..=depth].contains(&used), "{layer} uses crate::{used}");
            assert!(
                *layer != "solver" || ["support", "cnf", "solver"].contains(&used),
                "solver knows {used}"
            );
        }
        for call in ["println!", "process::exit", "io::stdout", "io::stderr"] {
            assert!(*layer == "cli" || !code.contains(call), "{layer} calls {call}");
        }
    }
}
