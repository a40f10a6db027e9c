"""Runs the SQL of sql_pipeline in dependency order.

Written by lineage-guard. Change the SQL and export again, rather than editing this file.
"""

import os
from datetime import timedelta

import duckdb
from airflow.sdk import dag, task

# One process at a time may write to the file, so tasks take turns.
DATABASE = os.environ.get("LINEAGE_GUARD_DATABASE", "sql_pipeline.duckdb")


def run_sql(*statements: str, atomic: bool = False) -> None:
    """Runs statements on one connection; with atomic, all of them or none."""
    with duckdb.connect(DATABASE) as connection:
        for statement in ("BEGIN", *statements, "COMMIT") if atomic else statements:
            connection.execute(statement)


@task
def img_src_x_onerror_document_title_1() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "<img src=x onerror=""document.title=1"">" AS SELECT '<img src=x onerror="document.title=1">' AS value
        """,
    )


@task
def script_b() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"</script><b>\" AS SELECT '</script><b>' AS value")


@task
def details_lineage_guard() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "</details><!-- lineage-guard -->" AS SELECT '</details><!-- lineage-guard -->' AS value
        """,
    )


@task
def everyone_12_gh_3_smile() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "@everyone #12 GH-3 :smile:" AS SELECT '@everyone #12 GH-3 :smile:' AS value
        """,
    )


@task
def link_https_example_invalid_www_example_invalid() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "[link](https://example.invalid) www.example.invalid" AS SELECT '[link](https://example.invalid) www.example.invalid' AS value
        """,
    )


@task
def a_b() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"`a` ``` b\" AS SELECT '`a` ``` b' AS value")


@task
def a_b_c() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"a|b\\|c\" AS SELECT 'a|b\\|c' AS value")


@task
def a_b_c_d() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "**a** _b_ ~~c~~ $$d$$" AS SELECT '**a** _b_ ~~c~~ $$d$$' AS value
        """,
    )


@task
def end() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"end\" AS SELECT 'end' AS value")


@task
def a_direction_tb_b() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"a direction TB b\" AS SELECT 'a direction TB b' AS value")


@task
def click_n0_x() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE \"""]; click n0 %% {{ x }}" AS SELECT '"]; click n0 %% {{ x }}' AS value
        """,
    )


@task
def init_theme_dark() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "%%{init: {""theme"":""dark""}}%%" AS SELECT '%%{init: {"theme":"dark"}}%%' AS value
        """,
    )


@task
def fa_fa_user_amp_35() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "fa:fa-user &amp; #35;" AS SELECT 'fa:fa-user &amp; #35;' AS value
        """,
    )


@task
def sql_1_a() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"1. - > # a\" AS SELECT '1. - > # a' AS value")


@task
def a_error_b_c() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
CREATE TABLE "a
:\u003aerror::b
```
# c" AS SELECT 'a
:\u003aerror::b
```
# c' AS value
        """,
    )


@task
def error_31m() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        "CREATE TABLE \"##\u005berror]\u001b[31m\u202e\" AS SELECT '##\u005berror]\u001b[31m\u202e' AS value",
    )


@task
def sql_1_1() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"=1+1\" AS SELECT '=1+1' AS value")


@task
def a_n_b_c() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"a\\N'b; $(c)\" AS SELECT 'a\\N''b; $(c)' AS value")


@task
def if_x_y() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"{% if x %}{# y\" AS SELECT '{% if x %}{# y' AS value")


@task
def a_b_2() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"(a,b)\" AS SELECT '(a,b)' AS value")


@task
def proto() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"__proto__\" AS SELECT '__proto__' AS value")


@task
def naive() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"naïve 表 🙂\" AS SELECT 'naïve 表 🙂' AS value")


@task
def str_1_0() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE \"\"\"\"\""" + str(1 / 0) + \"\"\"\"\""" AS SELECT '\""" + str(1 / 0) + \"""' AS value
        """,
    )


@task
def sql() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"\"\"\"\"\"\"\"\"\" AS SELECT '\"\"\"\"' AS value")


@task
def ends_in() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"ends in \\\" AS SELECT 'ends in \\' AS value")


@task
def n_bullet_x41_s_a_s_0_name() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "\\N{BULLET} \\x41 %s %(a)s {0} :name ?" AS SELECT '\\N{BULLET} \\x41 %s %(a)s {0} :name ?' AS value
        """,
    )


@task
def line_indented_end_sql() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
CREATE TABLE "line
  indented

 	\r
end.sql" AS SELECT 'line
  indented

 	\r
end.sql' AS value
        """,
    )


@task
def sql_1_0_endraw() -> None:
    # From tables """ # coding: utf-7
    run_sql(
        """
        CREATE TABLE "{{ 1 / 0 }} {% endraw %} {{{#" AS SELECT '{{ 1 / 0 }} {% endraw %} {{{#' AS value
        """,
    )


