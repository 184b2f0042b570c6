# frozen_string_literal: true

# Extracts handlers with more and more independent branches, each in a process of its own.

require_relative "../spec/support/test_app"
require_relative "../spec/support/type_checking"

# A handler in which each of the user's flags guards one query.
class Dashboard
  # The executor's, when it is done with the database. The kernel keeps the peak, in kilobytes.
  PEAK = <<~'RUBY'
    peak = -> { File.read("/proc/self/status")[/VmHWM:\s*(\d+)/, 1].to_i }
    booted = peak.call
    Ote::ScratchDatabase.define_singleton_method(:drop) do
      File.write("memory", "#{booted} #{peak.call}") unless File.exist?("memory")
    end
  RUBY

  def initialize(branches)
    @branches = (1..branches).to_a
  end

  def measure
    app = application
    outcome = app.rake("ote:extract", "JOBS=1")
    abort outcome.to_a.join("\n") unless outcome.status.zero?
    booted, peak = megabytes(app)
    { branches: @branches.size, peak:, booted:, **app.summary["dashboard"].transform_keys(&:to_sym) }
  end

  private

  def megabytes(app) = app.read("memory").split.map { |kilobytes| kilobytes.to_i / 1024.0 }

  def application
    TestApp.new(schema:, routes: "root 'dashboard#show'", "config/ote.rb" => PEAK,
                handlers: 'handler("dashboard") { ote.session(user_id: ote.user_id); get "/" }',
                "app/models/user.rb" => "class User < ActiveRecord::Base; end",
                "app/models/widget.rb" => "class Widget < ActiveRecord::Base; end",
                "app/controllers/dashboard_controller.rb" => controller)
  end

  def schema = <<~RUBY
    create_table(:users) { |t| #{@branches}.each { |n| t.boolean "shows\#{n}", null: false } }
    create_table(:widgets) { |t| t.integer :kind, null: false }
  RUBY

  def controller = <<~RUBY
    class DashboardController < ActionController::Base
      def show
        user = User.find_by(id: session[:user_id]) or return head(:forbidden)
        #{@branches.map { |n| "Widget.where(kind: #{n}).count if user.shows#{n}" }.join("\n")}
        head :ok
      end
    end
  RUBY
end

abort "This benchmark reads its peak memory from /proc, so it needs Linux." unless File.exist?("/proc/self/status")
$stdout.sync = true
at_exit { TestApp.remove_all }

ROW = "%8<branches>d %5.1<more_branches>fx %6<runs>d %5.1<more_runs>fx %8.0<peak>f %5.1<more_peak>fx " \
      "%10.0<booted>f %6<views>d %8.1<seconds>f  %<status>s"
puts "branches  ratio   runs  ratio  peak MB  ratio  booted MB  views  seconds  status"
smallest = nil
[20, 50, 100, 200].each do |branches|
  result = Dashboard.new(branches).measure
  smallest ||= result
  puts format(ROW, **result, **%i[branches runs peak].to_h { [:"more_#{_1}", result[_1].fdiv(smallest[_1])] })
end
