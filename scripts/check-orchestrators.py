#!/usr/bin/env python3
"""Loads and runs the exported files on the real Airflow, Dagster and Prefect, against DuckDB.

    node scripts/bundle.mjs --code-only
    python3 scripts/check-orchestrators.py [--venvs FOLDER] [airflow] [dagster] [prefect]

It is too slow for CI. Telemetry is off, and the only server is Prefect's own on 127.0.0.1.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SNAPSHOTS = ROOT / "test/run/__snapshots__"
PACKAGES = {
    "airflow": ["apache-airflow>=3.1,<4", "apache-airflow-providers-sqlite"],
    "dagster": ["dagster"],
    "prefect": ["prefect>=3,<4"],
}
RUN_PREFECT = """import pipeline, prefect
pipeline.deployment.apply()
[flow] = [value for value in vars(pipeline).values() if isinstance(value, prefect.Flow)]
flow()
"""
QUERY = "import duckdb, sys; print(duckdb.connect(sys.argv[1]).execute(sys.argv[2]).fetchall()[0][0])"
OWN_EXECUTOR = """import os, duckdb
def run(statements):
    with duckdb.connect(os.environ["LINEAGE_GUARD_DATABASE"]) as connection:
        for statement in statements:
            connection.execute(statement)
"""
REVENUE = "SELECT sum(revenue) FROM marts.daily_revenue"
MARTS = "SELECT string_agg(table_name, ' ' ORDER BY table_name) FROM duckdb_tables() WHERE schema_name = 'marts'"


class Orchestrator:
    def __init__(self, name, venvs, home):
        self.name, self.home = name, home
        self.bin = venvs / f"venv-{name}/bin"
        if not (self.bin / name).exists():
            subprocess.run([sys.executable, "-m", "venv", self.bin.parent], check=True)
            subprocess.run([self.bin / "pip", "install", "--quiet", "duckdb", *PACKAGES[name]], check=True)
        self.database = home / "test.duckdb"
        self.folder = home / "dags"
        self.folder.mkdir()
        (self.folder / "own.py").write_text(OWN_EXECUTOR)
        (home / "dagster.yaml").write_text("telemetry:\n  enabled: false\n")
        # Nothing is inherited that could point at a real installation.
        self.env = {
            "PATH": f"{self.bin}{os.pathsep}{os.environ['PATH']}",
            "HOME": str(home),
            "PYTHONPATH": str(self.folder),
            "DO_NOT_TRACK": "1",
            "LINEAGE_GUARD_DATABASE": str(self.database),
            "AIRFLOW_HOME": str(home),
            "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
            "AIRFLOW_CONN_WAREHOUSE": f'{{"conn_type": "sqlite", "host": "{home}/test.sqlite"}}',
            "DAGSTER_HOME": str(home),
            "PREFECT_HOME": str(home),
            "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
            "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
            "PREFECT_SERVER_EPHEMERAL_ENABLED": "true",
            "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "300",
        }
        if name == "airflow":
            self.call("airflow", "db", "migrate").check_returncode()

    def call(self, program, *args):
        command = [self.bin / program, *map(str, args)]
        return subprocess.run(command, cwd=self.folder, env=self.env, text=True, capture_output=True)

    def version(self):
        package = "apache-airflow" if self.name == "airflow" else self.name
        return self.call("python", "-c", f"from importlib.metadata import version; print(version('{package}'))").stdout

    def export(self, *args):
        command = ["node", ROOT / "dist/cli.js", "lineage", "-f", self.name, "--retries", "0", *args]
        return subprocess.run(command, cwd=ROOT, text=True, stdout=subprocess.PIPE, check=True).stdout

    def run(self, code, name):
        (self.folder / "pipeline.py").write_text(code)
        if self.name == "airflow":
            return self.call("airflow", "dags", "test", name)
        if self.name == "dagster":
            return self.call("dagster", "job", "execute", "-f", "pipeline.py", "-j", name)
        return self.call("python", "-c", RUN_PREFECT)

    def check(self, title, code, query, expected, name="sql_pipeline", fails=False, fresh=True, database=None):
        if fresh:
            self.database.unlink(missing_ok=True)
        ran = self.run(code, name)
        script = QUERY.replace("duckdb", "sqlite3") if database else QUERY
        found = self.call("python", "-c", script, database or self.database, query)
        passed = (ran.returncode != 0) == fails and found.stdout.strip() == expected
        print(f"  {'ok' if passed else 'FAILED'}: {title}", flush=True)
        if not passed:
            print(f"exit {ran.returncode}", ran.stdout[-3000:], ran.stderr[-3000:], found.stdout, found.stderr, sep="\n")
        return passed


def check_all(tool):
    print(tool.name, tool.version(), end="", flush=True)
    shop, awkward = ((SNAPSHOTS / f"{tool.name}_{case}.py").read_text() for case in ("shop", "awkward"))
    head = tool.export("__fixtures__/example/head", "--executor", "own:run", "--max-workers", "1")
    results = [
        tool.check("the example, with every option", shop, REVENUE, "293.80", name="shop"),
        tool.check("the same again, replacing its tables", shop, REVENUE, "293.80", name="shop", fresh=False),
        tool.check("awkward names and strings", awkward, "FROM verified", "intact"),
        tool.check("a failure under one's own executor", head, MARTS, "customer_value daily_revenue", fails=True),
    ]
    if tool.name == "airflow":
        sql = "CREATE TABLE t (x int); INSERT INTO t VALUES (21); CREATE TABLE u AS SELECT x * 2 AS x FROM t"
        code = tool.export("-e", sql, "--connection-id", "warehouse", "--interval", "3600")
        sqlite = tool.home / "test.sqlite"
        results.append(tool.check("a connection of Airflow's", code, "SELECT x FROM u", "42", database=sqlite))
    return all(results)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--venvs", type=Path, default=ROOT / ".cache", help="holds venv-airflow and the others")
    parser.add_argument("names", nargs="*", help="default: all three")
    args = parser.parse_args()
    if unknown := set(args.names) - set(PACKAGES):
        parser.error(f"no such orchestrator: {', '.join(unknown)}")
    passed = True
    for name in args.names or PACKAGES:
        home = Path(tempfile.mkdtemp(prefix=f"lineage-guard-{name}-"))
        try:
            passed &= check_all(Orchestrator(name, args.venvs.resolve(), home))
        finally:
            shutil.rmtree(home, ignore_errors=True)
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
