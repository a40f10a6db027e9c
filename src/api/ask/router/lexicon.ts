import { append } from '../../../graph/collections.js';

/** Families of words, each in its plain form. An underscore joins a phrase, whose first word is inflected. */
const FAMILIES = {
  // Verbs whose subject lies upstream of their object.
  gives: `feed fed flow go goes went affect impact influence drive driven populate contribute power produce supply
    propagate reach hit touch determine make made build built create generate compute calculate calc derive fill write
    written load end_up wind_up land trickle cascade travel spread become became turn_into lead send sent copy pass carry
    source base define compose construct assemble form underlie underpin factor roll_up sum_up add_up aggregate
    work_out figure_out put_together show_up surface appear arrive move funnel pipe matter ripple head set summed
    count_toward count_towards count_in count_into contaminate pollute taint infect inform back_up serve transform convert
    insert map_to plug_into play_into seed trigger cause`,
  // Verbs whose subject lies downstream.
  takes: `use reuse depend rely read consume reference refer need require pull draw drawn come came originate inherit
    select join take taken stem hang_off lean look_at care query borrow consist build_on build_off get_its get_their
    pick_up function_of ingest import leverage involve incorporate access utilize utilise fetch grab sit_on rest_on descend`,
  upstream: `upstream backward backwards ancestor ancestry parent provenance origin input source predecessor precursor
    ingredient root feeder contributor trace_back back_to walk_back go_back way_back backtrace upward upwards above
    originally original whence underneath underlying under_the_hood beneath component constituent building_block born`,
  downstream: `downstream forward forwards descendant descendent child children dependent dependant consumer successor
    reader user_of usage blast_radius knock_on ripple fallout consequence implication destination derivative downward
    downwards onward onwards down_the_line further_down fan_out below offspring`,
  impact: 'impact effect',
  dependencies: 'dependency dep prerequisite prereq',
  formula: 'formula derivation calculation computation math maths recipe definition behind made_of made_up',
  lineage: 'lineage trace track follow history',
  change:
    'change modify alter edit update tweak touch adjust mess redefine rework refactor fix switch recast swap migrate',
  faulty: 'wrong bad corrupt late stale incorrect weird odd null garbage buggy bug dirty inflated suspicious strange',
  remove: `drop remove removal delete deletion get_rid got_rid kill deprecate retire rename sunset axe nuke ditch scrap
    disappear vanish go_away went_away goes_away gone without lose lost eliminate decommission rip_out take_out take_away
    cut yank prune purge bin no_longer stop_sending stop_providing stop_loading miss unused dead chop trash toss
    phase_out do_without clean_up wipe obsolete discontinue pull_out turn_off switch_off shut_down shut_off zap destroy`,
  breaks: 'break broke broken breakage fail failure blow_up crash error_out fall_over stop_working explode die scream',
  safe: 'safe safely ok okay fine risk risky harm hurt dangerous',
  path: `path route chain hop journey connect connection link relate relation relationship between step trail way_from
    way_to intermediate via`,
  pii: `pii personal personally sensitive gdpr ccpa hipaa phi privacy private confidential identifiable identifying
    identify compliance dpo mask redact anonymize anonymise dsar regulated protect erasure leak forgotten lock_down restricted
    encrypt secret legal security infosec spi pci hashed scrub obfuscate pseudonymize data_protection data_subject`,
  owner: `own owner ownership responsible responsibility maintain maintainer steward accountable in_charge look_after
    belong point_of_contact poc custodian on_call oncall whose take_care on_the_hook`,
  contact: `contact ask ping talk speak reach_out page blame notify tell bug slack go_to call complain manage run
    review approve sign_off escalate dm consult chase handle answer know expert help warn`,
  person: 'who whom team person squad',
  order: 'order ordering sequence sequencing topological topologically topo toposort dag schedule plan sort',
  run: `run ran execute execution exec build built rebuild refresh load deploy materialize materialise process backfill
    kick_off create job go goes come`,
  sequence: 'first last before after next parallel earlier start then ahead prior from_scratch',
  table: 'table model view dataset relation entity asset object tbl',
  column: 'column col field attribute property header',
  schema: 'schema structure layout ddl shape describe desc datatype type look_like',
  holds: 'have has had contain hold include inside store keep live exist got expose',
  list: `list show enumerate inventory overview catalog catalogue available all every everything ls exist how_many
    display dump print`,
  project: 'project repo repository warehouse pipeline database db here codebase',
  search:
    'find search look_for look_up lookup locate grep hunt seek spot scan any anything anywhere something is_there',
  naming: `name call like match mention similar resemble prefix suffix start_with end_with end_in begin_with about
    regarding pattern keyword related_to to_do_with deal_with ish`,
  tag: 'tag label',
  sql: 'sql query select statement script code',
  compose:
    'write generate draft compose craft create make give build need want produce construct whip come_up get gimme',
  explain: `explain explanation walk_me walk_through talk_me summarize summarise summary understand interpret decode
    plain_english plain_words plain_language mean meaning purpose logic break_down breakdown going_on eli5 make_sense tldr
    gist clarify tl unpack rundown recap translate decipher transformation`,
  review: 'review check audit vet validate verify lint sanity_check gate ci look_over',
  git: `branch pr pull_request mr diff commit uncommitted unstaged work_tree worktree working_tree working_copy
    working_directory merge push git wip patch local locally changeset main master`,
  compare: 'against vs versus compare since relative differ different difference',
  final: 'final leaf leaves terminal sink output',
} as const;

