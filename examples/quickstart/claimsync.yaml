# yaml-language-server: $schema=../../schemas/project.schema.json
owns: [group, tier, "legacy_*"]
prune: true
