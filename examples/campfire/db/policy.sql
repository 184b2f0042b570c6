-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: accounts-3f0c6ac7
-- A user sees all accounts, if there is a user where id is theirs.
-- Handlers: rooms#show /rooms/:id, searches#index, users#show
-- Approximation: a LIMIT on the rows of accounts is left out
SELECT accounts.* FROM users, accounts WHERE users.id = :MyUserId;

-- View: action_text_rich_texts-486b977c
-- A user sees action_text_rich_texts linked to them through messages and memberships, depending on name and record_type.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
-- Approximation: a LIMIT on the rows of messages is left out
SELECT action_text_rich_texts.*
FROM memberships, messages, users, action_text_rich_texts
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND users.id = :MyUserId
  AND action_text_rich_texts.record_id = messages.id
  AND action_text_rich_texts.name = 'body'
  AND action_text_rich_texts.record_type = 'Message';

-- View: active_storage_attachments-ea9c5020
-- A user sees active_storage_attachments linked to them through messages and memberships, depending on name and record_type.
-- Handlers: messages#index, rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_attachments.*
FROM memberships, messages, users, active_storage_attachments
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND users.id = :MyUserId
  AND active_storage_attachments.record_id = messages.creator_id
  AND active_storage_attachments.name = 'avatar'
  AND active_storage_attachments.record_type = 'User';

-- View: active_storage_attachments-57112c90
-- A user sees active_storage_attachments linked to them through messages and memberships, depending on name and record_type.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
-- Approximation: a LIMIT on the rows of active_storage_attachments is left out
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_attachments.*
FROM memberships, messages, users, active_storage_attachments
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND users.id = :MyUserId
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message';

-- View: active_storage_attachments-5ce2dff9
-- A user sees the active_storage_attachments whose name is 'logo' and record_type is 'Account' and record_id matches an account, if there is a user where id is theirs.
-- Handlers: rooms#show /rooms/:id, searches#index, users#show
-- Approximation: a LIMIT on the rows of accounts is left out
-- Approximation: a LIMIT on the rows of active_storage_attachments is left out
SELECT active_storage_attachments.*
FROM users, accounts, active_storage_attachments
WHERE users.id = :MyUserId
  AND active_storage_attachments.record_id = accounts.id
  AND active_storage_attachments.name = 'logo'
  AND active_storage_attachments.record_type = 'Account';

-- View: active_storage_attachments-59de00ca
-- A user sees active_storage_attachments linked to them through active_storage_variant_records, active_storage_attachments, messages and memberships, depending on name and record_type.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_attachments_2.*
FROM memberships, messages, active_storage_attachments, active_storage_variant_records, users, active_storage_attachments AS active_storage_attachments_2
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_variant_records.blob_id = active_storage_attachments.blob_id
  AND users.id = :MyUserId
  AND active_storage_attachments_2.record_id = active_storage_variant_records.id
  AND active_storage_attachments_2.name = 'image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::VariantRecord';

-- View: active_storage_attachments-7254e5ad
-- A user sees active_storage_attachments linked to them through active_storage_attachments, messages and memberships, depending on name and record_type.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_attachments_2.*
FROM memberships, messages, active_storage_attachments, users, active_storage_attachments AS active_storage_attachments_2
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND users.id = :MyUserId
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob';

-- View: active_storage_attachments-e5f62389
-- A user sees active_storage_attachments, as the query below selects from memberships, messages, active_storage_attachments and 2 more tables.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_attachments_3.*
FROM memberships, messages, active_storage_attachments, active_storage_attachments AS active_storage_attachments_2, active_storage_variant_records, users, active_storage_attachments AS active_storage_attachments_3
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob'
  AND active_storage_variant_records.blob_id = active_storage_attachments_2.blob_id
  AND users.id = :MyUserId
  AND active_storage_attachments_3.record_id = active_storage_variant_records.id
  AND active_storage_attachments_3.name = 'image'
  AND active_storage_attachments_3.record_type = 'ActiveStorage::VariantRecord';

-- View: active_storage_blobs-fd3a1866
-- A user sees active_storage_blobs, as the query below selects from memberships, messages, active_storage_attachments and 3 more tables.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
-- Approximation: a test that may be about all the matching rows of active_storage_attachments is made on any one of them
-- Approximation: a test that may be about all the matching rows of active_storage_variant_records is made on any one of them
SELECT active_storage_blobs.*
FROM memberships, messages, active_storage_attachments, active_storage_attachments AS active_storage_attachments_2, active_storage_variant_records, active_storage_attachments AS active_storage_attachments_3, active_storage_variant_records AS active_storage_variant_records_2, active_storage_attachments AS active_storage_attachments_4, users, active_storage_blobs
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob'
  AND active_storage_variant_records.blob_id = active_storage_attachments.blob_id
  AND active_storage_attachments_3.record_id = active_storage_variant_records.id
  AND active_storage_attachments_3.name = 'image'
  AND active_storage_attachments_3.record_type = 'ActiveStorage::VariantRecord'
  AND active_storage_variant_records_2.blob_id = active_storage_attachments_2.blob_id
  AND active_storage_attachments_4.record_id = active_storage_variant_records_2.id
  AND active_storage_attachments_4.name = 'image'
  AND active_storage_attachments_4.record_type = 'ActiveStorage::VariantRecord'
  AND users.id = :MyUserId
  AND active_storage_blobs.id <> active_storage_attachments_3.blob_id
  AND active_storage_blobs.id = active_storage_attachments_4.blob_id;

