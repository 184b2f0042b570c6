# frozen_string_literal: true

module Ote
  class Extraction
    # Warnings about the application as a whole, which belong to no one handler.
    class Caveats
      MOST_LISTED = 20

      def initialize(project)
        @project = project
        @backend = ScratchDatabase.backend
      end

      def before = [*versions, adapter, views, repeated, native, tableless, encrypted].compact

      def after(results, whole:)
        [*before, *principals(results), *SignInCheck.new(results).warnings, *excluded, *(routes(results) if whole)]
      end

      private

      def versions
        { "Ruby" => RUBY_VERSION, "Rails" => Rails.version }.filter_map do |name, version|
          tested = Compatibility::TESTED.fetch(name)
          next if tested.include?(version[/\d+\.\d+/])

          "Ote is not tested on #{name} #{version}, only on #{tested.to_sentence}. " \
            "Test the policy with `rake ote:verify`."
        end
      end

      def adapter
        name = @backend.instead_of or return
        "Ote has no back end for the #{name} adapter. Handlers run on SQLite, and the policy is in its dialect."
      end

      def views
        listing(@backend.layouts.values.select(&:view).map(&:name),
                "These database views are treated as tables, so the policy does not say what they read")
      end

      def repeated
        listing(Schema::Files.repeated(Schema::Catalog.tables),
                "Several databases have these tables, and the policy does not tell them apart")
      end

      def native
        columns = @backend.layouts.values.flat_map do |layout|
          layout.native.except(*layout.options.keys).filter_map do |name, type|
            "#{layout.name}.#{name}" if type != "uuid"
          end
        end
        listing(columns, "These columns have a type that Ote does not know, and are treated as text")
      end

      def tableless
        models = (ActiveRecord::Base.descendants - Schema::Catalog.models).select { _1.name && !_1.abstract_class? }
        listing(models.select { own?(_1) }.map(&:name).sort,
                "These models have no table in the schema, so a handler that queries one crashes")
      rescue NameError
        nil
      end

      def own?(model) = Source.own?(Object.const_source_location(model.name)&.first.to_s)

      # The attr_encrypted gem has a hash under the same name. Its attributes are no columns.
      def encrypted
        columns = Schema::Catalog.models.select { used?(_1) }.flat_map do |model|
          model.try(:encrypted_attributes).to_a.grep(Symbol).map { |name| "#{model.table_name}.#{name}" }
        end
        listing(columns.uniq, "These columns are encrypted, and views speak of their plain values")
      end

      # Action Text always has a model that encrypts its table, which only `encrypted: true` puts to use.
      def used?(model)
        @associated ||= Schema::Catalog.models.flat_map(&:reflect_on_all_associations)
                                       .map { _1.options[:class_name].to_s }
        own?(model) || model.base_class == model || @associated.include?(model.name)
      end

      def excluded
        listing(@project.settings.exclusions.lines, "These handlers are excluded, so the policy lacks them")
      end

      def principals(results)
        tables = results.flat_map { |result| result.principals.to_a }.uniq.group_by(&:first)
        tables.select { |_, pairs| pairs.many? }.map do |name, pairs|
          ":#{name} is an id in #{pairs.map(&:last).sort.to_sentence}, " \
            "so the policy gives each what the other may read. " \
            "Give each kind its own parameter, as in `ote.user(Admin, as: :MyAdminId)`."
        end
      end

      def routes(results)
        names = results.map(&:name) + @project.settings.exclusions.names
        listing(Project::Routes.without(results.flat_map { _1.actions.to_a }, names).map(&:to_s),
                "These routes have no handler, so the policy does not cover them", ". `rake ote:doctor` lists them all")
      end

      def listing(names, what, rest = "")
        more = "and #{names.size - MOST_LISTED} more#{rest}" if names.size > MOST_LISTED
        ["#{what}:", *names.first(MOST_LISTED), *more].join("\n  ") if names.any?
      end
    end
  end
end
