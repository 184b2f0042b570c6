# frozen_string_literal: true

require "English"

module Ote
  module Tracing
    # Hears of each call of the application's in which a symbolic value has a part. What the hooks have not followed
    # through a library is opaque.
    module Calls
      Watch = Native::Branches
      # The number of a call that Ote makes for the application.
      OWN = 2**40

      class << self
        def finished(number, values, facts, result)
          return result unless Tracing.run

          call = heard(number, values, facts)
          case call.place.form
          when "store" then result
          when "keys" then result.tap { call.operands.uniq }
          when "text" then Joining.interpolation(call, result)
          when "subject" then Names.subject(call, result)
          else returned(call, result)
          end
        end

        # It has raised an exception.
        def failed(number, values, facts)
          call = heard(number, values, facts)
          return unless Tracing.run && call.place.may_fail? && !call.own? && !call.saving?

          Opaque.new(call).raised($ERROR_INFO) if Reliance.new(call).fails_unseen?($ERROR_INFO)
        end

        def storing(number, values) = values.last.tap { Memos.note(Place[number].name, values) if Tracing.run }

        def naming(number, values) = Tracing.run ? Dispatch.operand(Place[number], values) : values.last

        def tested(value) = Tracing.run && Opaque.absent?(value) ? nil : value

        # A test that a library makes for the application. It is a decision if a value escapes in it.
        def test(name)
          depth = Watch.enter(OWN, nil)
          Watch.literal(OWN, name)
          Watch.leave(depth, yield)
        end

        private

        def heard(number, values, facts)
          Call.new(Place[number], values, *facts).tap do |call|
            Handler::Undeclared.current&.use(call.receiver, call.name, call.arguments)
          end
        end

        def returned(call, result)
          Tracer.give_up("`#{call.name}` uses a value where Ote cannot follow, as in code from `eval`") if call.unseen?
          call.own? ? result : Names.follow(call, result) { Joining.join(call, result) || outcome(call, result) }
        ensure
          Tracing.last_pattern = nil
        end

        def outcome(call, result)
          # Two keys of a new hash may be equal, and no hook sees C code find that out.
          result.keys.uniq if (result in Hash) && !result.compare_by_identity? && !call.queried
          reliance = Reliance.new(call)
          return Opaque.new(call).tag(result, "") if reliance.changed?(result)

          reliance.opaque?(result) ? Opaque.new(call).result(result) : result
        end
      end
    end
  end
end
