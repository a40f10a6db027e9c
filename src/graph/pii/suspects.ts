import type { Graph, GraphColumn } from '../model.js';
import { WHOLE } from './field-paths.js';
import { Marked, ownMark } from './marks.js';

const TERMS = `
  email e_mail mail_address phone telephone cellphone mobile_number msisdn fax ssn social_security birth_date
  date_of_birth dob birthday ip ipv4 ipv6 passport iban credit_card card_number bank_account national_id tax_id
  drivers_license driver_license driving_licence first_name last_name full_name given_name family_name maiden_name
  surname street_address home_address postal_address mailing_address billing_address shipping_address`;

/** A term's words may be run together, as a dialect that folds `emailAddress` leaves them. */
const PERSONAL = new RegExp(
  `(?:(?:^|_)(?:${TERMS.trim().split(/\s+/).join('|').replaceAll('_', '_?')})|email|phone(?=_?num)|ipaddr(?:ess)?)` +
    '(?:_?(?:address|addr|number|num|nbr|no))?(?:_?\\d)?$',
);

/** Words that make a name a statement about the thing, not the thing. */
const FLAG =
  /(?:^|_)(?:has|have|is|was|can|should|allows?|accepts?|wants?|needs?|requires?|uses?|send|sent|show|hide|no|missing|valid|invalid|opt|opted|optin|optout|count|n|num|by|via|per|with|without)_|^(?:has|is)(?=e_?mail|phone)/;

export function soundsPersonal(name: string): boolean {
  const words = name
    .slice(-100)
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_');
  return PERSONAL.test(words) && !FLAG.test(words);
}

/** The unmarked sources, and fields of sources, whose names sound personal. */
export function findSuspects(graph: Graph, marked: Marked): Marked {
  const suspects = new Marked();
  for (const column of graph.columns.values()) {
    if (!isStored(column) || ownMark(column) === false || /^(?:bool|bit\b)/i.test(column.type ?? '')) continue;
    const fields = column.outgoing.flatMap(({ path }) => (path && soundsPersonal(path.at(-1) ?? '') ? [path] : []));
    for (const path of soundsPersonal(column.name) ? [WHOLE] : fields) {
      if (!marked.covers(column, path)) suspects.add(column, path);
    }
  }
  return suspects;
}

/** Its data comes from outside the project. `NULL AS email` in a query holds none. */
function isStored(column: GraphColumn): boolean {
  const fed = column.incoming.some((edge) => edge.from.table !== column.table);
  const computed = column.definitions.some(({ statement }) => /^(?:select|create)/.test(statement.type));
  return !fed && !computed;
}
