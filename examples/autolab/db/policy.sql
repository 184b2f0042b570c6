-- The access policy that Ote extracted: each view is something that a user can read from the database.
-- Names after a colon are session parameters. To bring this file up to date, run `rake ote:extract`.
-- Format: 1

-- View: announcements-443b61e0
-- A user sees announcements (with columns of 1 more table), depending on course_id, system, persistent, disabled, course_user_data, courses, confirmed_at and administrator.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet
SELECT courses.id, announcements.*
FROM courses, users, announcements
WHERE users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND (announcements.course_id = courses.id OR announcements.system)
  AND announcements.persistent
  AND (
    (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data
        WHERE course_user_data.course_id = courses.id
          AND course_user_data.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE course_user_data_2.course_id = courses.id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (
              (course_user_data_2.nickname IS NOT NULL AND TRIM(course_user_data_2.nickname) <> '')
              OR course_user_data_2.course_assistant
            )
          )
          OR course_user_data_2.instructor
        )
        AND course_user_data_2.user_id = :MyUserId
    )
  );

-- View: announcements-8fc6a1eb
-- A user sees announcements (with columns of 1 more table), depending on course_id, system, start_date, end_date, persistent, disabled, course_user_data, courses, confirmed_at and administrator.
-- Handlers: assessments#index
SELECT courses.id, announcements.*
FROM courses, users, announcements
WHERE users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND (announcements.course_id = courses.id OR announcements.system)
  AND announcements.start_date < :Now
  AND announcements.end_date > :Now
  AND NOT announcements.persistent
  AND (
    (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data
        WHERE course_user_data.course_id = courses.id
          AND course_user_data.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE course_user_data_2.course_id = courses.id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (
              (course_user_data_2.nickname IS NOT NULL AND TRIM(course_user_data_2.nickname) <> '')
              OR course_user_data_2.course_assistant
            )
          )
          OR course_user_data_2.instructor
        )
        AND course_user_data_2.user_id = :MyUserId
    )
  );

-- View: assessment_user_data-61a2bf6d
-- A user sees assessment_user_data linked to them through course_user_data, depending on assessment_id, grace_days, disabled, assessments, courses and confirmed_at.
-- Handlers: assessments#show
-- Approximation: some conditions are not traced, or were too many to state
SELECT assessment_user_data.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, users, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND courses.grace_days <> 0
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.assessment_id <> assessments_2.id;

-- View: assessment_user_data-eca4de88
-- A user sees assessment_user_data linked to them through course_user_data, depending on assessment_id, grace_days, assessments, courses, administrator and confirmed_at.
-- Handlers: assessments#show
-- Approximation: some conditions are not traced, or were too many to state
SELECT assessment_user_data.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, users, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND courses.grace_days <> 0
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.assessment_id <> assessments_2.id;

-- View: assessment_user_data-efd3d276
-- A user sees assessment_user_data linked to them through course_user_data, depending on instructor, nickname, course_assistant, disabled, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#index, assessments#show
-- Approximation: a LIMIT on the rows of assessments is left out
SELECT assessment_user_data.*
FROM course_user_data, users, assessments, courses, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
        )
        OR course_user_data.course_assistant
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.assessment_id = assessments.id;

-- View: assessment_user_data-5187dc42
-- A user sees assessment_user_data (with columns of 1 more table), depending on course_user_data, assessments, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT assessments.course_id, assessment_user_data.*
FROM assessments, users, assessment_user_data
WHERE users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.assessment_id = assessments.id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: assessment_user_data-3412f72c
-- A user sees assessment_user_data (with columns of 1 more table) linked to them through assessments, assessments and course_user_data, depending on nickname, start_at, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT assessments.course_id, assessment_user_data.*
FROM course_user_data, assessments, assessments AS assessments_2, users, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessments.start_at < :Now
  AND assessments_2.course_id = assessments.course_id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.assessment_id = assessments_2.id;

-- View: assessment_user_data-96381e52
-- A user sees assessment_user_data (with columns of 1 more table) linked to them through assessments and course_user_data, depending on course_assistant, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT assessments.course_id, assessment_user_data.*
FROM course_user_data, assessments, users, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.assessment_id = assessments.id;

-- View: assessment_user_data-cceabb78
-- A user sees assessment_user_data (with columns of 1 more table) linked to them through assessments and course_user_data, depending on instructor and confirmed_at.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet
SELECT assessments.course_id, assessment_user_data.*
FROM course_user_data, assessments, users, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.assessment_id = assessments.id;

-- View: assessment_user_data-35a2adc8
-- A user sees assessment_user_data (with columns of 1 more table) linked to them through assessments, courses and course_user_data, depending on course_assistant, disabled and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT courses.id, assessment_user_data.*
FROM course_user_data, courses, assessments, users, assessment_user_data
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND courses.id = course_user_data.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND assessments.course_id = courses.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.assessment_id = assessments.id;

-- View: assessments-72332248
-- A user sees assessments linked to them through attachments and course_user_data, depending on instructor, nickname, course_assistant, released, disabled, courses and confirmed_at.
-- Handlers: assessments#index
SELECT assessments.*
FROM course_user_data, attachments, courses, users, assessments
WHERE course_user_data.user_id = :MyUserId
  AND (NOT course_user_data.instructor OR course_user_data.instructor IS NULL)
  AND (
    (
      (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
      AND course_user_data.nickname IS NOT NULL
    )
    OR course_user_data.course_assistant
  )
  AND attachments.course_id = course_user_data.course_id
  AND attachments.released
  AND courses.id = attachments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.id = attachments.assessment_id;

-- View: assessments-e81f8891
-- A user sees assessments linked to them through attachments and course_user_data, depending on instructor and confirmed_at.
-- Handlers: assessments#index
SELECT assessments.*
FROM course_user_data, attachments, users, assessments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND attachments.course_id = course_user_data.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.id = attachments.assessment_id;

-- View: assessments-a5d6e7fc
-- A user sees the assessments whose course_id matches a course_user_datum where user_id is theirs and instructor is set, if there is a user where id is theirs and confirmed_at is not null.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, submissions#download
SELECT assessments.*
FROM course_user_data, users, assessments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id;

-- View: assessments-37591451
-- A user sees the assessments whose course_id matches a course_user_datum where user_id is theirs, if there is a user where id is theirs and administrator is set and confirmed_at is not null.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, submissions#download
-- Approximation: some conditions are not traced, or were too many to state
SELECT assessments.*
FROM course_user_data, users, assessments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id;

-- View: assessments-4cfc3000
-- A user sees assessments linked to them through course_user_data, depending on end_at, start_at, disabled, courses, administrator and confirmed_at.
-- Handlers: courses#index
SELECT assessments.*
FROM course_user_data, users, courses, assessments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND NOT users.administrator
  AND users.confirmed_at IS NOT NULL
  AND courses.disabled
  AND assessments.course_id = course_user_data.course_id
  AND assessments.course_id = courses.id
  AND assessments.end_at > :Now
  AND assessments.start_at < :Now;

-- View: assessments-5071f295
-- A user sees assessments linked to them through course_user_data, depending on disabled, courses and confirmed_at.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, submissions#download
-- Approximation: some conditions are not traced, or were too many to state
SELECT assessments.*
FROM course_user_data, users, courses, assessments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND assessments.course_id = course_user_data.course_id
  AND assessments.course_id = courses.id;

-- View: assessments-67a6932e
-- A user sees assessments, depending on course_user_data, administrator and confirmed_at.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT assessments.*
FROM users, assessments
WHERE users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: attachments-eeb5a00f
-- A user sees attachments, depending on disabled, start_at, course_user_data, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#show
SELECT attachments.*
FROM assessments, courses, users, attachments
WHERE courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND attachments.assessment_id = assessments.id
  AND (
    (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data
        WHERE course_user_data.course_id = assessments.course_id
          AND course_user_data.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE course_user_data_2.course_id = assessments.course_id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (
              (
                assessments.start_at < :Now
                AND course_user_data_2.nickname IS NOT NULL
                AND TRIM(course_user_data_2.nickname) <> ''
              )
              OR course_user_data_2.course_assistant
            )
          )
          OR course_user_data_2.instructor
        )
        AND course_user_data_2.user_id = :MyUserId
    )
  );

