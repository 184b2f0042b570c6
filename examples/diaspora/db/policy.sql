-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: aspect_memberships-0ce95c05
-- A user sees aspect_memberships linked to them through contacts, depending on type, notifications and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT aspect_memberships.*
FROM contacts, notifications, users, aspect_memberships
WHERE contacts.user_id = :MyUserId
  AND notifications.target_id = contacts.person_id
  AND notifications.recipient_id = :MyUserId
  AND notifications.type IN ('Notification', 'Notifications::PrivateMessage', 'Notifications::StartedSharing')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND aspect_memberships.contact_id = contacts.id;

-- View: aspect_memberships-f170132b
-- A user sees aspect_memberships linked to them through contacts, depending on person_id, closed_account, people and locked_at.
-- Handlers: people#show
SELECT aspect_memberships.*
FROM contacts, people, people AS people_2, users, aspect_memberships
WHERE contacts.user_id = :MyUserId
  AND people.id <> contacts.person_id
  AND people.owner_id = :MyUserId
  AND people_2.id = contacts.person_id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND aspect_memberships.contact_id = contacts.id;

-- View: aspects-f15f6dff
-- A user sees aspects linked to them through aspect_memberships and contacts, depending on type, notifications and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT aspects.*
FROM contacts, notifications, aspect_memberships, users, aspects
WHERE contacts.user_id = :MyUserId
  AND notifications.target_id = contacts.person_id
  AND notifications.recipient_id = :MyUserId
  AND notifications.type IN ('Notification', 'Notifications::PrivateMessage', 'Notifications::StartedSharing')
  AND aspect_memberships.contact_id = contacts.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND aspects.id = aspect_memberships.aspect_id;

-- View: aspects-174da728
-- A user sees aspects linked to them through aspect_memberships and contacts, depending on person_id, closed_account, people and locked_at.
-- Handlers: people#show
SELECT aspects.*
FROM contacts, people, aspect_memberships, people AS people_2, users, aspects
WHERE contacts.user_id = :MyUserId
  AND people.id <> contacts.person_id
  AND people.owner_id = :MyUserId
  AND aspect_memberships.contact_id = contacts.id
  AND people_2.id = contacts.person_id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND aspects.id = aspect_memberships.aspect_id;

-- View: aspects-4e99f8f9
-- A user sees the aspects whose user_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
SELECT aspects.*
FROM users, aspects
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND aspects.user_id = :MyUserId;

-- View: blocks-4ebcaedd
-- A user sees blocks whose user_id is theirs, depending on type, contacts, notifications, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT blocks.*
FROM contacts, notifications, users, profiles, blocks
WHERE contacts.user_id = :MyUserId
  AND notifications.recipient_id = :MyUserId
  AND notifications.type IN ('Notification', 'Notifications::PrivateMessage', 'Notifications::StartedSharing')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND blocks.person_id = contacts.person_id
  AND blocks.person_id = notifications.target_id
  AND blocks.person_id = profiles.person_id
  AND blocks.user_id = :MyUserId;

-- View: blocks-41514aea
-- A user sees the blocks whose user_id is theirs and person_id matches a person where (closed_account is false or closed_account is null), if there is a user where id is theirs and locked_at is null.
-- Handlers: people#show
SELECT blocks.*
FROM users, people, blocks
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND blocks.person_id = people.id
  AND blocks.user_id = :MyUserId;

-- View: comments-1683b84c
-- A user sees comments linked to them through mentions and notifications, depending on type, mentions_container_type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT comments.*
FROM notifications, mentions, notification_actors, profiles, users, comments
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND comments.id = mentions.mentions_container_id;

-- View: comments-a419688d
-- A user sees comments, depending on author_id, public, share_visibilities, people, posts and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT comments.*
FROM people, posts, users, comments
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND comments.commentable_id = posts.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: comments-be8cf142
-- A user sees comments linked to them through posts and people, depending on share_visibilities and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT comments.*
FROM people, posts, users, comments
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND comments.commentable_id = posts.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: comments-8006b524
-- A user sees comments linked to them through share_visibilities, depending on shareable_type and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT comments.*
FROM share_visibilities, users, comments
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND comments.commentable_id = share_visibilities.shareable_id;

-- View: contacts-bd955f98
-- A user sees contacts whose user_id is theirs, depending on type, notifications and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT contacts.*
FROM notifications, users, contacts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type IN ('Notification', 'Notifications::PrivateMessage', 'Notifications::StartedSharing')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND contacts.person_id = notifications.target_id
  AND contacts.user_id = :MyUserId;

-- View: contacts-db1fdf22
-- A user sees the contacts whose user_id is theirs and person_id matches a person where (closed_account is false or closed_account is null), if there is a user where id is theirs and locked_at is null.
-- Handlers: people#show
SELECT contacts.*
FROM users, people, contacts
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND contacts.person_id = people.id
  AND contacts.user_id = :MyUserId;

-- View: contacts-0684ed16
-- A user sees the id of the contacts whose user_id is theirs and receiving is set, if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
SELECT contacts.id
FROM users, contacts
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND contacts.user_id = :MyUserId
  AND contacts.receiving;

-- View: conversation_visibilities-a7eecde4
-- A user sees the conversation_visibilities whose person_id matches a person where owner_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
SELECT conversation_visibilities.*
FROM people, users, conversation_visibilities
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND conversation_visibilities.person_id = people.id;

-- View: conversations-d447cca2
-- A user sees conversations (with columns of 1 more table) linked to them through conversation_visibilities and people, depending on locked_at.
-- Handlers: conversations#index
SELECT people.id, conversations.*
FROM people, conversation_visibilities, users, conversations
WHERE people.owner_id = :MyUserId
  AND conversation_visibilities.person_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND conversations.id = conversation_visibilities.conversation_id;

-- View: likes-281ad38b
-- A user sees likes, as the query below selects from people, posts, profiles and 3 more tables.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT likes.*
FROM people
CROSS JOIN posts
CROSS JOIN people AS people_2
CROSS JOIN posts AS posts_2
CROSS JOIN profiles
CROSS JOIN users
CROSS JOIN likes
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND posts.created_at < datetime(:Now, '+1 second')
  AND people_2.id = posts.author_id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts_2.id
  AND likes.author_id = people.id
  AND likes.author_id <> people_2.id
  AND likes.positive
  AND likes.target_type = 'Post'
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: likes-252f6f5e
-- A user sees likes, as the query below selects from people, posts, users and 2 more tables.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT likes.*
FROM people
CROSS JOIN posts
CROSS JOIN people AS people_2
CROSS JOIN users
CROSS JOIN likes
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND posts.created_at < datetime(:Now, '+1 second')
  AND people_2.id = posts.author_id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts.id
  AND likes.author_id = people.id
  AND likes.author_id <> people_2.id
  AND likes.target_type = 'Post'
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: likes-7b5837b1
-- A user sees likes linked to them through people, depending on author_id, positive, target_type, public, share_visibilities, posts, profiles and locked_at.
-- Handlers: posts#show
SELECT likes.*
FROM people, posts, posts AS posts_2, profiles, profiles AS profiles_2, users, likes
WHERE people.owner_id = :MyUserId
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts_2.id
  AND likes.author_id = people.id
  AND likes.author_id <> posts.author_id
  AND likes.positive
  AND likes.target_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: likes-bcd6edcc
-- A user sees likes linked to them through people, depending on positive, target_type, share_visibilities, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT likes.*
FROM people, posts, posts AS posts_2, profiles, users, likes
WHERE people.owner_id = :MyUserId
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts_2.id
  AND likes.author_id = people.id
  AND likes.author_id = posts.author_id
  AND likes.positive
  AND likes.target_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: likes-fa8e525c
-- A user sees likes linked to them through people, depending on positive, target_type, shareable_type, share_visibilities, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT likes.*
FROM people, share_visibilities, posts, posts AS posts_2, profiles, profiles AS profiles_2, users, likes
WHERE people.owner_id = :MyUserId
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts_2.id
  AND likes.author_id = people.id
  AND likes.positive
  AND likes.target_type = 'Post';

-- View: likes-f934f7c0
-- A user sees likes linked to them through people, depending on target_type, closed_account, created_at, posts and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT likes.*
FROM people, users, posts, likes
WHERE people.owner_id = :MyUserId
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.created_at < datetime(:Now, '+1 second')
  AND likes.target_id = posts.id
  AND likes.author_id = people.id
  AND likes.author_id = posts.author_id
  AND likes.target_type = 'Post';

-- View: likes-0d033a3d
-- A user sees likes (with columns of 1 more table), depending on positive, target_type, author_id, public, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: posts#show
-- Approximation: a LIMIT on the rows of likes is left out
SELECT likes.*, likes.author_id = people.id
FROM people, posts, profiles, users, likes
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts.id
  AND likes.positive
  AND likes.target_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = likes.target_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: likes-1d839a68
-- A user sees likes (with columns of 1 more table) linked to them through posts and people, depending on positive, target_type, share_visibilities and locked_at.
-- Handlers: posts#show
-- Approximation: a LIMIT on the rows of likes is left out
SELECT likes.*, likes.author_id = people.id
FROM people, posts, users, likes
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND likes.target_id = posts.id
  AND likes.positive
  AND likes.target_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = likes.target_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: likes-89a32298
-- A user sees likes (with columns of 1 more table) linked to them through share_visibilities, depending on positive, target_type, shareable_type, people, posts, profiles and locked_at.
-- Handlers: posts#show
-- Approximation: a LIMIT on the rows of likes is left out
SELECT likes.*, likes.author_id = people.id
FROM people, share_visibilities, users, posts, profiles, likes
WHERE people.owner_id = :MyUserId
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = posts.author_id
  AND likes.target_id = share_visibilities.shareable_id
  AND likes.target_id = posts.id
  AND likes.positive
  AND likes.target_type = 'Post';

