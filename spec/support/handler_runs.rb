# frozen_string_literal: true

# Runs each handler of an application twice with plain inputs, with no exploration.
module HandlerRuns
  Outcome = Struct.new(:errors, :seen, :queries, :notices, :slug, :location, keyword_init: true)

  # A handler reports what it saw with `ote.seen << value`.
  PROGRAM = <<~RUBY
    absent = Ote::Handler::Parameters.new({}, {})
    %i[value choice].each { absent.define_singleton_method(_1) { |*| nil } }
    queries = []
    ActiveSupport::Notifications.subscribe("sql.active_record") do |*, event|
      queries << event[:sql] if event[:sql].start_with?("SELECT") && event[:name] != "SCHEMA" && !event[:cached]
    end
    handlers = project.handlers
    Ote::Handler::Suite.run do
      handlers.to_h do |handler|
        seen = []
        queries.clear
        inputs = Array.new(2) { handler.inputs(absent).tap { _1.define_singleton_method(:seen) { seen } } }
        errors = inputs.map { handler.run(_1) { PREPARE } }
        [handler.name, { errors: errors.map { _1 && "\#{_1.class}: \#{_1.message}" }, seen:, queries: queries.size,
                         notices: handler.notices, slug: handler.slug, location: handler.location }]
      end
    end
  RUBY

  def self.of(app, prepare: "nil")
    app.evaluate(PROGRAM.sub("PREPARE", prepare)).transform_values { |outcome| Outcome.new(**outcome) }
  end
end