-- View: attachments-356f4088
-- A user sees attachments linked to them through course_user_data, depending on released, instructor, nickname, course_assistant, administrator and confirmed_at.
-- Handlers: assessments#index
SELECT attachments.*
FROM course_user_data, users, attachments
WHERE course_user_data.user_id = :MyUserId
  AND (NOT course_user_data.instructor OR course_user_data.instructor IS NULL)
  AND (
    (
      (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
      AND course_user_data.nickname IS NOT NULL
    )
    OR course_user_data.course_assistant
  )
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND attachments.course_id = course_user_data.course_id
  AND attachments.released;

-- View: attachments-67ea42ad
-- A user sees the attachments whose course_id matches a course_user_datum where user_id is theirs and instructor is set, if there is a user where id is theirs and confirmed_at is not null.
-- Handlers: assessments#index
SELECT attachments.*
FROM course_user_data, users, attachments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND attachments.course_id = course_user_data.course_id;

-- View: attachments-7e9f2d40
-- A user sees attachments linked to them through course_user_data, depending on released, instructor, nickname, course_assistant, disabled, courses and confirmed_at.
-- Handlers: assessments#index
SELECT attachments.*
FROM course_user_data, users, courses, attachments
WHERE course_user_data.user_id = :MyUserId
  AND (NOT course_user_data.instructor OR course_user_data.instructor IS NULL)
  AND (
    (
      (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
      AND course_user_data.nickname IS NOT NULL
    )
    OR course_user_data.course_assistant
  )
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND attachments.course_id = course_user_data.course_id
  AND attachments.course_id = courses.id
  AND attachments.released;

-- View: attachments-6ee58b47
-- A user sees attachments, depending on course_user_data, courses, administrator and confirmed_at.
-- Handlers: assessments#index
SELECT attachments.*
FROM users, courses, attachments
WHERE users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND attachments.course_id = courses.id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = attachments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: autograders-40e5c939
-- A user sees autograders, depending on disabled, start_at, course_user_data, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#show
SELECT autograders.*
FROM assessments, courses, users, autograders
WHERE courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND autograders.assessment_id = assessments.id
  AND (
    (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data
        WHERE course_user_data.course_id = assessments.course_id
          AND course_user_data.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE course_user_data_2.course_id = assessments.course_id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (
              (
                assessments.start_at < :Now
                AND course_user_data_2.nickname IS NOT NULL
                AND TRIM(course_user_data_2.nickname) <> ''
              )
              OR course_user_data_2.course_assistant
            )
          )
          OR course_user_data_2.instructor
        )
        AND course_user_data_2.user_id = :MyUserId
    )
  );

-- View: course_user_data-829911fd
-- A user sees course_user_data, depending on grade_type, due_at, created_at, course_user_data, assessments, assessment_user_data, submissions, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT course_user_data.*
FROM assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, course_user_data
WHERE assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND course_user_data.id = assessment_user_data.course_user_datum_id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data AS course_user_data_2
    WHERE course_user_data_2.course_id = assessments.course_id
      AND course_user_data_2.user_id = :MyUserId
  );

-- View: course_user_data-e6b7b2c3
-- A user sees course_user_data, depending on version_threshold, disabled, start_at, assessments, assessment_user_data, course_user_data, score_adjustments, courses, submissions and 2 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: a test that may be about all the matching rows of course_user_data is made on any one of them
-- Approximation: some conditions are not traced, or were too many to state
SELECT course_user_data.*
FROM assessments, assessments AS assessments_2, courses, users, submissions, assessment_user_data, course_user_data
WHERE assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND submissions.assessment_id = assessments.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND course_user_data.id = submissions.course_user_datum_id
  AND (
    NOT EXISTS (
      SELECT 1
      FROM assessments AS assessments_3, assessment_user_data AS assessment_user_data_2
      WHERE assessments_3.course_id = assessments.course_id
        AND assessment_user_data_2.assessment_id = assessments_3.id
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2, score_adjustments
      WHERE (
        assessments_2.version_threshold > -1
        OR (assessments_2.version_threshold IS NULL AND courses.version_threshold > -1)
      )
        AND course_user_data_2.course_id = assessments.course_id
        AND course_user_data_2.user_id = :MyUserId
        AND course_user_data_2.instructor
        AND score_adjustments.id = assessments_2.version_penalty_id
        AND score_adjustments.value <> 0.0
        AND score_adjustments.type = 'Penalty'
    )
    OR EXISTS (
      SELECT 1
      FROM score_adjustments AS score_adjustments_2
      WHERE (
        assessments_2.version_threshold > -1
        OR (assessments_2.version_threshold IS NULL AND courses.version_threshold > -1)
      )
        AND users.administrator
        AND score_adjustments_2.id = assessments_2.version_penalty_id
        AND score_adjustments_2.value <> 0.0
        AND score_adjustments_2.type = 'Penalty'
        AND NOT EXISTS (
          SELECT 1
          FROM course_user_data AS course_user_data_3
          WHERE course_user_data_3.course_id = assessments.course_id
            AND course_user_data_3.user_id = :MyUserId
        )
    )
    OR (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data AS course_user_data_4
        WHERE course_user_data_4.course_id = assessments.course_id
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_5
      WHERE users.administrator
        AND course_user_data_5.id <> course_user_data.id
        AND course_user_data_5.course_id = assessments.course_id
        AND NOT EXISTS (
          SELECT 1
          FROM course_user_data AS course_user_data_6
          WHERE course_user_data_6.course_id = assessments.course_id
            AND course_user_data_6.user_id = :MyUserId
        )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_7, course_user_data AS course_user_data_8
      WHERE course_user_data_7.course_id = assessments.course_id
        AND (
          ((NOT courses.disabled OR courses.disabled IS NULL) AND course_user_data_7.course_assistant)
          OR (
            users.administrator
            AND (
              (
                assessments.start_at < :Now
                AND course_user_data_7.nickname IS NOT NULL
                AND TRIM(course_user_data_7.nickname) <> ''
              )
              OR course_user_data_7.course_assistant
            )
          )
          OR course_user_data_7.instructor
        )
        AND course_user_data_7.user_id = :MyUserId
        AND course_user_data_8.id <> course_user_data.id
        AND course_user_data_8.course_id = assessments.course_id
    )
  );

