# frozen_string_literal: true

desc "Build a Ruby that shows Ote each branch, in your cache (SOURCE=)"
task "ote:ruby:build" do
  require_relative "../../ote"
  Ote::PatchedRuby::Build.run
end
