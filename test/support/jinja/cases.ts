/** Templates with what Jinja2 makes of them; null where it fails. A service test holds them against the real one. */
export const CASES: [template: string, text: string | null][] = [
  ['a  {{- 1 -}}  b {%- if true +%} c {%+ endif -%}  d {#- note -#}  e', 'a1b c de'],
  ['{% raw %}{{ x }} {% if %}{% endraw %}|{% raw -%}  y  {%- endraw %}', '{{ x }} {% if %}|y'],
  [
    "{{ '\\d\\t\\x41\\u00e9\\'' \"b\" }} {{ 1_000 }} {{ 0x1f }} {{ 1e3 }} {{ {'a': {'b': 1}} }}",
    "\\d\tAé'b 1000 31 1000.0 {'a': {'b': 1}}",
  ],
  [
    "{{ [1, 'a', none, true, 1.0, (1,), (), {'k': \"it's\"}] }}",
    "[1, 'a', None, True, 1.0, (1,), (), {'k': \"it's\"}]",
  ],
  [
    '{{ 7 / 2 }} {{ 7 // 2 }} {{ -7 // 2 }} {{ -7 % 3 }} {{ 2 ** 70 }} {{ 4 / 2 }} {{ 2 ** -1 }} {{ -2 ** 2 }} {{ +1 }}',
    '3.5 3 -4 2 1180591620717411303424 2.0 0.5 4 1',
  ],
  [
    '{{ 1e16 }} {{ 0.00001 }} {{ 0.1 + 0.2 }} {{ 5.5 % -2 }} {{ true + true }}',
    '1e+16 1e-05 0.30000000000000004 -0.5 2',
  ],
  ["{{ 'ab' * 2 }} {{ [1] * 2 + [3] }} {{ 1 ~ 'a' ~ none }} {{ 2 * 3 ~ 4 }}", 'abab [1, 1, 3] 1aNone 64'],
  [
    "{{ 1 < 2 < 3 }} {{ [1, 2] == [1, 2] }} {{ (1,) == [1] }} {{ 1 == 1.0 }} {{ {'a': 1} == {'a': 1} }} {{ [1, 2] < [1, 3] }}",
    'True True False True True True',
  ],
  [
    "{{ 'a' in 'cat' }} {{ 2 not in [1] }} {{ 'k' in {'k': 0} }} {{ not 1 in [1] }} {{ 1 in nothing }}",
    'True True True False False',
  ],
  ["{{ 0 or 'x' }} {{ [] and 1 }} {{ 'y' if 0 }} {{ 1 if 0 else 2 if 0 else 3 }}", 'x []  3'],
  [
    "{{ 'abcdef'[1:4] }} {{ 'abc'[::-1] }} {{ [1, 2, 3][-2:] }} {{ (1, 2, 3)[::2] }} {{ 'a😀b'[1] }} {{ 'a😀b' | length }} {{ [[1, 2]].0.1 }}",
    'bcd cba [2, 3] (1, 3) 😀 3 2',
  ],
  [
    "{{ nothing }}|{{ nothing is defined }}|{{ {}.a | default('d') }}|{{ '' | d('e', true) }}|{{ none.x }}|{{ [1][5] }}",
    '|False|d|e||',
  ],
  ['{{ nothing.x }}', null],
  ["{{ 'a' + 1 }}", null],
  ['{{ 1 / 0 }}', null],
  [
    "{{ {'items': 1}['items'] }} {{ {'a': none}.a }} {{ {'a': none}.get('a', 1) }} {{ {1: 'x', '1': 'y', (1, 2): 'z'}[1, 2] }}",
    '1 None None z',
  ],
  [
    '{% set l = [3, 1] %}{% do l.append(2) %}{% do l.extend([0]) %}{% do l.insert(-1, 9) %}{% do l.remove(3) %}{{ l.pop() }} {{ l }} {{ l.sort() }} {{ l }} {{ l.index(9) }}',
    '0 [1, 2, 9] None [1, 2, 9] 2',
  ],
  [
    "{% set d = {'b': 1} %}{% do d.update({'a': 2}, c=3) %}{{ d.setdefault('b', 5) }} {{ d.pop('a') }} {{ d }} {{ d.items() | list }} {{ dict(d, z=1) }}",
    "1 2 {'b': 1, 'c': 3} [('b', 1), ('c', 3)] {'b': 1, 'c': 3, 'z': 1}",
  ],
  [
    '{% set x = 1 %}{% for i in [1, 2] %}{% set x = x + i %}{{ x }}{% endfor %}{{ x }}{% if true %}{% set x = 5 %}{% endif %}{{ x }}',
    '2315',
  ],
  ['{% set ns = namespace(n=0) %}{% for i in range(1, 10, 4) %}{% set ns.n = ns.n + i %}{% endfor %}{{ ns.n }}', '15'],
  ["{% for a, (b, c) in [(1, (2, 3))] %}{{ a }}{{ b }}{{ c }}{% endfor %}{% set p, q = 'xy' %}{{ q }}{{ p }}", '123yx'],
  [
    "{% for i in 'abcd' if i != 'b' %}{{ loop.index }}{{ loop.revindex0 }}{{ loop.previtem }}{{ loop.cycle('x', 'y') }}{{ ',' if not loop.last }}{% endfor %}",
    '12x,21ay,30cx',
  ],
  [
    '{% for i in range(9) %}{% if i == 1 %}{% continue %}{% elif i == 3 %}{% break %}{% endif %}{{ i }}{% endfor %}{% for i in [] %}{% else %}none{% endfor %}',
    '02none',
  ],
  [
    "{% for i in [1, [2, [3]]] recursive %}{{ loop(i) if i is iterable else i ~ '@' ~ loop.depth }} {% endfor %}",
    '1@1 2@2 3@3   ',
  ],
  ['{% set l = [1] %}{% for i in l %}{% if i < 4 %}{% do l.append(i + 1) %}{% endif %}{{ i }}{% endfor %}', '1234'],
  [
    "{% macro m(a, b=a ~ '!', c=none) %}{{ a }}{{ b }}{{ c }}{% endmacro %}{{ m(1) }} {{ m(c=3, a=2,) }} {{ m(*[1, 2], **{'c': 0}) }} {{ m() }}",
    '11!None 22!3 120 !None',
  ],
  ['{% macro m(a) %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m(1, 2, 3, k=4) }}', "(2, 3){'k': 4}"],
  ['{% macro m(a) %}{% endmacro %}{{ m(1, 2) }}', null],
  ['{% macro m(a) %}{% endmacro %}{{ m(b=2) }}', null],
  ['{% macro f(n) %}{{ n }}{{ f(n - 1) if n }}{% endmacro %}{{ f(3) }}', '3210'],
  [
    '{% macro each(l) %}{% for i in l %}{{ caller(i) }}{% endfor %}{% endmacro %}{% call(v) each([1, 2]) %}<{{ v }}>{% endcall %}',
    '<1><2>',
  ],
  [
    "{% set t | upper | trim %} a{{ 1 }} {% endset %}[{{ t }}]{% filter replace('a', 'b') %}aa{% endfilter %}{% with y = 2 %}{{ y }}{% endwith %}{{ y }}",
    '[A1]bb2',
  ],
  [
    "{% set x = 1 %}{% include 'part.j2' %}{% include 'part.j2' without context %}{% include 'no.j2' ignore missing %}",
    '<1><>',
  ],
  [
    "{% import 'tools.j2' as t %}{% from 'tools.j2' import twice as again, size %}{{ t.twice('a') }}{{ again(size) }}",
    'aa33',
  ],
  ["{% extends 'base.j2' %}lost{% block b %}{{ super() }}{{ super() }}{% endblock %}", '[A|BB]'],
  [
    "{{ ' a b  c '.split() }} {{ 'a,b,c'.split(',', 1) }} {{ 'a,b,c'.rsplit(',', 1) }} {{ 'a\\nb\\n'.splitlines() }} {{ 'a.b.c'.rpartition('.') }}",
    "['a', 'b', 'c'] ['a', 'b,c'] ['a,b', 'c'] ['a', 'b'] ('a.b', '.', 'c')",
  ],
  [
    "{{ 'xxaxx'.strip('x') }} {{ 'aaa'.replace('a', 'b', 2) }} {{ 'ab'.replace('', '-') }} {{ \"it's o-k\".title() }} {{ \"it's o-k\" | title }} {{ '-5'.zfill(4) }} {{ 'a'.center(4, '*') }}",
    "a bba -a-b- It'S O-K It's O-K -005 *a**",
  ],
  [
    "{{ 'abc'.startswith(('x', 'a')) }} {{ 'abcb'.find('b', 2) }} {{ 'abab'.count('ab') }} {{ '12'.isdigit() }} {{ '-'.join(['a', 'b']) }} {{ 'ab'.removesuffix('b') }}",
    'True 3 2 True a-b a',
  ],
  [
    "{{ '{} {k} {{}}'.format(1, k=2) }} {{ '{0:>4}|{1:.2f}|{2:,}|{3!r}|{0:03d}'.format(7, 2.675, 1234567, 'a') }}",
    "1 2 {}    7|2.67|1,234,567|'a'|007",
  ],
  [
    "{{ '%s-%03d-%.1f-%%' % ('a', 5, 0.25) }} {{ '%(k)s' % {'k': 1} }} {{ '%-3s|%x' | format('a', 255) }}",
    'a-005-0.2-% 1 a  |ff',
  ],
  [
    "{{ ['b', 'A', 'a'] | sort }} {{ ['b', 'A', 'a'] | unique | list }} {{ [1, 3] | max }} {{ [1, 2] | sum }} {{ [1, 2] | reverse | list }} {{ [] | first }}",
    "['A', 'a', 'b'] ['b', 'A'] 3 3 [2, 1] ",
  ],
  [
    "{{ [{'n': 'a', 'v': 1}, {'n': 'b', 'v': 0}] | selectattr('v') | map(attribute='n') | map('upper') | join }} {{ [1, 2, 3] | reject('in', [2]) | select('odd') | list }}",
    'A [1, 3]',
  ],
  [
    "{% set g = [1] | select('even') %}{{ 'true' if g }} {% set h = [1] | map('string') %}{{ h | list }}{{ h | list }}",
    "true ['1'][]",
  ],
  [
    "{% for k, l in [{'k': 2}, {'k': 1}, {'k': 2}] | groupby('k') %}{{ k }}:{{ l | length }} {% endfor %}{{ {'b': 1, 'a': 2} | dictsort }}",
    "1:1 2:2 [('a', 2), ('b', 1)]",
  ],
  ['{{ [1, 2, 3] | batch(2, 0) | list }} {{ [1, 2, 3] | slice(2) | list }}', '[[1, 2], [3, 0]] [[1, 2], [3]]'],
  [
    "{{ '12' | int }} {{ '1.9' | int }} {{ 'x' | int(7) }} {{ 'ff' | int(base=16) }} {{ '2' | float }} {{ 2.5 | round }} {{ 2.11 | round(1, 'ceil') }} {{ -3 | abs }}",
    '12 1 7 255 2.0 2.0 2.2 3',
  ],
  [
    "{{ 'a\\n\\nb' | indent(2) }}|{{ 'a' | indent(2, true) }}|{{ 'one two three four' | truncate(9, leeway=0) }}|{{ '<a>' | e }}|{{ 'a b' | urlencode }}",
    'a\n\n  b|  a|one...|&lt;a&gt;|a%20b',
  ],
  [
    "{{ {'b': [1, none], 'a': \"é'\"} | tojson }} {{ [1, {'a': 2}] | tojson(indent=1) }}",
    '{"a": "\\u00e9\\u0027", "b": [1, null]} [\n 1,\n {\n  "a": 2\n }\n]',
  ],
  [
    "{{ 1 is number }} {{ 'a' is sequence }} {{ {} is mapping }} {{ none is not none }} {{ 9 is divisibleby 3 }} {{ 1 is sameas true }} {{ 'a' is eq 'a' and 1 }}",
    'True True True False True False 1',
  ],
  [
    "{% set j = joiner('|') %}{% set c = cycler('a', 'b') %}{% for i in range(3) %}{{ j() }}{{ c.next() }}{% endfor %}",
    'a|b|a',
  ],
  [
    "{{ re.sub('(a)(?P<x>b)', '\\\\2\\\\g<x>\\\\1', 'abab') }} {{ re.findall('\\\\d+', 'a1b22') }} {{ re.split('[,;]', 'a,b;c') }} {{ re.match('b', 'ab') }} {{ re.search('(B)', 'ab', re.I).group(1) }} {{ re.compile('a').sub('x', 'aa', 1) }} {{ re.escape('a.b') }}",
    "bbabba ['1', '22'] ['a', 'b', 'c'] None b xa a\\.b",
  ],
  ["{% set seen = [] %}{% for c in 'abab' if c not in seen %}{% do seen.append(c) %}{{ c }}{% endfor %}", 'ab'],
  ['{% set l = [1] %}{% for x in l if x %}{% do l.append(2) if l | length < 3 %}{{ x }}{% endfor %}', '122'],
  ['{% if 1 %}', null],
  ['{{ 1 + }}', null],
  ['{% break %}', null],
  ['{{ 1 | no_such_filter }}', null],
];
