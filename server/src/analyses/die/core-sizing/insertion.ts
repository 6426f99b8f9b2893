import { overheadOf } from '../../../engine/die/sizing/layout';
import { showMoney } from '../../../language/display';
import type { Edit, Fix } from '../../../syntax/text';
import { blockLines, insertAfter, namesAfter } from '../../fixes';
import { showLayout, type Option, type Options } from './options';

export function insertAction(options: Options, option: Option): Fix {
  const devices = option.hardening.type === 'oversized' ? ', oversized' : '';
  return {
    title: `Write as a core and a chip: ${showLayout(option)}${devices}, ${showMoney(option.cost)}`,
    edits: insertEdits(options, option),
  };
}

/** Adds a `core` and a `chip` with the option's cost after the block. Areas stay sums, so that no digit is lost. */
export function insertEdits({ block, sizing }: Options, option: Option): Edit[] {
  const { hardening, cores, spareCores, spareUnits } = option;
  const [core, chip] = namesAfter(block, ['core', 'chip']);

  const written = (value: number) => String(Number(value.toPrecision(13)));
  const useful = `${written(sizing.usefulArea)} mm2${cores > 1 ? ` / ${cores}` : ''}`;
  const overhead = overheadOf(sizing, option) > 0 ? ` + ${written(sizing.overhead)} mm2` : '';
  const part = (share: number) => `${useful} * ${written(100 * share)} %`;
  const items =
    hardening.type === 'units'
      ? [
          `lanes: ${hardening.units}`,
          `lane_area: ${part(hardening.share)}${hardening.units > 1 ? ` / ${hardening.units}` : ''}`,
          `skeleton_area: ${part(1 - hardening.share)}${overhead}`,
        ]
      : ['lanes: 1', `lane_area: ${useful}${overhead}`, 'skeleton_area: 0 mm2'];
  if (hardening.type === 'oversized' && hardening.factor > 1) {
    const added = `${part(hardening.share)} * (${written(hardening.factor)} ^ 2 - 1)`;
    items.push(`block enlargement { area: ${added}, critical: 0 % }`);
  }
  const group = [
    `type: ${core}`,
    `count: ${cores}`,
    ...(spareCores > 0 ? [`spare_cores: ${spareCores}`] : []),
    // Only units may be repaired, and only within their own core.
    ...(spareUnits > 0 ? [`spare_lanes: ${spareUnits}`, 'sparing: [cores, lanes]'] : ['sparing: cores']),
  ];

  const { text } = block.file.tree;
  const lines = [
    ...blockLines(text, `core ${core}`, items),
    '',
    ...blockLines(text, `chip ${chip}`, [`process: ${block.name}.process`, `cores main { ${group.join(', ')} }`]),
  ];
  return [insertAfter(block, lines)];
}