-- View: locations-3bad0d91
-- A user sees locations, depending on author_id, public, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of locations is left out
SELECT locations.*
FROM people, posts, posts AS posts_2, profiles, profiles AS profiles_2, users, locations
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND locations.status_message_id = posts_2.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: locations-a3d38aed
-- A user sees locations linked to them through posts, posts and people, depending on share_visibilities, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of locations is left out
SELECT locations.*
FROM people, posts, posts AS posts_2, profiles, users, locations
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND locations.status_message_id = posts_2.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: locations-322ae3ae
-- A user sees locations, depending on author_id, public, type, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of locations is left out
SELECT locations.*
FROM people, posts, profiles, users, locations
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND locations.status_message_id = posts.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = locations.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: locations-93e66114
-- A user sees locations linked to them through posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of locations is left out
SELECT locations.*
FROM people, posts, users, locations
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND locations.status_message_id = posts.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = locations.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: locations-2307f756
-- A user sees locations linked to them through posts, posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of locations is left out
SELECT locations.*
FROM share_visibilities, posts, posts AS posts_2, profiles, profiles AS profiles_2, users, locations
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND locations.status_message_id = posts_2.id;

-- View: locations-bae8acc5
-- A user sees locations linked to them through share_visibilities, depending on shareable_type, type, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of locations is left out
SELECT locations.*
FROM share_visibilities, users, posts, profiles, locations
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND locations.status_message_id = share_visibilities.shareable_id
  AND locations.status_message_id = posts.id;

-- View: mentions-5eeb76d1
-- A user sees mentions linked to them through comments, posts and people, depending on mentions_container_type, share_visibilities and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT mentions.*
FROM comments, posts, people, users, mentions
WHERE posts.id = comments.commentable_id
  AND people.id = posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = comments.id
  AND mentions.mentions_container_type = 'Comment'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: mentions-73c72a21
-- A user sees mentions, depending on mentions_container_type, public, author_id, share_visibilities, comments, posts, people and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT mentions.*
FROM comments, posts, people, users, mentions
WHERE posts.id = comments.commentable_id
  AND posts.public
  AND people.id <> posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = comments.id
  AND mentions.mentions_container_type = 'Comment'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: mentions-815d458d
-- A user sees mentions linked to them through notifications, depending on mentions_container_type, type, notification_actors, profiles, posts and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions.*
FROM notifications, notification_actors, profiles, users, posts, profiles AS profiles_2, mentions
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::AlsoCommented'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND profiles_2.person_id = posts.author_id
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-c5114613
-- A user sees mentions linked to them through notifications, depending on mentions_container_type, type, notification_actors, profiles, posts and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions.*
FROM notifications, notification_actors, profiles, users, posts, profiles AS profiles_2, mentions
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::CommentOnPost'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND profiles_2.person_id = posts.author_id
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-c2bebf51
-- A user sees mentions linked to them through notifications, depending on mentions_container_type, type, notification_actors, profiles, posts and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions.*
FROM notifications, notification_actors, profiles, users, posts, profiles AS profiles_2, mentions
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Liked'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND profiles_2.person_id = posts.author_id
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-7ce27168
-- A user sees mentions linked to them through notifications, depending on mentions_container_type, type, notification_actors, profiles, posts and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions.*
FROM notifications, notification_actors, profiles, users, posts, profiles AS profiles_2, mentions
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Reshared'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND profiles_2.person_id = posts.author_id
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-be9f914d
-- A user sees mentions linked to them through notifications, depending on type and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions.*
FROM notifications, users, mentions
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.id = notifications.target_id;

-- View: mentions-684a039c
-- A user sees mentions linked to them through notifications, depending on type and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions.*
FROM notifications, users, mentions
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.id = notifications.target_id;

-- View: mentions-a420d0a2
-- A user sees mentions, as the query below selects from people, posts, users and 2 more tables.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT mentions.*
FROM people
CROSS JOIN people AS people_2
CROSS JOIN posts
CROSS JOIN users
CROSS JOIN mentions
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND people_2.id <> people.id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND posts.author_id = people_2.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post'
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: mentions-c47d6a03
-- A user sees mentions, depending on mentions_container_type, author_id, public, share_visibilities, people, posts and locked_at.
-- Handlers: people#stream, posts#show
SELECT mentions.*
FROM people, posts, posts AS posts_2, users, mentions
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts_2.id
  AND mentions.mentions_container_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: mentions-a7fb1e4f
-- A user sees mentions linked to them through posts, posts and people, depending on mentions_container_type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT mentions.*
FROM people, posts, posts AS posts_2, users, mentions
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts_2.id
  AND mentions.mentions_container_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: mentions-56a59256
-- A user sees mentions linked to them through posts and people, depending on mentions_container_type, closed_account, created_at and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT mentions.*
FROM people, posts, users, mentions
WHERE people.owner_id = :MyUserId
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND posts.author_id = people.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-955ef1c1
-- A user sees mentions, depending on mentions_container_type, author_id, public, root_guid, share_visibilities, people, posts and locked_at.
-- Handlers: posts#show
SELECT mentions.*
FROM people, posts, users, mentions
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.root_guid IS NULL
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = mentions.mentions_container_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: mentions-0f7b3865
-- A user sees mentions linked to them through posts and people, depending on mentions_container_type, root_guid, share_visibilities and locked_at.
-- Handlers: posts#show
SELECT mentions.*
FROM people, posts, users, mentions
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.root_guid IS NULL
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post'
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = mentions.mentions_container_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: mentions-3093cd09
-- A user sees mentions linked to them through comments and share_visibilities, depending on mentions_container_type, shareable_type and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT mentions.*
FROM share_visibilities, comments, users, mentions
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND comments.commentable_id = share_visibilities.shareable_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = comments.id
  AND mentions.mentions_container_type = 'Comment';

-- View: mentions-0ddc09c3
-- A user sees mentions linked to them through posts, posts and share_visibilities, depending on mentions_container_type, shareable_type and locked_at.
-- Handlers: people#stream, posts#show
SELECT mentions.*
FROM share_visibilities, posts, posts AS posts_2, users, mentions
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = posts_2.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-3fad1137
-- A user sees mentions linked to them through share_visibilities, depending on mentions_container_type, shareable_type, root_guid, posts and locked_at.
-- Handlers: posts#show
SELECT mentions.*
FROM share_visibilities, users, posts, mentions
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.root_guid IS NULL
  AND mentions.mentions_container_id = share_visibilities.shareable_id
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post';

-- View: mentions-9678e545
-- A user sees mentions linked to them through comments, mentions and notifications, depending on mentions_container_type, type, notification_actors, profiles, posts and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions_2.*
FROM notifications, mentions, comments, notification_actors, profiles, users, posts, mentions AS mentions_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND comments.id = mentions.mentions_container_id
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND mentions_2.mentions_container_id = comments.commentable_id
  AND mentions_2.mentions_container_id = posts.id
  AND mentions_2.mentions_container_type = 'Post';

-- View: mentions-af863d08
-- A user sees mentions linked to them through mentions and notifications, depending on mentions_container_type, type, notification_actors, profiles, posts and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT mentions_2.*
FROM notifications, mentions, notification_actors, profiles, users, posts, mentions AS mentions_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND mentions_2.mentions_container_id = mentions.mentions_container_id
  AND mentions_2.mentions_container_id = posts.id
  AND mentions_2.mentions_container_type = 'Post';

-- View: mentions-70dd728d
-- A user sees the id and mentions_container_id of mentions (with columns of 1 more table) linked to them through share_visibilities, depending on mentions_container_type, shareable_type and 2 others.
-- Handlers: posts#show
SELECT people.id, mentions.id, mentions.mentions_container_id
FROM people, share_visibilities, users, mentions
WHERE people.owner_id = :MyUserId
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND mentions.mentions_container_id = share_visibilities.shareable_id
  AND mentions.person_id = people.id
  AND mentions.mentions_container_type = 'Post';

-- View: messages-8851d932
-- A user sees the messages whose conversation_id matches a conversation_visibility where person_id matches a person where owner_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index
SELECT messages.*
FROM people, conversation_visibilities, users, messages
WHERE people.owner_id = :MyUserId
  AND conversation_visibilities.person_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND messages.conversation_id = conversation_visibilities.conversation_id;

-- View: notification_actors-c36f7162
-- A user sees the notification_actors whose notification_id matches a notification where recipient_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT notification_actors.*
FROM notifications, users, notification_actors
WHERE notifications.recipient_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND notification_actors.notification_id = notifications.id;

-- View: notifications-56c716d4
-- A user sees the notifications whose recipient_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT notifications.*
FROM users, notifications
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND notifications.recipient_id = :MyUserId;

-- View: o_embed_caches-57c59db9
-- A user sees o_embed_caches, as the query below selects from people, posts, users and 2 more tables.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT o_embed_caches.*
FROM people
CROSS JOIN people AS people_2
CROSS JOIN posts
CROSS JOIN users
CROSS JOIN o_embed_caches
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND people_2.id <> people.id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND posts.author_id = people_2.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts.o_embed_cache_id
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: o_embed_caches-aba92644
-- A user sees o_embed_caches, depending on author_id, public, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT o_embed_caches.*
FROM people, posts, posts AS posts_2, profiles, users, o_embed_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts_2.o_embed_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: o_embed_caches-de05296b
-- A user sees o_embed_caches linked to them through posts, posts and people, depending on share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT o_embed_caches.*
FROM people, posts, posts AS posts_2, users, o_embed_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts_2.o_embed_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: o_embed_caches-0c4c48a1
-- A user sees o_embed_caches, depending on author_id, public, type, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: posts#show
SELECT o_embed_caches.*
FROM people, posts, profiles, users, o_embed_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts.o_embed_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: o_embed_caches-ff3c0942
-- A user sees o_embed_caches linked to them through posts and people, depending on closed_account, created_at and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT o_embed_caches.*
FROM people, posts, users, o_embed_caches
WHERE people.owner_id = :MyUserId
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND posts.author_id = people.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts.o_embed_cache_id;

-- View: o_embed_caches-8a067a10
-- A user sees o_embed_caches linked to them through posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: posts#show
SELECT o_embed_caches.*
FROM people, posts, users, o_embed_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts.o_embed_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: o_embed_caches-117ad59e
-- A user sees o_embed_caches linked to them through posts, posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT o_embed_caches.*
FROM share_visibilities, posts, posts AS posts_2, profiles, users, o_embed_caches
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts_2.o_embed_cache_id;

-- View: o_embed_caches-774e04f5
-- A user sees o_embed_caches linked to them through posts and share_visibilities, depending on shareable_type, type, profiles and locked_at.
-- Handlers: posts#show
SELECT o_embed_caches.*
FROM share_visibilities, posts, profiles, users, o_embed_caches
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND o_embed_caches.id = posts.o_embed_cache_id;