-- View: course_user_data-3b4362b9
-- A user sees course_user_data, depending on course_user_data, assessments, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT course_user_data.*
FROM users, assessments, course_user_data
WHERE users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND course_user_data.course_id = assessments.course_id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data AS course_user_data_2
    WHERE course_user_data_2.course_id = course_user_data.course_id
      AND course_user_data_2.user_id = :MyUserId
  );

-- View: course_user_data-0ea7dce6
-- A user sees the course_user_data whose user_id is theirs, if there is a user where id is theirs and confirmed_at is not null.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT course_user_data.*
FROM users, course_user_data
WHERE users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND course_user_data.user_id = :MyUserId;

-- View: course_user_data-bdd755ea
-- A user sees course_user_data linked to them through assessment_user_data, assessments and course_user_data, depending on course_assistant, grade_type, disabled, due_at, created_at and 5 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT course_user_data_2.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND course_user_data_2.id = assessment_user_data.course_user_datum_id;

-- View: course_user_data-07c609aa
-- A user sees course_user_data linked to them through assessment_user_data, assessments and course_user_data, depending on course_assistant, grade_type, due_at, created_at, assessments and 4 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT course_user_data_2.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND course_user_data_2.id = assessment_user_data.course_user_datum_id;

-- View: course_user_data-1edd3a19
-- A user sees course_user_data linked to them through assessment_user_data, assessments and course_user_data, depending on instructor, grade_type, due_at, created_at, assessments and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT course_user_data_2.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND course_user_data_2.id = assessment_user_data.course_user_datum_id;

-- View: course_user_data-5d3e0ddc
-- A user sees course_user_data linked to them through assessment_user_data, assessments and course_user_data, depending on nickname, grade_type, start_at, due_at, created_at, assessments and 4 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT course_user_data_2.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND course_user_data_2.id = assessment_user_data.course_user_datum_id;

-- View: course_user_data-f36125d4
-- A user sees course_user_data linked to them through course_user_data, depending on course_assistant, assessments, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT course_user_data_2.*
FROM course_user_data, users, assessments, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND course_user_data_2.course_id = course_user_data.course_id
  AND course_user_data_2.course_id = assessments.course_id;

-- View: course_user_data-5ec5b820
-- A user sees course_user_data linked to them through course_user_data, depending on instructor, assessments and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT course_user_data_2.*
FROM course_user_data, users, assessments, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND course_user_data_2.course_id = course_user_data.course_id
  AND course_user_data_2.course_id = assessments.course_id;

-- View: course_user_data-a9a329d1
-- A user sees course_user_data linked to them through course_user_data, depending on nickname, start_at, assessments, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT course_user_data_2.*
FROM course_user_data, users, assessments, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessments.start_at < :Now
  AND course_user_data_2.course_id = course_user_data.course_id
  AND course_user_data_2.course_id = assessments.course_id;

-- View: course_user_data-e3a5018d
-- A user sees course_user_data linked to them through course_user_data, depending on course_assistant, disabled, assessments, courses and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT course_user_data_2.*
FROM course_user_data, users, assessments, courses, course_user_data AS course_user_data_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND course_user_data_2.course_id = course_user_data.course_id
  AND course_user_data_2.course_id = assessments.course_id
  AND course_user_data_2.course_id = courses.id;

-- View: courses-49e31a85
-- A user sees all courses, if there is a user where id is theirs and confirmed_at is not null.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT courses.* FROM users, courses WHERE users.id = :MyUserId AND users.confirmed_at IS NOT NULL;

-- View: extensions-4d56e189
-- A user sees extensions, depending on due_at, created_at, grade_type, course_user_data, assessments, submissions, assessment_user_data, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM assessments, assessments AS assessments_2, assessments AS assessments_3, course_user_data, submissions, assessment_user_data, users, assessment_user_data AS assessment_user_data_2, extensions
WHERE assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND course_user_data.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data_2.grade_type = 0
  AND extensions.course_user_datum_id = course_user_data.id
  AND extensions.course_user_datum_id = submissions.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data_2.assessment_id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data AS course_user_data_2
    WHERE course_user_data_2.course_id = assessments.course_id
      AND course_user_data_2.user_id = :MyUserId
  );

-- View: extensions-5a284dfd
-- A user sees extensions, depending on due_at, created_at, grade_type, start_at, nickname, disabled, course_user_data, assessments, courses, submissions, assessment_user_data, confirmed_at and 1 other.
-- Handlers: assessments#viewGradesheet
-- Approximation: a test that may be about all the matching rows of course_user_data is made on any one of them
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM assessments, assessments AS assessments_2, course_user_data, courses, users, assessments AS assessments_3, submissions, assessment_user_data, assessment_user_data AS assessment_user_data_2, extensions
WHERE assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments_3.course_id = assessments.course_id
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND assessment_user_data_2.grade_type = 0
  AND extensions.course_user_datum_id = assessment_user_data_2.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data_2.assessment_id
  AND (
    EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE users.administrator
        AND course_user_data_2.id <> course_user_data.id
        AND course_user_data_2.course_id = assessments.course_id
        AND (
          (
            assessments_2.start_at < :Now
            AND course_user_data.course_id = assessments.course_id
            AND course_user_data.user_id = :MyUserId
            AND course_user_data.nickname IS NOT NULL
            AND TRIM(course_user_data.nickname) <> ''
          )
          OR NOT EXISTS (
            SELECT 1
            FROM course_user_data AS course_user_data_3
            WHERE course_user_data_3.course_id = assessments.course_id
              AND course_user_data_3.user_id = :MyUserId
          )
        )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_4, course_user_data AS course_user_data_5
      WHERE course_user_data_4.course_id = assessments.course_id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND course_user_data_4.course_assistant
          )
          OR course_user_data_4.instructor
        )
        AND course_user_data_4.user_id = :MyUserId
        AND course_user_data_5.id <> course_user_data.id
        AND course_user_data_5.course_id = assessments.course_id
    )
    OR (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data AS course_user_data_6
        WHERE course_user_data_6.course_id = assessments.course_id
      )
    )
  );

