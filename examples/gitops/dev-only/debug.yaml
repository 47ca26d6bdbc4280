# yaml-language-server: $schema=../../../schemas/claims.schema.json
claims:
  - name: orders_debug
    value: verbose
    mode: request
