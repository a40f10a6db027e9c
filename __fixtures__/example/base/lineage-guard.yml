dialect: postgres
pii:
  allow: ['staging.*']
