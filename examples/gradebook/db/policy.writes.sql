-- Who can change what, as Ote extracted it: each statement makes every change of its kind that its handlers can.
-- :Any is a value of the user's choice. Other names after a colon are session parameters, or secrets that the user presents.
-- Do not run this file. To bring it up to date, run `rake ote:extract`.
-- Format: 1

-- View: announcements-4fd4796a
-- A user can create an announcement with title and body set to anything, course_id set to the role's course_id, publish_at set to now, if there is a role where user_id is theirs and is_instructor is set.
-- Handlers: announcements#create
INSERT INTO announcements (course_id, title, body, publish_at)
SELECT course_id, :Any, :Any, :Now
FROM roles
WHERE user_id = :MyUserId
  AND is_instructor;

-- View: announcements-28872627
-- A user can set the title and body of the announcements where there is a role where course_id is the announcement's course_id and user_id is theirs and is_instructor is set to anything.
-- Handlers: announcements#update
-- Approximation: some conditions are not traced, or were too many to state
UPDATE announcements
SET title = :Any, body = :Any
WHERE EXISTS (
  SELECT 1
  FROM roles
  WHERE roles.course_id = announcements.course_id
    AND roles.user_id = :MyUserId
    AND roles.is_instructor
);