-- View: extensions-50f76507
-- A user sees extensions linked to them through assessments and course_user_data, depending on course_assistant, disabled, due_at, created_at, grade_type, assessments, course_user_data and 4 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM course_user_data, assessments, assessments AS assessments_2, assessments AS assessments_3, course_user_data AS course_user_data_2, courses, submissions, assessment_user_data, users, assessment_user_data AS assessment_user_data_2, extensions
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND course_user_data_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data_2.grade_type = 0
  AND extensions.course_user_datum_id = course_user_data_2.id
  AND extensions.course_user_datum_id = submissions.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data_2.assessment_id;

-- View: extensions-60800caa
-- A user sees extensions linked to them through assessments and course_user_data, depending on course_assistant, due_at, created_at, grade_type, assessments, course_user_data, submissions and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM course_user_data, assessments, assessments AS assessments_2, assessments AS assessments_3, course_user_data AS course_user_data_2, submissions, assessment_user_data, users, assessment_user_data AS assessment_user_data_2, extensions
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND course_user_data_2.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data_2.grade_type = 0
  AND extensions.course_user_datum_id = course_user_data_2.id
  AND extensions.course_user_datum_id = submissions.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data_2.assessment_id;

-- View: extensions-64e7848a
-- A user sees extensions linked to them through assessments and course_user_data, depending on instructor, due_at, created_at, grade_type, assessments, course_user_data, submissions and 2 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM course_user_data, assessments, assessments AS assessments_2, assessments AS assessments_3, course_user_data AS course_user_data_2, submissions, assessment_user_data, users, assessment_user_data AS assessment_user_data_2, extensions
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND course_user_data_2.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data_2.grade_type = 0
  AND extensions.course_user_datum_id = course_user_data_2.id
  AND extensions.course_user_datum_id = submissions.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data_2.assessment_id;

-- View: extensions-4b338163
-- A user sees extensions linked to them through course_user_data, depending on nickname, start_at, due_at, created_at, grade_type, assessments, submissions, assessment_user_data and 2 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM course_user_data, assessments, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data, users, assessment_user_data AS assessment_user_data_2, extensions
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data_2.grade_type = 0
  AND extensions.course_user_datum_id = course_user_data.id
  AND extensions.course_user_datum_id = submissions.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data_2.assessment_id;

-- View: extensions-dec61491
-- A user sees extensions linked to them through course_user_data, depending on assessment_id, grace_days, disabled, due_at, created_at, grade_type, assessments, courses, submissions and 2 others.
-- Handlers: assessments#show
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, submissions, assessment_user_data, users, extensions
WHERE course_user_data.user_id = :MyUserId
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND courses.grace_days <> 0
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.created_at > assessments.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND assessment_user_data.grade_type = 0
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND extensions.course_user_datum_id = course_user_data.id
  AND extensions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id <> assessments_2.id
  AND extensions.assessment_id = assessment_user_data.assessment_id;

-- View: extensions-a31290d6
-- A user sees extensions linked to them through course_user_data, depending on assessment_id, grace_days, due_at, created_at, grade_type, assessments, courses, submissions and 3 others.
-- Handlers: assessments#show
-- Approximation: some conditions are not traced, or were too many to state
SELECT extensions.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, submissions, assessment_user_data, users, extensions
WHERE course_user_data.user_id = :MyUserId
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND courses.grace_days <> 0
  AND submissions.created_at > assessments.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND assessment_user_data.grade_type = 0
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND extensions.course_user_datum_id = course_user_data.id
  AND extensions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id <> assessments_2.id
  AND extensions.assessment_id = assessment_user_data.assessment_id;

-- View: extensions-61a776de
-- A user sees extensions linked to them through course_user_data, depending on instructor, course_assistant, nickname, start_at, disabled, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#show
SELECT extensions.*
FROM course_user_data, users, assessments, courses, extensions
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND extensions.course_user_datum_id = course_user_data.id
  AND extensions.assessment_id = assessments.id;

-- View: extensions-f9b4d8df
-- A user sees extensions linked to them through course_user_data, depending on instructor, nickname, course_assistant, disabled, due_at, created_at, grade_type, assessments, courses and 4 others.
-- Handlers: assessments#index
-- Approximation: a LIMIT on the rows of assessments is left out
SELECT extensions.*
FROM course_user_data, users, assessments, courses, submissions, assessment_user_data, extensions
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
        )
        OR course_user_data.course_assistant
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND submissions.created_at > assessments.due_at
  AND assessment_user_data.latest_submission_id = submissions.id
  AND assessment_user_data.grade_type = 0
  AND extensions.course_user_datum_id = course_user_data.id
  AND extensions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND extensions.assessment_id = assessments.id
  AND extensions.assessment_id = assessment_user_data.assessment_id;

-- View: groups-42c761ed
-- A user sees groups linked to them through assessment_user_data and course_user_data, depending on membership_status, group_size, instructor, course_assistant, nickname, start_at and 5 others.
-- Handlers: assessments#show
SELECT groups.*
FROM course_user_data, users, assessment_user_data, assessments, courses, groups
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND (assessment_user_data.membership_status <> 0 OR assessment_user_data.membership_status IS NULL)
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND assessments.group_size > 1
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND groups.id = assessment_user_data.group_id;

-- View: problems-30615aac
-- A user sees problems, depending on course_user_data, assessments, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT problems.*
FROM assessments, users, problems
WHERE users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND problems.assessment_id = assessments.id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: problems-b93d4b38
-- A user sees problems linked to them through assessments and course_user_data, depending on nickname, start_at, assessments, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT problems.*
FROM course_user_data, assessments, assessments AS assessments_2, users, problems
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND problems.assessment_id = assessments.id;

-- View: problems-7ce6c25b
-- A user sees problems linked to them through assessments and course_user_data, depending on course_assistant, disabled, courses and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT problems.*
FROM course_user_data, assessments, courses, users, problems
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND problems.assessment_id = assessments.id;

-- View: problems-1ebbbab1
-- A user sees problems linked to them through assessments and course_user_data, depending on course_assistant, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT problems.*
FROM course_user_data, assessments, users, problems
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND problems.assessment_id = assessments.id;

-- View: problems-47604c99
-- A user sees problems linked to them through assessments and course_user_data, depending on instructor and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT problems.*
FROM course_user_data, assessments, users, problems
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND problems.assessment_id = assessments.id;

-- View: problems-f90f6e90
-- A user sees problems linked to them through assessments and course_user_data, depending on instructor, course_assistant, nickname, start_at, disabled, courses, submissions, confirmed_at and 1 other.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT problems.*
FROM course_user_data, users, assessments, courses, submissions, problems
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND submissions.course_user_datum_id = course_user_data.id
  AND problems.assessment_id = assessments.id
  AND problems.assessment_id = submissions.assessment_id;

-- View: scheduler-a0440731
-- A user sees the scheduler whose next is before now, if there is a user where id is theirs and confirmed_at is not null.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT scheduler.*
FROM users, scheduler
WHERE users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scheduler.next < :Now;

