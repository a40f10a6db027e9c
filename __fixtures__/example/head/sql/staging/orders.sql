CREATE VIEW staging.orders AS
SELECT
  id AS order_id,
  customer_id,
  status,
  subtotal - discount + shipping_fee AS amount, -- What the customer paid
  placed_on
FROM raw.orders
WHERE status <> 'cancelled';
