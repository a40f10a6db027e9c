import { parse as parseCsv } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { LINEAGE_FORMATS, renderLineage, renderReview, REVIEW_FORMATS } from '../../src/api/render.js';
import { documentOf } from '../support/graph.js';
import { madeReview } from '../support/made-reviews.js';
import { awkwardDocument, shopDocument } from '../support/shop.js';
import { wideDocument } from '../support/wide-document.js';

const shop = await shopDocument();
const awkward = await awkwardDocument();
const isText = (format: string) => format !== 'svg' && format !== 'png';
const postgres = (files) => documentOf(files, { dialect: 'postgres' });

describe('rendering', () => {
  it('refuses an unknown format, and lists the known ones', async () => {
    await expect(renderLineage(shop, 'toString' as never)).rejects.toThrow(
      /Unknown format "toString". Use one of: table, json/,
    );
  });

  it.each(LINEAGE_FORMATS.filter(isText))('gives %s for a project with no SQL', async (format) => {
    expect(await renderLineage(await documentOf({}), format)).toMatch(/\S.*\n$/s);
  });

  it.each(REVIEW_FORMATS)('gives %s for a quiet review, unless it is a picture', async (format) => {
    const { length } = await renderReview(madeReview(), format);
    expect(length === 0).toBe(['mermaid', 'svg', 'png'].includes(format));
  });

  it('writes JSON that reads back the same and holds no command for a CI runner', async () => {
    const text = await renderLineage(awkward, 'json');
    expect(JSON.parse(text)).toEqual(JSON.parse(JSON.stringify(awkward)));
    expect(text).not.toContain('##[');
  });
});

describe('table', () => {
  it('lists each statement, and its columns on request', async () => {
    expect(await renderLineage(shop, 'table')).not.toContain('←');
    await expect(await renderLineage(shop, 'table', { columns: true })).toMatchFileSnapshot('snapshots/shop.txt.snap');
  });

  it('lets no name steer a terminal', async () => {
    const text = await renderLineage(awkward, 'table', { columns: true });
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]|##\[/u);
  });
});

describe('CSV', () => {
  const rows = async (document, format) => parseCsv<any>(await renderLineage(document, format), { columns: true });

  it('has a row for each column, with what it inherits', async () => {
    expect((await rows(shop, 'csv')).find(({ id }) => id === 'mart.spend.email')).toMatchObject({
      table: 'mart.spend',
      column: 'email',
      pii: 'true',
      pii_source: 'raw.users.email',
      owner: 'crm',
      tags: 'contact',
      inputs: 'stg.users.email',
      file: 'mart.sql',
      line: '3',
    });
  });

  it('has a row for each table', async () => {
    const orders = (await rows(shop, 'csv-tables')).find(({ id }) => id === 'raw.orders');
    expect(orders).toMatchObject({ columns: '3', pii_columns: '0', owner: 'shop', reads: '', read_by: 'mart.spend' });
  });

  it.each(['csv', 'csv-tables'])('%s starts no cell like a formula', async (format) => {
    const cells = (await rows(awkward, format)).flatMap((row) => Object.values<string>(row));
    expect(cells).toContain("'=1+1");
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  });
});

describe('pictures', () => {
  it('draw tables, and columns on request', async () => {
    expect(await renderLineage(shop, 'dot')).not.toContain('email');
    expect((await renderLineage(shop, 'dot', { columns: true })).match(/ -> /g)).toHaveLength(shop.edges.length);
    expect((await renderLineage(shop, 'mermaid')).match(/==>/g)).toHaveLength(3);
  });

  it("say when Mermaid's default limits will not do", async () => {
    expect(await renderLineage(wideDocument(30, 20), 'mermaid')).not.toContain('maxEdges');
    expect(await renderLineage(wideDocument(30, 20), 'mermaid', { columns: true })).toContain('raise maxEdges');
  });

  it('refuse an image that is too large to draw', async () => {
    await expect(renderLineage(wideDocument(100, 50), 'png', { columns: true })).rejects.toThrow(
      /5,000 boxes.*leave out --columns/,
    );
  });
});