-- View: open_graph_caches-f4895f3e
-- A user sees open_graph_caches, as the query below selects from people, posts, users and 2 more tables.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT open_graph_caches.*
FROM people
CROSS JOIN people AS people_2
CROSS JOIN posts
CROSS JOIN users
CROSS JOIN open_graph_caches
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND people_2.id <> people.id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND posts.author_id = people_2.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts.open_graph_cache_id
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: open_graph_caches-0be99b68
-- A user sees open_graph_caches, depending on author_id, public, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT open_graph_caches.*
FROM people, posts, posts AS posts_2, profiles, users, open_graph_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts_2.open_graph_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: open_graph_caches-d7ebc607
-- A user sees open_graph_caches linked to them through posts, posts and people, depending on share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT open_graph_caches.*
FROM people, posts, posts AS posts_2, users, open_graph_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts_2.open_graph_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: open_graph_caches-bdedfde7
-- A user sees open_graph_caches, depending on author_id, public, type, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: posts#show
SELECT open_graph_caches.*
FROM people, posts, profiles, users, open_graph_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts.open_graph_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: open_graph_caches-7c8166f1
-- A user sees open_graph_caches linked to them through posts and people, depending on closed_account, created_at and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT open_graph_caches.*
FROM people, posts, users, open_graph_caches
WHERE people.owner_id = :MyUserId
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND posts.author_id = people.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts.open_graph_cache_id;

-- View: open_graph_caches-d13c2a3b
-- A user sees open_graph_caches linked to them through posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: posts#show
SELECT open_graph_caches.*
FROM people, posts, users, open_graph_caches
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts.open_graph_cache_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: open_graph_caches-d5a69171
-- A user sees open_graph_caches linked to them through posts, posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT open_graph_caches.*
FROM share_visibilities, posts, posts AS posts_2, profiles, users, open_graph_caches
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts_2.open_graph_cache_id;

-- View: open_graph_caches-297291a0
-- A user sees open_graph_caches linked to them through posts and share_visibilities, depending on shareable_type, type, profiles and locked_at.
-- Handlers: posts#show
SELECT open_graph_caches.*
FROM share_visibilities, posts, profiles, users, open_graph_caches
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND open_graph_caches.id = posts.open_graph_cache_id;

-- View: people-f492dbf6
-- A user sees people (with columns of 1 more table) linked to them through conversation_visibilities, conversation_visibilities and people, depending on conversation_visibilities and 2 others.
-- Handlers: conversations#index
-- Approximation: a LIMIT on the rows of conversation_visibilities is left out
SELECT conversation_visibilities.conversation_id, people_2.*
FROM people, conversation_visibilities, conversation_visibilities AS conversation_visibilities_2, users, people AS people_2
WHERE people.owner_id = :MyUserId
  AND conversation_visibilities.person_id = people.id
  AND conversation_visibilities_2.conversation_id = conversation_visibilities.conversation_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND people_2.id = conversation_visibilities_2.person_id
  AND EXISTS (
    SELECT 1
    FROM (
      SELECT DISTINCT conversation_visibilities_3.id
      FROM conversation_visibilities AS conversation_visibilities_3
      LEFT JOIN conversations ON conversations.id = conversation_visibilities_3.conversation_id
      WHERE conversation_visibilities_3.person_id = conversation_visibilities.person_id
    ) AS derived
  );

-- View: people-3119080f
-- A user sees all people, if there is a user where id is theirs and locked_at is null.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT people.* FROM users, people WHERE users.id = :MyUserId AND users.locked_at IS NULL;

-- View: people-fa0a7b9c
-- A user sees the id of the people whose owner_id is theirs and id matches the person_id of a role where name is 'admin', if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
SELECT people.id
FROM users, roles, people
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND roles.name = 'admin'
  AND people.id = roles.person_id
  AND people.owner_id = :MyUserId;

-- View: people-28539493
-- A user sees the id of the people whose owner_id is theirs and id matches the person_id of a role where name is 'admin' or 'moderator', if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
SELECT people.id
FROM users, roles, people
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND roles.name IN ('admin', 'moderator')
  AND people.id = roles.person_id
  AND people.owner_id = :MyUserId;

