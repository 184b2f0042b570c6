# frozen_string_literal: true

require_relative "launcher"

namespace :ote do
  desc "Extract the access policy into db/policy.sql (HANDLER=, JOBS=, SEED=, MODE=auto|exhaustive)"
  task(:extract) { |task| Ote::Launcher.launch(task.name) }

  desc "Extract again and compare with db/policy.sql by meaning (FORMAT=text|markdown|json|sarif, OUTPUT=, HANDLER=)"
  task(:check) { |task| Ote::Launcher.launch(task.name) }

  desc "Add db/policy.broad.sql to the policy and retire what it makes redundant, without exploring"
  task(:prune) { |task| Ote::Launcher.launch(task.name) }

  desc "Compare the policy with a policy file or a Blockaid folder (POLICY=, FORMAT=, OUTPUT=)"
  task(:compare) { |task| Ote::Launcher.launch(task.name) }

  desc "Write the policy and the constraints as a Blockaid folder (FORMAT=blockaid, OUTPUT=)"
  task(:export) { |task| Ote::Launcher.launch(task.name) }

  desc "Check the policy against plain runs on random databases (HANDLER=, JOBS=, SEED=, DATABASES=, POLICY=)"
  task(:verify) { |task| Ote::Launcher.launch(task.name) }

  desc "Print the constraints that extraction assumes, with the source of each"
  task(:constraints) { |task| Ote::Launcher.launch(task.name) }
end

# These read the evidence that the last extraction left.
namespace :ote do
  desc "Show a run that produced a view, or who can read a table (VIEW= or TABLE=, HANDLER=)"
  task(:explain) { |task| Ote::Launcher.launch(task.name) }

  desc "Run the input behind a view again, in the foreground (VIEW=, HANDLER=)"
  task(:replay) { |task| Ote::Launcher.launch(task.name) }

  desc "List every finding of the last extraction (HANDLER=)"
  task(:findings) { |task| Ote::Launcher.launch(task.name) }

  desc "Accept a finding in db/policy.accepted.json (FINDING=, NOTE=)"
  task(:accept) { |task| Ote::Launcher.launch(task.name) }

  desc "Write tmp/ote/report.html (POLICY= to compare with, in place of the committed one)"
  task(:report) { |task| Ote::Launcher.launch(task.name) }
end
