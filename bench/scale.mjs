// node bench/scale.mjs [SHAPE…]   How the cost of `lineage -f json` grows when a project grows tenfold.
import path from 'node:path';
import { costOf, lineageGuard, measure, printHeading, printRow, scratchFolder } from './measure.mjs';
import { SHAPES, writeProject } from './shapes.mjs';

const scratch = scratchFolder();
const asked = process.argv.slice(2);
const command = lineageGuard('lineage', '-d', 'postgres', '-f', 'json', '-o', path.join(scratch, 'lineage.json'));

printHeading('Shape', 'Size', 'Cost', 'At ten times the size', 'Time', 'Memory');
for (const shape of asked.length > 0 ? asked : Object.keys(SHAPES)) {
  const size = shape === 'warehouse' ? 2_500 : 1_000;
  const [small, large] = [size, size * 10].map((each) =>
    measure(command, { cwd: writeProject(path.join(scratch, `${shape}-${each}`), shape, each) }),
  );
  const growth = (key) => `${(large[key] / small[key]).toFixed(1)}×`;
  printRow(shape, size.toLocaleString('en'), costOf(small), costOf(large), growth('seconds'), growth('megabytes'));
}
