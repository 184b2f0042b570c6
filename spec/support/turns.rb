# frozen_string_literal: true

# Lets several RSpec processes share the suite. Each runs the outermost groups that no other has started, and keeps its
# launchpads and servers from one to the next. CLAIMS is a folder that they share.
module Turns
  # These take longest, so they go first.
  FIRST = /packaging|patched|equivalence|policies|judge|servers|faults|middleware|incremental|branches/

  def self.order(items)
    shuffled = items.shuffle(random: Random.new(RSpec.configuration.seed))
    shuffled.partition { |item| FIRST.match?(item.file_path) }.flatten
  end

  def run(*) = !top_level? || claim ? super : true

  private

  def claim
    Dir.mkdir(File.join(ENV.fetch("CLAIMS"), id.tr("/", "-")))
  rescue Errno::EEXIST
    false
  end
end
