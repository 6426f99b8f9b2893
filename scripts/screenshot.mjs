// Makes the pictures in docs/images from the packed extension, in a real VS Code.
import { join } from 'node:path';
import { withInstalledExtension } from '../test/vscode/support/pictures.mjs';
import { main, root } from './support/shell.mjs';

await main(() =>
  withInstalledExtension({ viewport: { width: 1180, height: 600 } }, async ({ page, open, lens }) => {
    const save = async (name, selector) => {
      await page.locator(selector).first().waitFor();
      // Widgets fade in.
      await page.waitForTimeout(800);
      await page.locator('.part.editor').screenshot({ path: join(root, 'docs', 'images', `${name}.png`) });
    };

    await open('harvested-gpu.chip');
    await lens('cheapest spares').click();
    await save('quick-fix', '.action-widget');
    await page.keyboard.press('Enter');
    await lens('no other spares').waitFor();

    await open('six-core.chip');
    await lens('no spares').click();
    await save('sparing-options', '.monaco-hover table');

    await open('binned-gpu.chip');
    await lens('a good die').click();
    await save('chip-hover', '.monaco-hover table');
  }),
);
