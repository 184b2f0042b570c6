# frozen_string_literal: true

require "active_support/lazy_load_hooks"

module Ote
  class Project
    # Rewrites the application's Ruby and templates as they load, so that each branch reports the way that it goes.
    # The new code is only ever in memory.
    module Branches
      Code = RubyVM::InstructionSequence

      # Ruby calls this before it loads a file.
      module Loader
        def load_iseq(path) = Branches.compile(path) || (super if defined?(super))
      end

      # Keeps the loader ahead of a later one, such as Bootsnap's, which would give the code as it is written.
      module Lead
        def prepend(*) = super.then { super(Loader.dup) }
      end

      # Prepended to templates.
      module Template
        private

        def compile(*)
          handler.singleton_class.prepend(Compiler)
          super
        end
      end

      # Prepended to whatever makes Ruby of a template.
      module Compiler
        def call(template, *)
          code = super
          return code unless Source.observed?(template.identifier)

          Native::Branches.rewrite(code, Source.relative(template.identifier))&.force_encoding(code.encoding) || code
        end
      end

      class << self
        def install
          Code.singleton_class.prepend(Loader).singleton_class.prepend(Lead)
          ActiveSupport.on_load(:action_view, run_once: true) { Hook.attach(ActionView::Template, Template) }
        end

        # Nil if Ruby is to load the file as it is.
        def compile(path)
          return unless Source.observed?(path)

          code = Native::Branches.rewrite_file(path, Source.relative(path), Source.own?(path))
          code && Code.compile(code.force_encoding(Encoding::UTF_8), path, File.realpath(path))
        rescue SyntaxError
          # The message must quote the line that the user wrote.
          nil
        end
      end
    end
  end
end