describe('dbt', () => {
  const schemaOf = async (document) => parseYaml(await renderLineage(document, 'dbt'), { version: '1.1' });

  it('makes models of what a query builds, and sources of the rest', async () => {
    const { sources, models } = await schemaOf(shop);
    expect(models.map(({ name }) => name)).toEqual(['spend', 'users']);
    expect(sources).toMatchObject([{ name: 'raw', tables: [{ name: 'orders' }, { name: 'users' }] }]);
    expect(sources[0].tables[1].columns[1]).toEqual({
      name: 'email',
      data_type: expect.stringMatching(/^varchar\(80\)$/i),
      description: 'Where we write to',
      config: { meta: { pii: true, owner: 'crm', retention: '30d' }, tags: ['contact'] },
    });
  });

  it('gives two tables of one name a model each', async () => {
    const { models } = await schemaOf(
      await postgres('CREATE TABLE a.t AS SELECT no FROM s; CREATE TABLE b.t AS SELECT no FROM s'),
    );
    expect(models).toEqual(['a_t', 'b_t'].map((name) => ({ name, columns: [{ name: 'no' }] })));
  });

  it('holds no Jinja', async () => {
    expect(await renderLineage(awkward, 'dbt')).not.toMatch(/\{[{%#]/);
  });
});

describe('OpenLineage', () => {
  const options = { namespace: 'postgres://db:5432', eventTime: new Date(0) };
  const eventsOf = async (document) => JSON.parse(await renderLineage(document, 'openlineage', options));
  const told = ({ name, field, transformations: [how] }) =>
    `${name}.${field} ${how.subtype}${how.masking ? ' masked' : ''}`;

  it('traces through a temporary table, and leaves it out', async () => {
    const [spend, users] = await eventsOf(shop);
    expect([spend, users].map(({ inputs }) => inputs.map(({ name }) => name).sort())).toEqual([
      ['raw.orders', 'stg.users'],
      ['raw.users'],
    ]);
    const { fields, dataset } = users.outputs[0].facets.columnLineage;
    expect(fields.email.inputFields.map(told)).toEqual(['raw.users.email IDENTITY']);
    expect(fields.token.inputFields.map(told)).toEqual(['raw.users.email TRANSFORMATION masked']);
    expect(dataset.map(told)).toEqual(['raw.users.country FILTER']);
  });

  it('tags PII', async () => {
    const [spend] = await eventsOf(shop);
    expect(spend.outputs[0].facets.tags.tags).toContainEqual(expect.objectContaining({ key: 'pii', field: 'email' }));
  });

  it('gives each event its own run, the same for the same time', async () => {
    const ids = async () => (await eventsOf(shop)).map(({ run }) => run.runId);
    expect(new Set([...(await ids()), ...(await ids())]).size).toBe(2);
  });

  it('keeps a star as lineage between tables', async () => {
    const [event] = await eventsOf(await postgres('CREATE TABLE t AS SELECT * FROM s'));
    expect(event.inputs).toMatchObject([{ namespace: 'postgres://db:5432', name: 's' }]);
    expect(event.outputs[0].facets.columnLineage.fields).toEqual({});
  });
});

describe('DataHub', () => {
  const urn = (name: string) => `urn:li:dataset:(urn:li:dataPlatform:postgres,${name},DEV)`;
  async function aspect(document, table: string, name: string) {
    const proposals = JSON.parse(await renderLineage(document, 'datahub', { environment: 'dev' }));
    return proposals.find(({ entityUrn, aspectName }) => entityUrn === urn(table) && aspectName === name)?.aspect.json;
  }

  it('has lineage by column', async () => {
    expect((await aspect(shop, 'mart.spend', 'upstreamLineage')).fineGrainedLineages).toContainEqual(
      expect.objectContaining({
        upstreams: [`urn:li:schemaField:(${urn('raw.orders')},amount)`],
        downstreams: [`urn:li:schemaField:(${urn('mart.spend')},total)`],
      }),
    );
  });

  it('tags the columns that PII reaches, and no other', async () => {
    const { fields } = await aspect(shop, 'mart.spend', 'schemaMetadata');
    const tagged = fields.filter(({ globalTags }) => globalTags?.tags.some(({ tag }) => tag === 'urn:li:tag:PII'));
    expect(tagged.map(({ fieldPath }) => fieldPath)).toEqual(['email']);
  });

  it('qualifies a name with the default schema', async () => {
    const document = { ...(await postgres('CREATE TABLE t (a int)')), defaultSchema: 'public' };
    expect(await aspect(document, 'public.t', 'datasetProperties')).toMatchObject({ name: 't' });
  });

  it('refuses an environment that DataHub does not have', async () => {
    await expect(renderLineage(shop, 'datahub', { environment: 'live' })).rejects.toThrow(
      /no environment "live".*PROD/,
    );
  });
});