-- View: active_storage_blobs-0d3f4684
-- A user sees active_storage_blobs, as the query below selects from memberships, messages, active_storage_attachments and 3 more tables.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_blobs.*
FROM memberships, messages, active_storage_attachments, active_storage_attachments AS active_storage_attachments_2, active_storage_variant_records, active_storage_attachments AS active_storage_attachments_3, users, active_storage_blobs
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob'
  AND active_storage_variant_records.blob_id = active_storage_attachments_2.blob_id
  AND active_storage_attachments_3.record_id = active_storage_variant_records.id
  AND active_storage_attachments_3.name = 'image'
  AND active_storage_attachments_3.record_type = 'ActiveStorage::VariantRecord'
  AND users.id = :MyUserId
  AND active_storage_blobs.id = active_storage_attachments_3.blob_id
  AND NOT EXISTS (
    SELECT 1
    FROM active_storage_variant_records AS active_storage_variant_records_2
    WHERE active_storage_variant_records_2.blob_id = active_storage_attachments_2.record_id
  );

-- View: active_storage_blobs-e14b5b4c
-- A user sees active_storage_blobs, as the query below selects from memberships, messages, active_storage_attachments and 3 more tables.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
-- Approximation: a test that may be about all the matching rows of active_storage_variant_records is made on any one of them
SELECT active_storage_blobs.*
FROM memberships, messages, active_storage_attachments, active_storage_attachments AS active_storage_attachments_2, active_storage_variant_records, active_storage_variant_records AS active_storage_variant_records_2, active_storage_attachments AS active_storage_attachments_3, users, active_storage_blobs
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob'
  AND active_storage_variant_records.blob_id = active_storage_attachments.blob_id
  AND active_storage_variant_records_2.blob_id = active_storage_attachments_2.blob_id
  AND active_storage_attachments_3.record_id = active_storage_variant_records_2.id
  AND active_storage_attachments_3.name = 'image'
  AND active_storage_attachments_3.record_type = 'ActiveStorage::VariantRecord'
  AND users.id = :MyUserId
  AND active_storage_blobs.id = active_storage_attachments_3.blob_id
  AND NOT EXISTS (
    SELECT 1
    FROM active_storage_attachments AS active_storage_attachments_4
    WHERE active_storage_attachments_4.record_id = active_storage_variant_records.id
      AND active_storage_attachments_4.name = 'image'
      AND active_storage_attachments_4.record_type = 'ActiveStorage::VariantRecord'
  );

-- View: active_storage_blobs-612f775f
-- A user sees active_storage_blobs linked to them through active_storage_attachments, active_storage_attachments, messages and memberships, depending on name and record_type.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_blobs.*
FROM memberships, messages, active_storage_attachments, active_storage_attachments AS active_storage_attachments_2, users, active_storage_blobs
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob'
  AND users.id = :MyUserId
  AND active_storage_blobs.id = active_storage_attachments_2.blob_id;

-- View: active_storage_blobs-87f3810c
-- A user sees active_storage_blobs linked to them through active_storage_attachments, active_storage_variant_records, active_storage_attachments, messages and memberships, depending on name and 1 other.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_blobs.*
FROM memberships, messages, active_storage_attachments, active_storage_variant_records, active_storage_attachments AS active_storage_attachments_2, users, active_storage_blobs
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_variant_records.blob_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.record_id = active_storage_variant_records.id
  AND active_storage_attachments_2.name = 'image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::VariantRecord'
  AND users.id = :MyUserId
  AND active_storage_blobs.id = active_storage_attachments_2.blob_id;

-- View: active_storage_blobs-f3c65df2
-- A user sees active_storage_blobs linked to them through active_storage_attachments, messages and memberships, depending on name and record_type.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
-- Approximation: a LIMIT on the rows of active_storage_attachments is left out
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_blobs.*
FROM memberships, messages, active_storage_attachments, users, active_storage_blobs
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND users.id = :MyUserId
  AND active_storage_blobs.id = active_storage_attachments.blob_id;

