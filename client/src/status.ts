import { languages, LanguageStatusSeverity, type Disposable } from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';

/** The item behind the braces beside the language's name in the status bar. */
export function showStatus(client: LanguageClient): Disposable[] {
  const item = languages.createLanguageStatusItem('dielens.status', { language: 'chip' });
  const set = (detail: string, busy: boolean, severity = LanguageStatusSeverity.Information) =>
    Object.assign(item, { text: 'Dielens', detail, busy, severity });
  item.command = { title: 'Design view', command: 'dielens.showDesign' };
  set('starting', true);
  return [
    item,
    client.onNotification(
      'dielens/status',
      ({ busy }: { busy: boolean }) => void set(busy ? 'searching' : 'up to date', busy),
    ),
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) set('up to date', false);
      else if (newState === State.Starting) set('starting', true);
      else set('stopped', false, LanguageStatusSeverity.Error);
    }),
  ];
}
