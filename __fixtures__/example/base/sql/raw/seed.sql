INSERT INTO raw.customers (id, full_name, email, country, signed_up_on) VALUES
  (1, 'Customer One', 'One@example.com', 'de', '2026-01-05'),
  (2, 'Customer Two', 'two@example.com', 'fr', '2026-01-19'),
  (3, 'Customer Three', 'three@example.com', 'us', '2026-02-02');

INSERT INTO raw.orders (id, customer_id, status, subtotal, discount, shipping_fee, carrier, placed_on) VALUES
  (101, 1, 'paid', 80.00, 8.00, 4.90, 'post', '2026-02-03'),
  (102, 1, 'paid', 25.50, 0.00, 4.90, 'courier', '2026-02-04'),
  (103, 2, 'refunded', 42.00, 0.00, 6.50, 'post', '2026-02-04'),
  (104, 3, 'paid', 130.00, 13.00, 0.00, 'courier', '2026-02-05'),
  (105, 3, 'cancelled', 19.00, 0.00, 6.50, 'post', '2026-02-05');
