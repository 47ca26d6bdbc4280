# yaml-language-server: $schema=../../../schemas/claims.schema.json
claims:
  - name: group
    value: $user.groups.*.display
  - name: tier
    value: gold
    scopes: [orders.read, orders.write]
