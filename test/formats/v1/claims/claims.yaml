x-shared: &shared { token_type: both }
claims:
  - name: group
    value: $user.groups.*.display
  - <<: *shared
    name: tier
    value: 1.10
    mode: request
    scopes: ["${{ vars.audience }}orders.read"]
    renamedFrom: level
    description: Read by the orders API.
---
- { name: x_literal, value: "$${{ kept }}", expression: no, allScopes: yes }
