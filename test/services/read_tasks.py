"""Compiles an exported file, and prints the SQL of its tasks with the functions that they call."""

import ast
import json
import sys
from pathlib import Path

tree = ast.parse(Path(sys.argv[1]).read_bytes())
compile(tree, sys.argv[1], "exec")
functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
tasks = [node for node in functions if any(ast.unparse(each).startswith(("task", "dg.asset")) for each in node.decorator_list)]
calls = [node for task in tasks for line in task.body for node in ast.walk(line) if isinstance(node, ast.Call)]
statements = [ast.literal_eval(argument) for call in calls for argument in call.args]
print(json.dumps({"calls": sorted({ast.unparse(call.func) for call in calls}), "statements": statements}))