-- View: score_adjustments-9df91254
-- A user sees score_adjustments, depending on type, grade_type, due_at, created_at, course_user_data, assessments, assessment_user_data, courses, submissions, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty'
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: score_adjustments-db149b85
-- A user sees score_adjustments, depending on type, grade_type, due_at, created_at, course_user_data, assessments, assessment_user_data, submissions, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = assessments_3.late_penalty_id
  AND score_adjustments.type = 'Penalty'
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: score_adjustments-116a11a5
-- A user sees score_adjustments, depending on type, start_at, instructor, nickname, version_threshold, disabled, course_user_data, score_adjustments, assessments, courses, submissions and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: a test that may be about all the matching rows of course_user_data is made on any one of them
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM assessments, assessments AS assessments_2, course_user_data, courses, users, submissions, assessment_user_data, score_adjustments
WHERE assessments_2.course_id = assessments.course_id
  AND courses.id = assessments_2.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments_2.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND score_adjustments.id = submissions.tweak_id
  AND score_adjustments.type = 'Tweak'
  AND (
    EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2, score_adjustments AS score_adjustments_2
      WHERE course_user_data_2.course_id = assessments_2.course_id
        AND course_user_data_2.user_id = :MyUserId
        AND course_user_data_2.instructor
        AND score_adjustments_2.id = assessments.version_penalty_id
    )
    OR EXISTS (
      SELECT 1
      FROM score_adjustments AS score_adjustments_3
      WHERE users.administrator
        AND score_adjustments_3.id = assessments.version_penalty_id
        AND NOT EXISTS (
          SELECT 1
          FROM course_user_data AS course_user_data_3
          WHERE course_user_data_3.course_id = assessments_2.course_id
            AND course_user_data_3.user_id = :MyUserId
        )
    )
    OR (
      users.administrator
      AND (
        (
          assessments_2.start_at < :Now
          AND course_user_data.course_id = assessments_2.course_id
          AND course_user_data.user_id = :MyUserId
          AND (NOT course_user_data.instructor OR course_user_data.instructor IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND TRIM(course_user_data.nickname) <> ''
        )
        OR (
          NOT EXISTS (
            SELECT 1
            FROM course_user_data AS course_user_data_4
            WHERE course_user_data_4.course_id = assessments_2.course_id
              AND course_user_data_4.user_id = :MyUserId
          )
          AND (
            (
              (assessments.version_threshold IS NULL OR assessments.version_threshold <= -1)
              AND assessments.version_threshold IS NOT NULL
            )
            OR assessments.version_penalty_id IS NULL
            OR (assessments.version_threshold IS NULL AND courses.version_threshold <= -1)
            OR NOT EXISTS (
              SELECT 1
              FROM score_adjustments AS score_adjustments_4
              WHERE score_adjustments_4.id = assessments.version_penalty_id
                AND score_adjustments_4.type = 'Penalty'
            )
          )
        )
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_5
      WHERE course_user_data_5.course_id = assessments_2.course_id
        AND course_user_data_5.user_id = :MyUserId
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (NOT course_user_data_5.instructor OR course_user_data_5.instructor IS NULL)
            AND course_user_data_5.course_assistant
          )
          OR (
            course_user_data_5.instructor
            AND (
              assessments.version_threshold <= -1
              OR assessments.version_penalty_id IS NULL
              OR (assessments.version_threshold IS NULL AND courses.version_threshold <= -1)
              OR NOT EXISTS (
                SELECT 1
                FROM score_adjustments AS score_adjustments_5
                WHERE score_adjustments_5.id = assessments.version_penalty_id
                  AND score_adjustments_5.type = 'Penalty'
              )
            )
          )
        )
    )
  );

-- View: score_adjustments-db32929b
-- A user sees score_adjustments, depending on type, version_threshold, disabled, start_at, course_user_data, submissions, assessment_user_data, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#viewGradesheet
-- Approximation: a test that may be about all the matching rows of course_user_data is made on any one of them
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM assessments, assessments AS assessments_2, courses, users, score_adjustments
WHERE assessments_2.course_id = assessments.course_id
  AND courses.id = assessments_2.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = assessments.version_penalty_id
  AND score_adjustments.type = 'Penalty'
  AND (
    EXISTS (
      SELECT 1
      FROM course_user_data
      WHERE (
        assessments.version_threshold > -1
        OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1)
      )
        AND course_user_data.course_id = assessments_2.course_id
        AND course_user_data.user_id = :MyUserId
        AND course_user_data.instructor
    )
    OR (
      (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
      AND users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data AS course_user_data_2
        WHERE course_user_data_2.course_id = assessments_2.course_id
          AND course_user_data_2.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_3, submissions, assessment_user_data
      WHERE course_user_data_3.course_id = assessments_2.course_id
        AND course_user_data_3.user_id = :MyUserId
        AND (
          (
            (
              assessments.version_threshold > -1
              OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1)
            )
            AND (NOT courses.disabled OR courses.disabled IS NULL)
            AND course_user_data_3.course_assistant
          )
          OR (
            (
              assessments.version_threshold > -1
              OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1)
            )
            AND users.administrator
            AND (
              course_user_data_3.course_assistant
              OR (
                assessments_2.start_at < :Now
                AND course_user_data_3.nickname IS NOT NULL
                AND TRIM(course_user_data_3.nickname) <> ''
                AND submissions.course_user_datum_id = course_user_data_3.id
              )
            )
          )
        )
        AND submissions.assessment_id = assessments_2.id
        AND assessment_user_data.latest_submission_id = submissions.id
    )
  );