@task
def sql_class() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"class\" AS SELECT 'class' AS value")


@task
def sql_run_sql() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"run_sql\" AS SELECT 'run_sql' AS value")


@task
def no() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"no\" AS SELECT 'no' AS value")


@task
def sql_pipeline() -> None:
    # From tables """ # coding: utf-7
    run_sql("CREATE TABLE \"sql_pipeline\" AS SELECT 'sql_pipeline' AS value")


@task
def verified() -> None:
    # From verify
    run_sql(
        "SET default_order = 'DESC'",
        """
CREATE TEMP TABLE arrived AS
SELECT value FROM "<img src=x onerror=""document.title=1"">" WHERE md5(value) = 'e92dae2f29d6fd9680e406475d750863'
UNION ALL SELECT value FROM "</script><b>" WHERE md5(value) = '9f8e73d15afa92db98d4aa5b5872ee8d'
UNION ALL SELECT value FROM "</details><!-- lineage-guard -->" WHERE md5(value) = 'a0402c7f41894b9179018ac1178b3b5b'
UNION ALL SELECT value FROM "@everyone #12 GH-3 :smile:" WHERE md5(value) = '78b0e3fbb636270b6a912855bb8dbf00'
UNION ALL SELECT value FROM "[link](https://example.invalid) www.example.invalid" WHERE md5(value) = 'bb800bb92c32d5248c76763d602121c7'
UNION ALL SELECT value FROM "`a` ``` b" WHERE md5(value) = '06c9aaad626dc9db03e9621701b61a0e'
UNION ALL SELECT value FROM "a|b\\|c" WHERE md5(value) = '4249ac81f049c7655fd6afcbf7d790bf'
UNION ALL SELECT value FROM "**a** _b_ ~~c~~ $$d$$" WHERE md5(value) = '73e17cb054353072e679ca35a8d26881'
UNION ALL SELECT value FROM "end" WHERE md5(value) = '7f021a1415b86f2d013b2618fb31ae53'
UNION ALL SELECT value FROM "a direction TB b" WHERE md5(value) = '7b9445bea7fe20f11482fdc39d817a35'
UNION ALL SELECT value FROM \"""]; click n0 %% {{ x }}" WHERE md5(value) = '8d99d6145e3d91f8d585f2b3304a0d30'
UNION ALL SELECT value FROM "%%{init: {""theme"":""dark""}}%%" WHERE md5(value) = 'eae1bc95d0690dc4d3c60e804a489e6d'
UNION ALL SELECT value FROM "fa:fa-user &amp; #35;" WHERE md5(value) = '8541d1d4bd59570ce4c4f64c7ad027ce'
UNION ALL SELECT value FROM "1. - > # a" WHERE md5(value) = '4bfd0a7f419d13cd468e6a6fa31bc1f2'
UNION ALL SELECT value FROM "a
:\u003aerror::b
```
# c" WHERE md5(value) = '499e120dec78dfe6fd00e04061ec7183'
UNION ALL SELECT value FROM "##\u005berror]\u001b[31m\u202e" WHERE md5(value) = 'fbbd0004634ab50e8dfdc81bd56e10ce'
UNION ALL SELECT value FROM "=1+1" WHERE md5(value) = '8991382416bcb14f0c1ddc8d9e9d139a'
UNION ALL SELECT value FROM "a\\N'b; $(c)" WHERE md5(value) = '437232d7de77aebb91a04d853dfe42d8'
UNION ALL SELECT value FROM "{% if x %}{# y" WHERE md5(value) = '9561771c3490bd0476cf827ca5c497ec'
UNION ALL SELECT value FROM "(a,b)" WHERE md5(value) = '2d05e1f15387f87456155cd96cc06235'
UNION ALL SELECT value FROM "__proto__" WHERE md5(value) = '1f4e0a21bb6eef87c17ca2abdfc28369'
UNION ALL SELECT value FROM "naïve 表 🙂" WHERE md5(value) = '103497e30106c3d4b62395473aa42d4c'
UNION ALL SELECT value FROM \"\"\"\"\""" + str(1 / 0) + \"\"\"\"\""" WHERE md5(value) = '1572539b63e10d0241f4912716b2da6a'
UNION ALL SELECT value FROM \"\"\"\"\"\"\"\""" WHERE md5(value) = 'e715c79d18d086e7c0a750672bf5644a'
UNION ALL SELECT value FROM "ends in \\" WHERE md5(value) = 'f28e40d426753431cacbaf2b85553c98'
UNION ALL SELECT value FROM "\\N{BULLET} \\x41 %s %(a)s {0} :name ?" WHERE md5(value) = '117e2e5d2bb8f045cdf9d842c337f2e2'
UNION ALL SELECT value FROM "line
  indented

 	\r
end.sql" WHERE md5(value) = '0d0212c13b677f826ef072041faec4f6'
UNION ALL SELECT value FROM "{{ 1 / 0 }} {% endraw %} {{{#" WHERE md5(value) = '05c9060380402f388491039159f3217d'
UNION ALL SELECT value FROM "class" WHERE md5(value) = 'a2f2ed4f8ebc2cbb4c21a29dc40ab61d'
UNION ALL SELECT value FROM "run_sql" WHERE md5(value) = 'e21403c68e9adee8ba4b8b49553ae8e1'
UNION ALL SELECT value FROM "no" WHERE md5(value) = '7fa3b767c460b54a2be4d49030b349c7'
UNION ALL SELECT value FROM "sql_pipeline" WHERE md5(value) = '123bc0648b258e631ec87c866ec9c8f5'
        """,
        """
        CREATE TABLE verified AS
        SELECT CASE WHEN count(*) = 32 THEN 'intact' ELSE error('a text has changed') END AS verdict
        FROM arrived JOIN information_schema.tables ON table_name = value
        """,
        atomic=True,
    )


