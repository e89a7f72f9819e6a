# Uploads. A photo keeps its file's name, type and bytes, and takes nothing but a file.

ActiveRecord::Schema.define do
  create_table(:albums) { |t| t.string :name }
  create_join_table :photos, :tags
  create_table :photos do |t|
    t.string :alt_text, :image_path, :image_type, :image_hex
    t.boolean :is_public, default: true
    t.integer :rank
    t.datetime :taken_at
    t.json :details
    t.references :album
  end
end

class Album < ActiveRecord::Base
  has_many :photos, index_errors: true
  accepts_nested_attributes_for :photos, allow_destroy: true
end

class Photo < ActiveRecord::Base
  belongs_to :album, optional: true
  has_and_belongs_to_many :tags
  validates :alt_text, presence: true

  def image=(file)
    self.image_path = file && "/files/#{file.original_filename}"
    self.image_type = file&.content_type
    self.image_hex = file&.read&.unpack1("H*")
  end
end

class AlbumSerializer < ActiveModel::Serializer
  attributes :id, :name
  has_many :photos
end

class PhotoSerializer < ActiveModel::Serializer
  attributes :id, :alt_text, :image_type, :image_hex, :is_public, :rank, :taken_at, :details, :album_id, :tag_ids
  attribute(:image) { object.image_path }
end

class AlbumsController < ResourcesController; end
class PhotosController < ResourcesController; end
