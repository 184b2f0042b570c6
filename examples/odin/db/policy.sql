-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: admin_flashes-e6479e5c
-- A user sees admin_flashes, as the query below selects from lessons, sections, courses and 3 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT admin_flashes.*
FROM lessons, sections, courses, users, admin_flashes
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND admin_flashes.expires >= :Now
  AND 1 - (SELECT COUNT(*) FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId) = 0;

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
-- A user sees the id and slug of friendly_id_slugs and columns of 1 more table, as the query below selects from users, friendly_id_slugs and courses.
-- Handlers: courses#show, lessons#show
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a condition on the request parameter path_id is left out
SELECT friendly_id_slugs.id, friendly_id_slugs.slug, courses.*
FROM users, friendly_id_slugs, courses
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND friendly_id_slugs.sluggable_type = 'Course'
  AND courses.id = friendly_id_slugs.sluggable_id
  AND NOT EXISTS (SELECT 1 FROM courses AS courses_2 WHERE courses_2.slug = friendly_id_slugs.slug AND courses_2.path_id = courses.path_id);

-- View: lesson_completions-f2f4db35
-- A user sees the lesson_completions whose user_id is theirs, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, users#show
SELECT lesson_completions.*
FROM users, lesson_completions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND lesson_completions.user_id = :MyUserId;

-- View: lesson_completions-af409d9a
-- A user sees lesson_completions, as the query below selects from lesson_completions, lessons, sections and 2 more tables.
-- Handlers: users#show
SELECT lesson_completions_2.*
FROM lesson_completions, lessons, sections, users, courses, lesson_completions AS lesson_completions_2
WHERE lesson_completions.user_id = :MyUserId
  AND lessons.id = lesson_completions.lesson_id
  AND sections.id = lessons.section_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND courses.path_id = users.path_id
  AND lesson_completions_2.course_id = sections.course_id
  AND lesson_completions_2.course_id = courses.id
  AND lesson_completions_2.user_id = :MyUserId
  AND 1 - (SELECT COUNT(*) FROM lesson_completions AS lesson_completions_3 WHERE lesson_completions_3.lesson_id = lesson_completions.lesson_id AND lesson_completions_3.user_id = :MyUserId) <> 0;

-- View: lessons-cfd1b0da
-- Anyone sees all lessons.
-- Handlers: courses#show, lessons#show, project_submissions#index, sitemap#index, users#show
-- Approximation: a query is issued only when an earlier result has several rows
SELECT * FROM lessons;

-- View: lessons-e89a9941
-- A user sees the id and slug of friendly_id_slugs and columns of 2 more tables, as the query below selects from users, friendly_id_slugs, sections and 3 more tables.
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
  AND NOT EXISTS (SELECT 1 FROM lessons AS lessons_2, sections AS sections_2 WHERE lessons_2.slug = friendly_id_slugs.slug AND sections_2.id = lessons_2.section_id AND sections_2.course_id = sections.course_id)
  AND (EXISTS (SELECT 1 FROM courses WHERE courses.id = sections.course_id) OR EXISTS (SELECT 1 FROM courses AS courses_2, friendly_id_slugs AS friendly_id_slugs_2 WHERE courses_2.id = sections.course_id AND friendly_id_slugs_2.sluggable_id = sections.course_id AND friendly_id_slugs_2.sluggable_type = 'Course') OR EXISTS (SELECT 1 FROM courses AS courses_3, friendly_id_slugs AS friendly_id_slugs_3, friendly_id_slugs AS friendly_id_slugs_4, paths WHERE courses_3.id = sections.course_id AND friendly_id_slugs_3.sluggable_id = sections.course_id AND friendly_id_slugs_3.sluggable_type = 'Course' AND friendly_id_slugs_4.sluggable_type = 'Path' AND paths.id = friendly_id_slugs_4.sluggable_id) OR EXISTS (SELECT 1 FROM courses AS courses_4, friendly_id_slugs AS friendly_id_slugs_5, paths AS paths_2 WHERE courses_4.id = sections.course_id AND friendly_id_slugs_5.sluggable_type = 'Path' AND paths_2.id = friendly_id_slugs_5.sluggable_id));

-- View: paths-7f5c6f75
-- A user sees the id and slug of friendly_id_slugs and columns of 1 more table, as the query below selects from users, friendly_id_slugs and paths.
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

