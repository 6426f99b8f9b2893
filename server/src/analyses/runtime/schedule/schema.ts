import { SCHEDULE_METHODS } from '../../../engine/runtime/schedule/search';
import { choice, fraction, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf, type Schema } from '../../../language/schema';
import { appSchema } from '../../network/app';
import { checkPlatform, needLinkBandwidth, platformMentions, platformProperties } from '../platform/schema';
import { shareResult, timeResult, truthResult } from '../../results';
import { taskGraphOf } from './task-graph';

const properties = {
  app: required(reference(appSchema), 'The tasks with their times, and the sizes that they send to one another.'),
  ...platformProperties,
  method: defaulted(
    choice(...SCHEDULE_METHODS),
    'best',
    'How tasks get their cores and starts. The others are published methods, which best never trails.',
  ),
  step_size: defaulted(wholeNumber(0, 9999), '8', 'The most hops from the last core used at which dynamic looks.'),
  seed: defaulted(wholeNumber(0, 1e9), '1', 'For the cores that random draws.'),
  background_load: defaulted(
    fraction(),
    '0 %',
    "Other traffic: what each core sends to all others together, as a share of one link's bandwidth.",
  ),
  time_error: defaulted(fraction(), '20 %', "How far each task's time may be off, either way, for the sensitivity."),
};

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

export type ScheduleBlock = BlockOf<typeof scheduleSchema>;
