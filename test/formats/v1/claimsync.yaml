files: [claims/]
tests: [tests/]
owns: [group, "tier*", level, old, "x*"]
protect: [group]
prune: true
maxDeletes: 2
updateMethod: patch
vars: { audience: "https://api.example.com/" }
targets:
  dev: { files: [extra/*.json], updateMethod: put, vars: { audience: "https://dev.example.com/" } }
  prod: { url: "https://idcs-2222.identity.oraclecloud.com", auth: oci, profile: PROD, owns: ["*"], protect: [], prune: false, maxDeletes: 0 }
