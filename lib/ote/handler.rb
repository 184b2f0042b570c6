# frozen_string_literal: true

require "digest"

module Ote
  # One `handler` block of a spec, which can be run any number of times.
  class Handler
    # `findings` are the inputs that its runs have found undeclared.
    attr_reader :name, :location, :visits, :findings

    # Rails answers some errors, such as a missing record, with a 4xx. A wrong URL is the handler's own mistake.
    def self.refusal?(error)
      return true if error in ActionController::ParameterMissing | ActiveRecord::RecordInvalid

      status = ActionDispatch::ExceptionWrapper.status_code_for_exception(error.class.name)
      [401, 403, 404].include?(status) && !error.is_a?(ActionController::RoutingError) &&
        !error.is_a?(AbstractController::ActionNotFound)
    end

    def initialize(name, example, location, settings)
      @name = name
      @example = example.extend(Example)
      @location = location
      @settings = settings
      @fences = Fences.new(settings.allowed)
      @visits = Visits.new
      @findings = Undeclared::Findings.new
    end

    # The digest tells apart names that differ only in case or punctuation, whichever other handlers there are.
    def slug = "#{name.downcase.scan(/[a-z0-9]+/).join("_")[0, 80]}-#{Digest::SHA256.hexdigest(name)[0, 8]}"

    # Where `ote:verify` saves the inputs that exploration starts from.
    def misses_dir = File.join(@settings.output_dir, "misses", slug)

    # The `ote` of one run, whose values come from `source`.
    def inputs(source) = Inputs.new(source, @settings.cookie)

    # What the fences have stopped so far.
    def notices = @fences.notices

    # The last of the last run.
    def response = @example.last_response

    # What the user got of that, unless the run ended in an error.
    def answer = (Answer.text(response) if response && !@example.exception)

    # That of the last run's last response.
    def status
      error = @example.exception or return response&.status
      ActionDispatch::ExceptionWrapper.status_code_for_exception(error.class.name)
    end

    # Runs the example once and undoes its effects. Yields inside the transaction, just before the `before` hooks.
    # `finish` is called once the example is over. Returns the exception that ended the example, if any.
    def run(inputs, finish: nil, &prepare)
      scope = Scope.build(@example, inputs)
      Rescued.install
      ThreadState.isolate do
        ScratchDatabase.rolled_back do
          deliver(inputs) { @fences.enclose(inputs.source) { run_example(scope, prepare, finish) } } || error_response
        end
      end
    end

    private

    def deliver(inputs, &)
      findings.recall(inputs.source.names)
      Undeclared.during(Undeclared.new(inputs, findings)) do
        Session.deliver(inputs) { Cookies.deliver(inputs) { Tokens.deliver(inputs, &) } }
      end
    end

    def run_example(scope, prepare, finish)
      error = Visits.during(visits) { QueryLimit.enclose { @example.run_once(scope, prepare) } }
      finish&.call
      visits.note(response) if response && !error
      error
    end

    def error_response
      return unless response

      fault(response)&.then { |error| Rescued.behind(response) || error }
    end

    def fault(response)
      return ErrorResponse.new("the response has status #{response.status}") if response.status >= 500

      test = @settings.error_tests.find { |block| Source.blame("error_if failed") { block.call(response) } } or return
      ErrorResponse.new("the response matches error_if at #{Source.relative(test.source_location.to_a.join(":"))}")
    end
  end
end
