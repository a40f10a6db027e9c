-- The figure on the finance dashboard [owner: finance]
CREATE TABLE marts.daily_revenue AS
SELECT
  placed_on AS order_date,
  count(*) AS orders,
  sum(amount) AS revenue -- [owner: finance]
FROM staging.orders
WHERE status = 'paid'
GROUP BY placed_on;
