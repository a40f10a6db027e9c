"""Runs the SQL of shop in dependency order.

Written by lineage-guard. Change the SQL and export again, rather than editing this file.
"""

import os
from datetime import datetime, timedelta, timezone

import duckdb
from airflow.sdk import dag, task

# One process at a time may write to the file, so tasks take turns.
DATABASE = os.environ.get("LINEAGE_GUARD_DATABASE", "shop.duckdb")


def run_sql(*statements: str, atomic: bool = False) -> None:
    """Runs statements on one connection; with atomic, all of them or none."""
    with duckdb.connect(DATABASE) as connection:
        for statement in ("BEGIN", *statements, "COMMIT") if atomic else statements:
            connection.execute(statement)


@task
def set_up_tables() -> None:
    # From sql/raw/tables.sql
    run_sql(
        "CREATE SCHEMA IF NOT EXISTS raw",
        "CREATE SCHEMA IF NOT EXISTS staging",
        "CREATE SCHEMA IF NOT EXISTS marts",
        atomic=True,
    )


@task
def drop_view_staging_customers() -> None:
    # From sql/staging/customers.sql
    run_sql("DROP VIEW IF EXISTS staging.customers")


@task
def drop_view_staging_orders() -> None:
    # From sql/staging/orders.sql
    run_sql("DROP VIEW IF EXISTS staging.orders")


@task
def drop_table_raw_orders() -> None:
    # From sql/raw/tables.sql
    run_sql("DROP TABLE IF EXISTS raw.orders")


@task
def drop_table_raw_customers() -> None:
    # From sql/raw/tables.sql
    run_sql("DROP TABLE IF EXISTS raw.customers")


@task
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


@task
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


@task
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


@task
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


@task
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


@task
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


@task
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


@task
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


@task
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


@dag(
    dag_id="shop",
    description="The shop's \"marts\"",
    schedule="0 6 * * *",
    start_date=datetime(2026, 1, 31, tzinfo=timezone.utc),
    catchup=False,
    max_active_runs=1,
    max_active_tasks=1,
    default_args={
        "owner": "data-eng",
        "retries": 1,
        "retry_delay": timedelta(seconds=5),
        "execution_timeout": timedelta(seconds=600),
    },
    tags=["daily", "team=finance"],
)
def shop() -> None:
    tasks = {
        "set_up_tables": set_up_tables(),
        "drop_view_staging_customers": drop_view_staging_customers(),
        "drop_view_staging_orders": drop_view_staging_orders(),
        "drop_table_raw_orders": drop_table_raw_orders(),
        "drop_table_raw_customers": drop_table_raw_customers(),
        "create_raw_customers": create_raw_customers(),
        "create_raw_orders": create_raw_orders(),
        "raw_customers": raw_customers(),
        "raw_orders": raw_orders(),
        "staging_orders": staging_orders(),
        "marts_carrier_volume": marts_carrier_volume(),
        "staging_customers": staging_customers(),
        "marts_customer_value": marts_customer_value(),
        "marts_daily_revenue": marts_daily_revenue(),
    }
    tasks["set_up_tables"] >> tasks["drop_view_staging_customers"]
    tasks["set_up_tables"] >> tasks["drop_view_staging_orders"]
    tasks["drop_view_staging_orders"] >> tasks["drop_table_raw_orders"]
    tasks["drop_view_staging_customers"] >> tasks["drop_table_raw_customers"]
    tasks["drop_table_raw_customers"] >> tasks["create_raw_customers"]
    tasks["drop_table_raw_orders"] >> tasks["create_raw_orders"]
    tasks["create_raw_customers"] >> tasks["raw_customers"]
    tasks["create_raw_orders"] >> tasks["raw_orders"]
    tasks["raw_orders"] >> tasks["staging_orders"]
    tasks["staging_orders"] >> tasks["marts_carrier_volume"]
    tasks["raw_customers"] >> tasks["staging_customers"]
    tasks["staging_orders"] >> tasks["marts_customer_value"]
    tasks["staging_customers"] >> tasks["marts_customer_value"]
    tasks["staging_orders"] >> tasks["marts_daily_revenue"]


shop()
