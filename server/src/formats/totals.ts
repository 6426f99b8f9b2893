// The labels of rows and columns that sum up others.

const TOTAL_WORD = /(^|[\s_-])(sub|grand)?totals?\b|^(gesamt|summe|totale|итого|合计|总计|合計)/i;
const STATISTIC =
  /^((grand|sub|overall|weighted|geo|geometric|harmonic|arithmetic)[ ._-]*)?(totals?|sum|[gh]?mean|average|avg|median|min(imum)?|max(imum)?|std[ ._]?(dev)?|[σ∑])[.:]?$/iu;

/** A total or a mean may have been rounded to three digits, and so may the figures under it. */
const ROUNDING = 0.005;

/** Whether it says `Total` and nothing else. */
export const isTotalLabel = (cell: string): boolean => /^(sub|grand)?[ _-]?totals?[.:]?$/i.test(cell);

/** Whether it speaks of a total, as `Total traffic` does. */
export const mentionsTotal = (cell: string): boolean => TOTAL_WORD.test(cell);

/** Whether it speaks of a total or names a sum. */
export const isSumLabel = (cell: string): boolean =>
  mentionsTotal(cell) || /^((grand|overall)[ ._-]*)?(sum|[σ∑])[.:]?$/iu.test(cell);

/** Whether it names a total, a mean or the like, and nothing else. */
export const isStatistic = (cell: string): boolean => STATISTIC.test(cell);

/** Whether it may label a row or a column that sums up others. It takes more than this to show that it does. */
export const isSummaryLabel = (cell: string): boolean =>
  mentionsTotal(cell) || isStatistic(cell) || /^(all|overall|count)[.:]?$/i.test(cell);

export const isSameFigure = (stated: number, exact: number): boolean =>
  Math.abs(stated - exact) <= ROUNDING * Math.abs(exact);

/** Whether a row names a statistic anywhere, or starts with the label of a summary. */
export const hasSummaryLabel = (cells: string[]): boolean =>
  cells.some(isStatistic) || isSummaryLabel(cells.find(Boolean) ?? '');
