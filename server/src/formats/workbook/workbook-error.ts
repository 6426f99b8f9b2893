/** Why a workbook gives no table. The message completes "Cannot read FILE: …". */
export class WorkbookError extends Error {
  constructor(
    message: string,
    readonly kind: 'unreadable' | 'ambiguous' | 'too large' = 'unreadable',
    /** Where the question is which sheet to read: the choices. */
    readonly sheets?: string[],
  ) {
    super(message);
  }
}

export const damaged = (): WorkbookError => new WorkbookError('the workbook is damaged or cut short; save it again');
