import { describe, expect, it } from 'vitest';
import { reviewOf, summaryOf } from '../support/review.js';
import { DDL, PANDAS, SPARK } from './support.js';

const SAVE = '.to_sql("out", con)';
const TABLE = '.write.mode("overwrite").saveAsTable("out")';
const DBAPI = 'import psycopg2, csv, json\nconn = psycopg2.connect("")\ncur = conn.cursor()\n';
const CORE =
  'import pandas as pd, sqlalchemy as sa\nfrom sqlalchemy import Table, select, insert, func, text\nusers = Table("users", meta, autoload_with=engine, schema="raw")\nout = Table("out", meta, autoload_with=engine)\n';
const ORM = `import pandas as pd
from sqlalchemy import Column
class User(Base):
  __tablename__ = "users"
  __table_args__ = {"schema": "raw"}
  id = Column(Integer)
  plan = Column(Text)
  email = Column(Text)
class Out(Base):
  __tablename__ = "out"
  v = Column(Text)
`;
const AIRFLOW =
  'import pandas as pd\nfrom airflow.decorators import dag, task\nfrom airflow.providers.x import PostgresHook, SQLExecuteQueryOperator\n';

/** Each writes the column `COLUMN` of `raw.users` somewhere. */
const JOBS = [
  `${PANDAS}users.loc[:, ["id", "COLUMN"]]${SAVE}`,
  `${PANDAS}users[[c for c in users.columns if c in {"id", "COLUMN"}]]${SAVE}`,
  `${PANDAS}users.groupby("id").agg(v=("COLUMN", "first")).reset_index()${SAVE}`,
  `${PANDAS}o = pd.read_sql("select id from raw.orders", con)\no["v"] = o["id"].map(users.set_index("id")["COLUMN"])\no${SAVE}`,
  `${PANDAS}o = users[["id"]].copy()\no.loc[o.id > 0, "v"] = users["COLUMN"]\no${SAVE}`,
  `${PANDAS}o = users[["id"]].copy()\nfor i, r in users.iterrows():\n  o.at[i, "v"] = r["COLUMN"]\no${SAVE}`,
  `${PANDAS}pd.DataFrame([{"v": r.COLUMN} for r in users.itertuples()])${SAVE}`,
  `${PANDAS}o = users[["id"]].copy()\no[["a", "b"]] = users["COLUMN"].str.split("@", expand=True)\no${SAVE}`,
  `${PANDAS}o = pd.read_sql("select id from raw.orders", con)\no["v"] = o.id.map(dict(zip(users.id, users.COLUMN)))\no${SAVE}`,
  `${PANDAS}with open("out.json", "w") as f:\n  f.write(users[["COLUMN"]].to_json())`,
  `${PANDAS}class Job:\n  def read(self):\n    self.df = users[["id"]].copy()\n  def add(self):\n    self.df["v"] = users.COLUMN\n  def run(self):\n    self.read()\n    self.add()\n    self.df${SAVE}`,
  `${SPARK}users.select("id", F.col("COLUMN").alias("v")).repartition(4)${TABLE}`,
  `${SPARK}users.groupBy("id").agg(F.collect_list("COLUMN").alias("v"))${TABLE}`,
  `${SPARK}users.withColumns({"v": F.lower("COLUMN")}).select("v")${TABLE}`,
  `${SPARK}def pick(df):\n  return df.select("COLUMN")\nusers.transform(pick).toPandas().to_csv("out.csv")`,
  `${SPARK}users.select(F.to_json(F.struct("id", "COLUMN")).alias("v"))${TABLE}`,
  `${SPARK}from delta.tables import DeltaTable\nDeltaTable.forName(spark, "out").alias("t").merge(users.select("id", "COLUMN").alias("s"), "t.id = s.id").whenMatchedUpdateAll().whenNotMatchedInsertAll().execute()`,
  `${DBAPI}cur.execute("select id, COLUMN from raw.users")\nfor a, b in cur.fetchall():\n  cur.execute("insert into out (id, v) values (%s, %s)", (a, b))`,
  `${DBAPI}cur.execute("select id, COLUMN from raw.users")\nwhile rows := cur.fetchmany(9):\n  cur.executemany("insert into out (id, v) values (%s, %s)", rows)`,
  `${DBAPI}with open("out.csv", "w") as f:\n  cur.copy_expert("copy (select COLUMN from raw.users) to stdout with csv", f)`,
  `${DBAPI}cur.execute("select COLUMN from raw.users")\nwith open("out.txt", "w") as f:\n  for (v,) in cur:\n    f.write(f"{v}\\n")`,
  `${CORE}with engine.begin() as c:\n  rows = c.execute(text("select COLUMN from raw.users")).mappings().all()\n  c.execute(text("insert into out (v) values (:COLUMN)"), rows)`,
  `${CORE}pd.read_sql(select(users.c.id, users.c.COLUMN).where(users.c.id > 1), engine)${SAVE}`,
  `${CORE}with engine.begin() as conn:\n  conn.execute(insert(out).from_select(["v"], sa.select(func.lower(users.c["COLUMN"]).label("v"))))`,
  `${CORE}with engine.begin() as conn:\n  rows = conn.execute(select(users.c.COLUMN)).mappings().all()\n  conn.execute(out.insert(), rows)`,
  `${CORE}orders = Table("orders", meta, schema="raw")\nq = select(orders.c.total, users.c.COLUMN.label("v")).join(users, users.c.id == orders.c.id).subquery()\npd.read_sql(select(q.c.v).distinct(), engine)${SAVE}`,
  `${CORE}q = select(users.c.COLUMN, func.count(users.c.email).label("n")).group_by(users.c.COLUMN)\npd.read_sql(q, engine)${SAVE}`,
  `${ORM}for u in session.query(User).filter(User.id > 1):\n  session.add(Out(v=u.COLUMN))`,
  `${ORM}pd.read_sql(session.query(User.id, User.COLUMN).statement, engine)${SAVE}`,
  `${SPARK}DeltaTable.forName(spark, "out").alias("t").merge(users.alias("s"), "t.id = s.id").whenMatchedUpdate(set={"v": "coalesce(s.COLUMN, t.v)"}).execute()`,
  `${AIRFLOW}@dag\ndef d():\n  @task\n  def read():\n    return PostgresHook("a").get_records("select COLUMN from raw.users")\n  @task\n  def load(rows):\n    PostgresHook("b").insert_rows("out", rows, target_fields=["v"])\n  load(read())\nd()`,
  `${AIRFLOW}for t, cs in {"users": ["id", "COLUMN"]}.items():\n  SQLExecuteQueryOperator(task_id=t, sql="insert into out select {{ params.cs | join(', ') }} from raw.{{ params.t }}", params={"t": t, "cs": cs})`,
  `${AIRFLOW}SQLExecuteQueryOperator.partial(task_id="a").expand(sql=["insert into out select COLUMN from raw.users"])`,
];

describe.each(JOBS.map((job) => [job.split('\n').at(-1), job]))('%s', (_, job) => {
  const review = async (column) =>
    summaryOf(await reviewOf({ both: DDL, head: { 'job.py': job.replaceAll('COLUMN', column) } }));

  it('leaks an email, and passes with a harmless column', async () => {
    const [leak, harmless] = [await review('email'), await review('plan')];
    expect([leak.leaks?.length > 0, harmless.verdict]).toEqual([true, 'pass']);
  });
});
