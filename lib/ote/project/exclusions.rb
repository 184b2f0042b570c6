# frozen_string_literal: true

module Ote
  class Project
    # The handlers that `config.exclude` leaves out of the policy, each with the user's reason.
    class Exclusions
      def initialize
        @reasons = {}
      end

      def exclude(name, because: nil)
        unless because.is_a?(String) && !because.strip.empty?
          Source.mistake!("say why, as in `config.exclude #{name.to_s.inspect}, because: \"…\"`. The policy shows it.")
        end
        @reasons[name.to_s] = [because.split.join(" "), Source.locate]
      end

      # The others of `handlers`, which must be all that there are.
      def from(handlers)
        names = handlers.map(&:name)
        @reasons.except(*names).each do |name, (_, location)|
          Source.mistake!("no handler is called #{name.inspect}.#{Spelling.hint(name, names)}", location)
        end
        handlers.reject { @reasons.key?(_1.name) }.presence || Source.mistake!("config/ote.rb excludes every handler.")
      end

      def names = @reasons.keys
      def to_a = @reasons.sort.map { |name, (reason, _)| { name:, reason: } }

      # As the policy and the report give them.
      def lines = to_a.map { "#{_1[:name]}: #{_1[:reason]}" }
    end
  end
end
