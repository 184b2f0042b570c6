# frozen_string_literal: true

Ote.configure do |config|
  config.max_seconds = 3600
  config.large_graph = 600

  # The policy is that of a site with default settings, no custom fields, and no saved query as a project's default.
  [Setting, CustomField].each { config.rows _1, [] }
  config.values :projects, :default_issue_query_id, [nil]

  # No text has wiki links or macros, which read what they name, and users keep their default preferences.
  { news: :description, comments: :content, documents: :description, projects: :description, issues: :description,
    journals: :notes }.each { |table, column| config.sample table, column, "Plain text" }
  config.sample UserPreference, :others, {}

  # A role can do nothing, or read everything of every tracker. List a site's own roles here.
  readable = Redmine::AccessControl.permissions.select(&:read?).map(&:name)
  config.values Role, :permissions, [[], readable]
  config.sample Role, :settings, {}

  # The migrations make the built-in roles and groups.
  config.values Role, :builtin, [0, Role::BUILTIN_NON_MEMBER, Role::BUILTIN_ANONYMOUS]
  config.contained "SELECT role_id FROM member_roles", "SELECT id FROM roles WHERE builtin = 0"
  config.values Role, :issues_visibility, Role::ISSUES_VISIBILITY_OPTIONS.map(&:first)
  config.unique :roles, :builtin, where: "builtin <> 0"
  config.unique :users, :type, where: "type IN ('AnonymousUser', 'GroupAnonymous', 'GroupNonMember')"
  [1, 2].each { config.contained "SELECT #{_1}", "SELECT builtin FROM roles" }
  %w[GroupAnonymous GroupNonMember].each { config.contained "SELECT '#{_1}'", "SELECT type FROM users" }
  config.check :users, "id > 0 AND (type = 'User' OR NOT admin)"
  config.check :users, "type <> 'GroupBuiltin' AND (type <> 'AnonymousUser' OR status = 0)"
end

Ote.configure do |config|
  # Redmine has no foreign keys, and makes every belongs_to optional.
  { projects: %w[news documents issues members enabled_modules versions], members: %w[member_roles],
    users: %w[members], trackers: %w[issues] }.each do |parent, tables|
    tables.each do |table|
      config.not_null table, "#{parent.to_s.singularize}_id"
      config.contained "SELECT #{parent.to_s.singularize}_id FROM #{table}", "SELECT id FROM #{parent}"
    end
  end

  { "issues" => { status_id: "issue_statuses", priority_id: "enumerations WHERE type = 'IssuePriority'" },
    "groups_users" => { group_id: "users WHERE type = 'Group'" },
    "issue_relations" => { issue_from_id: "issues", issue_to_id: "issues" } }.each do |table, parents|
    parents.each { |column, parent| config.contained "SELECT #{column} FROM #{table}", "SELECT id FROM #{parent}" }
  end

  config.contained "SELECT repository_id FROM changesets WHERE scmid IS NULL",
                   "SELECT id FROM repositories WHERE type <> 'Repository::Mercurial'"

  config.values Project, :status, [Project::STATUS_ACTIVE, Project::STATUS_CLOSED, Project::STATUS_ARCHIVED]
  config.values :users, :type, %w[User AnonymousUser Group GroupAnonymous GroupNonMember]
  config.values :users, :language, %w[en]
  config.values :user_preferences, :time_zone, [nil]

  # Callbacks fill these.
  config.not_null :projects, :lft, :rgt, :created_on, :updated_on
  config.not_null :issues, :lft, :rgt, :root_id, :created_on, :updated_on
  %i[news documents attachments members].each { config.not_null _1, :created_on }
  %i[issue_statuses roles].each { config.not_null _1, :position }
  config.not_null :users, :type, :created_on
end
