-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: announcements-936fc074
-- A user sees the announcements whose publish_at is no later than now and course_id matches a role where user_id is theirs and is_instructor is false.
-- Handlers: announcements#index
SELECT announcements.*
FROM roles, announcements
WHERE roles.user_id = :MyUserId
  AND NOT roles.is_instructor
  AND announcements.course_id = roles.course_id
  AND announcements.publish_at <= :Now;

-- View: announcements-09511d1d
-- A user sees the announcements whose course_id matches a role where user_id is theirs and is_instructor is set.
-- Handlers: announcements#destroy, announcements#index
SELECT announcements.*
FROM roles, announcements
WHERE roles.user_id = :MyUserId
  AND roles.is_instructor
  AND announcements.course_id = roles.course_id;

-- View: courses-ef786627
-- A user sees the courses whose id matches the course_id of a role where user_id is theirs.
-- Handlers: courses#index, results#show
SELECT courses.*
FROM roles, courses
WHERE roles.user_id = :MyUserId
  AND courses.id = roles.course_id;

-- View: grades-a9aeec55
-- A user sees the grades whose student_id is theirs and course_id matches a role (where user_id is theirs) and course_id matches a course where grades_released is set.
-- Handlers: results#show
SELECT grades.*
FROM roles, courses, grades
WHERE roles.user_id = :MyUserId
  AND courses.grades_released
  AND grades.course_id = roles.course_id
  AND grades.course_id = courses.id
  AND grades.student_id = :MyUserId;

-- View: grades-6cf24575
-- A user sees the grades whose course_id matches a role where user_id is theirs and is_instructor is set.
-- Handlers: grades#index
SELECT grades.*
FROM roles, grades
WHERE roles.user_id = :MyUserId
  AND roles.is_instructor
  AND grades.course_id = roles.course_id;

-- View: roles-b1a41efe
-- A user sees the roles whose user_id is theirs.
-- Handlers: announcements#destroy, announcements#index, grades#index, results#show
SELECT * FROM roles WHERE user_id = :MyUserId;

-- View: users-30bfa814
-- A user sees the users whose id is theirs.
-- Handlers: accounts#show, accounts#update
SELECT * FROM users WHERE id = :MyUserId;
