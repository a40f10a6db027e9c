# Written by lineage-guard. Change the SQL and export again, rather than editing this file.

id: shop
namespace: company.shop
description: The shop's "marts"
labels:
  daily: "true"
  team: finance
concurrency:
  limit: 1
tasks:
  - id: dag
    type: io.kestra.plugin.core.flow.Dag
    concurrent: 1
    tasks:
      - task:
          id: set_up_tables
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/tables.sql
          transaction: true
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            CREATE SCHEMA IF NOT EXISTS raw;
            CREATE SCHEMA IF NOT EXISTS staging;
            CREATE SCHEMA IF NOT EXISTS marts;
      - task:
          id: drop_view_staging_customers
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/staging/customers.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP VIEW IF EXISTS staging.customers;
        dependsOn:
          - set_up_tables
      - task:
          id: drop_view_staging_orders
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/staging/orders.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP VIEW IF EXISTS staging.orders;
        dependsOn:
          - set_up_tables
      - task:
          id: drop_table_raw_orders
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/tables.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP TABLE IF EXISTS raw.orders;
        dependsOn:
          - drop_view_staging_orders
      - task:
          id: drop_table_raw_customers
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/tables.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP TABLE IF EXISTS raw.customers;
        dependsOn:
          - drop_view_staging_customers
      - task:
          id: create_raw_customers
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/tables.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            CREATE TABLE raw.customers (
              id integer,
              full_name text, -- Name on the account [pii: true]
              email text, -- Login address [pii: true]
              country text,
              signed_up_on date
            );
        dependsOn:
          - drop_table_raw_customers
      - task:
          id: create_raw_orders
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/tables.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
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
        dependsOn:
          - drop_table_raw_orders
      - task:
          id: raw_customers
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/seed.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            INSERT INTO raw.customers (id, full_name, email, country, signed_up_on) VALUES
              (1, 'Customer One', 'One@example.com', 'de', '2026-01-05'),
              (2, 'Customer Two', 'two@example.com', 'fr', '2026-01-19'),
              (3, 'Customer Three', 'three@example.com', 'us', '2026-02-02');
        dependsOn:
          - create_raw_customers
      - task:
          id: raw_orders
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/raw/seed.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            INSERT INTO raw.orders (id, customer_id, status, subtotal, discount, shipping_fee, carrier, placed_on) VALUES
              (101, 1, 'paid', 80.00, 8.00, 4.90, 'post', '2026-02-03'),
              (102, 1, 'paid', 25.50, 0.00, 4.90, 'courier', '2026-02-04'),
              (103, 2, 'refunded', 42.00, 0.00, 6.50, 'post', '2026-02-04'),
              (104, 3, 'paid', 130.00, 13.00, 0.00, 'courier', '2026-02-05'),
              (105, 3, 'cancelled', 19.00, 0.00, 6.50, 'post', '2026-02-05');
        dependsOn:
          - create_raw_orders
      - task:
          id: staging_orders
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/staging/orders.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            CREATE VIEW staging.orders AS
            SELECT
              id AS order_id,
              customer_id,
              status,
              subtotal + shipping_fee AS amount, -- What the customer paid
              carrier,
              placed_on
            FROM raw.orders
            WHERE status <> 'cancelled';
        dependsOn:
          - raw_orders
      - task:
          id: marts_carrier_volume
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/marts/carrier_volume.sql
          transaction: true
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP TABLE IF EXISTS marts.carrier_volume;
            CREATE TABLE marts.carrier_volume AS
            SELECT carrier, count(*) AS parcels
            FROM staging.orders
            GROUP BY carrier;
        dependsOn:
          - staging_orders
      - task:
          id: staging_customers
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/staging/customers.sql
          transaction: false
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            CREATE VIEW staging.customers AS
            SELECT
              id AS customer_id,
              lower(email) AS email,
              upper(country) AS country,
              signed_up_on
            FROM raw.customers;
        dependsOn:
          - raw_customers
      - task:
          id: marts_customer_value
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/marts/customer_value.sql
          transaction: true
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP TABLE IF EXISTS marts.customer_value;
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
        dependsOn:
          - staging_orders
          - staging_customers
      - task:
          id: marts_daily_revenue
          type: io.kestra.plugin.jdbc.duckdb.Queries
          url: jdbc:duckdb:/data/shop.duckdb
          description: From sql/marts/daily_revenue.sql
          transaction: true
          timeout: PT600S
          retry:
            type: constant
            interval: PT5S
            maxAttempts: 2
          sql: |
            DROP TABLE IF EXISTS marts.daily_revenue;
            CREATE TABLE marts.daily_revenue AS
            SELECT
              placed_on AS order_date,
              count(*) AS orders,
              sum(amount) AS revenue -- [owner: finance]
            FROM staging.orders
            WHERE status IN ('paid', 'refunded')
            GROUP BY placed_on;
        dependsOn:
          - staging_orders
triggers:
  - id: schedule
    type: io.kestra.plugin.core.trigger.Schedule
    cron: 0 6 * * *
