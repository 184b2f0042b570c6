# frozen_string_literal: true

# Enforces Redmine's policy on a populated site. Prints the verdicts for each page, and the time of a request over that
# without enforcement. Exits 1 if a query is refused, or it costs over 5%.

require "./config/environment"
require_relative "redmine/site"

ROUNDS = Integer(ENV.fetch("ROUNDS", 6))
MOST_COST = 1.05
POLICY = ENV.fetch("POLICY") { File.expand_path("../examples/redmine/db/policy.sql", __dir__) }

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
ActiveRecord::Migration.suppress_messages { load "db/schema.rb" }
ActiveJob::Base.queue_adapter = :test
Rails.logger.level = :error
$stdout.sync = true

users = Site.populate
shown = { "news" => News.ids, "documents" => Document.ids, "projects" => Project.ids, "issues" => Issue.ids,
          "users" => users.first(6).map(&:id) }
pages = shown.to_h { |name, ids| ["#{name}#show", ids.map { "/#{name}/#{_1}" }] }
pages["projects#index"] = ["/projects"]
extracted = File.read(POLICY).scan(/^-- Handlers: (.+)$/).flatten.flat_map { _1.split(", ") }
pages, others = pages.partition { |name, _| extracted.include?(name) }.map(&:to_h)
others.each_key { puts "#{_1}: left out, since the policy has no view for it" }
pages.select! { |name, _| name.include?(ENV.fetch("HANDLER", "")) }
abort "No page of the policy matches HANDLER." if pages.empty?

# The same requests go with and without the middleware, by a header.
routes = Rails.application.routes
plain = routes.method(:call)
enforced = Ote::Middleware.new(plain, mode: :log, policy: POLICY) { |request| { MyUserId: request.session[:user_id] } }
routes.define_singleton_method(:call) { |env| (env["HTTP_ENFORCE"] ? enforced : plain).call(env) }

refused = Hash.new(0)
ActiveSupport::Notifications.subscribe("violation.ote") do |*, event|
  puts event[:violation].message, "" if (refused[event[:violation].location] += 1) == 1
end

browsers = users.map do |user|
  ActionDispatch::Integration::Session.new(Rails.application).tap do |browser|
    browser.post("/login", params: { username: user.login, password: Site::PASSWORD })
    abort "#{user.login} cannot sign in." unless browser.session[:user_id] == user.id
  end
end

def seconds(browser, path, enforce)
  start = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID)
  browser.get(path, headers: enforce ? { "Enforce" => "yes" } : {})
  Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID) - start
end

costs = pages.keys.map do |name|
  requests = browsers.product(pages[name])
  before = Ote::Enforcement.counts(POLICY)
  cold = requests.sum { |request| seconds(*request, true) }
  counts = Ote::Enforcement.counts(POLICY).except(:bytes).to_h { |key, count| [key, count - before[key]] }
  puts "#{name}: #{requests.size} requests, #{counts}, #{cold.round(1)} s with a cold cache"
  # A first visit may write, and then a second reads other rows.
  requests.each { |request| seconds(*request, true) }
  proofs = Ote::Enforcement.counts(POLICY)[:proofs]
  rounds = (ROUNDS * 100).fdiv(requests.size).ceil
  times = (requests * rounds).each_with_index.map do |request, turn|
    [true, false].rotate(turn + (turn / requests.size)).index_with { |enforce| seconds(*request, enforce) }
  end
  cost = times.sum { _1[true] } / times.sum { _1[false] }
  puts "#{name}: #{cost.round(3)} times the CPU time with a warm cache, over #{times.size} pairs, " \
       "with #{Ote::Enforcement.counts(POLICY)[:proofs] - proofs} proofs (#{proofs - before[:proofs]} before)"
  cost
end
exit refused.empty? && costs.max <= MOST_COST
