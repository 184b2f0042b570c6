# frozen_string_literal: true

RSpec.describe "An input that the handler does not declare:" do
  kind = ->(number) { "SELECT * FROM notes WHERE kind = #{number}" }
  notes = "SELECT * FROM notes"
  bare = { request: "get path" }

  reveals 'secret if params[:scope] == "all"', notes, **bare
  reveals 'secret if params.dig(:filter, :state) == "all"', notes, **bare
  reveals "params[:ids]&.each { Note.where(id: _1, kind: 1).load }", kind[1], **bare
  reveals "Note.where(params.permit(:body)).where(kind: 2).load if params.key?(:body)", kind[2], **bare
  reveals "Post.where(title: params[:title], published: true).load", "SELECT * FROM posts WHERE published", **bare
  reveals 'secret if request.headers["X-Debug"] == "1"', notes, **bare
  reveals "Note.where(body: request.subdomain, kind: 3).load", kind[3], **bare
  reveals "Note.where(body: request.subdomain).load", "#{notes} WHERE body = 'yes'",
          request: "host! 'yes.example.com'; get path"
  reveals "secret if request.xhr?", notes, **bare
  reveals "secret if cookies[:preview]", notes, **bare
  reveals "me\nsecret if cookies.signed[:admin]", me, **bare
  reveals "return respond_to { |to| to.html { head :ok }; to.json { render json: secret } }", notes, **bare
  reveals "me\nsecret if params[:debug] || request.headers['X-Debug']", me,
          request: "ote.leave_out(:debug, 'header X-Debug'); get path"

  own = pages
  listed = own.add("secret if params[:a] && params.dig(:b, :c) && cookies[:d]", request: "get path, params: { e: 1 }")
  unknown = own.add("params[:options]&.each_pair { |_, _| secret }", **bare)

  it "is listed in the summary and the output" do
    expect(own.app.summary[listed]["inputs"]).to eq ["a", "b", "b[c]", "cookie d"]
    expect(own.outcome.stdout).to include("undeclared inputs: a, b, b[c], cookie d")
  end

  it "makes the handler partial if nothing says which keys it has" do
    expect(own[unknown]).to have_attributes(status: "partial", warnings: include(/_controller.rb:3: .*keys of options/))
  end

  it "is sent by ote:verify too" do
    own.app.write("narrow.sql" => "SELECT * FROM teams;")
    outcome = own.app.rake("ote:verify", "HANDLER=page0", "POLICY=narrow.sql", "DATABASES=60")

    expect(outcome).to have_attributes(status: 1, stdout: /notes/)
  end
end
