import { Choices } from './choices.js';

export interface Variation {
  /** Another number writes the same pipeline with other aliases, CTE names, case, layout and parentheses. */
  style?: number;
  /** Edits one constant, operator or column of the pipeline: a number below its `edits`. */
  edit?: number;
}

export interface Table {
  name: string;
  columns: string[];
}

/** A column as one query sees it. */
export interface Column {
  source: string;
  name: string;
  /** It would mean the same without its qualifier. */
  bare: boolean;
}

/** Keeps the choices that decide a pipeline's meaning apart from those that only decide its looks. */
export class Author {
  readonly meaning: Choices;
  edits = 0;
  private readonly looks: Choices;
  private names = 0;

  constructor(
    seed: number,
    private readonly variation: Variation,
  ) {
    this.meaning = new Choices(seed);
    this.looks = new Choices(variation.style ?? 0);
  }

  /** A place where an edit may change the meaning. */
  editable<T>(usual: T, edited: T): T {
    return this.edits++ === this.variation.edit ? edited : usual;
  }

  number(): string {
    const value = this.meaning.below(4);
    return String(this.editable(value, value + 1));
  }

  /** One of the options, which an edit turns into the next. */
  option<T>(options: readonly T[]): T {
    const index = this.meaning.below(options.length);
    return this.editable(options[index]!, options[(index + 1) % options.length]!);
  }

  /** A name for a table alias or a CTE. */
  alias(): string {
    return `${this.looks.pick(['q', 'src', 'part', 'x'])}${++this.names}`;
  }

  spell({ source, name, bare }: Column): string {
    const cased = this.looks.oneIn(5) ? name.toUpperCase() : name;
    return this.looks.oneIn(2) && bare ? cased : `${source}.${cased}`;
  }

  grouped(expression: string): string {
    return this.looks.oneIn(6) ? `((${expression}))` : `(${expression})`;
  }

  /** Joins clauses, leaving out the empty ones. */
  clauses(...clauses: string[]): string {
    const gap = this.looks.pick([' ', '\n', '\n  ', '\n/* next */ ']);
    const recase = (clause: string) => clause.replace(/^[A-Z ]+\b/, (words) => words.toLowerCase());
    return clauses
      .filter(Boolean)
      .map((clause) => (this.looks.oneIn(3) ? recase(clause) : clause))
      .join(gap);
  }
}
