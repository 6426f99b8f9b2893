// The libraries for workbooks and DOT. Each starts when it is first called for, since most specs need none.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Graphviz from '@ts-graphviz/ast';
import type AdmZip from 'adm-zip';
import type * as Numfmt from 'numfmt';
import type * as Saxen from 'saxen';

export const dotLibrary = () => require('@ts-graphviz/ast') as typeof Graphviz;
export const zipLibrary = () => require('adm-zip') as typeof AdmZip;
export const xmlLibrary = () => require('saxen') as typeof Saxen;
export const numberFormatLibrary = () => require('numfmt') as typeof Numfmt;
