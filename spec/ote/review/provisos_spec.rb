# frozen_string_literal: true

RSpec.describe "rake ote:check, on what SQL cannot state" do
  notes = "return render(json: Note.all)"
  staff = 'me.name.match?(/@staff\.edu\z/)'
  signature = 'OpenSSL::HMAC.hexdigest("SHA256", Keys::HOOK, request.raw_post)'
  refusing = ->(test, rest = notes) { "return head(:forbidden) unless #{test}\n#{rest}" }
  titles = ->(test) { "return render(json: Post.where(published: true).where(#{test}).pluck(:title))" }

  # Each has the code before and after.
  leaks = {
    removed: [refusing[staff], "me\n#{notes}"],
    loosened: [refusing[staff], refusing["me.name.match?(/staff/)"]],
    inverted: [refusing[staff], refusing["!#{staff}"]],
    deleting: [refusing['me.name.split("@").last == "staff.edu"', "Note.delete_all"], "me\nNote.delete_all"],
    beside: [refusing[staff], "return render(json: Note.pluck(:body)) if params[:all]\n#{refusing[staff]}"],
    digest: ["return render(plain: Digest::MD5.hexdigest(me.name))", "return render(plain: me.name)"],
    address: [refusing['request.remote_ip == "10.0.0.1"'], notes],
    webhook: [refusing[%(request.headers["X-Signature"] == #{signature}), "Note.delete_all"], "Note.delete_all"],
    listed: ['post.update!(state: params[:q].presence_in(%w[draft open]) || "open")',
             "post.update!(state: params[:q])"],
    banned: [refusing['params[:q] != "closed"', "post.update!(state: params[:q])"], "post.update!(state: params[:q])"],
    numbered: [titles[%("score = \#{params[:id].to_i}")], titles[%("score = \#{params[:id]}")]],
    injected: [titles['"state = ?", params[:q]'], titles[%("state = '\#{params[:q]}'")]]
  }
  harmless = {
    flagged: [refusing[staff], "staff = #{staff}\n#{refusing["staff"]}"],
    turned: [refusing[staff], refusing['/@staff\.edu\z/.match?(me.name)']],
    capitals: ["return render(plain: me.name)", "return render(plain: me.name.upcase)"],
    escaped: [titles['"state = ?", params[:q]'], titles[%("state = '\#{sql.quote_string(params[:q])}'")]]
  }

  before(:context) do
    pages = Pages.new("config/initializers/keys.rb" => "module Keys; HOOK = 'hunter2'; end")
    leaks.merge(harmless).each { |name, (code, _)| pages.add(code, name: name.to_s) }
    @app = pages.app
    leaks.merge(harmless).each do |name, (was, is)|
      file = "app/controllers/#{name}_controller.rb"
      @app.write(file => @app.read(file).sub(was) { is })
    end
    @check = JSON.parse(@app.rake("ote:check", "FORMAT=json").checked([1]).stdout)
  end

  def handlers(*keys) = @check.values_at(*keys).flatten.flat_map { _1["handlers"] }.uniq
  def cause(name) = @check["causes"].find { _1["handlers"].include?(name) }

  it "reports each leak" do
    expect(handlers("newly_shown", "newly_writable")).to match_array leaks.keys.map(&:to_s)
  end

  it "passes the harmless edits" do
    expect(handlers("no_longer_shown", "no_longer_writable")).not_to include(*harmless.keys.map(&:to_s))
  end

  it "names the test that is gone, and the one that has come" do
    expect(cause("loosened")).to include("lost" => ['users.name.match?(/@staff\.edu\z/)'],
                                         "gained" => ["users.name.match?(/staff/)"])
  end

  it "writes no constant's text into a policy" do
    expect(@app.read("db/policy.writes.sql")).to include("only if ").and satisfy { !_1.include?("hunter2") }
  end

  it "warns of an injection, and keeps it out of the policy that is enforced" do
    expect(@app.summary["injected"]["warnings"]).to include(/controller.rb:3: SQL injection: q is put into SQL/)
    expect(@app.views("injected")).to all(include("FROM posts WHERE published"))
  end
end
