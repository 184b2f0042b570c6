# frozen_string_literal: true

require_relative "test_app"

# Evaluates expressions on plain values and on symbolic ones, in an application of its own.
module Operations
  # The configuration is loaded before anything is patched.
  CONFIG = <<~RUBY.freeze
    require #{File.expand_path("operations/comparison", __dir__).inspect}
    COMPARISON = Comparison.new(JSON.parse(File.read("groups.json")))
  RUBY
  HANDLER = <<~RUBY
    handler("compare") do
      File.write("faults.json", COMPARISON.faults(ote))
    rescue Exception => e
      warn e.full_message
    ensure
      exit!(0)
    end
  RUBY

  # For an example group. `a` and `b` in each line of `expressions` are values of these kinds; see Operands.
  # A line with METHOD in it stands for one line for each method of a's class.
  def agrees(description, kinds, expressions, **metadata)
    groups[description] = [kinds, expressions.lines(chomp: true)]
    group = self
    it description, **metadata do
      faults = group.faults.fetch(description)
      expect(faults).to be_empty, faults.join("\n")
    end
  end

  def groups = @groups ||= {}

  def faults
    @app ||= TestApp.new(handlers: HANDLER, "groups.json" => groups.to_json, "config/ote.rb" => CONFIG)
    @outcome ||= @app.rake("ote:extract", "JOBS=1")
    @app.exist?("faults.json") ? JSON.parse(@app.read("faults.json")) : raise("#{@outcome.stdout}#{@outcome.stderr}")
  end
end