-- View: score_adjustments-21d42c4c
-- A user sees score_adjustments, depending on type, version_threshold, course_user_data, assessments, courses, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM assessments, courses, users, score_adjustments
WHERE courses.id = assessments.course_id
  AND (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty'
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: score_adjustments-8c6cdfa4
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, grade_type, disabled, due_at, created_at, assessment_user_data and 2 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, courses, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.grade_type = 0
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND submissions.created_at > assessments.due_at
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-54031c36
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, grade_type, disabled, due_at, created_at, assessment_user_data and 2 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, courses, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.grade_type = 0
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND courses.disabled IS NULL
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND submissions.created_at > assessments.due_at
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-79e78c80
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, grade_type, due_at, created_at, assessment_user_data, submissions and 2 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, courses, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.grade_type = 0
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND submissions.created_at > assessments.due_at
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-c06640cd
-- A user sees score_adjustments linked to them through submissions, assessment_user_data and course_user_data, depending on type, disabled, assessments, courses and confirmed_at.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, courses, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = submissions.tweak_id
  AND score_adjustments.type = 'Tweak';

-- View: score_adjustments-b13787bb
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, instructor, grade_type, due_at, created_at, assessment_user_data and 2 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, courses, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.grade_type = 0
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND submissions.created_at > assessments.due_at
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-1fd0077e
-- A user sees score_adjustments linked to them through submissions, assessment_user_data and course_user_data, depending on type, assessments, administrator and confirmed_at.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = submissions.tweak_id
  AND score_adjustments.type = 'Tweak';

-- View: score_adjustments-0f3cbc7a
-- A user sees score_adjustments linked to them through submissions, assessment_user_data and course_user_data, depending on type, instructor, assessments and confirmed_at.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessment_user_data, assessments, submissions, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = submissions.tweak_id
  AND score_adjustments.type = 'Tweak';

-- View: score_adjustments-08d7d2f1
-- A user sees score_adjustments linked to them through assessments, assessments and course_user_data, depending on type, course_assistant, grade_type, disabled, due_at, created_at and 5 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = assessments_3.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-5c988ebb
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, course_assistant, grade_type, disabled, due_at, created_at and 4 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-3f9be93f
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, course_assistant, grade_type, due_at, created_at, assessment_user_data and 4 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-4f205d67
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, instructor, grade_type, due_at, created_at, assessment_user_data and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-a4d41ab9
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, nickname, grade_type, start_at, due_at, created_at and 5 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, courses, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND assessments_3.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-25a216bf
-- A user sees score_adjustments linked to them through assessments, assessments and course_user_data, depending on type, course_assistant, grade_type, due_at, created_at and 5 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = assessments_3.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-d8967ec7
-- A user sees score_adjustments linked to them through assessments, assessments and course_user_data, depending on type, instructor, grade_type, due_at, created_at, assessment_user_data and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = assessments_3.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-e52d05e5
-- A user sees score_adjustments linked to them through assessments, assessments and course_user_data, depending on type, nickname, grade_type, start_at, due_at, created_at and 5 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessment_user_data, assessments AS assessments_2, assessments AS assessments_3, submissions, assessment_user_data AS assessment_user_data_2, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessment_user_data.assessment_id = assessments.id
  AND assessment_user_data.grade_type = 0
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND assessments_3.course_id = assessments.course_id
  AND submissions.assessment_id = assessments_2.id
  AND submissions.created_at > assessments_3.due_at
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = assessments_3.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-b9525f4d
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, course_assistant, version_threshold, disabled, assessments, submissions and 2 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, submissions, assessment_user_data, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.assessment_id = assessments_2.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-4d843f3a
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, course_assistant, version_threshold, assessments, submissions and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, submissions, assessment_user_data, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
  AND submissions.assessment_id = assessments_2.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-368cf135
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, nickname, start_at, version_threshold, assessments, submissions and 3 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, assessments AS assessments_2, courses, submissions, assessment_user_data, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND courses.id = assessments.course_id
  AND (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
  AND submissions.assessment_id = assessments_2.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-2627d2da
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, instructor, version_threshold and confirmed_at.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, assessments, courses, users, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-a8fcf738
-- A user sees score_adjustments linked to them through assessments and course_user_data, depending on type, grade_type, instructor, course_assistant, nickname, start_at, disabled, due_at and 6 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, users, assessment_user_data, assessments, courses, submissions, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessment_user_data.grade_type = 0
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND submissions.created_at > assessments.due_at
  AND score_adjustments.id = assessments.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-3a08f449
-- A user sees score_adjustments linked to them through assessments and course_user_data, depending on type, version_threshold, instructor, course_assistant, nickname, start_at, disabled and 4 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, users, assessments, courses, submissions, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND assessments.version_threshold > -1
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments.id
  AND score_adjustments.id = assessments.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-4cecf53b
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, version_threshold, instructor, course_assistant, nickname, start_at and 5 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, users, assessments, courses, submissions, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND assessments.version_threshold > -1
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments.id
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty'
  AND NOT EXISTS (
    SELECT 1
    FROM score_adjustments AS score_adjustments_2
    WHERE score_adjustments_2.id = assessments.version_penalty_id
      AND score_adjustments_2.type = 'Penalty'
  );

-- View: score_adjustments-80e02306
-- A user sees score_adjustments linked to them through assessments and course_user_data, depending on type, version_threshold, instructor, course_assistant, nickname, start_at, disabled and 4 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, users, assessments, courses, submissions, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND assessments.version_threshold IS NULL
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND courses.version_threshold > -1
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments.id
  AND score_adjustments.id = assessments.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-efa1dcee
-- A user sees score_adjustments linked to them through courses, assessments and course_user_data, depending on type, version_threshold, instructor, course_assistant, nickname, start_at and 5 others.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT score_adjustments.*
FROM course_user_data, users, assessments, courses, submissions, score_adjustments
WHERE course_user_data.user_id = :MyUserId
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND assessments.course_id = course_user_data.course_id
  AND assessments.version_threshold IS NULL
  AND courses.id = assessments.course_id
  AND (
    course_user_data.instructor
    OR (
      (
        course_user_data.course_assistant
        OR (
          (TRIM(course_user_data.nickname) <> '' OR course_user_data.nickname IS NULL)
          AND course_user_data.nickname IS NOT NULL
          AND assessments.start_at < :Now
        )
      )
      AND (users.administrator OR NOT courses.disabled OR courses.disabled IS NULL)
    )
  )
  AND courses.version_threshold > -1
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments.id
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty'
  AND NOT EXISTS (
    SELECT 1
    FROM score_adjustments AS score_adjustments_2
    WHERE score_adjustments_2.id = assessments.version_penalty_id
      AND score_adjustments_2.type = 'Penalty'
  );

-- View: score_adjustments-eb6c9f33
-- A user sees score_adjustments, depending on type, next, courses, scheduler and confirmed_at.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT score_adjustments.*
FROM users, courses, scheduler, score_adjustments
WHERE users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scheduler.course_id = courses.id
  AND scheduler.next < :Now
  AND score_adjustments.id = courses.late_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: score_adjustments-dc4ef899
-- A user sees score_adjustments, depending on type, next, courses, scheduler and confirmed_at.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT score_adjustments.*
FROM users, courses, scheduler, score_adjustments
WHERE users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scheduler.course_id = courses.id
  AND scheduler.next < :Now
  AND score_adjustments.id = courses.version_penalty_id
  AND score_adjustments.type = 'Penalty';

-- View: scoreboards-81c1c92a
-- A user sees scoreboards, depending on disabled, start_at, course_user_data, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#show
SELECT scoreboards.*
FROM assessments, courses, users, scoreboards
WHERE courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scoreboards.assessment_id = assessments.id
  AND (
    (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data
        WHERE course_user_data.course_id = assessments.course_id
          AND course_user_data.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE course_user_data_2.course_id = assessments.course_id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (
              (
                assessments.start_at < :Now
                AND course_user_data_2.nickname IS NOT NULL
                AND TRIM(course_user_data_2.nickname) <> ''
              )
              OR course_user_data_2.course_assistant
            )
          )
          OR course_user_data_2.instructor
        )
        AND course_user_data_2.user_id = :MyUserId
    )
  );

-- View: scores-7d72c653
-- A user sees scores (with columns of 1 more table), depending on ignored, course_user_data, assessments, submissions, assessment_user_data, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT assessments.id, assessments.course_id, scores.*
FROM assessments, submissions, users, assessment_user_data, scores
WHERE submissions.assessment_id = assessments.id
  AND NOT submissions.ignored
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id
  AND scores.submission_id = assessment_user_data.latest_submission_id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = assessments.course_id
      AND course_user_data.user_id = :MyUserId
  );

