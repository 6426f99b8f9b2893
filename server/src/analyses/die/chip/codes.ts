import { judgement, specError } from '../../../language/diagnostics';

export const CHIP_CODES = {
  'die-too-large': specError('A wafer holds less than one die, or the formula for dies per wafer says so.'),
  'no-working-dies': specError('The yield is too near zero to give a cost.'),
  'exceeds-reticle': judgement('warning', "The die is larger than the process's `reticle`."),
  'spare-allocation': judgement('info', "Other spares improve the chip's objective by at least 0.5 %, or as set."),
  'spare-mode': judgement(
    'info',
    'Hot spares would beat cold ones for this workload, or the reverse, by at least 0.5 %.',
  ),
  'unmeasured-classes': judgement('info', 'A table of measurements covers less than 95 % of the working dies.'),
  'too-many-classes': judgement(
    'warning',
    'The dies vary in too many ways to give E[P], power or the shares of the bins.',
  ),
  'empty-bin': judgement('warning', 'Fewer than one die in a billion goes to a bin.'),
  'too-few-places': judgement('warning', 'A chip has more cores than its network has places.'),
  'tolerant-routing': judgement(
    'info',
    'A routing that goes round dead routers and links would make the chip cheaper.',
  ),
  'missing-power': judgement(
    'warning',
    'Some parts of a chip give their power and others do not, or a package or a table has none to go by.',
  ),
  'too-hot': judgement('warning', 'A part of the die is above the temperature limit.'),
};

declare module '../../../language/diagnostics' {
  interface CodeTables {
    chip: typeof CHIP_CODES;
  }
}
