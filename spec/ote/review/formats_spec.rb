# frozen_string_literal: true

require "active_support"
require "active_support/core_ext/object/blank"

RSpec.describe Ote::Review::Formats do
  def place(...) = Ote::Review::Listing::Place.new(...)
  def section(...) = Ote::Review::Listing::Section.new(...)

  let(:hostile) { "``` <b>x</b> [a](b) {0} \u202e\e[2J\n# Heading" }
  let(:listing) do
    view = { id: "notes-1", table: "notes", verdict: "not_allowed", sentence: hostile, sql: "SELECT '\n```\n<i>'",
             handlers: [hostile], approximations: [hostile], provisos: [hostile], example: { lines: [hostile] },
             places: [place("app/a b.rb", 3, hostile), place("app/c.rb", 5)] }
    views = [view, { **view, id: "notes-2", verdict: "unknown", example: nil }, { **view, verdict: "allowed" }]
    cause = { path: hostile, line: 1, edit: { was: hostile, is: hostile, sure: true }, lost: [hostile], gained: [],
              effects: [hostile.delete("`"), "A `#{hostile.delete("`")}`"], handlers: [hostile], views: [] }
    Ote::Review::Listing.new(outcome: :finding, conclusion: hostile, notes: [hostile], causes: [cause],
                             sections: [section(id: :newly_readable, title: "Newly readable", views:)])
  end

  it "lets no text from the application control a terminal or start a line" do
    text = described_class::Text.new(listing).to_s

    expect(text).to include("Handlers: ``` <b>x</b> [a](b) {0} \\u202E\\e[2J\\n# Heading\n")
    expect(text).not_to match(/\e|^\s*# Heading/)
  end

  it "keeps text from the application inside code in Markdown" do
    markdown = described_class::Markdown.new(listing).to_s
    prose = markdown.gsub(/^(`{3,})\w+\n.*?^\1$/m, "").gsub(/\\./, "").gsub(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/, "")

    expect(markdown).to include("````sql\n", "\n```\n<i>'\n````")
    expect(prose).to include("### Newly readable", "- Handlers:")
    expect(prose.gsub(%r{</?(details|summary)>}, "")).not_to match(/[<\[`]|^# /)
  end

  it "keeps Markdown within the size of a comment on GitHub, with its causes and no block left open" do
    section = listing.sections.first
    section.views = [{ **section.views.first, sql: "SELECT é\n" * 9_000 }, *section.views * 200]
    listing.notes *= 5_000
    markdown = described_class::Markdown.new(listing).to_s

    expect(markdown.bytesize).to be_between(50_000, 65_536)
    expect(markdown).to include("### The edit at").and match(/^\d+ more entries do not fit here/)
    expect(markdown.scan("<details>").size).to eq markdown.scan("</details>").size
  end

  it "gives SARIF a result for each view that is not allowed, at its first place" do
    results = JSON.parse(described_class::Sarif.new(listing).to_s).dig("runs", 0, "results")
    place = { "artifactLocation" => { "uri" => "app/a%20b.rb" }, "region" => { "startLine" => 3 } }

    expect(results.map { |result| result.values_at("ruleId", "level") })
      .to eq [%w[newly_readable error], %w[newly_readable warning]]
    expect(results).to all(include("locations" => [include("physicalLocation" => place)]))
    expect(results.first.dig("message", "text")).to include("\\[a\\](b) {{0}}")
  end

  describe "for GitHub's code scanning" do
    def sarif(*sections)
      listing.sections = sections.map { |id, views| section(id:, title: "Title", views:) }
      JSON.parse(described_class::Sarif.new(listing).to_s)
    end

    def fingerprints(*views)
      sarif([:ours, views]).dig("runs", 0, "results").map { _1["partialFingerprints"].fetch("primaryLocationLineHash") }
    end

    it "names SARIF's schema, and describes each rule of a check and of a comparison" do
      log = sarif(*%i[newly_readable no_longer_read ours theirs].product([[]]))
      rules = log.dig("runs", 0, "tool", "driver", "rules")
      text = { "text" => /\A.{5,1024}\z/m }

      expect(log).to include("$schema" => %r{\Ahttps://.*/sarif-schema-2\.1\.0\.json\z}, "version" => "2.1.0")
      expect(rules).to all(include(%w[shortDescription fullDescription help].to_h { [_1, match(text)] }))
      expect(rules.uniq { _1["fullDescription"] }.size).to eq 4
    end

    it "gives a view a fingerprint that stays when its line moves, and that no other result has" do
      view, other = listing.sections.first.views
      moved = { **view, places: [place("app/a b.rb", 40)] }

      expect(fingerprints(view, other, view).uniq).to match [/\A\h{16}:1\z/, /\A\h{16}:1\z/, /\A\h{16}:2\z/]
      expect(fingerprints(other, moved)).to eq fingerprints(view, other).reverse
    end
  end

  it "refuses an unknown format, and an OUTPUT that is the policy" do
    expect { described_class.new("xml", nil) }.to raise_error(Ote::SetupError, /one of text, markdown, json, sarif/)
    expect { described_class.new("text", "./db/policy.sql") }.to raise_error(Ote::SetupError, /holds the policy/)
  end
end
