-- What each customer has spent [owner: growth]
CREATE TABLE marts.customer_value AS
WITH spend AS (
  SELECT customer_id, count(*) AS orders, sum(amount) AS total
  FROM staging.orders
  GROUP BY customer_id
)
SELECT
  c.customer_id,
  c.country,
  s.orders,
  s.total AS lifetime_value -- [owner: growth]
FROM staging.customers AS c
JOIN spend AS s ON s.customer_id = c.customer_id;
