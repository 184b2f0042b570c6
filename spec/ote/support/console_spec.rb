# frozen_string_literal: true

RSpec.describe Ote::Console do
  code = "\e[2J\u009b\u202e"
  spelt = "\\u001b[2J\\u009b\\u202e"

  it "spells out codes, and keeps other text" do
    expect(described_class.plain("é\t#{code}\r\n\r\xFF".b)).to eq "é\t#{spelt}\n\\u000d\uFFFD"
    expect(JSON.parse(described_class.plain(JSON.generate([code])))).to eq [code]
  end

  it "shows no code from a name, a reason, a crash, a note or a policy" do
    files = Requests.of({ page: "Note.find(params[:id]); raise #{code.dump} if Team.exists?" })
    handlers = "handler(#{"a#{code}".dump}) { get '/page', params: { id: ote.param(:id, :integer) } }\n" \
               "handler('other') { get '/page' }"
    app = Forum.application(**files, handlers:, "other.sql" => "SELECT * FROM users WHERE name = '#{code}';",
                                     "config/ote.rb" => "Ote.configure { _1.exclude 'other', because: #{code.dump} }")
    extraction = app.rake("ote:extract").stdout
    expect(extraction).to include("a#{spelt}: exhaustive", "RuntimeError: #{spelt}", "other: #{spelt}")
    app.rake("ote:accept", "FINDING=#{app.rake("ote:findings").stdout[/Fingerprint: (\S+)/, 1]}", "NOTE=note#{code}")
    shown = [app.rake("ote:findings").stdout, app.rake("ote:compare", "POLICY=other.sql").stdout,
             app.rake("ote:compare", "POLICY=#{code}").stderr]
    expect(shown).to match [match(/note\\u.*\[2J/), include("[2J"), include("cannot read #{spelt}")]
    expect([extraction, *shown].join).not_to match(described_class::CODES)
  end
end