-- View: active_storage_variant_records-2a5823a4
-- A user sees active_storage_variant_records linked to them through active_storage_attachments, active_storage_attachments, messages and memberships, depending on name and record_type.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_variant_records.*
FROM memberships, messages, active_storage_attachments, active_storage_attachments AS active_storage_attachments_2, users, active_storage_variant_records
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND active_storage_attachments_2.record_id = active_storage_attachments.blob_id
  AND active_storage_attachments_2.name = 'preview_image'
  AND active_storage_attachments_2.record_type = 'ActiveStorage::Blob'
  AND users.id = :MyUserId
  AND active_storage_variant_records.blob_id = active_storage_attachments_2.blob_id;

-- View: active_storage_variant_records-256be51e
-- A user sees active_storage_variant_records linked to them through active_storage_attachments, messages and memberships, depending on name and record_type.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of messages is left out
SELECT active_storage_variant_records.*
FROM memberships, messages, active_storage_attachments, users, active_storage_variant_records
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND active_storage_attachments.record_id = messages.id
  AND active_storage_attachments.name = 'attachment'
  AND active_storage_attachments.record_type = 'Message'
  AND users.id = :MyUserId
  AND active_storage_variant_records.blob_id = active_storage_attachments.blob_id;

-- View: boosts-2533f2b6
-- A user sees the boosts whose message_id matches a message where room_id matches a membership where user_id is theirs, if there is a user where id is theirs.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
-- Approximation: a LIMIT on the rows of messages is left out
SELECT boosts.*
FROM memberships, messages, users, boosts
WHERE memberships.user_id = :MyUserId
  AND messages.room_id = memberships.room_id
  AND users.id = :MyUserId
  AND boosts.message_id = messages.id;

-- View: memberships-13e595cf
-- A user sees the memberships whose user_id is theirs, if there is a user where id is theirs.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
SELECT memberships.*
FROM users, memberships
WHERE users.id = :MyUserId
  AND memberships.user_id = :MyUserId;

-- View: messages-c8c3ad53
-- A user sees messages (with columns of 1 more table) linked to them through memberships, depending on message_search_index.
-- Handlers: searches#index
-- Approximation: a LIMIT on the rows of messages is left out
-- Approximation: a condition on the request parameter q is left out
SELECT message_search_index.body, messages.*
FROM memberships, users, message_search_index, messages
WHERE memberships.user_id = :MyUserId
  AND users.id = :MyUserId
  AND messages.id = message_search_index.rowid
  AND messages.room_id = memberships.room_id;

-- View: messages-5e8f8f50
-- A user sees the messages whose room_id matches a membership where user_id is theirs, if there is a user where id is theirs.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
SELECT messages.*
FROM memberships, users, messages
WHERE memberships.user_id = :MyUserId
  AND users.id = :MyUserId
  AND messages.room_id = memberships.room_id;

-- View: rooms-939897f7
-- A user sees the rooms whose id matches the room_id of a membership where user_id is theirs, if there is a user where id is theirs.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
SELECT rooms.*
FROM memberships, users, rooms
WHERE memberships.user_id = :MyUserId
  AND users.id = :MyUserId
  AND rooms.id = memberships.room_id;

-- View: rooms-6d6540fc
-- A user sees all rooms, if there is a membership where user_id is theirs and room_id matches a room and there is a user where id is theirs and there is an account.
-- Handlers: rooms#show /rooms/:id
-- Approximation: a LIMIT on the rows of accounts is left out
-- Approximation: a LIMIT on the rows of rooms is left out
SELECT rooms_2.*
FROM memberships, rooms, users, accounts, rooms AS rooms_2
WHERE memberships.user_id = :MyUserId
  AND rooms.id = memberships.room_id
  AND users.id = :MyUserId;

-- View: searches-1f38bdc1
-- A user sees the searches whose user_id is theirs.
-- Handlers: searches#index
SELECT * FROM searches WHERE user_id = :MyUserId;

-- View: sessions-125f1054
-- A user sees the sessions whose token is their MySessionToken.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index, users#show
SELECT * FROM sessions WHERE token = :MySessionToken;

-- View: users-cd645766
-- A user sees the name of users (with columns of 1 more table) linked to them through memberships, rooms and memberships, depending on type.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index
SELECT rooms.id, users_2.name
FROM memberships, rooms, memberships AS memberships_2, users, users AS users_2
WHERE memberships.user_id = :MyUserId
  AND rooms.id = memberships.room_id
  AND rooms.type = 'Rooms::Direct'
  AND memberships_2.room_id = rooms.id
  AND users.id = :MyUserId
  AND users_2.id = memberships_2.user_id
  AND users_2.id <> :MyUserId;

-- View: users-efac99a4
-- A user sees all users, if there is a user where id is theirs.
-- Handlers: messages#index, rooms#show /rooms/:id, searches#index, users#show
SELECT users_2.* FROM users, users AS users_2 WHERE users.id = :MyUserId;
