# frozen_string_literal: true

module Ote
  module Tasks
    # `rake ote:explain`: shows a run that produced a view, or who can read a table.
    class Explain < Review::Inquiry
      def call
        view = variable("VIEW")
        table = variable("TABLE")
        raise SetupError, "set one of VIEW=id, with an id from #{Output::POLICY}, and TABLE=name." if !view == !table

        Console.puts view ? ask(:explain_view, view) : ask(:explain_table, table)
        :ok
      end
    end
  end
end
