import type { Span } from '../../syntax/text';
import { MONEY_HABITS, NUMBER_HABITS } from './number-habits';
import { SHAPE_HABITS } from './shape-habits';
import { changeTo, matchAt, type FindingAdvice, type Surroundings } from './surroundings';
import { SYNTAX_HABITS } from './syntax-habits';

/** The first that fits is taken. */
const HABITS = [...MONEY_HABITS, ...SHAPE_HABITS, ...NUMBER_HABITS, ...SYNTAX_HABITS];

/** `span` is the text to look at: that of the error, or the value of a `let` that it names. */
export function adviseOnHabit(surroundings: Surroundings, span: Span): FindingAdvice | undefined {
  for (const habit of HABITS) {
    const match = matchAt(surroundings.text, span, habit.pattern);
    const rewrite = match && habit.rewrite(match.groups, surroundings);
    if (!rewrite) continue;
    const { message, texts, doubtful } = rewrite;
    const preferred = texts.length === 1 && !doubtful;
    return { span: match.span, message, fixes: texts.map((text) => changeTo(match.span, text, preferred)) };
  }
  return undefined;
}
