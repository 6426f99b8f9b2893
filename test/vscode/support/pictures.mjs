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
      const command = async (title) => {
        await page.keyboard.press('F1');
        await page.keyboard.type(title);
        await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
      };
      let loaded = false;
      /** Leaves this file as the only editor. */
      const open = async (file) => {
        if (!loaded) {
          await load(folder, { openFile: join(folder, file) });
          await page.locator('.codelens-decoration a').first().waitFor();
          if (await page.locator('.part.sidebar').isVisible()) await page.keyboard.press('Control+B');
          loaded = true;
          return;
        }
        await page.keyboard.press('Escape');
        await command('View: Close All Editor Groups');
        await page.keyboard.press('Control+P');
        await page.keyboard.type(file);
        await page.locator('.quick-input-list .monaco-list-row', { hasText: file }).first().click();
        await page.locator('.codelens-decoration a').first().waitFor();
      };
      const panel = page.frameLocator('iframe.webview').frameLocator('#active-frame');
      return use({ page, panel, folder, open, lens, command });
    });
  });
}
