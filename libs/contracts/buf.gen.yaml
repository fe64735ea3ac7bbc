version: v2
clean: true
inputs:
  - directory: proto
plugins:
  - local: [node, ../../node_modules/ts-proto/protoc-gen-ts_proto]
    out: src/generated
    strategy: all
    opt:
      - outputServices=nice-grpc
      - outputServices=generic-definitions
      - outputJsonMethods=false
      - useExactTypes=false
      - exportCommonSymbols=false
      - esModuleInterop=true
