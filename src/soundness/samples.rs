//! The models and certificates that the project keeps, as texts without comments.

use std::fs;
use std::path::{Path, PathBuf};

fn list(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn read(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    text.lines().map(|line| line.split("//").next().unwrap_or_default().to_owned() + "\n").collect()
}

/// Each certificate in the folders under this one, with the model beside it or else that of the example of that name.
pub fn under(folder: &str) -> Vec<[String; 2]> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = list(&root.join(folder)).into_iter().flat_map(|folder| list(&folder));
    let certs = files.filter(|file| {
        file.extension().is_some_and(|ending| ending == "des") && !file.ends_with("model.des")
    });
    let pair = |certs: PathBuf| {
        let example = root.join("examples").join(certs.parent().unwrap().file_name().unwrap());
        let models = [certs.with_file_name("model.des"), example.join("model.des")];
        [read(models.iter().find(|model| model.exists()).unwrap()), read(&certs)]
    };
    certs.map(pair).collect()
}
