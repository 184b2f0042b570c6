# frozen_string_literal: true

module Ote
  class Extraction
    class Judge
      # One condition, as the extension describes it. `stack` has the application's frames, innermost first.
      Question = Struct.new(:id, :query, :condition, :columns, :stack, keyword_init: true) do
        # Those of the handler are left out, so that handlers share their verdicts.
        def frames = stack.reject { |frame| frame[:file].start_with?("spec/") }
        def places = frames.map { |frame| "#{frame[:file]}:#{frame[:line]}" }
        def key = [condition, places]

        def prompt = <<~TEXT
          You are judging one condition in the Ruby on Rails application in the current folder. Read files, and change none.

          A tool runs this application's requests to find every SQL query that they can make, and when. A condition is
          RELEVANT if its outcome can change, anywhere later in the request, whether a query is made or what that query is.
          That includes refusing the request, raising, loading an association or a lazy relation, and setting state that
          later code tests. It is IRRELEVANT if both outcomes lead to the same queries, as when it only changes what is shown.
          A boolean or a null is reported where it is read, so follow the value to wherever it is tested.

          #{query ? "The condition is whether this query finds a row. Making the query is not in question." : "The condition:"}
          #{condition.indent(4)}

          The stack, innermost first:
          #{frames.map { |frame| "#{frame[:file]}:#{frame[:line]} in #{frame[:method]}" }.join("\n").indent(4)}

          Comments that start with RELEVANCE-HINT are the developers' notes for you. Look for them in this code, and heed them.

          On the first line of your answer, write one word: RELEVANT, IRRELEVANT or UNSURE. Then give your reason briefly.
        TEXT
      end
    end
  end
end
