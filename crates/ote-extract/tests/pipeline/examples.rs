//! One handler, whose policy is known: anyone finds a post, and its author also reads the post's links.

use itertools::Itertools;
use ote_explore::{Settings, Status};
use ote_extract::Transcripts;
use ote_model::Effect;
use tempfile::tempdir;

use crate::host::{GRAPH, TREE, extract};
use crate::program::Operand::{Cell, Chosen, Me};
use crate::program::Step::{self, Each, If, Refuse};

fn program() -> Vec<Step> {
    let links = Each(("links", 2, Cell(0, 0)), Vec::new(), Vec::new());
    let again = Each(("posts", 1, Me), Vec::new(), Vec::new());
    vec![Each(("posts", 0, Chosen), vec![If((Cell(0, 1), false, Me), vec![links, again], vec![Refuse])], Vec::new())]
}

#[test]
fn a_check_becomes_a_condition_and_a_redundant_view_goes() {
    let expected = "SELECT links.* FROM posts, links WHERE posts.author_id = :MyUserId AND links.post_id = posts.id; SELECT * FROM posts;";
    for (settings, status) in [(TREE, Status::Exhaustive), (GRAPH, Status::Sampled)] {
        let extraction = extract(&program(), settings, tempdir().unwrap().path());
        assert_eq!((extraction.status, extraction.warnings), (status, Vec::new()));
        let sql = extraction.policies[&Effect::Read].lines().filter(|line| !line.starts_with("--"));
        assert_eq!(sql.flat_map(str::split_whitespace).join(" "), expected);
    }
}

#[test]
fn an_unfinished_extraction_says_so_and_keeps_its_transcripts() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("miss.json"), "{").unwrap();
    let extraction = extract(&program(), Settings { max_runs: 2, ..TREE }, folder.path());
    assert_eq!(extraction.status, Status::Partial);
    assert!(extraction.warnings[0].starts_with("max_runs ran out after 2 runs"), "{:?}", extraction.warnings);
    assert_eq!(extraction.warnings.last().unwrap(), "the saved miss miss.json cannot be read");
    let path = folder.path().join("transcripts.json.gz");
    assert_eq!((Transcripts::read(&path).unwrap().runs.len(), Transcripts::requests(&path).unwrap().len()), (2, 2));
}
