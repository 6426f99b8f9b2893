import { showList, showNumber } from '../language/display';

/** A list that names its first few. */
export function showSome(items: string[], total = items.length, most = 6): string {
  return total > most ? `${items.slice(0, most).join(', ')} and ${showNumber(total - most)} more` : showList(items);
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
