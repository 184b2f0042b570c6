# frozen_string_literal: true

# The first request would ask git for this, which the fence on processes stops.
AppConfig.version_string

Ote.configure do |config|
  # Each user has a person, and each person a profile and either an owner or a pod.
  config.contained "SELECT id FROM users", "SELECT owner_id FROM people"
  config.contained "SELECT id FROM people", "SELECT person_id FROM profiles"
  config.check :people, "(owner_id IS NULL AND pod_id IS NOT NULL) OR (owner_id IS NOT NULL AND pod_id IS NULL)"

  # A blank guid would be replaced by a random one.
  %i[people posts comments likes photos conversations messages polls].each { config.check _1, "guid <> ''" }

  # The language chooses only the wording. An empty password hash makes Devise raise.
  config.values :users, :language, %w[en]
  config.check :users, "encrypted_password <> ''"

  config.values :posts, :type, %w[StatusMessage Reshare]
  config.check :posts, "(type = 'Reshare' AND public) OR (type = 'StatusMessage' AND root_guid IS NULL)"
  config.contained "SELECT root_guid FROM posts", "SELECT guid FROM posts WHERE type = 'StatusMessage'"
  config.not_null :photos, :remote_photo_path, :remote_photo_name
  config.values :comments, :commentable_type, %w[Post]

  # Each kind of notification has one kind of target, and at least one actor.
  targets = { "Post" => %w[AlsoCommented CommentOnPost Liked Reshared], "Person" => %w[ContactsBirthday StartedSharing],
              "Mention" => %w[MentionedInComment MentionedInPost] }
  config.not_null :notifications, :type, :target_type, :target_id
  config.check :notifications, targets.map { |target, types|
    "(target_type = '#{target}' AND type IN (#{types.map { "'Notifications::#{_1}'" }.join(", ")}))"
  }.join(" OR ")
  %w[Comment Post].each do |container|
    config.contained "SELECT target_id FROM notifications WHERE type = 'Notifications::MentionedIn#{container}'",
                     "SELECT id FROM mentions WHERE mentions_container_type = '#{container}'"
  end
  config.contained "SELECT id FROM notifications", "SELECT notification_id FROM notification_actors"
end
