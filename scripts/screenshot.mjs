// Makes the pictures in docs/images from the packed extension, in a real VS Code.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import UPNG from 'upng-js';
import { withInstalledExtension } from '../test/vscode/support/pictures.mjs';
import { main, root } from './support/shell.mjs';

await main(() =>
  withInstalledExtension({ viewport: { width: 1180, height: 640 } }, async ({ page, panel, open, lens }) => {
    const save = async (name, shown) => {
      await shown.first().waitFor();
      // Widgets fade in.
      await page.waitForTimeout(800);
      const picture = UPNG.decode(await page.locator('.part.editor').screenshot());
      // With 256 colours the pictures take a third of the room in the packed extension.
      const small = UPNG.encode(UPNG.toRGBA8(picture), picture.width, picture.height, 256);
      writeFileSync(join(root, 'docs', 'images', `${name}.png`), new Uint8Array(small));
    };
    const hover = async (name) => {
      await page
        .locator('.view-line span span', { hasText: new RegExp(`^${name}$`) })
        .first()
        .hover();
      return page.locator('.monaco-hover table');
    };

    await open('spare-cluster.chip');
    await lens('best spares').click();
    await save('quick-fix', page.locator('.action-widget'));

    await open('six-core.chip');
    await save('sparing-options', await hover('main'));
    await open('harvested-gpu.chip');
    await save('chip-hover', await hover('gpu'));

    await page.setViewportSize({ width: 1900, height: 1000 });
    await open('harvested-gpu.chip');
    await lens('a good die').click();
    await save('design-view', panel.locator('figure'));

    await page.setViewportSize({ width: 1700, height: 1000 });
    await open('accelerator.chip');
    await page.keyboard.press('Control+End');
    await lens('exact front').click();
    await save('exploration', panel.locator('figure'));

    await page.setViewportSize({ width: 1300, height: 860 });
    await open('video-decoder.chip');
    await lens('proven optimal').click();
    await save('placement', panel.locator('figure', { hasText: 'Placement' }));
  }),
);
