// Works the design view of the packed extension with mouse and keyboard. The vscode-test suite cannot see into a panel.
// With a folder as its argument, it also saves a picture of each step there.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { main } from '../../scripts/support/shell.mjs';
import { withInstalledExtension } from './support/pictures.mjs';

const NETWORKS =
  'noc small { topology: torus(4, 4), dead_routers: (1, 1) }\nnoc large { topology: mesh(64, 64), dead_routers: (20, 20) }\n';

await main(() =>
  withInstalledExtension(
    { viewport: { width: 1900, height: 1150 } },
    async ({ page, panel, folder, open, lens, command }) => {
      writeFileSync(join(folder, 'grids.chip'), NETWORKS);
      const violations = [];
      page.on(
        'console',
        (message) =>
          /Content Security Policy.*(default-src 'none'|nonce-)/.test(message.text()) &&
          violations.push(message.text()),
      );
      const mark = (label) => panel.locator(`svg [aria-label^="${label}"]`).first();
      const shows = (text) => panel.getByText(text).first().waitFor({ timeout: 90_000 });
      const theme = async (name, className) => {
        await command('Preferences: Color Theme');
        await page.locator('.quick-input-list .monaco-list-row', { hasText: 'Dark Modern' }).first().waitFor();
        await page.keyboard.type(name);
        await page.locator('.quick-input-list .monaco-list-row', { hasText: name }).first().click();
        await panel.locator(`body.${className}`).waitFor();
        const colours = await panel
          .locator('body')
          .evaluate((body) =>
            ['color', 'backgroundColor'].map((key) => body.ownerDocument.defaultView.getComputedStyle(body)[key]),
          );
        const [text, background] = colours.map((colour) => Number(/\d+/.exec(colour)[0]));
        assert(className === 'vscode-light' ? background - text > 150 : text - background > 150, colours.join(' on '));
      };

      const steps = {
        async 'a lens opens it'() {
          await open('binned-gpu.chip');
          await lens('a good die').click();
          await shows('Margin against defect density');
          assert.equal(await panel.locator('figure').count(), 11);
        },
        async 'a click on a part reveals its text'() {
          await mark('hbm:').click();
          await page.locator('.statusbar', { hasText: 'Ln 28' }).waitFor();
        },
        async 'a click on an option applies it, and the lens shows the change'() {
          await mark('no spares').click();
          await page.locator('.view-line', { hasText: /count:\s7,\sspares:\s0/ }).waitFor();
          await lens('750 mm² (−7.8 %)').waitFor();
          await shows('750 mm²');
        },
        async 'so does the keyboard'() {
          const link = panel.locator('a:has([aria-label^="1 spare:"])').first();
          await link.focus();
          await link.press('Enter');
          await page.locator('.view-line', { hasText: /count:\s7,\sspares:\s1/ }).waitFor();
        },
        'it is legible in a light theme': () => theme('Light Modern', 'vscode-light'),
        async 'it keeps its pictures while the text is broken'() {
          await page.locator('.view-line', { hasText: /process:\sn5_ramp/ }).click();
          await page.keyboard.type(' +');
          await shows('has an error');
          assert.equal(await panel.locator('.stale figure').count(), 11);
          await command('File: Revert File');
        },
        async 'it shows a deadlock cycle, in high contrast too'() {
          await open('grids.chip');
          await lens('15 routers').click();
          await shows('deadlock cycle');
          await theme('Dark High Contrast', 'vscode-high-contrast');
        },
        async 'it follows the cursor to a 64 × 64 mesh'() {
          await page.locator('.view-line', { hasText: 'large' }).click({ position: { x: 50, y: 8 } });
          await shows('The 64 × 64 mesh');
          assert.deepEqual(violations, []);
        },
      };
      for (const [index, [name, step]] of Object.entries(steps).entries()) {
        try {
          await step();
        } finally {
          if (process.argv[2]) await page.screenshot({ path: join(process.argv[2], `step-${index + 1}.png`) });
        }
        console.log(`  ✔ ${name}`);
      }
      console.log(`view: ${Object.keys(steps).length} passed, 0 failed`);
    },
  ),
);
