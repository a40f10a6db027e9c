"""python_peers.py clgraph|sqlglot DIALECT SQL_FOLDER: column lineage for every file, as JSON."""

import json
import logging
import resource
import sys
from pathlib import Path


def with_clgraph(files, dialect):
    import sqlglot
    from clgraph import Pipeline

    def parses(sql):
        try:
            return bool(sqlglot.parse_one(sql, read=dialect))
        except Exception:
            return False

    try:
        return Pipeline(files, dialect=dialect).to_json()
    except Exception:
        # One file that it cannot parse stops the whole pipeline.
        return Pipeline([file for file in files if parses(file[1])], dialect=dialect).to_json()


def with_sqlglot(files, dialect):
    import sqlglot
    from sqlglot.lineage import lineage

    edges = []
    for name, sql in files:
        try:
            for statement in sqlglot.parse(sql, read=dialect):
                query = statement if isinstance(statement, sqlglot.exp.Query) else statement and statement.expression
                if isinstance(query, sqlglot.exp.Query):
                    for column, node in lineage(None, query, schema=None, dialect=dialect).items():
                        edges += [(leaf.name, name, column) for leaf in node.walk() if not leaf.downstream]
        except Exception:
            continue
    return edges


logging.disable(logging.CRITICAL)
peer, dialect, folder = sys.argv[1:]
files = [(str(path), path.read_text()) for path in sorted(Path(folder).rglob("*.sql"))]
json.dump({"clgraph": with_clgraph, "sqlglot": with_sqlglot}[peer](files, dialect), sys.stdout, default=str)
usage = resource.getrusage(resource.RUSAGE_SELF)
print("usage", usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=sys.stderr)