-- View: paths-5a828f15
-- A user sees paths, as the query below selects from project_submissions, friendly_id_slugs, lessons and 4 more tables.
-- Handlers: project_submissions#index
-- Approximation: a LIMIT on the rows of lessons is left out
SELECT paths.*
FROM project_submissions, friendly_id_slugs, lessons, sections, courses, users, paths
WHERE project_submissions.user_id <> :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND friendly_id_slugs.sluggable_id = project_submissions.lesson_id
  AND friendly_id_slugs.sluggable_type = 'Lesson'
  AND lessons.id = friendly_id_slugs.sluggable_id
  AND sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = courses.path_id
  AND NOT EXISTS (SELECT 1 FROM lessons AS lessons_2 WHERE lessons_2.slug = friendly_id_slugs.slug);

-- View: paths-c44fd846
-- A user sees paths, as the query below selects from project_submissions, friendly_id_slugs, lessons and 4 more tables.
-- Handlers: project_submissions#index
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of project_submissions is left out
SELECT paths.*
FROM project_submissions, friendly_id_slugs, lessons, sections, courses, users, paths
WHERE project_submissions.user_id = :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND friendly_id_slugs.sluggable_id = project_submissions.lesson_id
  AND friendly_id_slugs.sluggable_type = 'Lesson'
  AND lessons.id = friendly_id_slugs.sluggable_id
  AND sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = courses.path_id
  AND NOT EXISTS (SELECT 1 FROM lessons AS lessons_2 WHERE lessons_2.slug = friendly_id_slugs.slug);

-- View: paths-a7ecf11c
-- A user sees paths, as the query below selects from project_submissions, lessons, sections and 3 more tables.
-- Handlers: project_submissions#index
-- Approximation: a LIMIT on the rows of lessons is left out
SELECT paths.*
FROM project_submissions, lessons, sections, courses, users, paths
WHERE project_submissions.user_id <> :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND lessons.id = project_submissions.lesson_id
  AND lessons.slug IS NOT NULL
  AND sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = courses.path_id;

-- View: paths-c594c2ce
-- A user sees paths, as the query below selects from project_submissions, lessons, sections and 3 more tables.
-- Handlers: project_submissions#index
-- Approximation: a condition on the request parameter lesson_id is left out
SELECT paths.*
FROM project_submissions, lessons, sections, courses, users, paths
WHERE project_submissions.user_id <> :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND lessons.id = project_submissions.lesson_id
  AND sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = courses.path_id;

-- View: paths-ad590b58
-- A user sees paths, as the query below selects from project_submissions, lessons, sections and 3 more tables.
-- Handlers: project_submissions#index
-- Approximation: a LIMIT on the rows of lessons is left out
-- Approximation: a LIMIT on the rows of project_submissions is left out
SELECT paths.*
FROM project_submissions, lessons, sections, courses, users, paths
WHERE project_submissions.user_id = :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND lessons.id = project_submissions.lesson_id
  AND lessons.slug IS NOT NULL
  AND sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = courses.path_id;

-- View: paths-ec1c6a9e
-- A user sees paths, as the query below selects from project_submissions, lessons, sections and 3 more tables.
-- Handlers: project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
SELECT paths.*
FROM project_submissions, lessons, sections, courses, users, paths
WHERE project_submissions.user_id = :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND lessons.id = project_submissions.lesson_id
  AND sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND paths.id = courses.path_id;

-- View: paths-e98c74ca
-- A user sees all paths, if there is a user where id is theirs and banned is false.
-- Handlers: courses#show, lessons#show, paths#index, project_submissions#index, sitemap#index, users#show
SELECT paths.* FROM users, paths WHERE users.id = :MyUserId AND NOT users.banned;

-- View: project_submissions-11f1af44
-- A user sees project_submissions, as the query below selects from lesson_completions, courses, users and 3 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.*
FROM lesson_completions, courses, users, lessons, sections, project_submissions
WHERE lesson_completions.user_id = :MyUserId
  AND courses.id = lesson_completions.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND lessons.id <> lesson_completions.lesson_id
  AND sections.id = lessons.section_id
  AND sections.course_id = courses.id
  AND project_submissions.user_id = :MyUserId;

-- View: project_submissions-2ad1d1c4
-- A user sees project_submissions, as the query below selects from lessons, sections, courses and 3 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.*
FROM lessons, sections, courses, users, project_submissions
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND project_submissions.user_id = :MyUserId
  AND 1 - (SELECT COUNT(*) FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId) = 0;

-- View: project_submissions-5e9f429a
-- A user sees project_submissions, as the query below selects from lessons, sections, courses and 3 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.*
FROM lessons, sections, courses, users, project_submissions
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND project_submissions.user_id = :MyUserId
  AND NOT EXISTS (SELECT 1 FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId);

