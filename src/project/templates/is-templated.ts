const JINJA = /\{\{|\{%|\{#/;
const DOLLAR = /\$\{[a-z_]/i;

/** Whether SQL may hold Jinja or `${name}`. It is cheap, so that the engine is loaded only for such files. */
export const isTemplated = (text: string): boolean => JINJA.test(text) || DOLLAR.test(text);
