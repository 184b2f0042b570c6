# frozen_string_literal: true

RSpec.describe "A handler that uses a library" do
  pager = <<~RUBY
    module Pager
      def self.links(count, page)
        pages = (count.to_f / 15).ceil
        return "" unless pages > 1

        (-4..4).map { |step| (page + step).between?(1, pages) && page + step != pages ? "*" : "." }.join
      end

      def self.pages(count) = (1..).find { (count -= 1) <= 0 }
    end
  RUBY
  gems = "require './vendor/bundle/pager'\nSTORE = ActiveSupport::Cache::MemoryStore.new"
  pages("vendor/bundle/pager.rb" => pager, "app/views/shared/note.js.erb" => "<%= Note.where(kind: 2).to_a.size %>",
        "config/initializers/gems.rb" => gems)

  shows "return render(plain: Pager.links(Note.where(user_id: my_id).count, params[:id].to_i))",
        "SELECT id FROM notes WHERE user_id = :MyUserId", as: "does not follow every link to a page" do |result|
    expect(result.runs).to be < 60
  end

  shows "return render(plain: Pager.pages(Note.where(user_id: my_id).count))",
        "SELECT 1 WHERE (SELECT COUNT(*) FROM notes WHERE user_id = :MyUserId) > 1",
        at_most: ["SELECT id FROM notes WHERE user_id = :MyUserId"], as: "ends though it counts down by ones"

  reveals "return head(:too_many_requests) if STORE.read('seen')\nSTORE.write('seen', true)\nme\nsecret if me.admin",
          me, secret("users.admin"), as: "starts each run with a rate limiter as it was"

  reveals "Post.maximum(:posted_at)&.year", "SELECT posted_at FROM posts" do |result|
    expect(result.runs).to be < 4
  end

  reveals "return render('shared/note')", "SELECT * FROM notes WHERE kind = 2",
          as: "asks for the format of a template that it renders by name"
end
