# frozen_string_literal: true

RSpec.describe "A parameter that names a column" do
  mine = "Note.where(user_id: my_id)"
  whole = "SELECT id, kind, body FROM notes WHERE user_id = :MyUserId"

  shows "return render(json: #{mine}.find(params[:id])[params[:q]])", whole
  shows "return render(json: #{mine}.find(params[:id]).as_json(only: params[:q].split(',')))", whole
  shows "return render(json: #{mine}.pluck(:id, params[:q]))", whole
  reveals "#{mine}.order(params[:q]).pluck(:id)", whole
  reveals "#{mine}.order(kind: params[:q]).pluck(:id)", "SELECT id, kind FROM notes WHERE user_id = :MyUserId"
  reveals 'Note.order(Arel.sql("user_id = " + my_id.to_s + " DESC")).load', "SELECT * FROM notes" do |result|
    expect(result.warnings).to be_empty
  end

  changes "#{mine}.find(params[:id]).update_column(params[:q], params[:value])",
          "UPDATE notes SET id = :Any, user_id = :Any, kind = :Any, body = :Any WHERE user_id = :MyUserId"
end
