# A Rails API with active_model_serializers and SQLite. Prints its port, then serves on loopback.
# Its database and root are the working directory.

require "rails"
require "active_record"
require "action_controller/railtie"
require "active_model_serializers"
require "webrick"

class Tracker < Rails::Application
  config.load_defaults 6.1
  config.root = Dir.pwd
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = "for tests only"
  config.logger = Logger.new($stderr, level: :unknown)
  config.log_level = :unknown
  config.action_dispatch.rescue_responses["ActiveRecord::RecordNotFound"] = :not_found
  config.action_dispatch.rescue_responses["ActiveRecord::StaleObjectError"] = :conflict
  config.middleware.use Rack::Lock
end
Tracker.initialize!
ActiveModelSerializers.config.adapter = :json

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: "tracker.sqlite3", pool: 100)
ActiveRecord::Schema.verbose = false
ActiveRecord::Schema.define do
  create_table(:projects) { |t| t.string :name }
  create_table(:profiles) { |t| t.string :display_name }
  create_table(:admin_audit_logs) { |t| t.string :summary }
  # Without AUTOINCREMENT, SQLite gives a deleted id out again.
  create_table :work_items, id: false do |t|
    t.column :id, "integer primary key"
    t.string :short_title
    t.boolean :is_done, default: false
    t.datetime :due_at
    t.references :parent_project
  end
  create_table(:tags) { |t| t.string :name }
  create_join_table :articles, :tags
  create_table :articles do |t|
    t.string :title, :body, :slug
    t.boolean :is_public, default: true
    t.integer :lock_version, default: 0
    t.references :project
  end
  create_table(:checklists) { |t| t.string :name }
  create_table :entries, id: false do |t|
    t.column :id, "integer primary key"
    t.string :short_title
    t.references :checklist
  end
  create_table :remarks do |t|
    t.string :body
    t.references :entry
  end
  create_table :cover_pages do |t|
    t.string :heading
    t.references :checklist
  end
  create_table :comments do |t|
    t.string :body
    t.references :about_thing, polymorphic: true
  end
end

class Project < ActiveRecord::Base
  has_many :work_items, foreign_key: :parent_project_id, dependent: :nullify
end

class WorkItem < ActiveRecord::Base
  belongs_to :parent_project, class_name: "Project", optional: true
  validates :short_title, presence: true
  validate do
    errors.add(:base, "Finished work needs a project.") if is_done && !parent_project_id
    errors.add(:parent_project, "must exist") if parent_project_id && !parent_project
  end
end

class Comment < ActiveRecord::Base
  belongs_to :about_thing, polymorphic: true, optional: true
end

class Tag < ActiveRecord::Base
  has_and_belongs_to_many :articles
end

class Article < ActiveRecord::Base
  belongs_to :project, optional: true
  has_and_belongs_to_many :tags
  before_create { self.slug = title.parameterize }
end

# Nested attributes. The errors of entries have an index, and those of remarks have none.
class Checklist < ActiveRecord::Base
  has_many :entries, -> { order(:short_title) }, inverse_of: :checklist, index_errors: true
  has_one :cover_page, dependent: :destroy
  accepts_nested_attributes_for :entries, :cover_page, allow_destroy: true
end

class Entry < ActiveRecord::Base
  belongs_to :checklist, optional: true
  has_many :remarks
  accepts_nested_attributes_for :remarks, allow_destroy: true
  validates :short_title, presence: true
end

class Remark < ActiveRecord::Base
  belongs_to :entry
  validates :body, presence: true
end

class CoverPage < ActiveRecord::Base
  belongs_to :checklist
  validates :heading, presence: true
end

class Profile < ActiveRecord::Base; end

module Admin
  def self.table_name_prefix = "admin_"

  class AuditLog < ActiveRecord::Base; end

  class AuditLogSerializer < ActiveModel::Serializer
    attributes :id, :summary
  end
end

class ProjectSerializer < ActiveModel::Serializer
  attributes :id, :name, :work_item_ids
end

class WorkItemSerializer < ActiveModel::Serializer
  attributes :id, :short_title, :is_done, :due_at, :parent_project_id
end

class CommentSerializer < ActiveModel::Serializer
  attributes :id, :body, :about_thing_id, :about_thing_type
