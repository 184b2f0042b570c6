# frozen_string_literal: true

RSpec.describe "A LIMIT" do
  pages = Pages.new("config/ote.rb" => <<~RUBY)
    Ote.configure { |config| config.unique :teams, :name; config.unique :notes, :kind, where: "kind <> 0" }
  RUBY

  { "Team.find_by(name: params[:q])" => false, "Note.find_by(kind: 2)" => false,
    "Note.find_by(kind: 0)" => true, "Note.find_by(kind: params[:id])" => true,
    "Note.find_by(user_id: 2)" => true }.each do |code, marked|
    name = pages.add(code)

    it "is #{marked ? "an" : "no"} approximation in #{code}" do
      expect([pages[name].status, pages[name].policy.include?("a LIMIT on the rows")]).to eq ["exhaustive", marked]
    end
  end
end
