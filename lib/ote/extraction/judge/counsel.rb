# frozen_string_literal: true

require "json"

module Ote
  class Extraction
    class Judge
      # The judge as one exploration sees it, in its executor. The extension calls it, and verdicts go to it as JSON.
      class Counsel
        Overruling = Struct.new(:question, :why)

        def initialize(rules, verdicts, line, asking:)
          @rules = rules
          @verdicts = verdicts
          @line = line
          @asking = asking
          @questions = {}
          @verdicts_given = {}
        end

        def known(json)
          question = Question.new(**JSON.parse(json, symbolize_names: true))
          @questions[question.id] = question
          JSON.generate(question.frames.empty? ? "relevant" : @rules.verdict(question) || @verdicts.find(question))
        end

        def ask(id) = @asking && @line.post(@questions.fetch(id))
        def receive(wait) = JSON.generate(@line.answers(wait:).tap { @verdicts_given.update(_1.to_h) })

        def overrule(id, why)
          @verdicts_given[id] = "relevant"
          @line.post(Overruling.new(@questions.fetch(id), why))
        end

        # The key of each condition that came up, and whether a verdict had it irrelevant in the end.
        def heeded
          @questions.map { |id, it| [it.key, (@verdicts_given[id] || @verdicts.find(it)) == "irrelevant"] }.uniq
        end
      end
    end
  end
end
