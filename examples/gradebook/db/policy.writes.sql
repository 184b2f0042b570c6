-- Who can change what, as Ote extracted it: each statement makes every change of its kind that its handlers can.
-- :Any is a value of the user's choice. Other names after a colon are session parameters, or secrets that the user presents.
-- Do not run this file. To bring it up to date, run `rake ote:extract`.
-- Format: 1

-- View: announcements-1d9b868c
-- A user can delete the announcements where there is a role where course_id is the announcement's course_id and user_id is theirs and is_instructor is set.
-- Handlers: announcements#destroy
DELETE FROM announcements
WHERE EXISTS (
  SELECT 1
  FROM roles
  WHERE roles.course_id = announcements.course_id
    AND roles.user_id = :MyUserId
    AND roles.is_instructor
);

-- View: users-1e234afc
-- A user can set the name of the users whose id is theirs to anything.
-- Handlers: accounts#update
UPDATE users SET name = :Any WHERE id = :MyUserId;
