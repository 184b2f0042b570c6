# frozen_string_literal: true

load File.expand_path("ruby.rake", __dir__)

namespace :ote do
  {
    extract: "Extract the three policies into db/ (HANDLER=, JOBS=, SEED=, MODE=, JUDGE=, TRACER=, FORCE=, " \
             "SHARD=, OTE_POOL=)",
    merge: "Merge the shards of an extraction into db/policy.sql (SHARD_DIR=)",
    work: "Explore handlers for extractions that name this pool, as a Sidekiq worker (OTE_POOL=, JOBS=)",
    check: "Extract again and compare with the policies (FORMAT=text|markdown|json|sarif, OUTPUT=, HANDLER=)",
    prune: "Add db/policy.broad.sql to the policy and retire what it makes redundant, without exploring",
    compare: "Compare the policy with a policy file or a Blockaid folder (POLICY=, FORMAT=, OUTPUT=)",
    export: "Write the policy and the constraints as a Blockaid folder (FORMAT=blockaid, OUTPUT=)",
    verify: "Check the policy against plain runs on random databases (HANDLER=, JOBS=, SEED=, DATABASES=, POLICY=, " \
            "ENFORCE=)",
    doctor: "Check the set-up, and say how to mend it",
    constraints: "Print the constraints that extraction assumes, with the source of each",
    explain: "Show a run that produced a view, or who can read and change a table (VIEW= or TABLE=, HANDLER=)",
    replay: "Run the input behind a view again, in the foreground (VIEW=, HANDLER=)",
    findings: "List every finding of the last extraction (FORMAT=text|json|sarif, OUTPUT=, HANDLER=)",
    accept: "Accept a finding in db/policy.accepted.json (FINDING=, NOTE=)",
    report: "Write tmp/ote/report.html (POLICY= to compare with, in place of the committed one)"
  }.each do |name, description|
    desc description
    task(name) { |task| Ote::Launcher.launch(task.name) }
  end
end
