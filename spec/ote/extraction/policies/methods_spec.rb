# frozen_string_literal: true

# METHODS=all tries every method, and METHODS=String#scan,Hash#invert those two.
RSpec.describe "A query behind any public method of Ruby's values", :many_runs do
  random = Random.new(Integer(ENV.fetch("SEED", 1)))
  wanted = ENV.fetch("METHODS", "120")
  methods = Guards.interface.shuffle(random:)
  methods.select! { wanted.split(",").include?(_1.join("#")) } if wanted.include?("#")
  count = Integer(wanted, exception: false) || methods.size
  own = pages

  it "is in the policy for each user who passes, unless the handler is partial, as at most 5% are" do
    guards = methods.lazy.filter_map { Guards.for(*_1, random) }.first(count)
    names = guards.map { own.add("secret if #{"me.seen_at && " if _1.code.include?("seen_at")}(#{_1.code})") }
    results = guards.zip(names.map { own[_1] })
    whole, partial = results.partition { |_, result| result.status in "exhaustive" | "sampled" }
    narrow = whole.reject { |guard, result| guard.passing.all? { reveals_note?(result.views, _1) } }
    puts "#{guards.size} methods: #{narrow.size} narrow, #{partial.size} partial", list(partial) if ENV["METHODS"]

    aggregate_failures do
      expect(narrow.size).to be_zero, list(narrow)
      expect(partial.size).to be <= guards.size * 0.05, list(partial)
    end
  end

  def list(pairs) = pairs.map { |guard, result| "#{guard.code}: #{result.warnings.first}" }.join("\n")

  def reveals_note?(views, user)
    (@database ||= ForumDatabase.new(Random.new(1))).sign_in(**user)
    views.any? { |view| @database.rows(view).keys.flatten.include?("secret") }
  end
end
