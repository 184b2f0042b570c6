# frozen_string_literal: true

# Fills an empty Redmine with a site that keeps to examples/redmine/config/ote.rb.
module Site
  PASSWORD = "a long password"
  MODULES = %w[news documents issue_tracking time_tracking].freeze
  RANDOM = Random.new(1)

  class << self
    def populate
      [GroupAnonymous, GroupNonMember].each(&:load_instance)
      User.current = User.anonymous
      roles = self.roles
      Tracker.create!(name: "Task", default_status: IssueStatus.create!(name: "New"))
      IssuePriority.create!(name: "Normal", is_default: true)
      TimeEntryActivity.create!(name: "Work", is_default: true)
      users = Array.new(12) { |number| user(number) }
      8.times { |number| fill(project(number), users, roles) }
      users
    end

    private

    def roles
      permissions = Redmine::AccessControl.permissions.select(&:read?).map(&:name)
      Role.anonymous
      Role.non_member.update!(permissions:)
      [Role.create!(name: "Reader", permissions:), Role.create!(name: "Guest", permissions: [])]
    end

    def user(number)
      User.new(firstname: "User", lastname: "No#{number}", mail: "user#{number}@example.com", language: "en")
          .tap { _1.update!(login: "user#{number}", password: PASSWORD, admin: number.zero?) }
    end

    def project(number)
      Project.create!(name: "Project #{number}", identifier: "project#{number}", is_public: number.even?,
                      description: "About it.", parent: (Project.first if number > 5),
                      enabled_module_names: number == 4 ? [] : MODULES)
    end

    def fill(project, users, roles)
      members = users.sample(5, random: RANDOM)
      members.each_with_index { |user, n| Member.create!(project:, user:, roles: [roles[n / 4]]) }
      category = DocumentCategory.find_or_create_by!(name: "Manuals")
      2.times do |count|
        news = News.create!(project:, author: members.first, title: "News", description: "Something happened.")
        members.first(3 * count).each { |author| Comment.create!(commented: news, author:, content: "Well done.") }
        Document.create!(project:, category:, title: "Manual", description: "How it works.")
      end
      track(project, members)
    end

    # One issue has a note and logged time, and the other is private and assigned.
    def track(project, members)
      author, assignee = members
      shared = { project:, author:, tracker: Tracker.first, subject: "Task", description: "Do it." }
      issue = Issue.create!(**shared)
      Issue.create!(**shared, is_private: true, assigned_to: assignee)
      issue.init_journal(assignee, "Done.").save!
      TimeEntry.create!(project:, issue:, user: author, author:, hours: 1, spent_on: Date.new(2030, 1, 1))
    end
  end
end