export type Concept = keyof typeof FAMILIES;

/** Words of questions about the data itself. They may well be names too. */
export const MEASURES =
  words(`top bottom total sum average avg mean median count highest lowest most least biggest largest
  smallest best worst per monthly weekly daily yearly quarterly month week year quarter yesterday today rank ranked trend
  percentage percent ratio max min maximum minimum spent spend sold bought much many grouped`);

export const QUESTION_WORDS = words('what which who where how whom whose anything anyone anybody everything something');
export const FORMS_OF_BE = words('is are was were be been being get gets got getting');

const FILLER = words(`a an the this that these those it its they them their there i me my mine we us our you your he she
  is are was were be been being am do does did doing done can could would should will shall may might must get gets got
  getting gotten not no nor yes and or but if when whenever while so as than because of in on at to into onto from by for
  with within out up down over under off through across around back away again also just only still even ever really
  actually exactly eventually ultimately originally directly indirectly currently basically please pls plz thanks thank hey
  hi hello ok um hmm lol btw quick quickly question what which who where how why whether some each other others another else one ones
  thing things stuff data info information detail details know see let lets say suppose wonder wondering curious trying try
  want wanna gonna going happen happens happened look looks looking seem seems sure think kind now new more very
  too well way work works working right good tomorrow whole entire both such own part bit idea remind remember forgot
  need needs able possible supposed thinking planning considering anymore somewhere everywhere nobody anyone anybody
  values numbers figure figures them place places end ends got go open opening ready share never always already like someone somebody people folks lot lots few sorry
boss fast soon real true false old big long kinda won yet two`);

function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

function inflections(word: string): string[] {
  if (/[^aeiou]y$/.test(word)) return [word, `${word.slice(0, -1)}ies`, `${word.slice(0, -1)}ied`, `${word}ing`];
  const doubles = /^[^aeiou]*[aeiou][bdgmnpt]$/.test(word);
  const root = doubles ? word + word.slice(-1) : word.replace(/e$/, '');
  return [word, /(s|x|ch|sh)$/.test(word) ? `${word}es` : `${word}s`, `${root}ed`, `${root}ing`];
}

const NOT_INFLECTED = words('person list project sequence compare final git');
/** Their plurals are far more often names than these words. */
const NOT_PLURAL = words('order page');

const CONCEPTS = new Map<string, Concept[]>();
for (const [concept, family] of Object.entries(FAMILIES) as [Concept, string][]) {
  for (const entry of words(family)) {
    const [first = '', ...rest] = entry.split('_');
    const forms = NOT_INFLECTED.has(concept) ? [first, `${first}s`, `${first}d`] : inflections(first);
    if (NOT_PLURAL.has(first)) forms.splice(1, 1);
    for (const form of forms) append(CONCEPTS, [form, ...rest].join(' '), concept);
  }
}

/** Every word that is part of how a question is put, rather than of what it is about. */
export const VOCABULARY: ReadonlySet<string> = new Set([
  ...FILLER,
  ...[...CONCEPTS.keys()].flatMap((key) => key.split(' ')),
]);

export const isFiller = (word: string): boolean => FILLER.has(word);

const LONGEST_PHRASE = 3;

/** The families of the word at a place, and of the phrases that start there. */
export function conceptsAt(sentence: readonly string[], at: number): Concept[] {
  const lengths = Array.from({ length: Math.min(LONGEST_PHRASE, sentence.length - at) }, (_, index) => index + 1);
  return lengths.flatMap((length) => CONCEPTS.get(sentence.slice(at, at + length).join(' ')) ?? []);
}
