import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resultsOf } from '../support/specs';

const ROWS = [...readFileSync('docs/harvesting.md', 'utf8').matchAll(/^\| (?:singly|in pairs) .*/gm)].map(([row]) =>
  row
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim()),
);

test.each(ROWS)('cores lost %s at %s with %s cost what the guide says', (lost, density, unitYield, best, ...costs) => {
  const step = lost === 'singly' ? 1 : 2;
  const costWith = (spares) => {
    const cores = `type: sm, unit_yield: ${unitYield}, sparing: []`;
    const parts =
      step === 1
        ? `cores sms { ${cores}, count: 132, spare_cores: ${spares} }`
        : `group pair { count: 66, spares: ${spares / 2}, cores sms { ${cores}, count: 2 } }`;
    return resultsOf(`process fab extends n5 { defect_density: ${density} }
core sm { area: 3.4 mm2 }
chip gpu { process: fab, ${parts}, block rest { area: 324.4 mm2, critical: 20 % } }`).gpu.cost;
  };
  const spares = Number(best);
  expect([spares, 2 + step, 12].map((own) => `$${costWith(own).toFixed(2)}`)).toEqual(costs);
  expect(costWith(spares)).toBeLessThan(Math.min(costWith(spares - step), costWith(spares + step)));
});
