ActiveRecord::Schema.define(version: 1) do
  create_table "announcements", force: :cascade do |t|
    t.bigint "course_id", null: false
    t.string "title", null: false
    t.text "body", null: false
    t.datetime "publish_at", null: false
  end

  create_table "courses", force: :cascade do |t|
    t.string "title", null: false
    t.boolean "grades_released", default: false, null: false
    t.boolean "exam", default: false, null: false
  end

  create_table "grades", force: :cascade do |t|
    t.bigint "course_id", null: false
    t.bigint "student_id", null: false
    t.integer "score", null: false
    t.index ["course_id", "student_id"], name: "index_grades_on_course_id_and_student_id", unique: true
  end

  create_table "roles", force: :cascade do |t|
    t.bigint "user_id", null: false
    t.bigint "course_id", null: false
    t.boolean "is_instructor", default: false, null: false
    t.index ["user_id", "course_id"], name: "index_roles_on_user_id_and_course_id", unique: true
  end

  create_table "users", force: :cascade do |t|
    t.string "name", null: false
    t.string "email", null: false
  end

  add_foreign_key "announcements", "courses"
  add_foreign_key "grades", "courses"
  add_foreign_key "grades", "users", column: "student_id"
  add_foreign_key "roles", "courses"
  add_foreign_key "roles", "users"
end
