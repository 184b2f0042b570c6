# frozen_string_literal: true

require "json"
require_relative "question"

module Ote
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
      end

      def known(json)
        question = Question.new(**JSON.parse(json, symbolize_names: true))
        @questions[question.id] = question
        JSON.generate(question.frames.empty? ? "relevant" : @rules.verdict(question) || @verdicts.find(question))
      end

      def ask(id) = @asking && @line.post(@questions.fetch(id))
      def receive(wait) = JSON.generate(@line.answers(wait:))
      def overrule(id, why) = @line.post(Overruling.new(@questions.fetch(id), why))
    end
  end
end
