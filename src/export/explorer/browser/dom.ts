import { visible, visibleLines } from '../../../report/safe-text.js';
import type { Item } from './graph.js';
import { badgesOf, partsOf } from './labels.js';

export type Child = Node | string | undefined | false | readonly Child[];

function appendAll(parent: Element, child: Child): void {
  if (child instanceof Node) parent.append(child);
  else if (typeof child === 'string') parent.append(visibleLines(child).join(' '));
  else if (child) for (const inner of child) appendAll(parent, inner);
}

/** Strings become text nodes: nothing on this page is ever parsed as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === 'string' ? { className: properties } : properties);
  appendAll(element, children);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren();
  appendAll(parent, children);
}

export function badges(item: Item): Child {
  return badgesOf(item).map(({ text, tone }) => h('span', `badge ${tone}`, text));
}

/** An id whose last part stands out. Where room is short, the rest gives way first. */
export function nameOf(item: Item): HTMLElement {
  const [qualifier, own] = partsOf(item);
  return h(
    'span',
    { className: 'name', title: visible(item.id) },
    h('span', 'qualifier', h('bdi', {}, qualifier)),
    h('span', 'own', own),
  );
}
