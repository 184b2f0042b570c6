-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: admin_flashes-685db7dc
-- A user sees the admin_flashes whose expires is no earlier than now, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, paths#index, project_submissions#index, users#show
SELECT admin_flashes.*
FROM users, admin_flashes
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND admin_flashes.expires >= :Now;

-- View: courses-32b63605
-- A user sees all courses, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, project_submissions#index, sitemap#index, users#show
SELECT courses.* FROM users, courses WHERE users.id = :MyUserId AND NOT users.banned;

-- View: courses-973f3100
-- A user sees courses (with columns of 1 more table), depending on sluggable_type, slug, courses, friendly_id_slugs and banned.
-- Handlers: courses#show, lessons#show
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a condition on the request parameter path_id is left out
SELECT friendly_id_slugs.id, friendly_id_slugs.slug, courses.*
FROM users, friendly_id_slugs, courses
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND friendly_id_slugs.sluggable_type = 'Course'
  AND courses.id = friendly_id_slugs.sluggable_id
  AND NOT EXISTS (
    SELECT 1
    FROM courses AS courses_2
    WHERE courses_2.slug = friendly_id_slugs.slug
      AND courses_2.path_id = courses.path_id
  );

-- View: lesson_completions-f2f4db35
-- A user sees the lesson_completions whose user_id is theirs, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, users#show
SELECT lesson_completions.*
FROM users, lesson_completions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND lesson_completions.user_id = :MyUserId;

-- View: lesson_completions-36ef22f0
-- A user sees lesson_completions whose user_id is theirs, depending on banned, lesson_completions, lessons, sections, courses and lesson_id.
-- Handlers: users#show
-- Approximation: two rows of lessons are taken to be any one
SELECT lesson_completions_2.*
FROM lesson_completions, lessons, lessons AS lessons_2, sections, sections AS sections_2, users, courses, lesson_completions AS lesson_completions_2
WHERE lesson_completions.user_id = :MyUserId
  AND (lessons.id = lesson_completions.lesson_id OR lessons_2.id = lesson_completions.lesson_id)
  AND sections.id = lessons.section_id
  AND sections_2.id = lessons_2.section_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND courses.path_id = users.path_id
  AND lesson_completions_2.course_id = sections.course_id
  AND lesson_completions_2.course_id = sections_2.course_id
  AND lesson_completions_2.course_id = courses.id
  AND lesson_completions_2.user_id = :MyUserId
  AND 2 - (
    SELECT COUNT(*)
    FROM lesson_completions AS lesson_completions_3
    WHERE (lesson_completions_3.lesson_id = lessons.id OR lesson_completions_3.lesson_id = lessons_2.id)
      AND lesson_completions_3.user_id = :MyUserId
  ) <> 0;

-- View: lessons-925cb8fd
-- A user sees lessons (with columns of 2 more tables), depending on sluggable_type, slug, lessons, sections, friendly_id_slugs and banned.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of paths is left out
-- Approximation: a condition on the request parameter path_id is left out
SELECT friendly_id_slugs.id, friendly_id_slugs.slug, sections.position, sections.course_id, lessons.*
FROM users, friendly_id_slugs, sections, lessons
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND friendly_id_slugs.sluggable_type = 'Lesson'
  AND lessons.id = friendly_id_slugs.sluggable_id
  AND lessons.section_id = sections.id
  AND NOT EXISTS (
    SELECT 1
    FROM lessons AS lessons_2, sections AS sections_2
    WHERE lessons_2.slug = friendly_id_slugs.slug
      AND sections_2.id = lessons_2.section_id
      AND sections_2.course_id = sections.course_id
  );

-- View: lessons-702891ea
-- A user sees all lessons, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, project_submissions#index, sitemap#index, users#show
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of paths is left out
-- Approximation: a condition on the request parameter lesson_id is left out
-- Approximation: a condition on the request parameter path_id is left out
SELECT lessons.* FROM users, lessons WHERE users.id = :MyUserId AND NOT users.banned;

-- View: paths-7f5c6f75
-- A user sees paths (with columns of 1 more table), depending on sluggable_type, slug, paths, friendly_id_slugs and banned.
-- Handlers: courses#show, lessons#show
-- Approximation: a LIMIT on the rows of paths is left out
SELECT friendly_id_slugs.id, friendly_id_slugs.slug, paths.*
FROM users, friendly_id_slugs, paths
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND friendly_id_slugs.sluggable_type = 'Path'
  AND paths.id = friendly_id_slugs.sluggable_id
  AND NOT EXISTS (SELECT 1 FROM paths AS paths_2 WHERE paths_2.slug = friendly_id_slugs.slug);

