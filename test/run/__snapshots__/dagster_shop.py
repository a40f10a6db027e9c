"""Runs the SQL of shop in dependency order.

Written by lineage-guard. Change the SQL and export again, rather than editing this file.
"""

import os

import dagster as dg
import duckdb

# One process at a time may write to the file, so tasks take turns.
DATABASE = os.environ.get("LINEAGE_GUARD_DATABASE", "shop.duckdb")


def run_sql(*statements: str, atomic: bool = False) -> None:
    """Runs statements on one connection; with atomic, all of them or none."""
    with duckdb.connect(DATABASE) as connection:
        for statement in ("BEGIN", *statements, "COMMIT") if atomic else statements:
            connection.execute(statement)


SHARED = {
    "group_name": "marts",
    "key_prefix": ["prod", "shop"],
    "kinds": {"sql"},
    "owners": ["team:data_eng"],
    "tags": {"daily": "", "team": "finance"},
    "retry_policy": dg.RetryPolicy(max_retries=1, delay=5),
}


@dg.asset(**SHARED)
def set_up_tables() -> None:
    # From sql/raw/tables.sql
    run_sql(
        "CREATE SCHEMA IF NOT EXISTS raw",
        "CREATE SCHEMA IF NOT EXISTS staging",
        "CREATE SCHEMA IF NOT EXISTS marts",
        atomic=True,
    )


@dg.asset(deps=[set_up_tables], **SHARED)
def drop_view_staging_customers() -> None:
    # From sql/staging/customers.sql
    run_sql("DROP VIEW IF EXISTS staging.customers")


@dg.asset(deps=[set_up_tables], **SHARED)
def drop_view_staging_orders() -> None:
    # From sql/staging/orders.sql
    run_sql("DROP VIEW IF EXISTS staging.orders")


@dg.asset(deps=[drop_view_staging_orders], **SHARED)
def drop_table_raw_orders() -> None:
    # From sql/raw/tables.sql
    run_sql("DROP TABLE IF EXISTS raw.orders")


@dg.asset(deps=[drop_view_staging_customers], **SHARED)
def drop_table_raw_customers() -> None:
    # From sql/raw/tables.sql
    run_sql("DROP TABLE IF EXISTS raw.customers")


@dg.asset(deps=[drop_table_raw_customers], **SHARED)
def create_raw_customers() -> None:
    # From sql/raw/tables.sql
    run_sql(
        """
        CREATE TABLE raw.customers (
          id integer,
          full_name text, -- Name on the account [pii: true]
          email text, -- Login address [pii: true]
          country text,
          signed_up_on date
        )
        """,
    )


@dg.asset(deps=[drop_table_raw_orders], **SHARED)
def create_raw_orders() -> None:
    # From sql/raw/tables.sql
    run_sql(
        """
        CREATE TABLE raw.orders (
          id integer,
          customer_id integer,
          status text,
          subtotal numeric(10, 2), -- Before discount and shipping
          discount numeric(10, 2),
          shipping_fee numeric(10, 2),
          carrier text,
          placed_on date
        )
        """,
    )


@dg.asset(deps=[create_raw_customers], **SHARED)
def raw_customers() -> None:
    # From sql/raw/seed.sql
    run_sql(
        """
        INSERT INTO raw.customers (id, full_name, email, country, signed_up_on) VALUES
          (1, 'Customer One', 'One@example.com', 'de', '2026-01-05'),
          (2, 'Customer Two', 'two@example.com', 'fr', '2026-01-19'),
          (3, 'Customer Three', 'three@example.com', 'us', '2026-02-02')
        """,
    )


@dg.asset(deps=[create_raw_orders], **SHARED)
def raw_orders() -> None:
    # From sql/raw/seed.sql
    run_sql(
        """
        INSERT INTO raw.orders (id, customer_id, status, subtotal, discount, shipping_fee, carrier, placed_on) VALUES
          (101, 1, 'paid', 80.00, 8.00, 4.90, 'post', '2026-02-03'),
          (102, 1, 'paid', 25.50, 0.00, 4.90, 'courier', '2026-02-04'),
          (103, 2, 'refunded', 42.00, 0.00, 6.50, 'post', '2026-02-04'),
          (104, 3, 'paid', 130.00, 13.00, 0.00, 'courier', '2026-02-05'),
          (105, 3, 'cancelled', 19.00, 0.00, 6.50, 'post', '2026-02-05')
        """,
    )


@dg.asset(deps=[raw_orders], **SHARED)
def staging_orders() -> None:
    # From sql/staging/orders.sql
    run_sql(
        """
        CREATE VIEW staging.orders AS
        SELECT
          id AS order_id,
          customer_id,
          status,
          subtotal + shipping_fee AS amount, -- What the customer paid
          carrier,
          placed_on
        FROM raw.orders
        WHERE status <> 'cancelled'
        """,
    )


@dg.asset(deps=[staging_orders], **SHARED)
def marts_carrier_volume() -> None:
    # From sql/marts/carrier_volume.sql
    run_sql(
        "DROP TABLE IF EXISTS marts.carrier_volume",
        """
        CREATE TABLE marts.carrier_volume AS
        SELECT carrier, count(*) AS parcels
        FROM staging.orders
        GROUP BY carrier
        """,
        atomic=True,
    )


@dg.asset(deps=[raw_customers], **SHARED)
def staging_customers() -> None:
    # From sql/staging/customers.sql
    run_sql(
        """
        CREATE VIEW staging.customers AS
        SELECT
          id AS customer_id,
          lower(email) AS email,
          upper(country) AS country,
          signed_up_on
        FROM raw.customers
        """,
    )


@dg.asset(deps=[staging_orders, staging_customers], **SHARED)
def marts_customer_value() -> None:
    # From sql/marts/customer_value.sql
    run_sql(
        "DROP TABLE IF EXISTS marts.customer_value",
        """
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
        JOIN spend AS s ON s.customer_id = c.customer_id
        """,
        atomic=True,
    )


@dg.asset(deps=[staging_orders], **SHARED)
def marts_daily_revenue() -> None:
    # From sql/marts/daily_revenue.sql
    run_sql(
        "DROP TABLE IF EXISTS marts.daily_revenue",
        """
        CREATE TABLE marts.daily_revenue AS
        SELECT
          placed_on AS order_date,
          count(*) AS orders,
          sum(amount) AS revenue -- [owner: finance]
        FROM staging.orders
        WHERE status IN ('paid', 'refunded')
        GROUP BY placed_on
        """,
        atomic=True,
    )


ASSETS = [
    set_up_tables,
    drop_view_staging_customers,
    drop_view_staging_orders,
    drop_table_raw_orders,
    drop_table_raw_customers,
    create_raw_customers,
    create_raw_orders,
    raw_customers,
    raw_orders,
    staging_orders,
    marts_carrier_volume,
    staging_customers,
    marts_customer_value,
    marts_daily_revenue,
]

job = dg.define_asset_job(
    "shop",
    selection=ASSETS,
    description="The shop's \"marts\"",
    tags={"daily": "", "team": "finance", "dagster/max_runtime": "600"},
    executor_def=dg.in_process_executor,
)

defs = dg.Definitions(
    assets=ASSETS,
    jobs=[job],
    schedules=[dg.ScheduleDefinition(job=job, cron_schedule="0 6 * * *")],
    executor=dg.in_process_executor,
)
