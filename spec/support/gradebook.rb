# frozen_string_literal: true

# Throwaway copies of the example application.
module Gradebook
  ROOT = File.expand_path("../../examples/gradebook", __dir__)

  def self.read(name) = File.read(File.join(ROOT, name))

  def self.copy = TestApp.new(**Dir["{app,config,db,spec}/**/*.*", base: ROOT].to_h { |name| [name, read(name)] })

  def self.ids(app, policy = "db/policy.sql") = app.read(policy).scan(/^-- View: (.+)$/).flatten
end
