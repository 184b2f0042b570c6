-- What reaches the responses, as Ote extracted it: each view is something that a user can see through its handlers.
-- Names after a colon are session parameters, or secrets that the user presents.
-- To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: announcements-46d35870
-- A user sees the id, title and body of the announcements whose publish_at is no later than now and course_id matches a role where user_id is theirs and is_instructor is false, with 1 more value.
-- Handlers: announcements#index
SELECT roles.course_id, announcements.id, announcements.title, announcements.body
FROM roles, announcements
WHERE roles.user_id = :MyUserId
  AND NOT roles.is_instructor
  AND announcements.course_id = roles.course_id
  AND announcements.publish_at <= :Now;

-- View: announcements-a4d7baa4
-- A user sees the id, title and body of the announcements whose course_id matches a role where user_id is theirs and is_instructor is set, with the course_id of that role.
-- Handlers: announcements#index
SELECT roles.course_id, announcements.id, announcements.title, announcements.body
FROM roles, announcements
WHERE roles.user_id = :MyUserId
  AND roles.is_instructor
  AND announcements.course_id = roles.course_id;

-- View: courses-a8e3f96c
-- A user sees the id and title of the courses whose id matches the course_id of a role where user_id is theirs.
-- Handlers: courses#index
SELECT courses.id, courses.title
FROM roles, courses
WHERE roles.user_id = :MyUserId
  AND courses.id = roles.course_id;

-- View: grades-b88381c4
-- A user sees the id, student_id and score of the grades whose course_id matches a role where user_id is theirs and is_instructor is set, with the course_id of that role.
-- Handlers: grades#index
SELECT roles.course_id, grades.id, grades.student_id, grades.score
FROM roles, grades
WHERE roles.user_id = :MyUserId
  AND roles.is_instructor
  AND grades.course_id = roles.course_id;

-- View: roles-d870eec0
-- A user sees the course_id of the roles whose user_id is theirs and is_instructor is set and course_id matches an announcement, with the id of that announcement.
-- Handlers: announcements#destroy
SELECT announcements.id, roles.course_id
FROM announcements, roles
WHERE roles.course_id = announcements.course_id
  AND roles.user_id = :MyUserId
  AND roles.is_instructor;

-- View: roles-5d99fb61
-- A user sees the course_id of the roles whose user_id is theirs.
-- Handlers: announcements#index
SELECT course_id FROM roles WHERE user_id = :MyUserId;

-- View: roles-54342c11
-- A user sees the course_id of the roles whose user_id is theirs and is_instructor is set.
-- Handlers: grades#index
SELECT course_id FROM roles WHERE user_id = :MyUserId AND is_instructor;

-- View: roles-62cc34ed
-- A user sees the course_id of the roles whose user_id is theirs and course_id matches a course, with the title of that course.
-- Handlers: results#show
SELECT courses.title, roles.course_id
FROM courses, roles
WHERE roles.course_id = courses.id
  AND roles.user_id = :MyUserId;

-- View: roles-760f24bc
-- A user sees the course_id of the roles whose user_id is theirs and course_id matches a grade where student_id is theirs and course_id matches a course where grades_released is set, with 1 more value.
-- Handlers: results#show
SELECT grades.score, roles.course_id
FROM grades, courses, roles
WHERE grades.student_id = :MyUserId
  AND courses.id = grades.course_id
  AND courses.grades_released
  AND roles.course_id = grades.course_id
  AND roles.user_id = :MyUserId;

-- View: users-3b579181
-- A user sees whether there is a user where id is theirs.
-- Handlers: accounts#update
SELECT 1 FROM users WHERE id = :MyUserId;

-- View: users-23cf3e1c
-- A user sees the name and email of the users whose id is theirs.
-- Handlers: accounts#show
SELECT name, email FROM users WHERE id = :MyUserId;
