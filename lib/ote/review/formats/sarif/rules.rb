# frozen_string_literal: true

module Ote
  module Review
    class Formats
      class Sarif
        # What code scanning shows beside an alert, by the id of its section. GitHub requires both texts, and allows a
        # description 1,024 characters.
        module Rules
          TEXTS = {
            newly_readable: {
              fullDescription: "The application reads data that its committed access policy is not proved to allow.",
              help: "If users should not see this data, restore the check or narrow the query. If they should, run " \
                    "`rake ote:extract` and commit the new policy. An error comes with two databases that show the " \
                    "difference. A warning has neither those nor a proof; a greater `compare_seconds` may settle it."
            },
            no_longer_read: {
              fullDescription: "The committed access policy allows data that the application is not proved to read.",
              help: "If the application should still read this data, look for a handler that was removed or that now " \
                    "stops early. Otherwise run `rake ote:extract` and commit the narrower policy."
            },
            newly_shown: {
              fullDescription: "A handler's response has data that its committed views are not proved to allow.",
              help: "If users should not see this data, restore the check or leave the field out. If they should, " \
                    "run `rake ote:extract` and commit the new db/policy.shown.sql."
            },
            no_longer_shown: {
              fullDescription: "A handler's committed views allow data that its response is not proved to have.",
              help: "If the handler should still show this data, look for a check that now refuses too much. " \
                    "Otherwise run `rake ote:extract` and commit the narrower db/policy.shown.sql."
            },
            newly_writable: {
              fullDescription: "A handler can make a change that its committed statements are not proved to allow.",
              help: "If users should not be able to, restore the check or take the key out of `permit`. If they " \
                    "should, run `rake ote:extract` and commit the new db/policy.writes.sql."
            },
            no_longer_writable: {
              fullDescription: "A handler's committed statements allow a change that it is not proved to make.",
              help: "If users should still be able to, look for a check that now refuses too much. Otherwise run " \
                    "`rake ote:extract` and commit the narrower db/policy.writes.sql."
            },
            ours: {
              fullDescription: "The application's access policy has a view that the other one is not proved to allow.",
              help: "Either the application reads more than it should, or the other policy lacks a view. " \
                    "Run `rake ote:report` to see the request and the code that read this one."
            },
            theirs: {
              fullDescription: "The other policy has a view that the application's policy is not proved to allow.",
              help: "Either the other policy allows more than the application needs, or a page that reads this data " \
                    "has no handler. Narrow the view, or add the handler and run `rake ote:extract`."
            }
          }.freeze
        end
      end
    end
  end
end