-- View: scores-a5569c32
-- A user sees scores (with columns of 1 more table) linked to them through submissions, assessments and course_user_data, depending on course_assistant, ignored, assessment_user_data and 2 others.
-- Handlers: assessments#viewGradesheet
SELECT assessments.id, assessments.course_id, scores.*
FROM course_user_data, assessments, submissions, users, assessment_user_data, scores
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND submissions.assessment_id = assessments.id
  AND NOT submissions.ignored
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id
  AND scores.submission_id = assessment_user_data.latest_submission_id;

-- View: scores-a22803c8
-- A user sees scores (with columns of 1 more table) linked to them through submissions, assessments and course_user_data, depending on instructor, ignored, assessment_user_data and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT assessments.id, assessments.course_id, scores.*
FROM course_user_data, assessments, submissions, users, assessment_user_data, scores
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessments.course_id = course_user_data.course_id
  AND submissions.assessment_id = assessments.id
  AND NOT submissions.ignored
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id
  AND scores.submission_id = assessment_user_data.latest_submission_id;

-- View: scores-c256708b
-- A user sees scores (with columns of 1 more table) linked to them through submissions, assessments and course_user_data, depending on nickname, start_at, ignored, assessment_user_data and 2 others.
-- Handlers: assessments#viewGradesheet
SELECT assessments.id, assessments.course_id, scores.*
FROM course_user_data, assessments, submissions, users, assessment_user_data, scores
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessments.start_at < :Now
  AND submissions.assessment_id = assessments.id
  AND NOT submissions.ignored
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id
  AND scores.submission_id = assessment_user_data.latest_submission_id;

-- View: scores-4090529d
-- A user sees scores (with columns of 2 more tables) linked to them through submissions, assessments and course_user_data, depending on course_assistant, disabled, ignored, courses and 2 others.
-- Handlers: assessments#viewGradesheet
SELECT assessments.id, courses.id, scores.*
FROM course_user_data, assessments, courses, submissions, users, assessment_user_data, scores
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.assessment_id = assessments.id
  AND NOT submissions.ignored
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id
  AND scores.submission_id = assessment_user_data.latest_submission_id;

-- View: scores-c33e73ef
-- A user sees scores linked to them through submissions, assessment_user_data and course_user_data, depending on disabled, assessments, courses and confirmed_at.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT scores.*
FROM course_user_data, assessment_user_data, assessments, courses, submissions, users, scores
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id;

-- View: scores-b3f7778e
-- A user sees scores linked to them through submissions, assessment_user_data and course_user_data, depending on assessments, administrator and confirmed_at.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT scores.*
FROM course_user_data, assessment_user_data, assessments, submissions, users, scores
WHERE course_user_data.user_id = :MyUserId
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id;

-- View: scores-df282541
-- A user sees scores linked to them through submissions, assessment_user_data and course_user_data, depending on instructor, assessments and confirmed_at.
-- Handlers: assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT scores.*
FROM course_user_data, assessment_user_data, assessments, submissions, users, scores
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND assessment_user_data.course_user_datum_id = course_user_data.id
  AND assessments.id = assessment_user_data.assessment_id
  AND assessments.course_id = course_user_data.course_id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessment_user_data.assessment_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND scores.submission_id = submissions.id;

-- View: submissions-83a1c341
-- A user sees the id of submissions (with columns of 2 more tables) linked to them through assessments and course_user_data, depending on nickname, start_at, version_threshold, assessments and 5 others.
-- Handlers: assessments#viewGradesheet
-- Approximation: some conditions are not traced, or were too many to state
SELECT assessments.id, submissions.course_user_datum_id, submissions_2.id
FROM course_user_data, assessments, assessments AS assessments_2, courses, submissions, assessment_user_data, users, submissions AS submissions_2
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND assessments.course_id = course_user_data.course_id
  AND assessments_2.course_id = assessments.course_id
  AND assessments_2.start_at < :Now
  AND courses.id = assessments.course_id
  AND (assessments.version_threshold > -1 OR (assessments.version_threshold IS NULL AND courses.version_threshold > -1))
  AND submissions.assessment_id = assessments_2.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND submissions_2.course_user_datum_id = submissions.course_user_datum_id
  AND submissions_2.assessment_id = assessments.id;

-- View: submissions-ad9c8d35
-- A user sees submissions, depending on disabled, start_at, course_user_data, assessments, courses, confirmed_at and administrator.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, submissions#download
SELECT submissions.*
FROM assessments, courses, users, submissions
WHERE courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND submissions.assessment_id = assessments.id
  AND (
    (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data
        WHERE course_user_data.course_id = assessments.course_id
          AND course_user_data.user_id = :MyUserId
      )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2
      WHERE course_user_data_2.course_id = assessments.course_id
        AND (
          (
            (NOT courses.disabled OR courses.disabled IS NULL OR users.administrator)
            AND (
              (
                assessments.start_at < :Now
                AND course_user_data_2.nickname IS NOT NULL
                AND TRIM(course_user_data_2.nickname) <> ''
              )
              OR course_user_data_2.course_assistant
            )
          )
          OR course_user_data_2.instructor
        )
        AND course_user_data_2.user_id = :MyUserId
    )
  );

-- View: submissions-13e1b85b
-- A user sees submissions linked to them through course_user_data, depending on disabled, assessments, courses, assessment_user_data and confirmed_at.
-- Handlers: assessments#index, assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT submissions.*
FROM course_user_data, assessments, courses, users, assessment_user_data, submissions
WHERE course_user_data.user_id = :MyUserId
  AND assessments.course_id = course_user_data.course_id
  AND courses.id = assessments.course_id
  AND (NOT courses.disabled OR courses.disabled IS NULL)
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessments.id
  AND submissions.assessment_id = assessment_user_data.assessment_id;

-- View: submissions-8129e656
-- A user sees submissions linked to them through course_user_data, depending on assessments, assessment_user_data, administrator and confirmed_at.
-- Handlers: assessments#index, assessments#show
-- Approximation: a LIMIT on the rows of submissions is left out
-- Approximation: some conditions are not traced, or were too many to state
SELECT submissions.*
FROM course_user_data, assessments, users, assessment_user_data, submissions
WHERE course_user_data.user_id = :MyUserId
  AND assessments.course_id = course_user_data.course_id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.course_user_datum_id = assessment_user_data.course_user_datum_id
  AND submissions.assessment_id = assessments.id
  AND submissions.assessment_id = assessment_user_data.assessment_id;

-- View: users-30bfa814
-- A user sees the users whose id is theirs.
-- Handlers: assessments#index, assessments#show, assessments#viewGradesheet, courses#index, metrics#get_num_pending_instances, submissions#download
SELECT * FROM users WHERE id = :MyUserId;

