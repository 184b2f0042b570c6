# frozen_string_literal: true

require_relative "pages"

# For an example group: each example is an action, with the policy that it should have.
module PageExamples
  DATABASES = 150
  ME = "SELECT * FROM users WHERE id = :MyUserId"

  def me = ME
  def pages(**files) = @pages ||= Pages.new(**files)

  # The group's actions are explored with the flow graph.
  def sampled(settings = "")
    @status = "sampled"
    pages("config/ote.rb" => "Ote.configure { |config| config.tree_runs = 1; config.confirmations = 150; #{settings} }")
  end

  # The policy must reveal all that `views` do, and no more than `at_most` does. A block runs with the result.
  def reveals(code, *views, at_most: views, as: code.lines(chomp: true).join("; "), **options, &more)
    own = pages
    status = options.delete(:status) || @status || "exhaustive"
    policy = options.delete(:policy) || "policy"
    name = own.add(code, **options)
    it(as) do
      result = own[name, policy]
      fault = result.status.match?(status) ? PageExamples.fault(result, views, at_most) : "The status is not #{status}."
      expect(fault).to be_nil, "#{fault}\n\n#{result}"
      instance_exec(result, &more) if more
    end
  end

  # The shown policy must reveal just what `views` do.
  def shows(code, *views, **options, &) = reveals(code, *views, policy: "shown", **options, &)

  # The write policy must have just these statements.
  def changes(code, *statements, as: code.lines(chomp: true).join("; "), **options)
    own = pages
    name = own.add(code, **options)
    it(as) { expect(own.app.views(name, "writes")).to match_array(statements), own[name, "writes"].to_s }
  end

  # The action reads the secret if `test` passes, which is when `condition` holds of the user's row.
  def opens(test, condition, **options, &)
    reveals("me\nsecret if #{test}", ME, secret(condition), **options, &)
  end

  def secret(condition) = "SELECT notes.* FROM notes, users WHERE users.id = :MyUserId AND (#{condition})"

  def self.fault(result, least, most)
    extracted = result.views
    return PolicyJudge.new(extracted:, expected: least).difference(databases: DATABASES) if least == most

    PolicyJudge.new(extracted:, expected: least).difference(databases: DATABASES, broader: :extracted) ||
      PolicyJudge.new(extracted:, allowed: most).difference(databases: DATABASES, broader: :allowed)
  end
end
