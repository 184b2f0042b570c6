//! What must hold of the policy of any program.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

use ote_compare::{Effort, Verdict, judge};
use ote_explore::Status;
use ote_model::Effect;
use ote_policy::{Policy, write_policy};
use ote_testing::check;
use tempfile::tempdir;

use crate::host::{GRAPH, TREE, extract, misses};
use crate::program::{SCHEMA, programs};

#[test]
fn the_policy_determines_every_query_and_has_no_view_to_spare() {
    let (folder, mut needed) = (tempdir().unwrap(), 0);
    let cases = check(12, programs(), |program| {
        let extraction = extract(&program, TREE, folder.path());
        assert!(extraction.status <= Status::Sampled, "{:?}", extraction.warnings);
        assert_eq!(
            misses(&program, &extraction.policies[&Effect::Read]).first(),
            None,
            "{}",
            extraction.policies[&Effect::Read]
        );
        // This also shows that the search for misses would find a view that extraction had lost.
        let fewer = write_policy(&extraction.views[..extraction.views.len() - 1], &SCHEMA);
        needed += usize::from(!misses(&program, &fewer).is_empty());
    });
    assert!(needed * 4 >= cases * 3, "the last view was shown to be needed only {needed} times");
}

#[test]
fn the_tree_and_the_graph_give_policies_that_allow_each_other() {
    let (folder, stop, mut different) = (tempdir().unwrap(), AtomicBool::new(false), 0);
    let cases = check(12, programs(), |program| {
        let [tree, graph] = [TREE, GRAPH].map(|settings| extract(&program, settings, folder.path()));
        assert_eq!(graph.status, Status::Sampled, "{:?}", graph.warnings);
        different += usize::from(tree.status == Status::Exhaustive);
        let read = |text| Policy::from_text("", text, &SCHEMA, &BTreeSet::new()).unwrap();
        for (ours, theirs) in [
            (&tree.policies[&Effect::Read], &graph.policies[&Effect::Read]),
            (&graph.policies[&Effect::Read], &tree.policies[&Effect::Read]),
        ] {
            for it in judge(&read(ours), &read(theirs), &SCHEMA, Effort::new(600.0, &stop)) {
                assert!(matches!(it.verdict, Verdict::Allowed), "{it:?}\nof {ours}\nunder {theirs}");
            }
        }
    });
    assert!(different * 4 >= cases * 3, "the tree gave way to the graph in all but {different} cases");
}