end

class TagSerializer < ActiveModel::Serializer
  attributes :id, :name
  attribute(:links) { { articles: "/api/articles?tag=#{object.id}" } }
end

class ArticleSerializer < ActiveModel::Serializer
  attributes :id, :title, :body, :slug, :is_public, :lock_version, :project_id, :tag_ids
end

class ChecklistSerializer < ActiveModel::Serializer
  attributes :id, :name
  has_many(:entries) { object.entries.reload }
  has_one :cover_page
end

class EntrySerializer < ActiveModel::Serializer
  attributes :id, :short_title, :checklist_id, :remark_ids
end

class CoverPageSerializer < ActiveModel::Serializer
  attributes :id, :heading
end

class ProfileSerializer < ActiveModel::Serializer
  attributes :display_name
end

# What `has_many` and `belongs_to` give by default: the related records, nested.
class NestedProjectSerializer < ActiveModel::Serializer
  attributes :id, :name
  has_many :work_items
end

class NestedCommentSerializer < ActiveModel::Serializer
  attributes :id, :body
  belongs_to :about_thing, polymorphic: true
end

class ResourcesController < ActionController::API
  def index
    return render json: model.all unless params[:per_page]

    page, size = params.fetch(:page, 1).to_i, params[:per_page].to_i
    if page * size < model.count
      response.headers["Link"] = %(<#{url_for(page: page + 1, per_page: size)}>; rel="next")
    end
    render json: model.order(:id).limit(size).offset((page - 1) * size), meta: { total: model.count }
  end

  def show
    render json: record, **(params[:nested] ? { serializer: "Nested#{model}Serializer".constantize } : {})
  end

  def create = save(model.new, :created)
  def update = save(record, :ok)

  def destroy
    record.destroy!
    head :no_content
  end

  private

  def model = controller_path.classify.constantize
  def record = model.find(params[:id])

  def save(record, status)
    if record.update(params.require(model.model_name.param_key).permit!)
      render json: record, status: status
    else
      render json: { errors: record.errors }, status: :unprocessable_entity
    end
  end
end

class ProjectsController < ResourcesController; end
class WorkItemsController < ResourcesController; end
class CommentsController < ResourcesController; end
class ChecklistsController < ResourcesController; end
class EntriesController < ResourcesController; end
class Admin::AuditLogsController < ResourcesController; end

class TagsController < ResourcesController; end

class ArticlesController < ResourcesController
  before_action { head :unauthorized if request.authorization }

  def index
    articles = params[:tag] ? page_of(Tag.find(params[:tag]).articles) : Article.all
    render json: articles, root: "articles", fields: %i[id title is_public]
  end

  def show
    render json: record, fields: params[:fields] && [:id, *params[:fields].split(",").map(&:to_sym)]
  end

  private def page_of(articles)
    page = params.fetch(:page, 1).to_i
    response.headers["Link"] = %(<#{url_for(tag: params[:tag], page: page + 1)}>; rel="next") if page * 2 < articles.count
    articles.order(:id).limit(2).offset((page - 1) * 2)
  end
end

class ProfilesController < ResourcesController
  private def record = Profile.first
end

# The profile again, behind a cookie session.
class SessionProfilesController < ActionController::Base
  protect_from_forgery with: :exception

  def page = render(inline: "<%= csrf_meta_tags %>")
  def show = render(json: Profile.first)

  def update
    Profile.first.update!(params.require(:profile).permit(:display_name))
    show
  end
end

require_relative "photos"
require_relative "vehicles"

Tracker.routes.draw do
  scope :api do
    resources :projects, :work_items, :comments
    resources :articles, :tags, :checklists, :entries
    resources :albums, :photos, :garages, :vehicles, :receipts, :bays
    namespace(:admin) { resources :audit_logs }
    resource :profile
  end
  get "session/page", to: "session_profiles#page"
  resource :session_profile, path: "session/profile"
end

Profile.create!(display_name: "Ada")

Rack::Handler::WEBrick.run(Tracker, Host: "127.0.0.1", Port: 0, AccessLog: [], Logger: WEBrick::Log.new($stderr, WEBrick::Log::ERROR)) do |server|
  puts server.config[:Port]
  $stdout.flush
end
