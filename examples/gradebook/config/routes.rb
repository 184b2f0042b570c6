# frozen_string_literal: true

Rails.application.routes.draw do
  resource :account, only: :show
  resources :courses, only: :index do
    resources :announcements, only: %i[index create update]
    resources :grades, only: :index
    resource :result, only: :show
  end
end
