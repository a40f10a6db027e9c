import { ensure } from '../../graph/collections.js';
import type { GraphColumn } from '../../graph/model.js';
import { contains } from '../../graph/pii/field-paths.js';
import { compareForms, compareHoldings, type Holding, type PiiTrace } from '../../graph/pii/trace.js';
import type { Pairing } from '../diff/pairing.js';
import { isLasting, isUnread, restOf, schemaOf } from '../presence.js';
import { shareData } from './same-data.js';
import type { Zones } from './zones.js';

/** Tells which of head's flows base already had. */
export class Novelty {
  private readonly unreadRests = new Map<GraphColumn['table'], GraphColumn[]>();
  private readonly moved = new Map<GraphColumn, Map<GraphColumn, boolean>>();

  constructor(
    private readonly pairing: Pairing,
    private readonly base: PiiTrace,
    private readonly zones: Zones,
  ) {}

  isNew(holding: Holding): boolean {
    const earlier = this.earlier(holding);
    return !earlier || compareForms(holding.form, earlier.form) > 0;
  }

  /** The most readable way in which base brought the same data to the same place. */
  earlier({ column, source, sourcePath }: Holding): Holding | undefined {
    const sources = this.pairing.namesakes(source);
    const found = this.formerPlaces(column).flatMap((place) => {
      if (sources.length > 0) return sources.flatMap((old) => this.base.from(old, place));
      return source.incoming.length > 0 ? this.base.of(place).filter((old) => this.hasMoved(old.source, source)) : [];
    });
    return found.filter((old) => contains(old.sourcePath, sourcePath)).sort((a, b) => compareHoldings(b, a))[0];
  }

  /** The columns on base whose flows count for this one. */
  private formerPlaces(column: GraphColumn): GraphColumn[] {
    const { table } = column;
    const old = this.pairing.tables.other(table);
    if (!old) return [];
    if (isLasting(table) && (!isLasting(old) || (old.dropped && !table.dropped))) return [];
    if (table.formerIds.includes(old.id) && schemaOf(table) !== schemaOf(old)) return [];
    const rests = ensure(this.unreadRests, old, () => [isUnread(old) ? (restOf(old) ?? []) : []].flat());
    const partner = this.pairing.columns.other(column);
    const places = partner && (!partner.dropped || column.dropped) ? [partner, ...rests] : rests;
    // A rename is no new flow, unless it takes the column into a zone that is denied.
    const denied = this.zones.deny.find(column) !== undefined;
    return denied && partner && !this.zones.deny.find(partner) ? [] : places;
  }

  /** A marked expression that now stands in another table is still the same source. */
  private hasMoved(old: GraphColumn, source: GraphColumn): boolean {
    const known = ensure(this.moved, source, () => new Map<GraphColumn, boolean>());
    return ensure(known, old, () => shareData(this.pairing, old, source));
  }
}
