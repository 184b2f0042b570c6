# frozen_string_literal: true

RSpec.describe "A handler that checks a signed token:" do
  teams = "SELECT * FROM teams"
  notes = "SELECT notes.* FROM notes, teams WHERE teams.open"

  reveals "secret if Team.find_signed(params[:q])&.open", teams, notes do |result|
    expect(result.warnings).to be_empty
  end
  reveals "secret if Team.find_signed!(params[:q], purpose: :invite).open rescue me", teams, notes, me
  reveals "Team.where(open: true).find_signed(params[:q])", "#{teams} WHERE open"
  reveals "Team.find_signed(nil) || me", me
  reveals "me\nsecret if Rails.application.message_verifier(:link).verified(params[:q])", me, secret("1")
  if Gem.loaded_specs["activerecord"].version >= Gem::Version.new("7.1")
    reveals "Team.generates_token_for(:invite) { name }\nsecret if Team.find_by_token_for(:invite, params[:q])&.open",
            teams, notes
  end

  own = pages
  it "is verified with valid tokens too" do
    own.app.write("narrow.sql" => "#{teams};")
    outcome = own.app.rake("ote:verify", "HANDLER=page0", "POLICY=narrow.sql", "DATABASES=40")

    expect(outcome).to have_attributes(status: 1, stdout: /notes/)
  end
end