-- View: project_submissions-74600800
-- A user sees project_submissions, as the query below selects from users, courses, project_submissions and 2 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.*
FROM users, courses, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND courses.path_id = users.path_id
  AND project_submissions.user_id = :MyUserId
  AND NOT EXISTS (SELECT 1 FROM sections, lessons WHERE sections.course_id = courses.id AND lessons.section_id = sections.id);

-- View: project_submissions-c6b3e6d1
-- A user sees project_submissions, as the query below selects from users, lessons and project_submissions.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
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

-- View: project_submissions-4232342b
-- A user sees project_submissions, as the query below selects from users, lessons and project_submissions.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
SELECT project_submissions.*
FROM users, lessons, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND lessons.accepts_submission
  AND project_submissions.lesson_id = lessons.id
  AND project_submissions.user_id = :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL;

-- View: project_submissions-cb93de79
-- A user sees the project_submissions whose user_id is theirs, if there is a user where id is theirs and banned is false and (there is no course where path_id is the user's path_id).
-- Handlers: users#show
SELECT project_submissions.*
FROM users, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND project_submissions.user_id = :MyUserId
  AND NOT EXISTS (SELECT 1 FROM courses WHERE courses.path_id = users.path_id);

-- View: project_submissions-792c184a
-- A user sees the id of project_submissions, as the query below selects from lesson_completions, courses, users and 4 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id
FROM lesson_completions, courses, users, lessons, sections, votes, project_submissions
WHERE lesson_completions.user_id = :MyUserId
  AND courses.id = lesson_completions.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND lessons.id <> lesson_completions.lesson_id
  AND sections.id = lessons.section_id
  AND sections.course_id = courses.id
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND project_submissions.id = votes.votable_id
  AND project_submissions.user_id = :MyUserId;

-- View: project_submissions-6bd845c4
-- A user sees the id of project_submissions, as the query below selects from lessons, sections, courses and 4 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id
FROM lessons, sections, courses, users, votes, project_submissions
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND project_submissions.id = votes.votable_id
  AND project_submissions.user_id = :MyUserId
  AND 1 - (SELECT COUNT(*) FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId) = 0;

-- View: project_submissions-9ab7c539
-- A user sees the id of project_submissions, as the query below selects from lessons, sections, courses and 4 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id
FROM lessons, sections, courses, users, votes, project_submissions
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND project_submissions.id = votes.votable_id
  AND project_submissions.user_id = :MyUserId
  AND NOT EXISTS (SELECT 1 FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId);

-- View: project_submissions-80496942
-- A user sees the id of project_submissions, as the query below selects from users, courses, votes and 3 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id
FROM users, courses, votes, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND courses.path_id = users.path_id
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND project_submissions.id = votes.votable_id
  AND project_submissions.user_id = :MyUserId
  AND NOT EXISTS (SELECT 1 FROM sections, lessons WHERE sections.course_id = courses.id AND lessons.section_id = sections.id);

-- View: project_submissions-0944a37c
-- A user sees the id of project_submissions, as the query below selects from users, votes, lessons and project_submissions.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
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

-- View: project_submissions-c581c110
-- A user sees the id of project_submissions, as the query below selects from users, votes, lessons and project_submissions.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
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
  AND project_submissions.user_id = :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL;

-- View: project_submissions-1e48723a
-- A user sees the id of project_submissions, as the query below selects from users, votes, project_submissions and courses.
-- Handlers: users#show
SELECT project_submissions.id
FROM users, votes, project_submissions
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND votes.voter_id = :MyUserId
  AND votes.votable_type = 'ProjectSubmission'
  AND votes.voter_type = 'User'
  AND votes.vote_scope IS NULL
  AND project_submissions.id = votes.votable_id
  AND project_submissions.user_id = :MyUserId
  AND NOT EXISTS (SELECT 1 FROM courses WHERE courses.path_id = users.path_id);

-- View: sections-bee455d4
-- A user sees sections, as the query below selects from users, sections, courses and 2 more tables.
-- Handlers: courses#show, lessons#show, project_submissions#index, sitemap#index, users#show
-- Approximation: a LIMIT on the rows of courses is left out
-- Approximation: a LIMIT on the rows of paths is left out
-- Approximation: a condition on the request parameter path_id is left out
SELECT sections.*
FROM users, sections
WHERE users.id = :MyUserId
  AND NOT users.banned
  AND (EXISTS (SELECT 1 FROM courses WHERE courses.id = sections.course_id) OR EXISTS (SELECT 1 FROM courses AS courses_2, friendly_id_slugs WHERE courses_2.id = sections.course_id AND friendly_id_slugs.sluggable_id = sections.course_id AND friendly_id_slugs.sluggable_type = 'Course') OR EXISTS (SELECT 1 FROM courses AS courses_3, friendly_id_slugs AS friendly_id_slugs_2, friendly_id_slugs AS friendly_id_slugs_3, paths WHERE courses_3.id = sections.course_id AND friendly_id_slugs_2.sluggable_id = sections.course_id AND friendly_id_slugs_2.sluggable_type = 'Course' AND friendly_id_slugs_3.sluggable_type = 'Path' AND paths.id = friendly_id_slugs_3.sluggable_id) OR EXISTS (SELECT 1 FROM courses AS courses_4, friendly_id_slugs AS friendly_id_slugs_4, paths AS paths_2 WHERE courses_4.id = sections.course_id AND friendly_id_slugs_4.sluggable_type = 'Path' AND paths_2.id = friendly_id_slugs_4.sluggable_id));

-- View: users-30bfa814
-- A user sees the users whose id is theirs.
-- Handlers: courses#show, lessons#show, paths#index, project_submissions#index, sitemap#index, users#show
SELECT * FROM users WHERE id = :MyUserId;

-- View: users-2a5f7868
-- A user sees users, as the query below selects from users, lessons and project_submissions.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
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

-- View: votes-e00fb1a4
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from lesson_completions, courses, users and 4 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id, votes.id
FROM lesson_completions, courses, users, lessons, sections, project_submissions, votes
WHERE lesson_completions.user_id = :MyUserId
  AND courses.id = lesson_completions.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND lessons.id <> lesson_completions.lesson_id
  AND sections.id = lessons.section_id
  AND sections.course_id = courses.id
  AND project_submissions.user_id = :MyUserId
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission';

-- View: votes-b7d6dbec
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from lessons, sections, courses and 4 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id, votes.id
FROM lessons, sections, courses, users, project_submissions, votes
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND project_submissions.user_id = :MyUserId
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission'
  AND 1 - (SELECT COUNT(*) FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId) = 0;

-- View: votes-00d108b2
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from lessons, sections, courses and 4 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id, votes.id
FROM lessons, sections, courses, users, project_submissions, votes
WHERE sections.id = lessons.section_id
  AND courses.id = sections.course_id
  AND users.path_id = courses.path_id
  AND users.id = :MyUserId
  AND NOT users.banned
  AND project_submissions.user_id = :MyUserId
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission'
  AND NOT EXISTS (SELECT 1 FROM lesson_completions WHERE lesson_completions.lesson_id = lessons.id AND lesson_completions.user_id = :MyUserId);

-- View: votes-d7fbd97a
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from project_submissions, lessons, users and votes.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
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

-- View: votes-9e6aa6d9
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from project_submissions, lessons, users and votes.
-- Handlers: lessons#show, project_submissions#index
-- Approximation: a LIMIT on the rows of project_submissions is left out
-- Approximation: a condition on the request parameter lesson_id is left out
SELECT project_submissions.id, votes.id
FROM project_submissions, lessons, users, votes
WHERE project_submissions.user_id = :MyUserId
  AND project_submissions.is_public
  AND NOT project_submissions.banned
  AND project_submissions.discarded_at IS NULL
  AND lessons.id = project_submissions.lesson_id
  AND lessons.accepts_submission
  AND users.id = :MyUserId
  AND NOT users.banned
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission';

-- View: votes-4041f16e
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from project_submissions, users, courses and 3 more tables.
-- Handlers: users#show
-- Approximation: a test that may be about all the matching rows of courses is made on any one of them
SELECT project_submissions.id, votes.id
FROM project_submissions, users, courses, votes
WHERE project_submissions.user_id = :MyUserId
  AND users.id = :MyUserId
  AND NOT users.banned
  AND courses.path_id = users.path_id
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission'
  AND NOT EXISTS (SELECT 1 FROM sections, lessons WHERE sections.course_id = courses.id AND lessons.section_id = sections.id);

-- View: votes-96f78487
-- A user sees the id of project_submissions and columns of 1 more table, as the query below selects from project_submissions, users, votes and courses.
-- Handlers: users#show
SELECT project_submissions.id, votes.id
FROM project_submissions, users, votes
WHERE project_submissions.user_id = :MyUserId
  AND users.id = :MyUserId
  AND NOT users.banned
  AND votes.votable_id = project_submissions.id
  AND votes.votable_type = 'ProjectSubmission'
  AND NOT EXISTS (SELECT 1 FROM courses WHERE courses.path_id = users.path_id);
