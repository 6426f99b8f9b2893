// Each starts when it is first called for, since most specs read no workbook.
/* eslint-disable @typescript-eslint/no-require-imports */
import type AdmZip from 'adm-zip';
import type * as Numfmt from 'numfmt';
import type * as Saxen from 'saxen';

export const zipLibrary = () => require('adm-zip') as typeof AdmZip;
export const xmlLibrary = () => require('saxen') as typeof Saxen;
export const numberFormatLibrary = () => require('numfmt') as typeof Numfmt;
