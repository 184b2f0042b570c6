# frozen_string_literal: true

require "ripper"

RSpec.describe "The layout of lib/ote" do
  lib = "#{TestApp::LIB}/ote"
  # Each may use those before it. A stage is a folder, with the file of the same name beside it.
  stages = %w[support schema scratch_database handler tracing project enforcement middleware extraction review
              verification tasks]

  # The names that start a constant's path.
  def names_in(file)
    tokens = Ripper.lex(File.read(file)).reject { |_, type| type == :on_sp }
    tokens.each_cons(2).filter_map { |(_, _, before), (_, type, name)| name if type == :on_const && before != "::" }
  end

  it "has no folder that is not a stage" do
    expect(Dir.glob("*/**/*.rb", base: lib).map { _1[%r{[^/]+}] }.uniq).to match_array stages
  end

  stages.each_with_index do |stage, position|
    it "lets #{stage} use no later stage" do
      later = stages.drop(position + 1).map { _1.split("_").map(&:capitalize).join }
      uses = Dir["#{lib}/#{stage}{.rb,/**/*.rb}"].to_h { [_1, names_in(_1) & later] }

      expect(uses).not_to be_empty
      expect(uses.reject { |_, names| names.empty? }).to be_empty
    end
  end

  it "lets a production server enforce the policy without loading what only tasks need" do
    loaded = Enforced.run(Enforced.application, <<~RUBY, fresh: true)
      Zeitwerk::Loader.eager_load_all
      [verdict { Grade.count }, $LOADED_FEATURES.filter_map { _1[%r{/lib/ote/(\\w+)}, 1] }.uniq]
    RUBY

    expect(loaded).to match ["denied", include("enforcement")]
    expect(loaded.last).not_to include(*%w[tracing extraction scratch_database handler review verification tasks])
  end
end
