import { describe, expect, it } from 'vitest';
import { flowsOf, PANDAS, SPARK } from './support.js';

const ALL = 'out.email < users.email; out.id < users.id; out.plan < users.plan';
const SAFE = 'out.id < users.id; out.plan < users.plan';
const ORDERS = 'orders = pd.read_sql_table("orders", con, schema="raw")\n';

describe('pandas', () => {
  it.each([
    ['df = users[["id", "plan"]]', SAFE],
    ['df = users.drop(columns=["email", "absent"], errors="ignore")', SAFE],
    ['df = users.drop("email", axis=1).dropna().sort_values("id").head(5)', SAFE],
    ['df = users.copy()\ndel df["email"]', SAFE],
    ['df = users\ndef clean(d):\n  d.drop(columns="email", inplace=True)\nclean(df)', SAFE],
    ['df = users.loc[users.email.notna(), ["id", "plan"]]', SAFE],
    ['df = users[[c for c in users.columns if c not in {"email"}]]', SAFE],
    ['df = users\nfor c in ["email", "phone"]:\n  df = df.drop(columns=c)', SAFE],
    ['df = users.query("email == @x and id > 3")[["id", "plan"]]', SAFE],
    ['df = users\nif os.getenv("SAFE"):\n  df = df.drop(columns="email")', ALL],
    ['df = users\ndf.drop(columns="email")', ALL],
    ['df = users[pick()]', ALL],
    ['df = users.mystery()', ALL],
    ['df = enrich(users)[["id", "score"]]', 'out.id < users.id; out.score < users.email users.id users.plan'],
    ['df = users.rename(columns={"email": "plan", "plan": "p", "no": "x"})[["plan"]]', 'out.plan < users.email'],
    ['df = users[["id", "email"]]\ndf.columns = ["a", "b"]', 'out.a < users.id; out.b < users.email'],
    ['df = users[["id"]]\ndf["c"] = users["email"].str.lower()', 'out.c < users.email; out.id < users.id'],
    ['s = users.email\nusers["email"] = "x"\ndf = users.assign(c=s)[["c", "email"]]', 'out.c < users.email'],
    ['df = users.assign(c=lambda d: d.email + d.plan)[["c"]]', 'out.c < users.email users.plan'],
    ['users["c"] = users.apply(lambda r: f"{r.email}", axis=1)\ndf = users[["c"]]', 'out.c < users.email'],
    ['users["c"] = np.where(users.id > 1, users.plan, None)\ndf = users[["c"]]', 'out.c < users.id users.plan'],
    ['users.loc[users.id > 1, "c"] = users.email\ndf = users[["c"]]', 'out.c < users.email users.id'],
    [
      'def k(e):\n  if "@" in e:\n    return 1\n  return 2\ndf = pd.DataFrame({"k": users.email.map(k)})',
      'out.k < users.email',
    ],
    ['df = pd.DataFrame()\ndf["a"] = users["email"]', 'out.a < users.email'],
    ['df = users.groupby("plan").agg(n=("id", "max")).reset_index()', 'out.n < users.id; out.plan < users.plan'],
    ['df = users.groupby("email").size().reset_index(name="n")', 'out.email < users.email'],
    ['df = users.groupby("email")["id"].sum().to_frame("n")', 'out.n < users.id'],
    [
      'df = users.groupby("plan", as_index=False).agg({"email": "first"})',
      'out.email < users.email; out.plan < users.plan',
    ],
    [
      `${ORDERS}df = users.merge(orders, on="id")[["plan_x", "plan_y", "total"]]`,
      'out.plan_x < users.plan; out.plan_y < orders.plan; out.total < orders.total',
    ],
    [
      `${ORDERS}df = pd.merge(orders[["order_id"]], users[["id", "email"]], left_on="order_id", right_on="id")`,
      'out.email < users.email; out.id < users.id; out.order_id < orders.order_id',
    ],
    [
      `${ORDERS}df = pd.concat([users[["id"]], orders[["total", "id"]]])`,
      'out.id < orders.id users.id; out.total < orders.total',
    ],
  ])('%s', async (code, flows) => {
    expect(await flowsOf(`${PANDAS}${code}\ndf.to_sql("out", con, index=False)`)).toBe(flows);
  });

  it('writes files, and only the columns asked for', async () => {
    expect(await flowsOf(`${PANDAS}users.to_csv("./x/u.csv", columns=["id"])`)).toBe('x/u.csv.id < users.id');
  });
});

describe('Spark', () => {
  it.each([
    ['users.select("id", F.col("plan"))', SAFE],
    ['users.drop("email", "absent").filter("id > 1").cache().distinct()', SAFE],
    ['users.select([c for c in users.columns if c != "email"])', SAFE],
    ['users.transform(lambda d: d.drop(d.email))', SAFE],
    ['users.withColumn("email", F.lit(None))', SAFE],
    ['users.withColumnRenamed("email", "c").select("c")', 'out.c < users.email'],
    ['users.selectExpr("lower(email) as c", "id")', 'out.c < users.email; out.id < users.id'],
    ['users.select(F.concat_ws("-", "id", users.plan).alias("c"))', 'out.c < users.id users.plan'],
    ['users.select(F.when(users.id > 1, "plan").otherwise(users.email).alias("c"))', 'out.c < users.email users.id'],
    ['users.select(F.udf(lambda e: e.lower())("email").alias("c"))', 'out.c < users.email'],
    [
      'users.select(F.rank().over(Window.partitionBy("plan").orderBy(F.desc("id"))).alias("c"))',
      'out.c < users.id users.plan',
    ],
    [
      'users.groupBy("plan").agg(F.max("email").alias("c"), F.count("*").alias("n"))',
      'out.c < users.email; out.plan < users.plan',
    ],
    [
      'users.join(orders, users.id == orders.id).where(orders.total > 1).select(orders.plan, "email")',
      'out.email < users.email; out.plan < orders.plan',
    ],
    ['users.alias("u").join(orders.alias("o"), "id", "left").select("id", "u.plan")', SAFE],
    ['users.join(orders, "id", "left_anti")', ALL],
    ['users.select("id").union(orders.select("total"))', 'out.id < orders.total users.id'],
    ['users.select("id", "email").toDF("a", "b")', 'out.a < users.id; out.b < users.email'],
  ])('%s', async (code, flows) => {
    expect(await flowsOf(`${SPARK}${code}.write.mode("overwrite").saveAsTable("out")`)).toBe(flows);
  });

  it('sees through temporary views', async () => {
    const job = `${SPARK}users.selectExpr("email as e").createOrReplaceTempView("v")\nspark.sql("select e as \`c\` from v").write.parquet("s3://b/k")`;
    expect(await flowsOf(job)).toBe('s3://b/k.c < users.email');
  });

  it('inserts by position', async () => {
    const files = {
      'out.sql': 'create table out (a text)',
      'job.py': `${SPARK}users.select("email").write.insertInto("out")`,
    };
    expect(await flowsOf(files)).toBe('out.a < users.email');
  });
});