-- View: users-0dd55d7a
-- A user sees users, depending on course_user_data, assessments, assessment_user_data, submissions, administrator and confirmed_at.
-- Handlers: assessments#viewGradesheet
SELECT users_2.*
FROM assessments, assessment_user_data, assessments AS assessments_2, course_user_data, submissions, assessment_user_data AS assessment_user_data_2, users, users AS users_2
WHERE assessment_user_data.assessment_id = assessments.id
  AND assessments_2.course_id = assessments.course_id
  AND course_user_data.course_id = assessments.course_id
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments_2.id
  AND assessment_user_data_2.latest_submission_id = submissions.id
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND users_2.id = course_user_data.user_id
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data AS course_user_data_2
    WHERE course_user_data_2.course_id = assessments.course_id
      AND course_user_data_2.user_id = :MyUserId
  );

-- View: users-4de5d2b9
-- A user sees users, depending on version_threshold, disabled, start_at, assessments, assessment_user_data, course_user_data, score_adjustments, courses, submissions, confirmed_at and administrator.
-- Handlers: assessments#viewGradesheet
-- Approximation: a test that may be about all the matching rows of course_user_data is made on any one of them
-- Approximation: some conditions are not traced, or were too many to state
SELECT users_2.*
FROM assessments, assessments AS assessments_2, course_user_data, courses, users, submissions, assessment_user_data, users AS users_2
WHERE assessments_2.course_id = assessments.course_id
  AND courses.id = assessments.course_id
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND submissions.course_user_datum_id = course_user_data.id
  AND submissions.assessment_id = assessments.id
  AND assessment_user_data.latest_submission_id = submissions.id
  AND users_2.id = course_user_data.user_id
  AND (
    NOT EXISTS (
      SELECT 1
      FROM assessments AS assessments_3, assessment_user_data AS assessment_user_data_2
      WHERE assessments_3.course_id = assessments.course_id
        AND assessment_user_data_2.assessment_id = assessments_3.id
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_2, score_adjustments
      WHERE (
        assessments_2.version_threshold > -1
        OR (assessments_2.version_threshold IS NULL AND courses.version_threshold > -1)
      )
        AND course_user_data_2.course_id = assessments.course_id
        AND course_user_data_2.user_id = :MyUserId
        AND course_user_data_2.instructor
        AND score_adjustments.id = assessments_2.version_penalty_id
        AND score_adjustments.value <> 0.0
        AND score_adjustments.type = 'Penalty'
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_3
      WHERE users.administrator
        AND course_user_data_3.id <> course_user_data.id
        AND course_user_data_3.course_id = assessments.course_id
        AND NOT EXISTS (
          SELECT 1
          FROM course_user_data AS course_user_data_4
          WHERE course_user_data_4.course_id = assessments.course_id
            AND course_user_data_4.user_id = :MyUserId
        )
    )
    OR EXISTS (
      SELECT 1
      FROM course_user_data AS course_user_data_5, course_user_data AS course_user_data_6
      WHERE course_user_data_5.course_id = assessments.course_id
        AND (
          ((NOT courses.disabled OR courses.disabled IS NULL) AND course_user_data_5.course_assistant)
          OR (
            users.administrator
            AND (
              (
                assessments.start_at < :Now
                AND course_user_data_5.nickname IS NOT NULL
                AND TRIM(course_user_data_5.nickname) <> ''
              )
              OR course_user_data_5.course_assistant
            )
          )
          OR course_user_data_5.instructor
        )
        AND course_user_data_5.user_id = :MyUserId
        AND course_user_data_6.id <> course_user_data.id
        AND course_user_data_6.course_id = assessments.course_id
    )
    OR EXISTS (
      SELECT 1
      FROM score_adjustments AS score_adjustments_2
      WHERE (
        assessments_2.version_threshold > -1
        OR (assessments_2.version_threshold IS NULL AND courses.version_threshold > -1)
      )
        AND users.administrator
        AND score_adjustments_2.id = assessments_2.version_penalty_id
        AND score_adjustments_2.value <> 0.0
        AND score_adjustments_2.type = 'Penalty'
        AND NOT EXISTS (
          SELECT 1
          FROM course_user_data AS course_user_data_7
          WHERE course_user_data_7.course_id = assessments.course_id
            AND course_user_data_7.user_id = :MyUserId
        )
    )
    OR (
      users.administrator
      AND NOT EXISTS (
        SELECT 1
        FROM course_user_data AS course_user_data_8
        WHERE course_user_data_8.course_id = assessments.course_id
      )
    )
  );

-- View: watchlist_instances-2bef552c
-- A user sees the course_user_datum_id of watchlist_instances (with columns of 1 more table) linked to them through course_user_data, depending on status, course_assistant, administrator and 1 other.
-- Handlers: metrics#get_num_pending_instances
SELECT course_user_data.course_id, watchlist_instances.course_user_datum_id
FROM course_user_data, users, watchlist_instances
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.course_assistant
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND watchlist_instances.course_id = course_user_data.course_id
  AND watchlist_instances.status = 0;

-- View: watchlist_instances-19d074f5
-- A user sees the course_user_datum_id of watchlist_instances (with columns of 1 more table) linked to them through course_user_data, depending on status, instructor and confirmed_at.
-- Handlers: metrics#get_num_pending_instances
SELECT course_user_data.course_id, watchlist_instances.course_user_datum_id
FROM course_user_data, users, watchlist_instances
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.instructor
  AND users.id = :MyUserId
  AND users.confirmed_at IS NOT NULL
  AND watchlist_instances.course_id = course_user_data.course_id
  AND watchlist_instances.status = 0;

-- View: watchlist_instances-30a1e442
-- A user sees the course_user_datum_id of watchlist_instances (with columns of 1 more table) linked to them through course_user_data, depending on status, nickname, administrator and confirmed_at.
-- Handlers: metrics#get_num_pending_instances
SELECT course_user_data.course_id, watchlist_instances.course_user_datum_id
FROM course_user_data, users, watchlist_instances
WHERE course_user_data.user_id = :MyUserId
  AND course_user_data.nickname IS NOT NULL
  AND TRIM(course_user_data.nickname) <> ''
  AND users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND watchlist_instances.course_id = course_user_data.course_id
  AND watchlist_instances.status = 0;

-- View: watchlist_instances-b7e680b2
-- A user sees the course_user_datum_id of watchlist_instances (with columns of 1 more table), depending on status, course_user_data, courses, administrator and confirmed_at.
-- Handlers: metrics#get_num_pending_instances
SELECT courses.id, watchlist_instances.course_user_datum_id
FROM courses, users, watchlist_instances
WHERE users.id = :MyUserId
  AND users.administrator
  AND users.confirmed_at IS NOT NULL
  AND watchlist_instances.course_id = courses.id
  AND watchlist_instances.status = 0
  AND NOT EXISTS (
    SELECT 1
    FROM course_user_data
    WHERE course_user_data.course_id = courses.id
      AND course_user_data.user_id = :MyUserId
  );
