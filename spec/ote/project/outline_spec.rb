# frozen_string_literal: true

require "action_controller"

RSpec.describe Ote::Project::Fingerprint::Outline do
  def outline(body, called: [], parent: Object)
    controller = stub_const("PageController", Class.new(parent))
    loaded = Ote::Dependencies::RubyFiles::Loaded.new(called.to_h { [_1, true] }, [controller])
    described_class.new("class PageController < Base\n#{body}\nend\n", loaded).to_s
  end

  it "is the same when only the body of a method differs, however it is written" do
    bodies = ["def a(b) = 1", "def a(b); end", "def a(b)\n  'é'\nrescue\n  2\nend"]
    expect(bodies.map { outline("É = 1\n#{_1}\nB = 2") }.uniq.size).to eq 1
  end

  it "differs with anything else" do
    bodies = ["def a(b) = 1", "def c(b) = 1", "def self.a(b) = 1", "def a = 1", "def a(b:) = 1", "def a(b, *) = 1",
              "def a(b = 1) = 1", "def a(b, c: 1) = 1", "def a(b, **c) = 1", "def a(*b) = 1", "def a(b, **) = 1",
              "private def a(b) = 1", "define_method(:a) { 1 }", "define_method(:a) { 2 }", "def a(", "def b("]
    expect(bodies.group_by { outline(_1) }.values.reject(&:one?)).to eq []
  end

  it "keeps a method that ran at boot" do
    expect(outline("def a = 1", called: [2])).not_to eq outline("def a = 2", called: [2])
  end

  it "leaves out a controller's actions and callbacks, and nothing that can reach another class" do
    inert = ["X = 1", "X = 1\n\n# Why.\nbefore_action :a, only: %i[b], if: -> { c }\nprivate\ndef a = 1"]
    others = ["X = 2", "X = 1\nbefore_action User.hide!", "X = 1\ninclude A", "X = 1\ndef self.a = 1", "X = '#'",
              "X = <<A\n# 1\nA\nprivate", "X = <<A\n# 2\nA\nprivate", "X = '\n# 1'\nprivate", "X = '\n# 2'\nprivate"]
    groups = (inert + others).group_by { outline(_1, parent: ActionController::Metal) }.values
    expect(groups).to eq [inert, *others.map { [_1] }]
  end
end
