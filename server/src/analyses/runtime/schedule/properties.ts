// What a schedule block may hold. The code that reads a block depends on this, and the schema on that code.
import { SCHEDULE_METHODS } from '../../../engine/runtime/schedule/search';
import type { Block } from '../../../language/block';
import { choice, fraction, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, required } from '../../../language/schema';
import { appSchema } from '../../network/app';
import { platformProperties } from '../platform/schema';

export const properties = {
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

export type ScheduleBlock = Block<typeof properties>;
