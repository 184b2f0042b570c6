# frozen_string_literal: true

# Lets several RSpec processes share the suite. Each runs the outermost groups that no other has started, and keeps its
# launchpads and servers from one to the next. CLAIMS is a folder that they share.
module Turns
  # Those that mostly wait go first, while the crates' tests can use the core. Then come those that take longest.
  FIRST = [/limits|faults|signals|pool/,
           /packaging|patched|equivalence|policies|judge|servers|middleware|property|incremental|branches/, //].freeze

  def self.order(items)
    shuffled = items.shuffle(random: Random.new(RSpec.configuration.seed))
    FIRST.flat_map { |files| shuffled.select { files.match?(_1.file_path) } }.uniq
  end

  def run(*) = !top_level? || claim ? super : true

  private

  def claim
    Dir.mkdir(File.join(ENV.fetch("CLAIMS"), id.tr("/", "-")))
  rescue Errno::EEXIST
    false
  end
end
