# frozen_string_literal: true

module Ote
  # Patches the internals of Rails and RSpec. A patch of a method that is gone would do nothing, and hide queries.
  module Hook
    class << self
      # `optional` names the methods that only some versions have. One whose name starts with `ote_` is the patch's own.
      def attach(target, patch, optional: [])
        gone = (patched(patch) - optional).reject { target.method_defined?(_1) || target.private_method_defined?(_1) }
        return target.prepend(patch) if gone.empty?

        raise SetupError, "a hook failed to attach: #{target} has no #{gone.sort.join(" or ")}. " \
                          "This version of Ote does not work with Rails #{Rails.version}, " \
                          "or with a gem that changes it."
      end

      private

      # RBS's checker adds aliases, whose names have two underscores.
      def patched(patch) = (patch.instance_methods(false) + patch.private_instance_methods(false)).grep_v(/\Aote_|__/)
    end
  end
end
