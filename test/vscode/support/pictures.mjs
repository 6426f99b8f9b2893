import { join } from 'node:path';
import { packExtension } from '../../../scripts/support/vsix.mjs';
import { withScratch, withWorkbench } from './workbench.mjs';

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.activityBar.location': 'hidden',
  'breadcrumbs.enabled': false,
  'editor.codeLensFontSize': 13,
  'editor.cursorBlinking': 'solid',
  'editor.stickyScroll.enabled': false,
};

/** Installs the packed extension in a real VS Code, and lets `use` work its editor. */
export function withInstalledExtension({ settings, viewport }, use) {
  return withScratch((scratch, folder) => {
    const vsix = packExtension(join(scratch, 'dielens.vsix'));
    return withWorkbench({ scratch, vsix, viewport, settings: { ...SETTINGS, ...settings } }, (page, load) => {
      const lens = (text) => page.locator('.codelens-decoration a', { hasText: text }).first();
      const open = async (file) => {
        await load(folder, { openFile: join(folder, file) });
        await page.locator('.codelens-decoration a').first().waitFor();
        if (await page.locator('.part.sidebar').isVisible()) await page.keyboard.press('Control+B');
      };
      return use({ page, folder, open, lens });
    });
  });
}