-- View: people-2da909e8
-- A user sees people whose owner_id is theirs, depending on closed_account, posts, likes, share_visibilities, people and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT people_2.*
FROM people, users, people AS people_2
WHERE (NOT people.closed_account OR people.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND people_2.owner_id = :MyUserId
  AND (
    EXISTS (
      SELECT 1
      FROM posts CROSS JOIN likes CROSS JOIN posts AS posts_2
      LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id
        AND share_visibilities.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts.author_id = people.id
        AND posts.created_at < datetime(:Now, '+1 second')
        AND likes.author_id = people_2.id
        AND likes.positive
        AND likes.target_type = 'Post'
        AND posts_2.id = likes.target_id
        AND posts_2.guid = posts.root_guid
        AND (posts.public OR share_visibilities.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_3 CROSS JOIN likes AS likes_2
      LEFT JOIN share_visibilities AS share_visibilities_2 ON share_visibilities_2.shareable_id = posts_3.id
        AND share_visibilities_2.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts_3.author_id = people.id
        AND posts_3.created_at < datetime(:Now, '+1 second')
        AND likes_2.target_id = posts_3.id
        AND likes_2.author_id = people_2.id
        AND likes_2.positive
        AND likes_2.target_type = 'Post'
        AND (posts_3.public OR share_visibilities_2.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_4 CROSS JOIN posts AS posts_5
      LEFT JOIN share_visibilities AS share_visibilities_3 ON share_visibilities_3.shareable_id = posts_4.id
        AND share_visibilities_3.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts_4.author_id = people.id
        AND posts_4.created_at < datetime(:Now, '+1 second')
        AND posts_5.author_id = people_2.id
        AND posts_5.root_guid = posts_4.guid
        AND posts_5.type = 'Reshare'
        AND (posts_4.public OR share_visibilities_3.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_6 CROSS JOIN posts AS posts_7
      LEFT JOIN share_visibilities AS share_visibilities_4 ON share_visibilities_4.shareable_id = posts_6.id
        AND share_visibilities_4.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts_6.author_id = people.id
        AND posts_6.created_at < datetime(:Now, '+1 second')
        AND posts_7.author_id = people_2.id
        AND posts_7.root_guid = posts_6.root_guid
        AND posts_7.type = 'Reshare'
        AND (posts_6.public OR share_visibilities_4.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM likes AS likes_3, posts AS posts_8
      WHERE people_2.id = people.id
        AND likes_3.author_id = people_2.id
        AND likes_3.positive
        AND likes_3.target_type = 'Post'
        AND posts_8.id = likes_3.target_id
        AND posts_8.author_id = people_2.id
        AND posts_8.created_at < datetime(:Now, '+1 second')
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_9
      WHERE people_2.id = people.id
        AND posts_9.author_id = people_2.id
        AND posts_9.created_at < datetime(:Now, '+1 second')
        AND posts_9.root_guid IS NOT NULL
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_10, posts AS posts_11
      WHERE people_2.id = people.id
        AND posts_10.author_id = people_2.id
        AND posts_10.created_at < datetime(:Now, '+1 second')
        AND posts_11.author_id = people_2.id
        AND posts_11.root_guid = posts_10.guid
        AND posts_11.type = 'Reshare'
    )
  );

-- View: people-0c8dbb5a
-- A user sees people whose owner_id is theirs, depending on closed_account, posts, likes, share_visibilities, people and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT people_2.*
FROM people, users, people AS people_2
WHERE people.closed_account IS NULL
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND people_2.owner_id = :MyUserId
  AND (
    EXISTS (
      SELECT 1
      FROM posts CROSS JOIN likes CROSS JOIN posts AS posts_2
      LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id
        AND share_visibilities.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts.author_id = people.id
        AND posts.created_at < datetime(:Now, '+1 second')
        AND likes.author_id = people_2.id
        AND likes.positive
        AND likes.target_type = 'Post'
        AND posts_2.id = likes.target_id
        AND posts_2.guid = posts.root_guid
        AND (posts.public OR share_visibilities.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_3 CROSS JOIN likes AS likes_2
      LEFT JOIN share_visibilities AS share_visibilities_2 ON share_visibilities_2.shareable_id = posts_3.id
        AND share_visibilities_2.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts_3.author_id = people.id
        AND posts_3.created_at < datetime(:Now, '+1 second')
        AND likes_2.target_id = posts_3.id
        AND likes_2.author_id = people_2.id
        AND likes_2.positive
        AND likes_2.target_type = 'Post'
        AND (posts_3.public OR share_visibilities_2.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_4 CROSS JOIN posts AS posts_5
      LEFT JOIN share_visibilities AS share_visibilities_3 ON share_visibilities_3.shareable_id = posts_4.id
        AND share_visibilities_3.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts_4.author_id = people.id
        AND posts_4.created_at < datetime(:Now, '+1 second')
        AND posts_5.author_id = people_2.id
        AND posts_5.root_guid = posts_4.guid
        AND posts_5.type = 'Reshare'
        AND (posts_4.public OR share_visibilities_3.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_6 CROSS JOIN posts AS posts_7
      LEFT JOIN share_visibilities AS share_visibilities_4 ON share_visibilities_4.shareable_id = posts_6.id
        AND share_visibilities_4.shareable_type = 'Post'
      WHERE people_2.id <> people.id
        AND posts_6.author_id = people.id
        AND posts_6.created_at < datetime(:Now, '+1 second')
        AND posts_7.author_id = people_2.id
        AND posts_7.root_guid = posts_6.root_guid
        AND posts_7.type = 'Reshare'
        AND (posts_6.public OR share_visibilities_4.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM likes AS likes_3, posts AS posts_8
      WHERE people_2.id = people.id
        AND likes_3.author_id = people_2.id
        AND likes_3.positive
        AND likes_3.target_type = 'Post'
        AND posts_8.id = likes_3.target_id
        AND posts_8.author_id = people_2.id
        AND posts_8.created_at < datetime(:Now, '+1 second')
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_9
      WHERE people_2.id = people.id
        AND posts_9.author_id = people_2.id
        AND posts_9.created_at < datetime(:Now, '+1 second')
        AND posts_9.root_guid IS NOT NULL
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_10, posts AS posts_11
      WHERE people_2.id = people.id
        AND posts_10.author_id = people_2.id
        AND posts_10.created_at < datetime(:Now, '+1 second')
        AND posts_11.author_id = people_2.id
        AND posts_11.root_guid = posts_10.guid
        AND posts_11.type = 'Reshare'
    )
  );

-- View: photos-6af1b747
-- A user sees the id of photos (with columns of 1 more table) linked to them through people, depending on pending, created_at, closed_account and locked_at.
-- Handlers: people#show
SELECT people.id, photos.id
FROM people, users, photos
WHERE people.owner_id = :MyUserId
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.author_id = people.id
  AND NOT photos.pending
  AND photos.created_at < datetime(:Now, '+1 second');

-- View: photos-9fee0a20
-- A user sees photos linked to them through posts, comments, mentions and notifications, depending on type, mentions_container_type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, mentions, comments, notification_actors, posts, profiles, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND comments.id = mentions.mentions_container_id
  AND notification_actors.notification_id = notifications.id
  AND posts.id = comments.commentable_id
  AND posts.type = 'StatusMessage'
  AND TRIM(posts.text) = ''
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-86600813
-- A user sees photos linked to them through posts, comments, mentions and notifications, depending on type, mentions_container_type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, mentions, comments, notification_actors, posts, profiles, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND comments.id = mentions.mentions_container_id
  AND notification_actors.notification_id = notifications.id
  AND posts.id = comments.commentable_id
  AND posts.type = 'StatusMessage'
  AND posts.text IS NULL
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-dc887250
-- A user sees photos linked to them through posts, mentions and notifications, depending on type, mentions_container_type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, mentions, notification_actors, posts, profiles, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND TRIM(posts.text) = ''
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-d7a7c122
-- A user sees photos linked to them through posts, mentions and notifications, depending on type, mentions_container_type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, mentions, notification_actors, posts, profiles, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND posts.text IS NULL
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-4844fa8c
-- A user sees photos linked to them through posts and notifications, depending on type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, notification_actors, posts, profiles, profiles AS profiles_2, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::AlsoCommented'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND posts.type = 'StatusMessage'
  AND (posts.text IS NULL OR TRIM(posts.text) = '')
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-da8b923e
-- A user sees photos linked to them through posts and notifications, depending on type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, notification_actors, posts, profiles, profiles AS profiles_2, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::CommentOnPost'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND posts.type = 'StatusMessage'
  AND (posts.text IS NULL OR TRIM(posts.text) = '')
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-d0cfaf06
-- A user sees photos linked to them through posts and notifications, depending on type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, notification_actors, posts, profiles, profiles AS profiles_2, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Liked'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND posts.type = 'StatusMessage'
  AND (posts.text IS NULL OR TRIM(posts.text) = '')
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-eb4bbb32
-- A user sees photos linked to them through posts and notifications, depending on type, text, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT photos.*
FROM notifications, notification_actors, posts, profiles, profiles AS profiles_2, users, photos
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Reshared'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND posts.type = 'StatusMessage'
  AND (posts.text IS NULL OR TRIM(posts.text) = '')
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-eb63f114
-- A user sees photos, as the query below selects from people, users, photos and share_visibilities.
-- Handlers: people#show
SELECT photos.*
FROM people
CROSS JOIN users
CROSS JOIN people AS people_2
CROSS JOIN photos
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = photos.id AND share_visibilities.shareable_type = 'Photo'
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND photos.author_id <> people.id
  AND photos.author_id = people_2.id
  AND NOT photos.pending
  AND photos.created_at < datetime(:Now, '+1 second')
  AND (photos.public OR share_visibilities.user_id = :MyUserId);

-- View: photos-6dd21a60
-- A user sees photos, depending on author_id, public, type, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT photos.*
FROM people, posts, profiles, users, photos
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: photos-97feb669
-- A user sees photos, depending on author_id, public, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT photos.*
FROM people, posts, profiles, users, photos
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.root_guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: photos-f1a3184f
-- A user sees photos linked to them through posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT photos.*
FROM people, posts, users, photos
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: photos-74328414
-- A user sees photos linked to them through posts and people, depending on share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT photos.*
FROM people, posts, users, photos
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.root_guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: photos-ce16f482
-- A user sees photos linked to them through posts and share_visibilities, depending on shareable_type, type, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT photos.*
FROM share_visibilities, posts, profiles, users, photos
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.guid;

-- View: photos-690efc2e
-- A user sees photos linked to them through posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT photos.*
FROM share_visibilities, posts, profiles, users, photos
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND photos.status_message_guid = posts.root_guid;

-- View: pods-26cbed85
-- A user sees the pods whose id matches the pod_id of a person where (closed_account is false or closed_account is null), if there is a user where id is theirs and locked_at is null.
-- Handlers: people#show
SELECT pods.*
FROM users, people, pods
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND pods.id = people.pod_id;

-- View: poll_answers-99aed36f
-- A user sees poll_answers, depending on author_id, public, type, share_visibilities, people, posts, polls, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_answers.*
FROM people, posts, polls, profiles, users, poll_answers
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND polls.status_message_id = posts.id
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_answers.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = polls.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_answers-a90def64
-- A user sees poll_answers linked to them through polls, posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_answers.*
FROM people, posts, polls, users, poll_answers
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND polls.status_message_id = posts.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_answers.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = polls.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_answers-7cf32235
-- A user sees poll_answers, depending on author_id, public, share_visibilities, people, posts, polls, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_answers.*
FROM people, posts, posts AS posts_2, polls, profiles, profiles AS profiles_2, users, poll_answers
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND polls.status_message_id = posts_2.id
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_answers.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_answers-b2ec3c8a
-- A user sees poll_answers linked to them through polls, posts, posts and people, depending on share_visibilities, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_answers.*
FROM people, posts, posts AS posts_2, polls, profiles, users, poll_answers
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND polls.status_message_id = posts_2.id
  AND profiles.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_answers.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_answers-e61d5869
-- A user sees poll_answers linked to them through polls and share_visibilities, depending on shareable_type, type, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_answers.*
FROM share_visibilities, polls, posts, profiles, users, poll_answers
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND polls.status_message_id = share_visibilities.shareable_id
  AND posts.id = polls.status_message_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_answers.poll_id = polls.id;

-- View: poll_answers-955d4455
-- A user sees poll_answers linked to them through polls, posts, posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_answers.*
FROM share_visibilities, posts, posts AS posts_2, polls, profiles, profiles AS profiles_2, users, poll_answers
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND polls.status_message_id = posts_2.id
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_answers.poll_id = polls.id;

-- View: poll_participations-bae468df
-- A user sees poll_participations linked to them through people, depending on author_id, public, type, share_visibilities, polls, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_participations.*
FROM people, polls, posts, profiles, users, poll_participations
WHERE people.owner_id = :MyUserId
  AND posts.id = polls.status_message_id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_participations.author_id = people.id
  AND poll_participations.author_id <> posts.author_id
  AND poll_participations.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = polls.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_participations-9a7dba3d
-- A user sees poll_participations linked to them through people, depending on type, share_visibilities, polls, posts and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_participations.*
FROM people, polls, posts, users, poll_participations
WHERE people.owner_id = :MyUserId
  AND posts.id = polls.status_message_id
  AND posts.type = 'StatusMessage'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_participations.author_id = people.id
  AND poll_participations.author_id = posts.author_id
  AND poll_participations.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = polls.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_participations-26657718
-- A user sees poll_participations linked to them through people, depending on author_id, public, share_visibilities, posts, polls, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_participations.*
FROM people, posts, posts AS posts_2, polls, profiles, profiles AS profiles_2, users, poll_participations
WHERE people.owner_id = :MyUserId
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND polls.status_message_id = posts_2.id
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_participations.author_id = people.id
  AND poll_participations.author_id <> posts.author_id
  AND poll_participations.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_participations-ed13efac
-- A user sees poll_participations linked to them through people, depending on share_visibilities, posts, polls, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_participations.*
FROM people, posts, posts AS posts_2, polls, profiles, users, poll_participations
WHERE people.owner_id = :MyUserId
  AND posts_2.guid = posts.root_guid
  AND polls.status_message_id = posts_2.id
  AND profiles.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_participations.author_id = people.id
  AND poll_participations.author_id = posts.author_id
  AND poll_participations.poll_id = polls.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: poll_participations-05e16d36
-- A user sees poll_participations linked to them through people, depending on shareable_type, type, share_visibilities, polls, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_participations.*
FROM people, share_visibilities, polls, posts, profiles, users, poll_participations
WHERE people.owner_id = :MyUserId
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND polls.status_message_id = share_visibilities.shareable_id
  AND posts.id = polls.status_message_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_participations.author_id = people.id
  AND poll_participations.poll_id = polls.id;

-- View: poll_participations-9aa8f6a5
-- A user sees poll_participations linked to them through people, depending on shareable_type, share_visibilities, posts, polls, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT poll_participations.*
FROM people, share_visibilities, posts, posts AS posts_2, polls, profiles, profiles AS profiles_2, users, poll_participations
WHERE people.owner_id = :MyUserId
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND polls.status_message_id = posts_2.id
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND poll_participations.author_id = people.id
  AND poll_participations.poll_id = polls.id;

-- View: polls-b8388387
-- A user sees polls, depending on author_id, public, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT polls.*
FROM people, posts, posts AS posts_2, profiles, profiles AS profiles_2, users, polls
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND polls.status_message_id = posts_2.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: polls-0ccbff6e
-- A user sees polls linked to them through posts, posts and people, depending on share_visibilities, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT polls.*
FROM people, posts, posts AS posts_2, profiles, users, polls
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND polls.status_message_id = posts_2.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: polls-17645b6a
-- A user sees polls, depending on author_id, public, type, share_visibilities, people, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT polls.*
FROM people, posts, profiles, users, polls
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND polls.status_message_id = posts.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = polls.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: polls-ea1c04b0
-- A user sees polls linked to them through posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT polls.*
FROM people, posts, users, polls
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND polls.status_message_id = posts.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = polls.status_message_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: polls-8ef336cc
-- A user sees polls linked to them through posts, posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT polls.*
FROM share_visibilities, posts, posts AS posts_2, profiles, profiles AS profiles_2, users, polls
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = posts_2.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND polls.status_message_id = posts_2.id;

-- View: polls-f317cd6f
-- A user sees polls linked to them through share_visibilities, depending on shareable_type, type, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
-- Approximation: a LIMIT on the rows of polls is left out
SELECT polls.*
FROM share_visibilities, users, posts, profiles, polls
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND polls.status_message_id = share_visibilities.shareable_id
  AND polls.status_message_id = posts.id;

-- View: posts-48f627f0
-- A user sees the id of posts (with columns of 2 more tables) linked to them through mentions and people, depending on author_id, public, mentions_container_type, person_id and 2 others.
-- Handlers: posts#show
SELECT mentions.id, people.id, posts.id
FROM mentions, people, users, posts
WHERE mentions.mentions_container_type = 'Post'
  AND people.id = mentions.person_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = mentions.mentions_container_id
  AND posts.author_id <> mentions.person_id
  AND posts.public
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = mentions.mentions_container_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-6428b5d4
-- A user sees the id of posts (with columns of 2 more tables) linked to them through mentions and people, depending on mentions_container_type, share_visibilities and locked_at.
-- Handlers: posts#show
SELECT mentions.id, people.id, posts.id
FROM mentions, people, users, posts
WHERE mentions.mentions_container_type = 'Post'
  AND people.id = mentions.person_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = mentions.mentions_container_id
  AND posts.author_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = mentions.mentions_container_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-df78d22b
-- A user sees the id of posts (with columns of 1 more table) linked to them through share_visibilities, depending on shareable_type, people, participations, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT people.id, posts.id
FROM people, participations, share_visibilities, users, profiles, posts
WHERE people.owner_id = :MyUserId
  AND participations.author_id = people.id
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = participations.target_id
  AND posts.id = share_visibilities.shareable_id
  AND posts.author_id = profiles.person_id;

-- View: posts-ca52e44f
-- A user sees the id of posts (with columns of 1 more table) linked to them through people, depending on share_visibilities, participations and locked_at.
-- Handlers: people#stream, posts#show
SELECT people.id, posts.id
FROM people, participations, users, posts
WHERE people.owner_id = :MyUserId
  AND participations.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = participations.target_id
  AND posts.author_id = people.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-24755a64
-- A user sees the id of posts (with columns of 1 more table) linked to them through participations and people, depending on author_id, public, share_visibilities, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT people.id, posts.id
FROM people, participations, users, profiles, posts
WHERE people.owner_id = :MyUserId
  AND participations.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = participations.target_id
  AND posts.author_id <> people.id
  AND posts.author_id = profiles.person_id
  AND posts.public
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-b7c5922b
-- A user sees the id of posts (with columns of 1 more table) linked to them through participations and people, depending on shareable_type, share_visibilities, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT people.id, posts_2.id
FROM people, participations, share_visibilities, posts, profiles, users, profiles AS profiles_2, posts AS posts_2
WHERE people.owner_id = :MyUserId
  AND participations.author_id = people.id
  AND share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts_2.id = participations.target_id
  AND posts_2.author_id = profiles_2.person_id
  AND posts_2.guid = posts.root_guid;

-- View: posts-fc7c2871
-- A user sees the id of posts (with columns of 1 more table) linked to them through participations and people, depending on author_id, public, share_visibilities, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT people.id, posts_2.id
FROM people, posts, participations, profiles, users, profiles AS profiles_2, posts AS posts_2
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND participations.author_id = people.id
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts_2.id = participations.target_id
  AND posts_2.author_id = profiles_2.person_id
  AND posts_2.guid = posts.root_guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-e4e78154
-- A user sees the id of posts (with columns of 1 more table) linked to them through participations and people, depending on share_visibilities, posts, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT people.id, posts_2.id
FROM people, posts, participations, users, profiles, posts AS posts_2
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND participations.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts_2.id = participations.target_id
  AND posts_2.author_id = profiles.person_id
  AND posts_2.guid = posts.root_guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-381027b3
-- A user sees posts linked to them through comments, mentions and notifications, depending on type, mentions_container_type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT posts.*
FROM notifications, mentions, comments, notification_actors, profiles, users, posts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND comments.id = mentions.mentions_container_id
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = comments.commentable_id;

-- View: posts-3b42036f
-- A user sees posts linked to them through mentions and notifications, depending on type, mentions_container_type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT posts.*
FROM notifications, mentions, notification_actors, profiles, users, posts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = mentions.mentions_container_id;

-- View: posts-24345b6b
-- A user sees posts linked to them through notifications, depending on type and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT posts.*
FROM notifications, users, posts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::AlsoCommented'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = notifications.target_id;

-- View: posts-700d0c3d
-- A user sees posts linked to them through notifications, depending on type and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT posts.*
FROM notifications, users, posts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::CommentOnPost'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = notifications.target_id;

-- View: posts-69c67dbb
-- A user sees the posts whose id matches the target_id of a notification where recipient_id is theirs and type is 'Notifications::Liked', if there is a user where id is theirs and locked_at is null.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT posts.*
FROM notifications, users, posts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Liked'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = notifications.target_id;

-- View: posts-bf8b987c
-- A user sees the posts whose id matches the target_id of a notification where recipient_id is theirs and type is 'Notifications::Reshared', if there is a user where id is theirs and locked_at is null.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT posts.*
FROM notifications, users, posts
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Reshared'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = notifications.target_id;

-- View: posts-87718b25
-- A user sees posts, depending on author_id, public, share_visibilities, people and locked_at.
-- Handlers: comments#index, notifications#index, people#stream, posts#show
SELECT posts.*
FROM people, users, posts
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.author_id <> people.id
  AND posts.public
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-ba8053b9
-- A user sees posts linked to them through people, depending on share_visibilities and locked_at.
-- Handlers: comments#index, people#stream, posts#show
SELECT posts.*
FROM people, users, posts
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.author_id = people.id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-d93d8e03
-- A user sees the posts whose id matches the shareable_id of a share_visibility where user_id is theirs and shareable_type is 'Post', if there is a user where id is theirs and locked_at is null.
-- Handlers: comments#index, people#stream, posts#show
SELECT posts.*
FROM share_visibilities, users, posts
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts.id = share_visibilities.shareable_id;

-- View: posts-8c7cb2f4
-- A user sees posts (with columns of 1 more table), as the query below selects from people, users, posts and share_visibilities.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT posts.*, share_visibilities.id
FROM people
CROSS JOIN users
CROSS JOIN people AS people_2
CROSS JOIN posts
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND posts.author_id <> people.id
  AND posts.author_id = people_2.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: posts-f84ce064
-- A user sees posts, depending on author_id, public, share_visibilities, people, posts and locked_at.
-- Handlers: people#stream, posts#show
SELECT posts_2.*
FROM people, posts, users, posts AS posts_2
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts_2.guid = posts.root_guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-d33feaf5
-- A user sees posts linked to them through posts and people, depending on share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT posts_2.*
FROM people, posts, users, posts AS posts_2
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts_2.guid = posts.root_guid
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: posts-739d2e65
-- A user sees posts linked to them through posts and share_visibilities, depending on shareable_type and locked_at.
-- Handlers: people#stream, posts#show
SELECT posts_2.*
FROM share_visibilities, posts, users, posts AS posts_2
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND posts_2.guid = posts.root_guid;

-- View: profiles-9691dbe2
-- A user sees the first_name and last_name of profiles (with columns of 2 more tables) linked to them through contacts, depending on sharing, receiving, people and locked_at.
-- Handlers: conversations#index
SELECT contacts.id, people.diaspora_handle, profiles.first_name, profiles.last_name
FROM contacts, people, users, profiles
WHERE contacts.user_id = :MyUserId
  AND contacts.sharing
  AND contacts.receiving
  AND people.id = contacts.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = contacts.person_id;

-- View: profiles-65f76c66
-- A user sees profiles linked to them through mentions, comments, posts and people, depending on mentions_container_type, share_visibilities and locked_at.
-- Handlers: comments#index, people#stream
SELECT profiles.*
FROM comments, mentions, posts, people, users, profiles
WHERE mentions.mentions_container_id = comments.id
  AND mentions.mentions_container_type = 'Comment'
  AND posts.id = comments.commentable_id
  AND people.id = posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-53e8a215
-- A user sees profiles, depending on mentions_container_type, public, author_id, share_visibilities, comments, mentions, posts, people and locked_at.
-- Handlers: comments#index, people#stream
SELECT profiles.*
FROM comments, mentions, posts, people, users, profiles
WHERE mentions.mentions_container_id = comments.id
  AND mentions.mentions_container_type = 'Comment'
  AND posts.id = comments.commentable_id
  AND posts.public
  AND people.id <> posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-aa394145
-- A user sees profiles linked to them through comments, posts and people, depending on share_visibilities and locked_at.
-- Handlers: comments#index, people#stream
SELECT profiles.*
FROM comments, posts, people, users, profiles
WHERE posts.id = comments.commentable_id
  AND people.id = posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = comments.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-a452e955
-- A user sees profiles, depending on public, author_id, share_visibilities, comments, posts, people and locked_at.
-- Handlers: comments#index, people#stream
SELECT profiles.*
FROM comments, posts, people, users, profiles
WHERE posts.id = comments.commentable_id
  AND posts.public
  AND people.id <> posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = comments.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = comments.commentable_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-91bd4df1
-- A user sees profiles linked to them through contacts, depending on type, notifications and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles.*
FROM contacts, notifications, users, profiles
WHERE contacts.user_id = :MyUserId
  AND notifications.recipient_id = :MyUserId
  AND notifications.type IN ('Notification', 'Notifications::PrivateMessage', 'Notifications::StartedSharing')
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = contacts.person_id
  AND profiles.person_id = notifications.target_id;

-- View: profiles-1f44ac0a
-- A user sees profiles linked to them through likes, posts and people, depending on positive, target_type, share_visibilities and locked_at.
-- Handlers: posts#show
-- Approximation: a LIMIT on the rows of likes is left out
SELECT profiles.*
FROM likes, posts, people, users, profiles
WHERE likes.positive
  AND likes.target_type = 'Post'
  AND posts.id = likes.target_id
  AND people.id = posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = likes.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = likes.target_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-a4fbb87b
-- A user sees profiles, depending on mentions_container_type, public, root_guid, author_id, share_visibilities, mentions, posts, people and locked_at.
-- Handlers: posts#show
SELECT profiles.*
FROM mentions, posts, people, users, profiles
WHERE mentions.mentions_container_type = 'Post'
  AND posts.id = mentions.mentions_container_id
  AND posts.public
  AND posts.root_guid IS NULL
  AND people.id <> posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = mentions.mentions_container_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-96b44968
-- A user sees profiles linked to them through mentions, posts and people, depending on mentions_container_type, root_guid, share_visibilities and locked_at.
-- Handlers: posts#show
SELECT profiles.*
FROM mentions, posts, people, users, profiles
WHERE mentions.mentions_container_type = 'Post'
  AND posts.id = mentions.mentions_container_id
  AND posts.root_guid IS NULL
  AND people.id = posts.author_id
  AND people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = mentions.mentions_container_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-e2982ab9
-- A user sees profiles linked to them through notification_actors and notifications, depending on locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles.*
FROM notifications, notification_actors, users, profiles
WHERE notifications.recipient_id = :MyUserId
  AND notification_actors.notification_id = notifications.id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = notification_actors.person_id;

-- View: profiles-b20f7521
-- A user sees profiles, as the query below selects from people, posts, mentions and 3 more tables.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT profiles.*
FROM people
CROSS JOIN people AS people_2
CROSS JOIN posts
CROSS JOIN mentions
CROSS JOIN users
CROSS JOIN profiles
LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts.id AND share_visibilities.shareable_type = 'Post'
WHERE people.owner_id = :MyUserId
  AND people_2.id <> people.id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND posts.author_id = people_2.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND (posts.public OR share_visibilities.user_id = :MyUserId);

-- View: profiles-89304aa5
-- A user sees profiles linked to them through conversation_visibilities, conversation_visibilities and people, depending on conversation_visibilities, conversations and locked_at.
-- Handlers: conversations#index
-- Approximation: a LIMIT on the rows of conversation_visibilities is left out
SELECT profiles.*
FROM people, conversation_visibilities, conversation_visibilities AS conversation_visibilities_2, users, profiles
WHERE people.owner_id = :MyUserId
  AND conversation_visibilities.person_id = people.id
  AND conversation_visibilities_2.conversation_id = conversation_visibilities.conversation_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = conversation_visibilities_2.person_id
  AND EXISTS (
    SELECT 1
    FROM (
      SELECT DISTINCT conversation_visibilities_3.id
      FROM conversation_visibilities AS conversation_visibilities_3
      LEFT JOIN conversations ON conversations.id = conversation_visibilities_3.conversation_id
      WHERE conversation_visibilities_3.person_id = conversation_visibilities.person_id
    ) AS derived
  );

-- View: profiles-231f8cb7
-- A user sees profiles linked to them through messages, conversation_visibilities and people, depending on conversation_visibilities, conversations and locked_at.
-- Handlers: conversations#index
-- Approximation: a LIMIT on the rows of conversation_visibilities is left out
SELECT profiles.*
FROM people, conversation_visibilities, messages, users, profiles
WHERE people.owner_id = :MyUserId
  AND conversation_visibilities.person_id = people.id
  AND messages.conversation_id = conversation_visibilities.conversation_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = messages.author_id
  AND EXISTS (
    SELECT 1
    FROM (
      SELECT DISTINCT conversation_visibilities_2.id
      FROM conversation_visibilities AS conversation_visibilities_2
      LEFT JOIN conversations ON conversations.id = conversation_visibilities_2.conversation_id
      WHERE conversation_visibilities_2.person_id = conversation_visibilities.person_id
    ) AS derived
  );

-- View: profiles-c1cc7a03
-- A user sees profiles linked to them through mentions, posts and people, depending on closed_account, created_at, mentions_container_type and locked_at.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
SELECT profiles.*
FROM people, posts, mentions, users, profiles
WHERE people.owner_id = :MyUserId
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND posts.author_id = people.id
  AND posts.created_at < datetime(:Now, '+1 second')
  AND mentions.mentions_container_id = posts.id
  AND mentions.mentions_container_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id;

-- View: profiles-f9494831
-- A user sees profiles linked to them through photos, posts and people, depending on share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM people, posts, photos, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND photos.status_message_guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = photos.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-c7a3d699
-- A user sees profiles linked to them through photos, posts and people, depending on type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM people, posts, photos, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND photos.status_message_guid = posts.guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = photos.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-4e315236
-- A user sees profiles, depending on author_id, public, mentions_container_type, share_visibilities, people, posts, mentions and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM people, posts, posts AS posts_2, mentions, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND mentions.mentions_container_id = posts_2.id
  AND mentions.mentions_container_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-48519479
-- A user sees profiles linked to them through mentions, posts, posts and people, depending on mentions_container_type, share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM people, posts, posts AS posts_2, mentions, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND mentions.mentions_container_id = posts_2.id
  AND mentions.mentions_container_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-c4c0c3ba
-- A user sees profiles, depending on author_id, public, share_visibilities, people, posts and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM people, posts, posts AS posts_2, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = posts_2.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-e9572df5
-- A user sees profiles linked to them through posts, posts and people, depending on share_visibilities and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM people, posts, posts AS posts_2, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = posts_2.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-4215a2ad
-- A user sees profiles, depending on person_id, public, share_visibilities, people, posts and locked_at.
-- Handlers: notifications#index, posts#show
SELECT profiles.*
FROM people, posts, users, profiles
WHERE people.owner_id = :MyUserId
  AND posts.public
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id <> people.id
  AND profiles.person_id = posts.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-8f414a65
-- A user sees the profiles whose person_id matches a person where owner_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT profiles.*
FROM people, users, profiles
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = people.id;

-- View: profiles-fb945670
-- A user sees profiles linked to them through people, depending on closed_account, posts, likes, people, share_visibilities, locked_at and last_seen.
-- Handlers: people#stream
-- Approximation: a LIMIT on the rows of posts is left out
-- Approximation: a condition on the request parameter guid is left out
SELECT profiles.*
FROM people, users, profiles
WHERE people.owner_id = :MyUserId
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = people.id
  AND (
    users.last_seen IS NULL
    OR users.last_seen < datetime(:Now, '-5 minutes')
    OR EXISTS (
      SELECT 1
      FROM posts
      WHERE (NOT people.closed_account OR people.closed_account IS NULL)
        AND posts.author_id = profiles.person_id
        AND posts.created_at < datetime(:Now, '+1 second')
        AND posts.root_guid IS NOT NULL
    )
    OR EXISTS (
      SELECT 1
      FROM likes, posts AS posts_2
      WHERE (NOT people.closed_account OR people.closed_account IS NULL)
        AND likes.author_id = profiles.person_id
        AND likes.positive
        AND likes.target_type = 'Post'
        AND posts_2.id = likes.target_id
        AND posts_2.author_id = profiles.person_id
        AND posts_2.created_at < datetime(:Now, '+1 second')
    )
    OR EXISTS (
      SELECT 1
      FROM posts AS posts_3, posts AS posts_4
      WHERE (NOT people.closed_account OR people.closed_account IS NULL)
        AND posts_3.author_id = profiles.person_id
        AND posts_3.created_at < datetime(:Now, '+1 second')
        AND posts_4.author_id = profiles.person_id
        AND posts_4.root_guid = posts_3.guid
        AND posts_4.type = 'Reshare'
    )
    OR EXISTS (
      SELECT 1
      FROM people AS people_2 CROSS JOIN posts AS posts_5 CROSS JOIN posts AS posts_6
      LEFT JOIN share_visibilities ON share_visibilities.shareable_id = posts_5.id
        AND share_visibilities.shareable_type = 'Post'
      WHERE people_2.id <> profiles.person_id
        AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
        AND posts_5.author_id = people_2.id
        AND posts_5.created_at < datetime(:Now, '+1 second')
        AND posts_6.author_id = profiles.person_id
        AND posts_6.root_guid = posts_5.root_guid
        AND posts_6.type = 'Reshare'
        AND (posts_5.public OR share_visibilities.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM likes AS likes_2 CROSS JOIN people AS people_3 CROSS JOIN posts AS posts_7 CROSS JOIN posts AS posts_8
      LEFT JOIN share_visibilities AS share_visibilities_2 ON share_visibilities_2.shareable_id = posts_7.id
        AND share_visibilities_2.shareable_type = 'Post'
      WHERE likes_2.author_id = profiles.person_id
        AND likes_2.positive
        AND likes_2.target_type = 'Post'
        AND people_3.id <> profiles.person_id
        AND (NOT people_3.closed_account OR people_3.closed_account IS NULL)
        AND posts_7.author_id = people_3.id
        AND posts_7.created_at < datetime(:Now, '+1 second')
        AND posts_8.id = likes_2.target_id
        AND posts_8.guid = posts_7.root_guid
        AND (posts_7.public OR share_visibilities_2.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM people AS people_4 CROSS JOIN posts AS posts_9 CROSS JOIN posts AS posts_10
      LEFT JOIN share_visibilities AS share_visibilities_3 ON share_visibilities_3.shareable_id = posts_9.id
        AND share_visibilities_3.shareable_type = 'Post'
      WHERE people_4.id <> profiles.person_id
        AND people_4.closed_account IS NULL
        AND posts_9.author_id = people_4.id
        AND posts_9.created_at < datetime(:Now, '+1 second')
        AND posts_10.author_id = profiles.person_id
        AND posts_10.root_guid = posts_9.root_guid
        AND posts_10.type = 'Reshare'
        AND (posts_9.public OR share_visibilities_3.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM people AS people_5 CROSS JOIN posts AS posts_11 CROSS JOIN posts AS posts_12
      LEFT JOIN share_visibilities AS share_visibilities_4 ON share_visibilities_4.shareable_id = posts_11.id
        AND share_visibilities_4.shareable_type = 'Post'
      WHERE people_5.id <> profiles.person_id
        AND people_5.closed_account IS NULL
        AND posts_11.author_id = people_5.id
        AND posts_11.created_at < datetime(:Now, '+1 second')
        AND posts_12.author_id = profiles.person_id
        AND posts_12.root_guid = posts_11.guid
        AND posts_12.type = 'Reshare'
        AND (posts_11.public OR share_visibilities_4.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM likes AS likes_3 CROSS JOIN people AS people_6 CROSS JOIN posts AS posts_13 CROSS JOIN posts AS posts_14
      LEFT JOIN share_visibilities AS share_visibilities_5 ON share_visibilities_5.shareable_id = posts_13.id
        AND share_visibilities_5.shareable_type = 'Post'
      WHERE likes_3.author_id = profiles.person_id
        AND likes_3.positive
        AND likes_3.target_type = 'Post'
        AND people_6.id <> profiles.person_id
        AND people_6.closed_account IS NULL
        AND posts_13.author_id = people_6.id
        AND posts_13.created_at < datetime(:Now, '+1 second')
        AND posts_14.id = likes_3.target_id
        AND posts_14.guid = posts_13.root_guid
        AND (posts_13.public OR share_visibilities_5.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM likes AS likes_4 CROSS JOIN posts AS posts_15 CROSS JOIN people AS people_7
      LEFT JOIN share_visibilities AS share_visibilities_6 ON share_visibilities_6.shareable_id = posts_15.id
        AND share_visibilities_6.shareable_type = 'Post'
      WHERE likes_4.author_id = profiles.person_id
        AND likes_4.positive
        AND likes_4.target_type = 'Post'
        AND posts_15.id = likes_4.target_id
        AND posts_15.created_at < datetime(:Now, '+1 second')
        AND people_7.id <> profiles.person_id
        AND people_7.id = posts_15.author_id
        AND (NOT people_7.closed_account OR people_7.closed_account IS NULL)
        AND (posts_15.public OR share_visibilities_6.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM people AS people_8 CROSS JOIN posts AS posts_16 CROSS JOIN posts AS posts_17
      LEFT JOIN share_visibilities AS share_visibilities_7 ON share_visibilities_7.shareable_id = posts_16.id
        AND share_visibilities_7.shareable_type = 'Post'
      WHERE people_8.id <> profiles.person_id
        AND (NOT people_8.closed_account OR people_8.closed_account IS NULL)
        AND posts_16.author_id = people_8.id
        AND posts_16.created_at < datetime(:Now, '+1 second')
        AND posts_17.author_id = profiles.person_id
        AND posts_17.root_guid = posts_16.guid
        AND posts_17.type = 'Reshare'
        AND (posts_16.public OR share_visibilities_7.user_id = :MyUserId)
    )
    OR EXISTS (
      SELECT 1
      FROM likes AS likes_5 CROSS JOIN posts AS posts_18 CROSS JOIN people AS people_9
      LEFT JOIN share_visibilities AS share_visibilities_8 ON share_visibilities_8.shareable_id = posts_18.id
        AND share_visibilities_8.shareable_type = 'Post'
      WHERE likes_5.author_id = profiles.person_id
        AND likes_5.positive
        AND likes_5.target_type = 'Post'
        AND posts_18.id = likes_5.target_id
        AND posts_18.created_at < datetime(:Now, '+1 second')
        AND people_9.id <> profiles.person_id
        AND people_9.id = posts_18.author_id
        AND people_9.closed_account IS NULL
        AND (posts_18.public OR share_visibilities_8.user_id = :MyUserId)
    )
  );

-- View: profiles-3d0fb08a
-- A user sees profiles linked to them through mentions, comments and share_visibilities, depending on shareable_type, mentions_container_type and locked_at.
-- Handlers: comments#index, people#stream
SELECT profiles.*
FROM share_visibilities, comments, mentions, users, profiles
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND comments.commentable_id = share_visibilities.shareable_id
  AND mentions.mentions_container_id = comments.id
  AND mentions.mentions_container_type = 'Comment'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id;

-- View: profiles-9a8b178d
-- A user sees profiles linked to them through comments and share_visibilities, depending on shareable_type and locked_at.
-- Handlers: comments#index, people#stream
SELECT profiles.*
FROM share_visibilities, comments, users, profiles
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND comments.commentable_id = share_visibilities.shareable_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = comments.author_id;

-- View: profiles-a070315c
-- A user sees profiles linked to them through mentions and share_visibilities, depending on shareable_type, mentions_container_type, root_guid, posts and locked_at.
-- Handlers: posts#show
SELECT profiles.*
FROM share_visibilities, mentions, posts, users, profiles
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND mentions.mentions_container_id = share_visibilities.shareable_id
  AND mentions.mentions_container_type = 'Post'
  AND posts.id = mentions.mentions_container_id
  AND posts.root_guid IS NULL
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id;

-- View: profiles-2fcd62ea
-- A user sees profiles linked to them through mentions, posts, posts and share_visibilities, depending on shareable_type, mentions_container_type and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM share_visibilities, posts, posts AS posts_2, mentions, users, profiles
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND mentions.mentions_container_id = posts_2.id
  AND mentions.mentions_container_type = 'Post'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = mentions.person_id;

-- View: profiles-c12f899e
-- A user sees profiles linked to them through posts, posts and share_visibilities, depending on shareable_type and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles.*
FROM share_visibilities, posts, posts AS posts_2, users, profiles
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = posts_2.author_id;

-- View: profiles-5d2b6bdf
-- A user sees profiles linked to them through posts and share_visibilities, depending on shareable_type and locked_at.
-- Handlers: notifications#index, posts#show
SELECT profiles.*
FROM share_visibilities, posts, users, profiles
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles.person_id = posts.author_id;

-- View: profiles-ad0c5590
-- A user sees the profiles whose person_id matches a person where (closed_account is false or closed_account is null), if there is a user where id is theirs and locked_at is null.
-- Handlers: people#show, people#stream
SELECT profiles.*
FROM users, people, profiles
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND profiles.person_id = people.id;

-- View: profiles-0288e1ba
-- A user sees profiles, depending on positive, target_type, public, author_id, share_visibilities, likes, posts, people, profiles and locked_at.
-- Handlers: posts#show
-- Approximation: a LIMIT on the rows of likes is left out
SELECT profiles_2.*
FROM likes, posts, people, profiles, users, profiles AS profiles_2
WHERE likes.positive
  AND likes.target_type = 'Post'
  AND posts.id = likes.target_id
  AND posts.public
  AND people.id <> posts.author_id
  AND people.owner_id = :MyUserId
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = likes.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = likes.target_id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-9d2356ce
-- A user sees profiles linked to them through mentions, comments, mentions and notifications, depending on type, mentions_container_type, notification_actors, posts, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, mentions, comments, mentions AS mentions_2, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND comments.id = mentions.mentions_container_id
  AND mentions_2.mentions_container_id = comments.commentable_id
  AND mentions_2.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = comments.commentable_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = mentions_2.person_id;

-- View: profiles-8354911e
-- A user sees profiles linked to them through posts, comments, mentions and notifications, depending on type, mentions_container_type, text, guid, photos, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, mentions, comments, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInComment'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Comment'
  AND comments.id = mentions.mentions_container_id
  AND notification_actors.notification_id = notifications.id
  AND posts.id = comments.commentable_id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id
  AND (
    posts.type = 'Reshare'
    OR EXISTS (
      SELECT 1
      FROM photos
      WHERE posts.type = 'StatusMessage'
        AND (posts.text IS NULL OR TRIM(posts.text) = '')
        AND photos.status_message_guid = posts.guid
    )
  );

-- View: profiles-e7e9a80b
-- A user sees profiles linked to them through mentions, mentions and notifications, depending on type, mentions_container_type, notification_actors, posts, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, mentions, mentions AS mentions_2, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND mentions_2.mentions_container_id = mentions.mentions_container_id
  AND mentions_2.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = mentions_2.person_id;

-- View: profiles-4a41217d
-- A user sees profiles linked to them through posts, mentions and notifications, depending on type, mentions_container_type, text, notification_actors, photos, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, mentions, notification_actors, posts, photos, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND TRIM(posts.text) = ''
  AND photos.status_message_guid = posts.guid
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id;

-- View: profiles-773f7879
-- A user sees profiles linked to them through posts, mentions and notifications, depending on type, mentions_container_type, text, notification_actors, photos, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, mentions, notification_actors, posts, photos, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::MentionedInPost'
  AND mentions.id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND posts.text IS NULL
  AND photos.status_message_guid = posts.guid
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id;

-- View: profiles-6444ee2a
-- A user sees profiles linked to them through posts and notifications, depending on type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::AlsoCommented'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id;

-- View: profiles-c728a1ab
-- A user sees profiles linked to them through posts and notifications, depending on type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::CommentOnPost'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id;

-- View: profiles-0db5f7db
-- A user sees profiles linked to them through posts and notifications, depending on type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Liked'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id;

-- View: profiles-c2de74b1
-- A user sees profiles linked to them through posts and notifications, depending on type, notification_actors, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_2.*
FROM notifications, notification_actors, posts, profiles, users, profiles AS profiles_2
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Reshared'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = notifications.target_id
  AND profiles.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = posts.author_id;

-- View: profiles-6be672d7
-- A user sees profiles, depending on author_id, public, share_visibilities, people, posts, photos, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles_2.*
FROM people, posts, photos, profiles, users, profiles AS profiles_2
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND photos.status_message_guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = photos.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-35ab3b49
-- A user sees profiles, depending on author_id, public, type, share_visibilities, people, posts, photos, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles_2.*
FROM people, posts, photos, profiles, users, profiles AS profiles_2
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND photos.status_message_guid = posts.guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = photos.author_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: profiles-0ba4b228
-- A user sees profiles linked to them through likes and share_visibilities, depending on shareable_type, positive, target_type, posts, profiles and locked_at.
-- Handlers: posts#show
-- Approximation: a LIMIT on the rows of likes is left out
SELECT profiles_2.*
FROM share_visibilities, likes, posts, profiles, users, profiles AS profiles_2
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND likes.target_id = share_visibilities.shareable_id
  AND likes.positive
  AND likes.target_type = 'Post'
  AND posts.id = likes.target_id
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = likes.author_id;

-- View: profiles-bb70cfab
-- A user sees profiles linked to them through photos, posts and share_visibilities, depending on shareable_type, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles_2.*
FROM share_visibilities, posts, photos, profiles, users, profiles AS profiles_2
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND photos.status_message_guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = photos.author_id;

-- View: profiles-67c8ef1f
-- A user sees profiles linked to them through photos, posts and share_visibilities, depending on shareable_type, type, profiles and locked_at.
-- Handlers: people#stream, posts#show
SELECT profiles_2.*
FROM share_visibilities, posts, photos, profiles, users, profiles AS profiles_2
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts.type = 'StatusMessage'
  AND photos.status_message_guid = posts.guid
  AND profiles.person_id = posts.author_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_2.person_id = photos.author_id;

-- View: profiles-c4495998
-- A user sees profiles linked to them through mentions and notifications, depending on type, mentions_container_type, notification_actors, posts, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_3.*
FROM notifications, mentions, notification_actors, posts, profiles, profiles AS profiles_2, users, profiles AS profiles_3
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::AlsoCommented'
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_3.person_id = mentions.person_id;

-- View: profiles-a547ea8d
-- A user sees profiles linked to them through mentions and notifications, depending on type, mentions_container_type, notification_actors, posts, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_3.*
FROM notifications, mentions, notification_actors, posts, profiles, profiles AS profiles_2, users, profiles AS profiles_3
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::CommentOnPost'
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_3.person_id = mentions.person_id;

-- View: profiles-b8058ed6
-- A user sees profiles linked to them through mentions and notifications, depending on type, mentions_container_type, notification_actors, posts, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_3.*
FROM notifications, mentions, notification_actors, posts, profiles, profiles AS profiles_2, users, profiles AS profiles_3
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Liked'
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_3.person_id = mentions.person_id;

-- View: profiles-0302c284
-- A user sees profiles linked to them through mentions and notifications, depending on type, mentions_container_type, notification_actors, posts, profiles and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles_3.*
FROM notifications, mentions, notification_actors, posts, profiles, profiles AS profiles_2, users, profiles AS profiles_3
WHERE notifications.recipient_id = :MyUserId
  AND notifications.type = 'Notifications::Reshared'
  AND mentions.mentions_container_id = notifications.target_id
  AND mentions.mentions_container_type = 'Post'
  AND notification_actors.notification_id = notifications.id
  AND posts.id = mentions.mentions_container_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND profiles_2.person_id = notification_actors.person_id
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND profiles_3.person_id = mentions.person_id;

-- View: services-f37696ed
-- A user sees the services whose user_id is theirs, if there is a user where id is theirs and locked_at is null.
-- Handlers: conversations#index, notifications#index, people#show, posts#show
SELECT services.*
FROM users, services
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND services.user_id = :MyUserId;

-- View: tags-b9a3ac46
-- A user sees tags (with columns of 1 more table), depending on author_id, public, type, taggable_type, context, share_visibilities, people, posts, profiles, taggings and locked_at.
-- Handlers: posts#show
SELECT posts.id, tags.*
FROM people, posts, profiles, taggings, users, tags
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND taggings.taggable_id = posts.id
  AND taggings.taggable_type = 'Post'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: tags-99da3691
-- A user sees tags (with columns of 1 more table) linked to them through taggings, posts and people, depending on type, taggable_type, context, share_visibilities and locked_at.
-- Handlers: posts#show
SELECT posts.id, tags.*
FROM people, posts, taggings, users, tags
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts.type = 'StatusMessage'
  AND taggings.taggable_id = posts.id
  AND taggings.taggable_type = 'Post'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  );

-- View: tags-4d6e12c3
-- A user sees tags (with columns of 1 more table) linked to them through taggings, posts and share_visibilities, depending on shareable_type, type, taggable_type, context, profiles and locked_at.
-- Handlers: posts#show
SELECT posts.id, tags.*
FROM share_visibilities, posts, profiles, taggings, users, tags
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts.type = 'StatusMessage'
  AND profiles.person_id = posts.author_id
  AND taggings.taggable_id = posts.id
  AND taggings.taggable_type = 'Post'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id;

-- View: tags-47b8e9f4
-- A user sees tags (with columns of 1 more table), depending on author_id, public, taggable_type, context, guid, share_visibilities, posts, people, profiles, taggings and locked_at.
-- Handlers: posts#show
SELECT posts_2.id, tags.*
FROM people, posts, posts AS posts_2, profiles, taggings, users, tags
WHERE people.owner_id = :MyUserId
  AND posts.author_id <> people.id
  AND posts.public
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND taggings.taggable_id = posts_2.id
  AND taggings.taggable_type = 'Post'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  )
  AND NOT EXISTS (SELECT 1 FROM posts AS posts_3 WHERE posts_3.root_guid = posts.guid AND posts_3.type = 'Reshare');

-- View: tags-27a3228d
-- A user sees tags (with columns of 1 more table) linked to them through taggings, posts, posts and people, depending on taggable_type, context, guid, share_visibilities, posts and locked_at.
-- Handlers: posts#show
SELECT posts_2.id, tags.*
FROM people, posts, posts AS posts_2, taggings, users, tags
WHERE people.owner_id = :MyUserId
  AND posts.author_id = people.id
  AND posts_2.guid = posts.root_guid
  AND taggings.taggable_id = posts_2.id
  AND taggings.taggable_type = 'Post'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id
  AND NOT EXISTS (
    SELECT 1
    FROM share_visibilities
    WHERE share_visibilities.shareable_id = posts.id
      AND share_visibilities.user_id = :MyUserId
      AND share_visibilities.shareable_type = 'Post'
  )
  AND NOT EXISTS (SELECT 1 FROM posts AS posts_3 WHERE posts_3.root_guid = posts.guid AND posts_3.type = 'Reshare');

-- View: tags-4e72e3af
-- A user sees tags (with columns of 1 more table) linked to them through taggings, posts, posts and share_visibilities, depending on shareable_type, taggable_type, context, guid, posts and 2 others.
-- Handlers: posts#show
SELECT posts_2.id, tags.*
FROM share_visibilities, posts, posts AS posts_2, profiles, taggings, users, tags
WHERE share_visibilities.user_id = :MyUserId
  AND share_visibilities.shareable_type = 'Post'
  AND posts.id = share_visibilities.shareable_id
  AND posts_2.guid = posts.root_guid
  AND profiles.person_id = posts.author_id
  AND taggings.taggable_id = posts_2.id
  AND taggings.taggable_type = 'Post'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id
  AND NOT EXISTS (SELECT 1 FROM posts AS posts_3 WHERE posts_3.root_guid = posts.guid AND posts_3.type = 'Reshare');

-- View: tags-f8d65318
-- A user sees tags (with columns of 1 more table), depending on closed_account, taggable_type, context, people, profiles, taggings and locked_at.
-- Handlers: people#show
SELECT profiles.id, tags.*
FROM users, people, profiles, taggings, tags
WHERE users.id = :MyUserId
  AND users.locked_at IS NULL
  AND (NOT people.closed_account OR people.closed_account IS NULL)
  AND profiles.person_id = people.id
  AND taggings.taggable_id = profiles.id
  AND taggings.taggable_type = 'Profile'
  AND taggings.context = 'tags'
  AND tags.id = taggings.tag_id;

-- View: tags-a88cf540
-- A user sees the name of tags (with columns of 1 more table) linked to them through taggings, profiles and contacts, depending on type, taggable_type, context, notifications and locked_at.
-- Handlers: notifications#index
-- Approximation: a LIMIT on the rows of notifications is left out
SELECT profiles.id, tags.name
FROM contacts, profiles, notifications, taggings, users, tags
WHERE contacts.user_id = :MyUserId
  AND profiles.person_id = contacts.person_id
  AND notifications.target_id = profiles.person_id
  AND notifications.recipient_id = :MyUserId
  AND notifications.type IN ('Notification', 'Notifications::PrivateMessage', 'Notifications::StartedSharing')
  AND taggings.taggable_id = profiles.id
  AND taggings.taggable_type = 'Profile'
  AND taggings.context = 'tags'
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND tags.id = taggings.tag_id;

-- View: users-30bfa814
-- A user sees the users whose id is theirs.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT * FROM users WHERE id = :MyUserId;

-- View: users-1a070af4
-- A user sees users, depending on closed_account, people and locked_at.
-- Handlers: people#show
SELECT users_2.*
FROM people, people AS people_2, users, users AS users_2
WHERE people.owner_id = :MyUserId
  AND people_2.id <> people.id
  AND (NOT people_2.closed_account OR people_2.closed_account IS NULL)
  AND users.id = :MyUserId
  AND users.locked_at IS NULL
  AND users_2.id = people_2.owner_id;

-- View: users-ef349b7c
-- A user sees the unconfirmed_email of users whose id is theirs, depending on unconfirmed_email, locked_at, last_seen, email and users.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT users_2.unconfirmed_email
FROM users, users AS users_2
WHERE users.id <> :MyUserId
  AND TRIM(LOWER(users_2.unconfirmed_email)) = users.email
  AND users_2.id = :MyUserId
  AND users_2.unconfirmed_email IS NOT NULL
  AND users_2.locked_at IS NULL
  AND users_2.last_seen < datetime(:Now, '-5 minutes');

-- View: users-b0f80b52
-- A user sees the unconfirmed_email of users whose id is theirs, depending on unconfirmed_email, locked_at, last_seen, email and users.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT users_2.unconfirmed_email
FROM users, users AS users_2
WHERE users.id <> :MyUserId
  AND TRIM(LOWER(users_2.unconfirmed_email)) = users.email
  AND users_2.id = :MyUserId
  AND users_2.unconfirmed_email IS NOT NULL
  AND users_2.locked_at IS NULL
  AND users_2.last_seen IS NULL;

-- View: users-5a99b27f
-- A user sees the username of users whose id is theirs, depending on username, locked_at, last_seen and users.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT users_2.username
FROM users, users AS users_2
WHERE users.id <> :MyUserId
  AND TRIM(LOWER(users_2.username)) = users.username
  AND users_2.id = :MyUserId
  AND users_2.locked_at IS NULL
  AND users_2.last_seen < datetime(:Now, '-5 minutes');

-- View: users-45ceac53
-- A user sees the username of users whose id is theirs, depending on username, locked_at, last_seen and users.
-- Handlers: comments#index, conversations#index, notifications#index, people#show, people#stream, posts#show
SELECT users_2.username
FROM users, users AS users_2
WHERE users.id <> :MyUserId
  AND TRIM(LOWER(users_2.username)) = users.username
  AND users_2.id = :MyUserId
  AND users_2.locked_at IS NULL
  AND users_2.last_seen IS NULL;
