# One image for every service and the CLI. From the repository's root: docker build -f deploy/Dockerfile -t sparewise .
ARG NODE_IMAGE=node:22-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM ${NODE_IMAGE}
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/bin bin
COPY --from=build /app/examples examples
COPY --from=build /app/dist dist
ENV NODE_ENV=production \
    PATH=/app/bin:$PATH \
    SPAREWISE_HTTP_LISTEN=0.0.0.0:8080 \
    SPAREWISE_GRPC_LISTEN=0.0.0.0:50051 \
    SPAREWISE_OPS_LISTEN=0.0.0.0:9464
USER 1000:1000
EXPOSE 8080 50051 9464
HEALTHCHECK --interval=15s --timeout=10s --start-period=120s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:9464/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["node", "dist/apps/gateway.js"]
