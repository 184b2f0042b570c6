# frozen_string_literal: true

Rails.application.routes.draw do
  resource :account, only: %i[show update]
  resources :courses, only: :index do
    resources :announcements, only: %i[index destroy]
    resources :grades, only: :index
    resource :result, only: :show
  end
end
