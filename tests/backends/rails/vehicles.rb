# Subclasses in one table, and values that JavaScript cannot hold.

ActiveRecord::Schema.define do
  create_table(:garages) { |t| t.string :name }
  create_table :vehicles do |t|
    t.string :type, :name
    t.references :garage
  end
  create_table :receipts do |t|
    t.string :message, :amount
    t.datetime :paid_at, precision: 6
    t.references :subject, polymorphic: true
  end
end

class Garage < ActiveRecord::Base
  has_many :vehicles
  accepts_nested_attributes_for :vehicles, allow_destroy: true
end

class Vehicle < ActiveRecord::Base
  belongs_to :garage, optional: true
end

class Truck < Vehicle; end

class Receipt < ActiveRecord::Base
  belongs_to :subject, polymorphic: true, optional: true
  validates :message, presence: true
end

class GarageSerializer < ActiveModel::Serializer
  attributes :id, :name, :vehicle_ids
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
