# frozen_string_literal: true

# Throwaway copies of the example application.
module Gradebook
  ROOT = File.expand_path("../../examples/gradebook", __dir__)

  class << self
    def read(name) = File.read(File.join(ROOT, name))

    def copy = TestApp.new(**Dir["{app,config,db,spec}/**/*.*", base: ROOT].to_h { [_1, read(_1)] })

    # Shared, so leave it as it is.
    def extracted = extraction.first

    def outcome = extraction.last

    # A copy with the evidence of an extraction.
    def reviewable = copy.tap { FileUtils.cp_r([extracted.path("db"), extracted.path("tmp")], _1.root) }

    def ids(app, policy = "db/policy.sql") = app.read(policy).scan(/^-- View: (.+)$/).flatten

    private

    def extraction
      @extraction ||= copy.write("tmp/ote/evidence/gone.json.gz" => "", **Ote::Effect::ALL.to_h { [_1.path, ""] })
                          .then { |app| [app, app.rake("ote:extract")] }
    end
  end
end
