# The GitHub App. dist/ is committed, so nothing is built here; see docs/app.md.
FROM node:24-bookworm-slim

# tini reaps the git processes that a killed review leaves behind.
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git tini \
  && rm -rf /var/lib/apt/lists/*

WORKDIR /opt/lineage-guard
RUN echo '{ "private": true, "type": "module" }' > package.json \
  && npm install --ignore-scripts --no-audit --no-fund bullmq@6 ioredis@6 \
  && npm cache clean --force
COPY dist dist

ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "node", "dist/cli.js"]
CMD ["serve"]
