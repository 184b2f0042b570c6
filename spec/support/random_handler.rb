# frozen_string_literal: true

# The source of a random controller over the forum, small enough for every path to be run.
class RandomHandler
  TESTS = ["me.admin", "me.karma > 1", "me.karma < 3", "me.team_id.nil?", "me.team&.open", "post.published",
           "post.pinned", "post.pinned == false", "post.team_id", "post.team&.open", "post.user.admin",
           "post.user_id == me.id", "post.team_id == me.team_id", "post.score > me.karma", "post.score == 2",
           'post.state == "open"', "%w[open draft].include?(post.state)", "post.posted_at <= Time.current",
           "Membership.exists?(user_id: me.id, team_id: post.team_id)",
           "Block.exists?(user_id: post.user_id, blocked_id: me.id)"].freeze
  ROW_TESTS = ["comment.hidden", "comment.user_id == me.id", "comment.user&.admin", "comment.user_id.nil?"].freeze
  READS = [".load", ".count", ".count", ".where(user_id: post.user_id).pluck(:body)",
           ".where(user_id: me.id).count"].freeze
  SIMPLE = %i[read read guard assignment call].freeze
  COMPOUND = %i[branch branch branch guarded_read guarded_read iteration].freeze
  FLAGS = %w[seen allowed].freeze

  attr_reader :name, :source

  def initialize(seed)
    @name = "random#{seed}"
    @random = Random.new(seed)
    @tests = TESTS.sample(@random.rand(3..5), random: @random)
    @reads = (1..4).map { |kind| "Note.where(kind: #{kind})#{pick(READS)}" }.cycle
    @source = controller
  end

  def route = "get '#{name}/:id', to: '#{name}#show'"

  def spec = %[handler("#{name}") { ote.session(user_id: ote.user_id); get "/#{name}/\#{ote.param(:id, :integer)}" }]

  def files
    { "app/controllers/#{name}_controller.rb" => source,
      "app/views/shared/_author.html.erb" => "<% if author.admin %>\n<%= author.notes.count %>\n<% end %>\n" }
  end

  private

  def controller = <<~RUBY
    class #{name.capitalize}Controller < ActionController::Base
      def show
        return head(:not_found) unless me && post
        #{FLAGS.join(" = ")} = false
    #{indent(indent(Array.new(@random.rand(3..5)) { statement([*@tests, *FLAGS, "cached?", "once?"], 2) }))}
        head :ok
      end

      private

      def me = @me ||= User.find_by(id: session[:user_id])
      def post = @post ||= Post.find_by(id: params[:id])
      def cached? = @cached ||= #{condition(@tests)}
      def once? = defined?(@once) ? @once : (@once = #{condition(@tests)})
      def card(author) = render_to_string(partial: "shared/author", locals: { author: })

      def panel(shown)
        return unless shown
        #{guarded_read(@tests, 0)}
      end
    end
  RUBY

  def pick(options) = options.sample(random: @random)
  def indent(lines) = Array(lines).join("\n").gsub(/^/, "  ")
  def statement(tests, depth) = send(pick(depth.zero? ? SIMPLE : SIMPLE + COMPOUND), tests, depth)
  def block(tests, depth) = indent(Array.new(@random.rand(1..2)) { statement(tests, depth - 1) })

  def condition(tests, depth = 2)
    case depth.zero? ? 0 : @random.rand(7)
    when 0..2 then pick(tests)
    when 3 then "!(#{pick(tests)})"
    else "(#{condition(tests, depth - 1)} #{pick(%w[&& || ||])} #{condition(tests, depth - 1)})"
    end
  end

  def read(*) = @reads.next
  def guarded_read(tests, _) = "#{read} if #{condition(tests)}"
  def guard(tests, _) = "return head(:no_content) unless #{condition(tests, 1)} || #{condition(tests, 1)}"

  def assignment(tests, _)
    format(pick(["%s = %s", "%s ||= %s", "%s = true if %s"]), pick(FLAGS), condition(tests))
  end

  def call(tests, _)
    pick(["panel(#{condition(tests, 1)})", "panel(#{pick(FLAGS)})", "card(#{pick(%w[me post.user])})"])
  end

  def branch(tests, depth)
    ["if #{condition(tests)}", block(tests, depth), *(["else", block(tests, depth)] if pick([true, false])), "end"]
      .join("\n")
  end

  def iteration(tests, depth)
    own = @row_test ||= pick(ROW_TESTS)
    ["post.comments.each do |comment|", *("  next if #{own}" if pick([true, false])),
     block([*tests, own, own, own], depth), "end"].join("\n")
  end
end
