# frozen_string_literal: true

# Runs each handler of an application twice with plain inputs, with no exploration.
module HandlerRuns
  Outcome = Struct.new(:errors, :seen, :queries, :notices, :slug, :location, keyword_init: true)

  # A handler reports what it saw with `ote.seen << value`.
  PROGRAM = <<~RUBY
    inputs = Struct.new(:session_values, :seen) do
      def session(values) = session_values.merge!(values)
      def take_cookies = {}
    end
    queries = []
    ActiveSupport::Notifications.subscribe("sql.active_record") do |*, event|
      queries << event[:sql] if event[:sql].start_with?("SELECT") && event[:name] != "SCHEMA" && !event[:cached]
    end
    handlers = project.handlers
    Ote::Handler::Suite.run do
      handlers.to_h do |handler|
        seen = []
        queries.clear
        errors = Array.new(2) { handler.run(inputs.new({}, seen)) { PREPARE } }
        [handler.name, { errors: errors.map { _1 && "\#{_1.class}: \#{_1.message}" }, seen:, queries: queries.size,
                         notices: handler.notices, slug: handler.slug, location: handler.location }]
      end
    end
  RUBY

  def self.of(app, prepare: "nil")
    app.evaluate(PROGRAM.sub("PREPARE", prepare)).transform_values { |outcome| Outcome.new(**outcome) }
  end
end