@dag(
    dag_id="sql_pipeline",
    description="Builds 33 tables in dependency order.",
    schedule=None,
    catchup=False,
    max_active_runs=1,
    max_active_tasks=1,
    default_args={"retries": 0, "retry_delay": timedelta(seconds=60)},
)
def sql_pipeline_pipeline() -> None:
    tasks = {
        "img_src_x_onerror_document_title_1": img_src_x_onerror_document_title_1(),
        "script_b": script_b(),
        "details_lineage_guard": details_lineage_guard(),
        "everyone_12_gh_3_smile": everyone_12_gh_3_smile(),
        "link_https_example_invalid_www_example_invalid": link_https_example_invalid_www_example_invalid(),
        "a_b": a_b(),
        "a_b_c": a_b_c(),
        "a_b_c_d": a_b_c_d(),
        "end": end(),
        "a_direction_tb_b": a_direction_tb_b(),
        "click_n0_x": click_n0_x(),
        "init_theme_dark": init_theme_dark(),
        "fa_fa_user_amp_35": fa_fa_user_amp_35(),
        "sql_1_a": sql_1_a(),
        "a_error_b_c": a_error_b_c(),
        "error_31m": error_31m(),
        "sql_1_1": sql_1_1(),
        "a_n_b_c": a_n_b_c(),
        "if_x_y": if_x_y(),
        "a_b_2": a_b_2(),
        "proto": proto(),
        "naive": naive(),
        "str_1_0": str_1_0(),
        "sql": sql(),
        "ends_in": ends_in(),
        "n_bullet_x41_s_a_s_0_name": n_bullet_x41_s_a_s_0_name(),
        "line_indented_end_sql": line_indented_end_sql(),
        "sql_1_0_endraw": sql_1_0_endraw(),
        "sql_class": sql_class(),
        "sql_run_sql": sql_run_sql(),
        "no": no(),
        "sql_pipeline": sql_pipeline(),
        "verified": verified(),
    }
    tasks["img_src_x_onerror_document_title_1"] >> tasks["verified"]
    tasks["script_b"] >> tasks["verified"]
    tasks["details_lineage_guard"] >> tasks["verified"]
    tasks["everyone_12_gh_3_smile"] >> tasks["verified"]
    tasks["link_https_example_invalid_www_example_invalid"] >> tasks["verified"]
    tasks["a_b"] >> tasks["verified"]
    tasks["a_b_c"] >> tasks["verified"]
    tasks["a_b_c_d"] >> tasks["verified"]
    tasks["end"] >> tasks["verified"]
    tasks["a_direction_tb_b"] >> tasks["verified"]
    tasks["click_n0_x"] >> tasks["verified"]
    tasks["init_theme_dark"] >> tasks["verified"]
    tasks["fa_fa_user_amp_35"] >> tasks["verified"]
    tasks["sql_1_a"] >> tasks["verified"]
    tasks["a_error_b_c"] >> tasks["verified"]
    tasks["error_31m"] >> tasks["verified"]
    tasks["sql_1_1"] >> tasks["verified"]
    tasks["a_n_b_c"] >> tasks["verified"]
    tasks["if_x_y"] >> tasks["verified"]
    tasks["a_b_2"] >> tasks["verified"]
    tasks["proto"] >> tasks["verified"]
    tasks["naive"] >> tasks["verified"]
    tasks["str_1_0"] >> tasks["verified"]
    tasks["sql"] >> tasks["verified"]
    tasks["ends_in"] >> tasks["verified"]
    tasks["n_bullet_x41_s_a_s_0_name"] >> tasks["verified"]
    tasks["line_indented_end_sql"] >> tasks["verified"]
    tasks["sql_1_0_endraw"] >> tasks["verified"]
    tasks["sql_class"] >> tasks["verified"]
    tasks["sql_run_sql"] >> tasks["verified"]
    tasks["no"] >> tasks["verified"]
    tasks["sql_pipeline"] >> tasks["verified"]


sql_pipeline_pipeline()
