import { defineSchema, type Schema } from '../../../language/schema';
import { shareResult, timeResult, truthResult } from '../../results';
import { checkPlatform, needLinkBandwidth, platformMentions } from '../platform/schema';
import { properties, type ScheduleBlock } from './properties';
import { taskGraphOf } from './task-graph';

export const scheduleSchema: Schema<typeof properties> = defineSchema({
  kind: 'schedule',
  description: "A core and a start for each of an app's tasks, so that the last one ends soonest.",
  properties,
  results: {
    makespan: timeResult('When the last task ends.'),
    lower_bound: timeResult('No schedule is shorter.'),
    gap: shareResult('How far the makespan is above the lower bound, as a share of that.'),
    optimal: truthResult('Whether the makespan meets the lower bound.'),
    utilisation: shareResult('The share of all free cores’ time that tasks fill.'),
    mean_makespan: timeResult("The sampled mean, with task times off by up to 'time_error'."),
    worst_makespan: timeResult("With every task longer by 'time_error'."),
    stable: truthResult("Whether every link can serve the 'background_load'."),
  },
  mentions: (block) => platformMentions(block),
  validate(block) {
    checkPlatform(block);
    if (taskGraphOf(block).sizes.some((size) => size > 0)) needLinkBandwidth(block, 'to time the transfers');
  },
});

export type { ScheduleBlock };
