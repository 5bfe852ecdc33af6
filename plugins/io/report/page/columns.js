// Reads the lists of whole numbers that columns.h writes.
import {byId} from './text.js';

export class Column {
  constructor(name) {
    this.bytes = atob(byId(`column-${name}`).textContent);
    this.at = 0;
  }

  get hasMore() {
    return this.at < this.bytes.length;
  }

  next() {
    let number = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes.charCodeAt(this.at++);
      number += (byte & 127) * weight;
      if (!(byte & 128)) return number;
    }
  }

  nextSigned() {
    const number = this.next();
    return number % 2 ? -(number + 1) / 2 : number / 2;
  }
}

/** What the column does not have is -1. */
export function readRuns(name, count) {
  const column = new Column(name);
  const values = new Int32Array(count).fill(-1);
  for (let at = 0; column.hasMore;) {
    const value = column.nextSigned();
    const end = at + column.next();
    while (at < end) values[at++] = value;
  }
  return values;
}

export function readGaps(name) {
  const column = new Column(name);
  const indices = [];
  for (let index = 0; column.hasMore;) indices.push(index += column.next());
  return indices;
}