-- View: paths-befccd2d
-- A user sees the paths whose id matches the prerequisite_id of a path_prerequisite, if there is a user where id is theirs and banned is false, with the path_id of that path_prerequisite.
-- Handlers: paths#index
SELECT path_prerequisites.path_id, paths.*
FROM users, path_prerequisites, paths
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = path_prerequisites.prerequisite_id;

-- View: paths-e98c74ca
-- A user sees all paths, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, paths#index, project_submissions#index, sitemap#index, users#show
SELECT paths.* FROM users, paths WHERE users.id = :MyUserId AND NOT users.banned;

-- View: project_submissions-c6b3e6d1
-- A user sees project_submissions, depending on user_id, is_public, banned, discarded_at, accepts_submission and lessons.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
-- Approximation: a condition on the request parameter path_id is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT project_submissions.*
FROM users, lessons, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND lessons.accepts_submission
  AND project_submissions.lesson_id = lessons.id
  AND project_submissions.user_id <> :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL;

-- View: project_submissions-528ab25e
-- A user sees the project_submissions whose user_id is theirs, if there is a user where id is theirs and banned is false.
-- Handlers: lessons#show, project_submissions#index, users#show
SELECT project_submissions.*
FROM users, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND project_submissions.user_id = :MyUserId;

-- View: project_submissions-0944a37c
-- A user sees the id of project_submissions linked to them through votes, depending on user_id, is_public, banned, discarded_at, votable_type, voter_type, vote_scope, accepts_submission and lessons.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
-- Approximation: a condition on the request parameter path_id is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT project_submissions.id
FROM users, votes, lessons, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND lessons.accepts_submission
  AND project_submissions.id = votes.votable_id
  AND project_submissions.lesson_id = lessons.id
  AND project_submissions.user_id <> :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL;

-- View: project_submissions-a10efa98
-- A user sees the id of project_submissions whose user_id is theirs, depending on votable_type, voter_type, vote_scope, votes and banned.
-- Handlers: lessons#show, project_submissions#index, users#show
SELECT project_submissions.id
FROM users, votes, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND project_submissions.id = votes.votable_id
  AND project_submissions.user_id = :MyUserId;

-- View: sections-f5e12bbd
-- A user sees all sections, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, project_submissions#index, sitemap#index, users#show
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of paths is left out
-- Approximation: a condition on the request parameter path_id is left out
SELECT sections.* FROM users, sections WHERE users.id = :MyUserId AND NOT users.banned;

-- View: users-30bfa814
-- A user sees the users whose id is theirs.
-- Handlers: courses#show, lessons#show, paths#index, project_submissions#index, sitemap#index, users#show
SELECT * FROM users WHERE id = :MyUserId;

-- View: users-2a5f7868
-- A user sees users, depending on accepts_submission, is_public, banned, discarded_at, lessons and project_submissions.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
-- Approximation: a condition on the request parameter path_id is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT users_2.*
FROM users, lessons, project_submissions, users AS users_2
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND lessons.accepts_submission
  AND project_submissions.lesson_id = lessons.id
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND users_2.id = project_submissions.user_id
  AND users_2.id <> :MyUserId;

-- View: votes-d7fbd97a
-- A user sees the id of votes (with columns of 1 more table), depending on votable_type, user_id, is_public, banned, discarded_at, accepts_submission, project_submissions and lessons.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
-- Approximation: a condition on the request parameter path_id is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT project_submissions.id, votes.id
FROM project_submissions, lessons, users, votes
WHERE project_submissions.user_id <> :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND lessons.id = project_submissions.lesson_id
  AND lessons.accepts_submission
  AND users.id = :MyUserId
  AND NOT users.banned
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission';

-- View: votes-b75515dc
-- A user sees the id of votes (with columns of 1 more table) linked to them through project_submissions, depending on votable_type and banned.
-- Handlers: lessons#show, project_submissions#index, users#show
SELECT project_submissions.id, votes.id
FROM project_submissions, users, votes
WHERE project_submissions.user_id = :MyUserId
  AND users.id = :MyUserId
  AND NOT users.banned
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission';
