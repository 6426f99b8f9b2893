import { largest } from '../../../engine/math/numbers';
import { showCount, showNumber } from '../../../language/display';
import type { Axis, Figure, Lines } from '../../figure';
import { capitalised } from '../../words';
import { frontSize, evenSample, type Exploration } from './exploration';
import { choiceAt, valuesAt } from './space';
import type { ScoredDesign } from './tasks';
import { labelOf, plotUnitOf, showResult, showValues, withUnit } from './words';
import type { DesignWriter } from './writing';

/** Points of the front in one plot. */
const MOST_DRAWN = 400;
/** An axis whose ends are further apart than this factor is logarithmic. */
const LINEAR_SPAN = 30;

/** The first objective against each other one; or the only one against the first `let`. */
export function exploreFigures(exploration: Exploration, writer: DesignWriter): Figure[] {
  const { space, current, admitted } = exploration;
  const { objectives, axes, unit } = space;
  if (admitted === 0) return [];
  const onFront = new Set(exploration.front.flat().map(({ index }) => index));
  const front = evenSample(exploration.front, MOST_DRAWN).map((equals) => writer.nearest(equals));
  const others = exploration.sample.filter(({ index }) => !onFront.has(index));
  const own = current.state === 'admitted' && objectives.length > 1 ? [current] : [];

  const objectiveScale = (at: number) => {
    const all = [...own, ...front, ...others].map(({ figures }) => figures[at]);
    const least = Math.min(...all);
    const most = largest(all.map(Math.abs));
    const { name } = objectives[at];
    const shown = plotUnitOf(name, most, unit);
    const axis: Axis = {
      label: withUnit(capitalised(labelOf(name)), shown.unit),
      log: least > 0 && most > LINEAR_SPAN * least,
    };
    return { name: labelOf(name), axis, of: ({ figures }: ScoredDesign) => figures[at] / shown.factor };
  };
  const letScale = () => {
    const [{ name, unit: letUnit, values }] = axes;
    const numeric = values.every(({ number }) => number !== undefined);
    const of = ({ index }: ScoredDesign) => {
      const choice = choiceAt(axes, index);
      return numeric ? (valuesAt(axes, choice)[0].number as number) : choice[0] + 1;
    };
    return { name, axis: { label: withUnit(name, numeric ? letUnit : 'place in its list'), whole: !numeric }, of };
  };

  const tip = (heading: string, { figures, caveats = [] }: ScoredDesign) => {
    const shown = objectives.map(({ name }, at) => `${labelOf(name)} ${showResult(name, figures[at], unit)}`);
    return `${heading}: ${[...shown, ...caveats].join(', ')}`;
  };
  const markOf = (design: ScoredDesign) => {
    const edits = writer.edits(design.index);
    return { tip: tip(showValues(space, design.index), design), action: edits?.length ? { edits } : undefined };
  };
  const beaten = admitted - frontSize(exploration);
  const caption = [
    writer.obstacle() ?? 'In the editor, a click on a point writes its values into the spec.',
    ...(front.length < exploration.front.length ? [`${front.length} points of the front are drawn.`] : []),
    ...(others.length < beaten
      ? [`Of the ${showCount(beaten, 'beaten design')}, ${showNumber(others.length)} are drawn.`]
      : []),
    ...(objectives.length > 2 ? ['A point of the front that seems beaten here wins in another objective.'] : []),
  ].join(' ');

  const scales = objectives.map((_, at) => objectiveScale(at));
  const [x, ...rest] = scales.length > 1 ? scales : [letScale(), ...scales];
  return rest.map((y): Figure => {
    const at = (design: ScoredDesign) => ({ x: x.of(design), y: y.of(design) });
    const points = (designs: ScoredDesign[]) => designs.map((design) => ({ ...at(design), ...markOf(design) }));
    const series: Lines['series'] = [
      { name: 'as written', scattered: true, points: own.map((one) => ({ ...at(one), tip: tip('As written', one) })) },
      { name: 'front', scattered: objectives.length !== 2, points: points(front) },
      { name: 'beaten', scattered: true, faint: true, points: points(others) },
    ];
    return {
      type: 'lines',
      title: `${capitalised(y.name)} against ${x.name}`,
      caption,
      x: x.axis,
      y: y.axis,
      series: series.filter(({ points: some }) => some.length > 0),
    };
  });
}
