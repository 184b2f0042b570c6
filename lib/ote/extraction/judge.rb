# frozen_string_literal: true

module Ote
  class Extraction
    # The relevance judge of one extraction. It lives in the parent process, where the executors' questions meet, so
    # that each is asked once and the limit on calls holds for all.
    class Judge
      # Without `saving`, new verdicts serve this extraction only.
      def initialize(settings, saving:)
        @rules = settings.relevance
        @verdicts = Verdicts.load
        @agent = settings.judge && Agent.new(settings)
        @saving = saving
        @askers = {}
      end

      # In an executor. Nil if there is nothing to judge by.
      def counsel(line)
        Counsel.new(@rules, @verdicts, line, asking: !@agent.nil?) if @agent || @rules.any? || @verdicts.any?
      end

      # Takes a message of a Counsel's. The block sends an answer back.
      def accept(message, &reply)
        return keep { @verdicts.overrule(message.question, message.why) } if message.is_a?(Counsel::Overruling)

        known = @verdicts.find(message)
        return reply.call([message.id, known]) if known

        @agent.submit(message) unless @askers.key?(message.key)
        (@askers[message.key] ||= []) << [message.id, reply]
      end

      def poll
        @agent&.poll do |question, answer|
          keep { @verdicts.add(question, *answer) } if answer
          @askers.delete(question.key).each { |id, reply| reply.call([id, @verdicts.find(question) || "relevant"]) }
        end
      end

      # Whether the verdicts are still those that an exploration heeded. It had none to heed if they are nil.
      def stands?(heeded)
        return heeded.all? { |key, irrelevant| (@verdicts.find_key(key) == "irrelevant") == irrelevant } if heeded

        @verdicts.none?
      end

      def stop = @agent&.stop
      def warnings = [*@agent&.complaint, *@verdicts.lapse_notice]

      private

      def keep
        @verdicts.save if yield && @saving
      end
    end
  end
end
