# Subclasses in one table, a primary key of another name, and values that JavaScript cannot hold.

ActiveRecord::Schema.define do
  create_table(:garages) { |t| t.string :name }
  create_table :vehicles do |t|
    t.string :type, :name
    t.references :garage
  end
  create_table :bays, primary_key: :code do |t|
    t.string :name
    t.references :garage
  end
  create_join_table :garages, :tags
  create_table :receipts do |t|
    t.string :message, :amount
    t.datetime :paid_at, precision: 6
    t.references :subject, polymorphic: true
  end
end

class Garage < ActiveRecord::Base
  has_many :vehicles
  has_many :bays
  has_and_belongs_to_many :tags
  accepts_nested_attributes_for :vehicles, :bays, :tags, allow_destroy: true
end

class Bay < ActiveRecord::Base; end

class Vehicle < ActiveRecord::Base
  belongs_to :garage, optional: true
end

class Truck < Vehicle; end

class Receipt < ActiveRecord::Base
  belongs_to :subject, polymorphic: true, optional: true
  validates :message, presence: true
end

class GarageSerializer < ActiveModel::Serializer
  attributes :id, :name, :vehicle_ids, :bay_ids, :tag_ids
end

class BaySerializer < ActiveModel::Serializer
  attributes :code, :name
end

class VehicleSerializer < ActiveModel::Serializer
  type "vehicle"
  attributes :id, :type, :name, :garage_id
end

class ReceiptSerializer < ActiveModel::Serializer
  attributes :id, :message, :amount, :subject_id, :subject_type
  attribute(:paid_at) { object.paid_at&.iso8601(6) }
  attribute(:printed_at) { object.paid_at&.in_time_zone("Paris")&.inspect }
end

class GaragesController < ResourcesController
  def show
    vehicles = record.vehicles.map { |vehicle| VehicleSerializer.new(vehicle).as_json }
    render json: { garage: GarageSerializer.new(record).as_json, vehicles: vehicles }
  end
end

# Two to a page, even of the ids that are asked for.
class VehiclesController < ResourcesController
  def index
    vehicles = params[:ids] ? Vehicle.where(id: params[:ids]) : Vehicle.all
    render json: vehicles.order(:id).limit(2).offset(params[:offset].to_i), root: "vehicles", meta: { total: vehicles.count }
  end
end

class ReceiptsController < ResourcesController; end

# As a scaffold does, a create ends in a redirect: here, to the garage.
class BaysController < ResourcesController
  def create
    bay = Bay.create!(params.require(:bay).permit!)
    redirect_to garage_url(bay.garage_id), status: :see_other
  end
end
