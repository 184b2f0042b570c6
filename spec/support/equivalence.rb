# frozen_string_literal: true

require_relative "policy_judge"
require_relative "random_handler"

# Extracts random handlers with the flow graph and with the prefix tree, and compares their policies. The tree always
# runs on the stock Ruby.
class Equivalence
  DATABASES = 400
  STATUSES = { auto: "sampled", exhaustive: "exhaustive" }.freeze

  # `difference` is nil if the policies are equivalent. `runs` is by mode.
  Verdict = Struct.new(:handler, :runs, :same_text, :difference)

  # `large` makes each flow graph count as large.
  def initialize(seeds, confirmations:, jobs:, large: false)
    @handlers = seeds.map { |seed| RandomHandler.new(seed) }
    @app = Forum.application(routes: @handlers.map(&:route).join("\n"), handlers: @handlers.map(&:spec).join("\n"),
                             **@handlers.map(&:files).reduce(:merge), "config/ote.rb" => <<~RUBY)
                               Ote.configure do |config|
                                 config.tree_runs = 1
                                 config.confirmations = #{confirmations}
                                 config.jobs = #{jobs}
                                 #{"config.large_graph = 1" if large}
                               end
                             RUBY
  end

  # `variables` are for the flow graph.
  def verdicts(variables = {})
    extractions = { auto: extract(:auto, variables), exhaustive: @trees ||= extract(:exhaustive, {}) }
    @handlers.map { |handler| verdict(handler, extractions.transform_values { |entries| entries.fetch(handler.name) }) }
  end

  private

  def extract(mode, env)
    @app.rake("ote:extract", "MODE=#{mode}", env:).checked([0, 3])
    @app.summary.each_value do |entry|
      entry["views"] = entry["policy"] ? PolicyJudge.views(@app.read(entry["policy"])) : []
    end
  end

  def verdict(handler, entries)
    policies = entries.transform_values { |entry| entry["views"] }
    difference = unfinished(entries) || PolicyJudge.new(**policies).difference(databases: DATABASES)
    Verdict.new(handler, entries.transform_values { |entry| entry["runs"] }, policies.values.uniq.one?,
                difference && [difference, *policies.map { |mode, views| ["-- #{mode}", *views] }].join("\n"))
  end

  def unfinished(entries)
    mode, entry = entries.find { |name, result| result["status"] != STATUSES[name] }
    ["#{mode} ended #{entry["status"]}", *entry["warnings"]].join("\n") if mode
  end
end
