CREATE SCHEMA IF NOT EXISTS raw;
CREATE SCHEMA IF NOT EXISTS staging;
CREATE SCHEMA IF NOT EXISTS marts;

-- One row for each shop account [owner: identity]
CREATE TABLE raw.customers (
  id integer,
  full_name text, -- Name on the account [pii: true]
  email text, -- Login address [pii: true]
  country text,
  signed_up_on date
);

-- One row for each checkout [owner: payments]
CREATE TABLE raw.orders (
  id integer,
  customer_id integer,
  status text,
  subtotal numeric(10, 2), -- Before discount and shipping
  discount numeric(10, 2),
  shipping_fee numeric(10, 2),
  carrier text,
  placed_on date
);
